import { quote } from '#protocol/text.ts';
import { boxOf, contains } from '../geometry.ts';
import { fieldValue, hasOwnValue, masked } from './controls.ts';

const BOX_WIDTH = 90;

export function holding(field: Element): string {
  return `The field holds ${quote(masked(field, fieldValue(field)), 200)}`;
}

export function isFull(field: Element): boolean {
  return hasOwnValue(field) && field.maxLength >= 0 && field.value.length >= field.maxLength;
}

/** Editors and terminals take keys through a field that nobody sees, and keep it empty. */
export function isProxy(field: Element): boolean {
  const { width, height } = boxOf(field);
  const isUnseen = width < 3 || height < 3 || getComputedStyle(field).opacity === '0';
  return (isUnseen && !isFull(field)) || Boolean(Reflect.get(field, 'editContext'));
}

/** Whether a field is as small as the boxes of a code or a date. */
export function isBox(field: Element): boolean {
  return field instanceof HTMLInputElement && boxOf(field).width <= BOX_WIDTH;
}

/** Whether one field is a box of a code that has its character, and the other a later box. */
export function areBoxes(from: Element, to: Element): boolean {
  const isNext = Boolean(from.compareDocumentPosition(to) & Node.DOCUMENT_POSITION_FOLLOWING);
  const parent = from.parentElement?.parentElement?.parentElement ?? document.documentElement;
  const isSameKind = from.getAttribute('class') === to.getAttribute('class') && boxOf(from).width === boxOf(to).width;
  const { length } = fieldValue(from);
  return isNext && contains(parent, to) && (isBox(from) ? length > 0 : isSameKind && length === 1);
}

/** Whether the field holds all of the text, in the form in which its kind stores it. */
export function isStored(field: Element, value: string, text: string): boolean {
  const stored = (given: string): string => {
    if (!hasOwnValue(field)) return given.replace(/[\s\u200b\ufeff]/g, '');
    return /email|url|number/.test(field.type) ? given.trim() : given.replace(/\r\n?/g, '\n');
  };
  return stored(value) === stored(text);
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}\p{So}]/gu, '');
}

/** Whether a mask may have made the value of the text. This tells a value that came out as before from a refusal. */
export function isFormatOf(value: string, text: string): boolean {
  const [held, given] = [lettersOf(value), lettersOf(text)];
  if (text === '') return held === '' && value.includes('_');
  const amountOf = (amount: string): number => Number.parseFloat(amount.replace(/[^\d.-]/g, ''));
  const isNumeric = /^\d+$/.test(given) && /^\d+$/.test(held);
  const hasDiallingCode = value.startsWith('+') && held.endsWith(given) && held.length <= given.length + 3;
  return (given !== '' && held === given) || (isNumeric && (hasDiallingCode || amountOf(value) === amountOf(text)));
}
