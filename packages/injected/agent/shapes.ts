import { squash } from '#protocol/text.ts';
import { words } from '../aria/attributes.ts';
import { nameOf } from '../aria/name.ts';
import { statesOf } from '../aria/states.ts';
import { fold } from '../text.ts';
import { detailsOf, guessName, isEditingHost } from './controls.ts';
import { type Item, joined, plainWords } from './items.ts';
import { quotePage } from './lines.ts';

const NAME_SHOWN = 200;
const LANDMARKS = words('banner complementary contentinfo form main navigation region search');
const GROUPS = words(
  'alert alertdialog dialog grid menu menubar radiogroup status table tablist tabpanel tooltip tree treegrid',
);
const CELLS = words('cell columnheader gridcell rowheader');

/** An element whose content has been walked, and which now takes its own shape around that content. */
export interface Walked {
  element: Element;
  role: string;
  content: Item;
  seen: boolean;
  /** Gives what stands for the element's ref. */
  ref(name: string): string;
}

/** Whether elements of this role take a shape of their own. */
export function hasShape(role: string): boolean {
  return (
    LANDMARKS.has(role) ||
    GROUPS.has(role) ||
    CELLS.has(role) ||
    ['heading', 'row', 'listitem', 'article', 'group'].includes(role)
  );
}

export function named(kind: string, name: string): string {
  return name ? `${kind} ${quotePage(name, NAME_SHOWN)}` : kind;
}

function lettersOf(text: string): string {
  return fold(text).replace(/[\s\ue000-\uf8ff]/g, '');
}

export function control({ element, content, seen, ref }: Walked, kind: string): Item {
  const shown = plainWords(content.children.filter((item) => !item.head?.startsWith('img ')));
  const isEditor = isEditingHost(element);
  const label = squash(nameOf(element).replace(/[\ue000-\uf8ff]/g, ''));
  const isShort = shown !== undefined && shown.length <= NAME_SHOWN && lettersOf(shown) !== '' && !isEditor;
  const name =
    label || (isShort ? shown : content.children.length > 0 && lettersOf(shown ?? '.') ? '' : guessName(element));
  const saysAll =
    shown !== undefined && name.length <= NAME_SHOWN && lettersOf(name).includes(lettersOf(shown)) && !isEditor;
  const children = saysAll ? [] : content.children;
  // A card's name is all its text, which follows anyway.
  const head = named(kind, children.length > 0 && name.length > 60 ? `${name.slice(0, 59)}…` : name);
  return {
    head: `${head} ${ref(label)}${detailsOf(element, name)}`,
    seen,
    children,
    hasControl: true,
    restless: content.restless,
  };
}

function row(content: Item, head: string, separator: string): Item[] {
  const { children } = content;
  if (children.every((item) => item.head === '')) return [];
  const line = children.every((item) => item.isCell || separator === ' ') && joined(children, `${head}: `, separator);
  return [line || { ...content, head, children }];
}

function heading({ element, content }: Walked): Item[] {
  const rank = statesOf(element).level ?? 2;
  const text = plainWords(content.children);
  if (text && text.length <= NAME_SHOWN) return [{ ...content, head: named('heading', text), children: [], rank }];
  return row(content, 'heading', ' ').map((item) => ({ ...item, rank }));
}

export function shape(walked: Walked): Item[] {
  const { element, role, content } = walked;
  const { children } = content;
  if (CELLS.has(role)) {
    const text = plainWords(children);
    const cell = joined(
      text ? [{ ...content, words: text, children: [], restless: children[0]?.restless }] : children,
      '',
      ' ',
    );
    return cell ? [{ ...cell, isCell: true }] : children;
  }
  if (children.length === 0) return [];
  if (role === 'heading') return heading(walked);
  if (role === 'row') return row(content, 'row', ' | ');
  if (role === 'listitem') return children.length === 1 ? children : row(content, 'item', ' ');
  const name = nameOf(element);
  if (role === 'group' && !name) return children;
  const [first] = children;
  // A legend or a caption is both the name and the first text.
  const rest =
    name && first && plainWords([first]) === name && name.length <= NAME_SHOWN ? children.slice(1) : children;
  const line = (role === 'alert' || role === 'status') && joined(rest, `${named(role, name)} `, ' ');
  if (line) return [{ ...line, restless: first?.restless }];
  return [{ ...content, head: named(role, name), children: rest, rank: LANDMARKS.has(role) ? 0 : undefined }];
}
