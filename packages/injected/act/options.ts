import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { nextTask } from '../activity.ts';
import { isDisabled } from '../aria/states.ts';
import { follow, keyOf } from '../nodes.ts';
import { fold } from '../text.ts';
import { type Blocked, blocked } from '../types.ts';
import { announceChange, takeFocus } from './fields.ts';

export type Choice = string | { value: string } | { label: string } | { index: number };

const OPTIONS_SHOWN = 30;

function optionFor(options: HTMLOptionElement[], choice: Choice): HTMLOptionElement | undefined {
  if (typeof choice === 'string') return optionFor(options, { value: choice }) ?? optionFor(options, { label: choice });
  if ('index' in choice) return options[choice.index];
  if ('value' in choice) return options.find(({ value }) => value === choice.value);
  const { label } = choice;
  return (
    options.find((option) => option.label === label) ?? options.find((option) => fold(option.label) === fold(label))
  );
}

function list(options: HTMLOptionElement[]): string {
  const shown = options
    .slice(0, OPTIONS_SHOWN)
    .map(({ label, value }) => quote(label, 40) + (value === label ? '' : ` (${quote(value, 40)})`));
  const rest = options.length - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${rest} more` : '') || 'none';
}

/** The indexes of the options that are meant. */
export function findOptions(select: HTMLSelectElement, choices: Choice[]): number[] | Blocked {
  if (choices.length > 1 && !select.multiple) {
    throw new Failure('action failed', `it takes one option, and ${choices.length} were given.`);
  }
  const options = [...select.options];
  const indexes: number[] = [];
  for (const choice of choices) {
    const option = optionFor(options, choice);
    const wanted = quote(String(typeof choice === 'string' ? choice : Object.values(choice)[0]));
    if (!option) return blocked(`it has no option ${wanted}. Its options are ${list(options)}`);
    if (isDisabled(option)) return blocked(`the option ${wanted} is disabled`, 'Enabled');
    indexes.push(option.index);
  }
  return indexes;
}

export function valuesAt(select: HTMLSelectElement, indexes: number[]): string[] {
  return [...select.options].filter(({ index }) => indexes.includes(index)).map(({ value }) => value);
}

export async function chooseOptions(select: Element, indexes: number[]): Promise<string[]> {
  if (!(select instanceof HTMLSelectElement)) throw new Failure('action failed', 'the page changed the field.');
  const key = keyOf(select);
  const wanted = valuesAt(select, indexes).join('\0');
  takeFocus(select);
  select.selectedIndex = -1;
  for (const option of select.options) if (indexes.includes(option.index)) option.selected = true;
  announceChange(select);
  await nextTask();
  // The page may have drawn the select again.
  const current = follow(key);
  const selected = [...(current instanceof HTMLSelectElement ? current : select).selectedOptions];
  const chosen = selected.map(({ value }) => value);
  if (chosen.join('\0') !== wanted) {
    const held = list(selected);
    throw new Failure('action failed', `the option was chosen, and the page then changed the choice to ${held}.`);
  }
  return chosen;
}
