/** The part of CDP's `RemoteObject` that comes with a console message. */
export interface Logged {
  type: string;
  subtype?: string;
  value?: unknown;
  description?: string;
  preview?: Preview;
}

interface Preview {
  type: string;
  subtype?: string;
  description?: string;
  overflow: boolean;
  properties: { name: string; type: string; value?: string }[];
  entries?: { key?: Preview; value: Preview }[];
}

function shown({ type, value }: { type: string; value?: string }): string {
  return type === 'string' ? JSON.stringify(value) : value || type;
}

function previewText({ type, subtype, description, overflow, properties, entries }: Preview): string {
  if (type !== 'object') return shown({ type, value: description });
  const isList = subtype === 'array' || subtype === 'typedarray';
  if (subtype && !isList && !entries) return description ?? subtype;
  const parts =
    entries?.map(({ key, value }) => (key ? `${previewText(key)} => ` : '') + previewText(value)) ??
    properties.map((property) => (isList && /^\d+$/.test(property.name) ? '' : `${property.name}: `) + shown(property));
  const inner = [...parts, ...(overflow ? ['…'] : [])].join(', ');
  return isList ? `[${inner}]` : `${description === 'Object' ? '' : `${description} `}{${inner}}`;
}

export function loggedText({ value, description, preview }: Logged): string {
  return preview ? previewText(preview) : (description ?? String(value));
}

/** The arguments of a console call as a browser's console shows them. */
export function consoleText(args: Logged[]): string {
  const [first, ...rest] = args;
  if (first?.type !== 'string' || rest.length === 0) return args.map(loggedText).join(' ');
  const filled = loggedText(first).replace(/%[%sdifoOc]/g, (specifier) => {
    if (specifier === '%%') return '%';
    const arg = rest.shift();
    if (!arg) return specifier;
    return specifier === '%c' ? '' : loggedText(arg);
  });
  return [filled, ...rest.map(loggedText)].join(' ');
}
