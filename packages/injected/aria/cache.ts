let clearers: (() => void)[] | null = null;

/** Runs synchronous work during which the DOM does not change, so that look-ups over a whole document are made once. */
export function withNameCache<T>(work: () => T): T {
  if (clearers) return work();
  clearers = [];
  try {
    return work();
  } finally {
    for (const clear of clearers) clear();
    clearers = null;
  }
}

export function isCaching(): boolean {
  return clearers !== null;
}

/** Makes a look-up that remembers its answers until the outermost `withNameCache` ends. */
export function cached<Key, Value extends object>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    const known = values.get(key);
    if (known) return known;
    const value = compute(key);
    if (clearers) {
      if (values.size === 0) clearers.push(() => values.clear());
      values.set(key, value);
    }
    return value;
  };
}
