/**
 * The wire form of script arguments and results: plain JSON, in which a value that JSON cannot hold is an object
 * `{ $type, value }`. The same code runs in the client and in the page, whose libraries may have replaced the
 * methods of arrays, strings and `Object`. So it uses syntax wherever syntax will do.
 */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

function tagged($type: string, value: Json = null): Json {
  return { $type, value };
}

function put(target: object, key: string, value: unknown): void {
  // Plain assignment would set the prototype when the key is `__proto__`.
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

export function encodeValue(value: unknown, ancestors: object[] = []): Json {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      if (value === 0 && 1 / value < 0) return tagged('number', '-0');
      return value - value === 0 ? value : tagged('number', `${value}`);
    case 'bigint':
      return tagged('bigint', `${value}`);
    case 'object': {
      if (value === null) return null;
      for (let depth = 0; depth < ancestors.length; depth++)
        if (ancestors[depth] === value) return tagged('cycle', depth);
      ancestors[ancestors.length] = value;
      const encoded = encodeObject(value, ancestors);
      ancestors.length--;
      return encoded;
    }
    default:
      return tagged('undefined');
  }
}

/** Unlike `instanceof`, this also knows objects of another frame. */
function labelOf(value: object): string {
  return {}.toString.call(value);
}

function is<T extends object>(value: object, kind: string): value is T {
  return labelOf(value) === `[object ${kind}]`;
}

function owns(value: object, key: string): boolean {
  return Object.getOwnPropertyDescriptor(value, key) !== undefined;
}

function encodeObject(value: object, ancestors: object[]): Json {
  const list = (items: Iterable<unknown>): Json[] => {
    const encoded: Json[] = [];
    for (const item of items) encoded[encoded.length] = encodeValue(item, ancestors);
    return encoded;
  };
  if (Array.isArray(value)) return list(value);
  const label = labelOf(value);
  const isPlain = label === '[object Object]';
  if (is<Date>(value, 'Date')) return tagged('date', `${value.getTime()}` === 'NaN' ? null : value.toISOString());
  if (is<RegExp>(value, 'RegExp')) return tagged('regexp', [value.source, value.flags]);
  if (is<Set<unknown>>(value, 'Set')) return tagged('set', list(value));
  if (is<Map<unknown, unknown>>(value, 'Map')) return tagged('map', list(value));
  if (is<Error>(value, 'Error') || is<Error>(value, 'DOMException')) {
    return tagged('error', [`${value.name}`, `${value.message}`, `${value.stack ?? ''}`]);
  }
  if (is<ArrayBuffer>(value, 'ArrayBuffer')) return list(new Uint8Array(value));
  if (label === '[object Window]') return '[Window]';
  if (!isPlain) {
    if ('nodeType' in value) return `[${label.slice(8)}`;
    if ('toJSON' in value && typeof value.toJSON === 'function') return encodeValue(value.toJSON(), ancestors);
    if (Symbol.iterator in value && label !== '[object CSSStyleDeclaration]') return list(value as Iterable<unknown>);
  }
  const fields: Record<string, Json> = {};
  for (const key in value) {
    // The fields of the platform's objects (a File, the screen) are getters on their prototypes.
    const isOwn = owns(value, key);
    if (!isOwn && isPlain) continue;
    const field: unknown = Object(value)[key];
    if (isOwn || typeof field !== 'function') put(fields, key, encodeValue(field, ancestors));
  }
  return '$type' in fields ? tagged('object', fields) : fields;
}

export function decodeValue(wire: Json, ancestors: object[] = []): unknown {
  if (typeof wire !== 'object' || wire === null) return wire;
  // A container exists before its contents do, so that they can refer back to it.
  const filled = <T extends object>(container: T, fill: (container: T) => void): T => {
    ancestors[ancestors.length] = container;
    fill(container);
    ancestors.length--;
    return container;
  };
  const record = (fields: object): object =>
    filled({}, (target) => {
      for (const key in fields) if (owns(fields, key)) put(target, key, decodeValue(Object(fields)[key], ancestors));
    });
  if (Array.isArray(wire)) {
    return filled<unknown[]>([], (target) => {
      for (const item of wire) target[target.length] = decodeValue(item, ancestors);
    });
  }
  if (!('$type' in wire)) return record(wire);

  const { $type, value } = wire;
  const items = Array.isArray(value) ? value : [];
  switch ($type) {
    case 'undefined':
      return undefined;
    case 'number':
      return +`${value}`;
    case 'bigint':
      return BigInt(String(value));
    case 'date':
      return new Date(typeof value === 'string' ? value : Number.NaN);
    case 'regexp':
      return new RegExp(String(items[0]), String(items[1]));
    case 'error':
      return Object.assign(new Error(String(items[1])), { name: items[0], stack: items[2] });
    case 'cycle':
      return ancestors[Number(value)];
    case 'object':
      return record(Object(value));
    case 'set':
      return filled(new Set(), (set) => {
        for (const item of items) set.add(decodeValue(item, ancestors));
      });
    case 'map':
      return filled(new Map(), (map) => {
        for (const entry of items) {
          // An entry is an array, and counts among the ancestors like any other.
          const pair = decodeValue(entry, ancestors);
          if (Array.isArray(pair)) map.set(pair[0], pair[1]);
        }
      });
    default:
      throw new TypeError(`Unknown $type ${JSON.stringify($type)} in a value.`);
  }
}
