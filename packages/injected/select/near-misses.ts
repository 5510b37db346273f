import { quote } from '#protocol/text.ts';
import { withNameCache } from '../aria/cache.ts';
import { nameOf } from '../aria/name.ts';
import { introduce } from '../describe.ts';
import { isVisible } from '../geometry.ts';
import { fold } from '../text.ts';
import type { Part } from '../types.ts';
import { select } from './chain.ts';
import { descendants } from './css.ts';
import { hasRole, textSources } from './semantic.ts';

const SHOWN = 3;
const ALIKE = 0.4;
const CONTROLS = 'a, button, input, select, textarea, summary, [role]';

function pairsOf(text: string): Set<string> {
  const padded = ` ${fold(text.slice(0, 200))} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, index) => padded.slice(index, index + 2)));
}

/** Dice's coefficient over pairs of letters. */
function likeness(a: Set<string>, b: Set<string>): number {
  return (2 * a.intersection(b).size) / (a.size + b.size);
}

function callingsOf(element: Element): string[] {
  const ownText = [...element.childNodes].map((child) => (child instanceof Text ? child.data : '')).join(' ');
  const names = element.matches(CONTROLS) ? [nameOf(element), ...textSources.placeholder(element)] : [ownText];
  return [...names, ...['id', 'name', 'data-testid', 'alt', 'title'].map((key) => element.getAttribute(key) ?? '')];
}

function soughtBy(part: Part): { role?: string; text?: string } {
  if (part.kind === 'css') return { text: /[#.="']([\w-]{2,})["'\]]*$/.exec(part.css)?.[1] ?? part.css };
  if (part.kind !== 'semantic') return {};
  const { role, name, text, label, placeholder, alt, title, testid } = part.conditions;
  return { role, text: name ?? text ?? label ?? placeholder ?? alt ?? title ?? testid };
}

/** Says what the page has in place of what a selector sought. */
export function nearMisses(parts: Part[]): string {
  const matches = select(parts);
  if (matches.type !== 'missing') return '';
  const { part, scopes } = matches;
  if (part.kind === 'nth') return `nth= counts from 0, and the part before it has ${scopes.length} in all.`;
  if (part.kind === 'css' && /^e\d+$/.test(part.css)) return `A ref begins with @, as in @${part.css}.`;
  const { role, text } = soughtBy(part);
  const wanted = pairsOf(text ?? '');
  return withNameCache(() => {
    const scored = scopes
      .flatMap((scope) => descendants(scope))
      .map((element) => {
        const callings = [...callingsOf(element), ...(part.kind === 'css' ? element.classList : [])];
        const alike = Math.max(0, ...callings.map((calling) => (calling ? likeness(wanted, pairsOf(calling)) : 0)));
        return { element, score: alike + (role && hasRole(element, role) ? ALIKE : 0) };
      })
      .filter(({ element, score }) => score >= ALIKE && isVisible(element))
      .sort((a, b) => b.score - a.score);
    const bar = (scored[0]?.score ?? 0) * 0.75;
    const near = scored.slice(0, SHOWN).flatMap(({ element, score }) => {
      const id = part.kind === 'css' ? element.getAttribute('id') : null;
      return score < bar ? [] : introduce(element) + (id ? ` (id ${quote(id)})` : '');
    });
    const sought = role ? [`No ${role}${text ? ` ${quote(text)}` : ''}.`] : [];
    return [...sought, ...(near.length > 0 ? [`There is: ${near.join(', ')}`] : [])].join(' ');
  });
}
