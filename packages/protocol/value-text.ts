import type { Json } from './values.ts';

/** Writes a wire value as JSON, and what JSON cannot hold as JavaScript would write it. */
export function showJson(wire: Json | undefined): string {
  if (typeof wire !== 'object' || wire === null) return JSON.stringify(wire);
  if (Array.isArray(wire)) return `[${wire.map(showJson).join(',')}]`;
  if (!('$type' in wire)) return showFields(wire);
  const { $type, value } = wire;
  const items = Array.isArray(value) ? value : [];
  switch ($type) {
    case 'number':
      return String(value);
    case 'bigint':
      return `${value}n`;
    case 'date':
      return JSON.stringify(value ?? 'Invalid Date');
    case 'regexp':
      return `/${items[0]}/${items[1]}`;
    case 'error':
      return JSON.stringify(`${items[0]}: ${items[1]}`);
    case 'set':
      return `Set(${showJson(items)})`;
    case 'map':
      return `Map(${showJson(items)})`;
    case 'cycle':
      return '[Circular]';
    case 'object':
      return showFields(Object(value));
    default:
      return 'undefined';
  }
}

function showFields(fields: Record<string, Json>): string {
  const pairs = Object.entries(fields).map(([key, field]) => `${JSON.stringify(key)}:${showJson(field)}`);
  return `{${pairs.join(',')}}`;
}
