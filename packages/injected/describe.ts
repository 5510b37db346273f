import { quote, squash } from '#protocol/text.ts';
import { nameOf } from './aria/name.ts';
import { roleOf } from './aria/role.ts';
import { refOf } from './nodes.ts';
import { allText, renderedText } from './text.ts';

/** An element as a developer would look for it: `<div id="consent"> "We use cookies"`. */
export function describe(element: Element): string {
  const attribute = ['id', 'class', 'role'].find((name) => element.getAttribute(name));
  const detail = attribute ? ` ${attribute}=${quote(element.getAttribute(attribute) ?? '', 40)}` : '';
  const isPage = element === document.documentElement || element === document.body;
  const text = isPage ? '' : squash(renderedText(element).slice(0, 500));
  return `<${element.localName}${detail}>${text ? ` ${quote(text, 60)}` : ''}`;
}

/** An element as a snapshot shows it: `button "Sign in" @e4`. */
export function introduce(element: Element): string {
  const role = roleOf(element);
  const name = nameOf(element) || squash(allText(element));
  const kind = role === 'generic' || role === 'none' ? element.localName : role;
  return `${kind}${name ? ` ${quote(name, 60)}` : ''} ${refOf(element)}`;
}
