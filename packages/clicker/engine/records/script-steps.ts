import type { CommandName } from '#protocol/table.ts';

/** Writes a value as JavaScript. */
export type Literal = (value: unknown) => string;

/** Where a command is in the JS client, and which parameters it takes by position. The rest are its options. */
type Form = [method: string, ...positional: string[]];

const ON_ELEMENT: Partial<Record<CommandName, Form>> = {
  click: ['click'],
  dblclick: ['dblclick'],
  hover: ['hover'],
  tap: ['tap'],
  focus: ['focus'],
  check: ['check'],
  uncheck: ['uncheck'],
  clear: ['clear'],
  scrollIntoView: ['scrollIntoView'],
  dragTo: ['dragTo', 'target'],
  type: ['type', 'text'],
  fill: ['fill', 'value'],
  press: ['press', 'key'],
  selectOption: ['selectOption', 'values'],
  setFiles: ['setFiles', 'files'],
};
const ON_PAGE: Partial<Record<CommandName, Form>> = {
  navigate: ['go', 'url'],
  back: ['back'],
  forward: ['forward'],
  reload: ['reload'],
  find: ['find', 'selector'],
  waitFor: ['waitFor'],
  setViewport: ['setViewport'],
  bringToFront: ['bringToFront'],
  closePage: ['close'],
  press: ['keyboard.press', 'key'],
  keyDown: ['keyboard.down', 'key'],
  keyUp: ['keyboard.up', 'key'],
  keyboardType: ['keyboard.type', 'text'],
  insertText: ['keyboard.insertText', 'text'],
  mouseMove: ['mouse.move', 'x', 'y'],
  mouseDown: ['mouse.down'],
  mouseUp: ['mouse.up'],
  mouseClick: ['mouse.click', 'x', 'y'],
  mouseWheel: ['mouse.wheel', 'deltaX', 'deltaY'],
  touchTap: ['touchscreen.tap', 'x', 'y'],
};
/** Reads of an element, which the script prints. They also wait for it, as they did when they were recorded. */
const PRINTED: Partial<Record<CommandName, Form>> = {
  text: ['text'],
  html: ['html'],
  value: ['value'],
  getAttribute: ['getAttribute', 'name'],
};

/** These have a form of their own, or are sent as they are. */
const OTHERS = new Set<CommandName>([
  'evaluate',
  'history',
  'scroll',
  'emulate',
  'grantPermissions',
  'clearPermissions',
  'addInitScript',
]);

export function isRepeatable(command: CommandName): boolean {
  return [ON_ELEMENT, ON_PAGE, PRINTED].some((forms) => command in forms) || OTHERS.has(command);
}

function callOf([method, ...positional]: Form, params: Record<string, unknown>, literal: Literal): string {
  const options = Object.entries(params).filter(([name]) => !positional.includes(name));
  const values = positional.map((name) => params[name]);
  return `${method}(${[...values, ...(options.length > 0 ? [Object.fromEntries(options)] : [])].map(literal).join(', ')})`;
}

/** One command as a statement for the JS client. A short timeout is left out: it suited one run on one machine. */
export function statementOf(
  page: string,
  command: CommandName,
  given: Record<string, unknown>,
  literal: Literal,
): string {
  const { timeout, limit: _, ...params } = given;
  if (timeout === 0 || Number(timeout) > 30_000) params.timeout = timeout;
  const { selector, ...rest } = params;
  const waits = params.timeout === undefined ? '' : `, ${literal({ timeout })}`;
  const target = selector === undefined ? page : `${page}.find(${literal(selector)}${waits})`;
  const [onElement, onPage, printed] = [ON_ELEMENT[command], ON_PAGE[command], PRINTED[command]];
  // The client would encode arguments a second time.
  const isRaw = JSON.stringify(params.args ?? []).includes('"$type"');
  if (command === 'history') return `await ${page}.${params.action}();`;
  if (command === 'evaluate' && !isRaw && !waits) {
    const args = Array.isArray(params.args) ? params.args : [];
    return `await ${target}.evaluate(${[params.script, ...args].map(literal).join(', ')});`;
  }
  if (printed) return `console.log(await ${target}.${callOf(printed, rest, literal)});`;
  if (onElement && selector !== undefined) return `await ${target}.${callOf(onElement, rest, literal)};`;
  if (onPage && !isRaw) return `await ${page}.${callOf(onPage, params, literal)};`;
  const fields = Object.entries(params).map(([name, value]) => `, ${name}: ${literal(value)}`);
  return `await vibe.send('vibium:${command}', { context: ${page}.context${fields.join('')} });`;
}
