import type { Command } from '#protocol/command.ts';
import { type CommandName, commands } from '#protocol/table.ts';
import { quote } from '#protocol/text.ts';
import { isRepeatable, statementOf } from './script-steps.ts';
import type { Entry, TracedPage } from './trace.ts';
import { PLACEHOLDER } from './trace-secrets.ts';

/** The functions that a script may need, by how a use of each begins. */
const PRELUDES = {
  'secret(': `function secret(name) {
  if (process.env[name] === undefined) throw new Error(\`Set the environment variable \${name}.\`);
  return process.env[name];
}`,
  'await popup(': `async function popup(vibe, known) {
  for (const end = Date.now() + 30_000; Date.now() < end; await new Promise((done) => setTimeout(done, 50))) {
    const page = (await vibe.pages()).findLast((open) => !known.includes(open));
    if (page) return page;
  }
  throw new Error('No popup opened.');
}`,
  'inTurn(': `function inTurn(page, event, answers) {
  page.on(event, (asking) => (answers.shift() ?? ((other) => other.dismiss?.()))(asking));
}`,
};
/** These run other commands, which are in the trace too, or the script does their part in another way. */
const COVERED = new Set<CommandName>(['fillForm', 'tabs', 'dialog', 'chooseFiles']);

function stringLiteral(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (piece) => (piece === '\\"' ? '"' : piece === "'" ? "\\'" : piece));
  return `'${escaped}'`;
}

function changesSomething(name: CommandName): boolean {
  const declared: Command = commands[name];
  return declared.acts === true || /^(set|add|clear|delete|load|mock|unmock|route|unroute|block|throttle)/.test(name);
}

/** Turns the entries of a trace, with their secrets scrubbed, into a program for the JS client. */
class ScriptWriter {
  readonly lines: string[] = [];
  readonly secrets = new Set<string>();
  readonly #pages = new Map<number, string>();
  #keyedPassword: unknown;

  constructor(
    private readonly entries: Entry[],
    private readonly isSecret: (name: string) => boolean,
  ) {}

  readonly literal = (value: unknown): string => {
    if (typeof value === 'string') return this.#text(value);
    if (Array.isArray(value)) return `[${value.map(this.literal).join(', ')}]`;
    if (typeof value !== 'object' || value === null) return String(value);
    const key = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `[${stringLiteral(name)}]`);
    const fields = Object.entries(value).map(([name, field]) => `${key(name)}: ${this.literal(field)}`);
    return `{ ${fields.join(', ')} }`;
  };

  add(entry: Entry, next: Entry | undefined): void {
    const { command, page, error } = entry;
    const params = { ...entry.params, ...entry.durable };
    if (COVERED.has(command)) return;
    if (!page || !isRepeatable(command)) {
      if (changesSomething(command) && !error) this.lines.push(`// Not repeated here: ${command}.`);
      return;
    }
    if (error && !entry.isInterrupted) {
      this.lines.push(
        `// Left out, since it failed: ${command} ${quote(String(params.selector ?? params.url ?? error.code), 200)}`,
      );
      return;
    }
    // The library finds an element before each action on it, and the action waits for it anyway.
    if (command === 'find' && next && isRepeatable(next.command) && next.params.selector === entry.params.selector)
      return;
    const name = this.#nameOf(page, entry);
    const hasRef = [params.selector, params.target].some((selector) => /^\s*@e\d/.test(String(selector)));
    if (entry.isCut || hasRef) {
      const why = hasRef ? 'its element was gone before it could be named' : 'its parameters were too long to keep';
      this.lines.push(`throw new Error('Write this ${command} yourself: ${why}.');`);
    } else if (typeof params.key === 'string' && params.key.startsWith('{{')) this.#addKeyedPassword(name, params);
    else this.lines.push(statementOf(name, command, params, this.literal));
  }

  /** A password that was pressed key by key is typed whole, at its first key. */
  #addKeyedPassword(page: string, { key: text, selector }: Record<string, unknown>): void {
    if (text === this.#keyedPassword) return;
    this.#keyedPassword = text;
    const [command, params] = selector
      ? (['type', { selector, text }] as const)
      : (['keyboardType', { text }] as const);
    this.lines.push(statementOf(page, command, params, this.literal));
  }

  #text(text: string): string {
    const pieces: string[] = [];
    let from = 0;
    for (const { 0: whole, 1: name = '', index } of text.matchAll(PLACEHOLDER)) {
      if (!this.isSecret(name)) continue;
      if (index > from) pieces.push(stringLiteral(text.slice(from, index)));
      pieces.push(`secret('${name}')`);
      this.secrets.add(name);
      from = index + whole.length;
    }
    if (from < text.length || pieces.length === 0) pieces.push(stringLiteral(text.slice(from)));
    return pieces.join(' + ');
  }

  /** The variable of a page. At its first use the page is opened, and brought to where the trace met it. */
  #nameOf({ number, isPopup, isIsolated }: TracedPage, { command, from = 'about:blank' }: Entry): string {
    const known = this.#pages.get(number);
    if (known) return known;
    const earlier = [...this.#pages.values()];
    const name = earlier.length === 0 ? 'vibe' : `page${earlier.length + 1}`;
    const follows = isPopup && earlier.length > 0;
    this.#pages.set(number, name);
    if (follows) this.lines.push(`const ${name} = await popup(vibe, [${earlier.join(', ')}]);`);
    else if (name !== 'vibe')
      this.lines.push(`const ${name} = await vibe.newPage(${isIsolated ? '{ isolated: true }' : ''});`);
    this.#addAnswers(name, number);
    if (!follows && command !== 'navigate' && from !== 'about:blank')
      this.lines.push(`await ${name}.go(${this.literal(from)});`);
    return name;
  }

  /** A dialog opens in the middle of the action that causes it, so the answers are in place beforehand. */
  #addAnswers(name: string, number: number): void {
    const given = (wanted: CommandName): Entry[] =>
      this.entries.filter(({ command, page, error }) => command === wanted && page?.number === number && !error);
    const dialog = given('dialog').map(({ params: { accept, text } }) =>
      accept === false
        ? '(dialog) => dialog.dismiss()'
        : `(dialog) => dialog.accept(${text === undefined ? '' : this.literal(text)})`,
    );
    const filechooser = given('chooseFiles').map(
      ({ durable }) => `(chooser) => chooser.setFiles(${this.literal(durable.files)})`,
    );
    for (const [event, answers] of Object.entries({ dialog, filechooser }))
      if (answers.length > 0) this.lines.push(`inTurn(${name}, '${event}', [${answers.join(', ')}]);`);
  }
}

export function scriptOf(
  entries: Entry[],
  isSecret: (name: string) => boolean,
  droppedSteps: number,
): { script: string; secrets: string[] } {
  const writer = new ScriptWriter(entries, isSecret);
  for (const [index, entry] of entries.entries()) writer.add(entry, entries[index + 1]);
  const body = writer.lines.map((line) => `  ${line}\n`).join('');
  const parts = [
    `${droppedSteps > 0 ? `// The trace had no room for the first ${droppedSteps} commands.\n` : ''}import { browser } from 'vibium';`,
    ...Object.entries(PRELUDES).flatMap(([use, source]) => (body.includes(use) ? source : [])),
    `const vibe = await browser.launch();\ntry {\n${body}} finally {\n  await vibe.quit();\n}\n`,
  ];
  return { script: parts.join('\n\n'), secrets: [...writer.secrets] };
}
