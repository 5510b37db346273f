import type { ConsoleLine, NetworkLine, Step, TraceRecord } from './record.ts';

const record: TraceRecord = JSON.parse(document.getElementById('record')?.textContent ?? '');
const { steps } = record;

/** Every string becomes a text node, so nothing from the traced page is ever read as markup. */
function element(name: string, ...children: (Node | string | false | undefined)[]): HTMLElement {
  const [tag = '', ...classes] = name.split('.');
  const made = document.createElement(tag);
  made.className = classes.join(' ').trim();
  made.append(...children.flatMap((child) => child || []));
  return made;
}

function span(ms: number): string {
  return Math.abs(ms) < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(2)} s`;
}

function subjectOf({ params }: Step): string {
  const words = Object.entries(params).map(([name, value]) => {
    if (['selector', 'url', 'script', 'key'].includes(name)) return String(value);
    return `${['text', 'value'].includes(name) ? '' : `${name}: `}${JSON.stringify(value)}`;
  });
  return words.join('  ');
}

function stepButton(step: Step, index: number): HTMLElement {
  const bar = element('span.bar');
  bar.style.left = `${(100 * step.at) / record.duration}%`;
  bar.style.width = `${(100 * step.duration) / record.duration}%`;
  const button = element(
    step.error ? 'button.step.bad' : 'button.step',
    element('span.mark', step.error ? '✗' : `${index + 1}`),
    element('b', step.command),
    element('span.dim', span(step.duration)),
    element('code', subjectOf(step).slice(0, 200)),
    bar,
  );
  button.onclick = () => select(index);
  return button;
}

function detailOf(step: Step): Node[] {
  const { screenshot, error, result, log, url, page } = step;
  const picture =
    typeof screenshot === 'number'
      ? Object.assign(new Image(), {
          src: `data:image/jpeg;base64,${record.screenshots[screenshot]}`,
          alt: `The page after ${step.command}`,
        })
      : element('p.dim', screenshot ?? 'No screenshot.');
  const facts = element(
    'div.facts',
    element('h2', step.command),
    element('p.dim', `Took ${span(step.duration)}, from ${span(step.at)}`),
    error && element('div.error', element('b', error.code), element('pre', error.message)),
  );
  const fact = (name: string, value: unknown): void =>
    facts.append(
      element('h3', name),
      element('pre', typeof value === 'string' ? value : JSON.stringify(value, null, 1)),
    );
  for (const [name, value] of Object.entries(step.params)) fact(name, value);
  if (result) fact('result', result);
  if (log.length > 0) fact('on the way', log.join('\n'));
  const address = url !== undefined && element('div.address', element('span.dim', `Page ${page}`), url);
  return [element('div.window', address, element('div.picture', picture)), facts];
}

const timed: { at: number; row: HTMLElement }[] = [];

function row(at: number, kind: string, ...cells: string[]): HTMLElement {
  const made = element(`tr.${kind}`, ...[span(at), ...cells].map((cell) => element('td', cell)));
  made.onclick = () => select(stepAt(at), false);
  timed.push({ at, row: made });
  return made;
}

function consoleRow({ at, level, text, count, source }: ConsoleLine): HTMLElement {
  const kind = level === 'error' ? 'bad' : level.startsWith('warn') ? 'warn' : '';
  return row(at, kind, count > 1 ? `${level} ×${count}` : level, text, source ?? '');
}

function networkRow({ at, method, url, type, status, failure, duration }: NetworkLine): HTMLElement {
  const outcome = `${failure ?? status ?? 'pending'}`;
  const cost = [type, duration !== undefined && span(duration)].filter(Boolean).join(', ');
  return row(at, failure || (status ?? 0) >= 400 ? 'bad' : '', outcome, `${method} ${url}`, cost);
}

function table(rows: HTMLElement[]): HTMLElement {
  return rows.length > 0 ? element('table', element('tbody', ...rows)) : element('p.dim', 'Nothing.');
}

function panels(): HTMLElement {
  const body = element('div.panel');
  body.tabIndex = 0;
  const contents: [string, HTMLElement][] = [
    [`Console ${record.console.length}`, table(record.console.map(consoleRow))],
    [`Network ${record.network.length}`, table(record.network.map(networkRow))],
    ['Script', element('pre', record.script)],
  ];
  const tabs = contents.map(([name, content]) => {
    const tab = element('button', name);
    tab.onclick = () => {
      for (const other of tabs) other.ariaPressed = `${other === tab}`;
      body.replaceChildren(content);
    };
    return tab;
  });
  tabs[0]?.click();
  return element('section', element('div.tabs', ...tabs), body);
}

/** What the page does after a command belongs to that command, until the next begins. */
function stepAt(time: number): number {
  return steps.findLastIndex(({ at }) => at <= time);
}

const buttons = steps.map(stepButton);
const detail = element('article', element('p.dim', 'No command ran during this trace.'));
let selected = 0;

function select(index: number, showsRows = true): void {
  const step = steps[index];
  if (!step) return;
  selected = index;
  for (const [other, button] of buttons.entries()) button.ariaCurrent = `${other === index}`;
  buttons[index]?.scrollIntoView({ block: 'nearest' });
  detail.replaceChildren(...detailOf(step));
  const end = steps[index + 1]?.at ?? Number.POSITIVE_INFINITY;
  const during = timed.filter(({ at, row }) => row.classList.toggle('during', at >= step.at && at < end));
  if (showsRows) during.find(({ row }) => row.isConnected)?.row.scrollIntoView({ block: 'nearest' });
}

const failures = steps.filter(({ error }) => error).length;
const about = [
  `${steps.length} commands`,
  span(record.duration),
  record.browser,
  new Date(record.startedAt).toLocaleString(),
];
document.body.append(
  element(
    'header',
    element('h1', 'Vibium trace'),
    element(failures > 0 ? 'span.badge.bad' : 'span.badge', failures > 0 ? `${failures} failed` : 'None failed'),
    element('span.dim', about.join(' · ')),
    record.dropped.length > 0 && element('span.warn', `Dropped for lack of room: ${record.dropped.join(', ')}`),
  ),
  element('nav', ...buttons),
  element('main', detail, panels()),
);
document.querySelector('nav')?.addEventListener('keydown', (event) => {
  const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!move) return;
  event.preventDefault();
  select(selected + move);
  buttons[selected]?.focus();
});
select(failures > 0 ? steps.findIndex(({ error }) => error) : 0);
