import type { Field } from '#protocol/json-schema.ts';
import { quote } from '#protocol/text.ts';
import { itemsOf, readWord } from '../flags.ts';
import { UsageError } from '../output.ts';

/** A positional argument of a subcommand. */
export interface Slot extends Field {
  optional: boolean;
}

/** The slots that take a user's own text, which may begin with a dash. */
const TEXT_SLOTS = ['text', 'value', 'values', 'script', 'key'];
const URL_SHAPE =
  /^([a-z][a-z\d+.-]*:\/\/|(about|data|file):|\.{1,2}[\\/]|~?\/[^/]|[a-z]:\\|localhost\b|[\w.-]+:\d+(\/|$)|\d+(\.\d+){3}|[\w./-]+\.html?$|(www\.)?[\w-]+(\.[\w-]+)*\.(com|org|net|io|dev|app|edu|gov|test)([/?#]|$))/i;

export function takesText(slot: Slot): boolean {
  return TEXT_SLOTS.includes(slot.name);
}

export function usageOf(slots: Slot[]): string {
  const word = ({ name, optional, schema }: Slot): string => {
    const text = schema.type === 'array' ? `${name}...` : name;
    return optional ? `[${text}]` : `<${text}>`;
  };
  return slots.map(word).join(' ');
}

/** Whether the first word is a URL to open first. The number of words decides where it can, and else its shape. */
export function startsWithUrl(slots: Slot[], words: string[]): boolean {
  const [first] = words;
  const most = slots.some(({ schema }) => schema.type === 'array') ? Number.POSITIVE_INFINITY : slots.length;
  if (first === undefined || first.startsWith('-')) return false;
  if (/^(https?|file):\/\//i.test(first) && !slots.slice(0, 1).some(takesText)) return true;
  if (words.length <= slots.filter(({ optional }) => !optional).length) return false;
  return URL_SHAPE.test(first) || (words.length > most && !words.some((word) => word.startsWith('--')));
}

/** Puts the words into their slots. Optional slots are filled only when there are words to spare. */
export function fillSlots(slots: Slot[], words: string[], usage: string): Record<string, unknown> {
  const params: Record<string, unknown> = {};
  const rest = [...words];
  let spare = words.length - slots.filter(({ optional }) => !optional).length;
  const refuse = (fault: string): UsageError => new UsageError(`${fault}\nUsage: ${usage}`);
  const unknownFlag = (word: string): UsageError => refuse(`unknown option '${word}'`);
  for (const slot of slots) {
    if (slot.optional && spare-- <= 0) continue;
    const isList = slot.schema.type === 'array';
    const taken = rest.splice(0, isList ? rest.length : 1);
    const [first] = taken;
    if (first === undefined) throw refuse(`missing required argument '${slot.name}'`);
    const flag = taken.find(
      (word, index) => /^-\D/.test(word) && (!takesText(slot) || (index > 0 && word.startsWith('--'))),
    );
    if (flag) throw unknownFlag(flag);
    params[slot.name] = isList
      ? taken.map((word) => readWord(itemsOf(slot.schema), word))
      : readWord(slot.schema, first);
  }
  const [extra] = rest;
  if (extra === undefined) return params;
  const flag = words.find((word) => /^-\D/.test(word));
  throw flag ? unknownFlag(flag) : refuse(`too many arguments: ${quote(extra)}. Put text with spaces in quotes.`);
}
