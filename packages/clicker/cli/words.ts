import { type Field, fieldsOf } from '#protocol/json-schema.ts';
import { quote } from '#protocol/text.ts';
import { itemsOf, readWord } from '../flags.ts';
import { UsageError } from '../output.ts';

/** A positional argument of a subcommand. */
export interface Slot extends Field {
  optional: boolean;
}

/** The slots that take a user's own text, which may begin with a dash. */
const TEXT_SLOTS = ['text', 'value', 'values', 'script', 'key'];
const ANSWERS = new Map([
  ['accept', true],
  ['yes', true],
  ['dismiss', false],
  ['no', false],
]);

/** A word fits no slot. The word may be part of a password, so `discreet` says the same without it. */
export class WordError extends UsageError {
  constructor(
    message: string,
    readonly discreet: string,
  ) {
    super(message);
  }
}

/** The fields of a list's objects. Such a list is written as their values in turn: `#a one #b two`. */
export function columnsOf({ schema }: Field): Field[] {
  return schema.type === 'array' ? fieldsOf(itemsOf(schema)) : [];
}

export function takesText(field: Field): boolean {
  return TEXT_SLOTS.includes(field.name) || columnsOf(field).some(takesText);
}

export function usageOf(slots: Slot[]): string {
  const word = (slot: Slot): string => {
    const columns = columnsOf(slot).map(({ name }) => name);
    const text = slot.schema.type === 'array' ? `${columns.join(' ') || slot.name}...` : slot.name;
    return slot.optional ? `[${text}]` : `<${text}>`;
  };
  return slots.map(word).join(' ');
}

function readSlot(slot: Field, word: string): unknown {
  return (slot.schema.type === 'boolean' ? ANSWERS.get(word) : undefined) ?? readWord(slot.schema, word);
}

/** Puts the words into their slots. Optional slots are filled only when there are words to spare. */
export function fillSlots(slots: Slot[], words: string[], usage: string): Record<string, unknown> {
  const params: Record<string, unknown> = {};
  const rest = [...words];
  let spare = words.length - slots.filter(({ optional }) => !optional).length;
  const refuse = (fault: string, discreet = fault): UsageError =>
    new WordError(`${fault}\nUsage: ${usage}`, `${discreet}\nUsage: ${usage}`);
  const unknownFlag = (word: string): UsageError => refuse(`unknown option '${word}'`, 'unknown option');
  const readRow = (columns: Field[]): object => {
    const cells = columns.map((column) => {
      const word = rest.shift();
      if (word === undefined) throw refuse(`missing required argument '${column.name}'`);
      if (/^-\D/.test(word) && !takesText(column)) throw unknownFlag(word);
      return [column.name, readSlot(column, word)];
    });
    return Object.fromEntries(cells);
  };
  for (const slot of slots) {
    if (slot.optional && spare-- <= 0) continue;
    const columns = columnsOf(slot);
    if (columns.length > 0) {
      const rows = [readRow(columns)];
      while (rest.length > 0) rows.push(readRow(columns));
      params[slot.name] = rows;
      continue;
    }
    const isList = slot.schema.type === 'array';
    const taken = rest.splice(0, isList ? rest.length : 1);
    const [first] = taken;
    if (first === undefined) throw refuse(`missing required argument '${slot.name}'`);
    const flag = taken.find(
      (word, index) => /^-\D/.test(word) && (!takesText(slot) || (index > 0 && word.startsWith('--'))),
    );
    if (flag) throw unknownFlag(flag);
    params[slot.name] = isList ? taken.map((word) => readWord(itemsOf(slot.schema), word)) : readSlot(slot, first);
  }
  const [extra] = rest;
  if (extra === undefined) return params;
  const flag = rest.find((word) => /^-\D/.test(word)) ?? words.find((word) => /^--./.test(word));
  if (flag) throw unknownFlag(flag);
  const tooMany = (word: string): string => `too many arguments${word}. Put text with spaces in quotes.`;
  throw refuse(tooMany(slots.some(takesText) ? '' : `: ${quote(extra)}`), tooMany(''));
}
