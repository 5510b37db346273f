import axe from 'axe-core';
import { clip, squash } from '#protocol/text.ts';
import { isFrame, isVisible } from '../geometry.ts';
import { descendants } from '../select/css.ts';
import { AUDITOR, type Auditor, type KeyOf, type Violation } from './findings.ts';
import { observeVitals, readVitals } from './vitals.ts';

/** Each frame is checked by itself, where these rules would take it for a whole page. */
const PAGE_RULES = ['bypass', 'document-title', 'html-has-lang', 'landmark-one-main', 'page-has-heading-one', 'region'];

function violationOf({ id, impact, help, helpUrl, nodes }: axe.Result, limit: number, keyOf: KeyOf): Violation {
  const listed = nodes.slice(0, limit).flatMap(({ element, html, any, all, none }) => {
    if (!element) return [];
    // A `value` attribute may mirror what was typed into a password field.
    const markup = clip(squash(html.replace(/ value="[^"]*"/g, '')), 120);
    return { key: keyOf(element), html: markup, fault: clip(squash([...none, ...all, ...any][0]?.message ?? ''), 240) };
  });
  return { id, impact: impact ?? 'minor', help, helpUrl, count: nodes.length, nodes: listed };
}

const audit: Auditor = async (root, limit, keyOf) => {
  const isPage = window === window.top;
  if (isPage) await observeVitals();
  const { violations } = await axe.run(root, {
    iframes: false,
    // It would fetch style sheets and media again.
    preload: false,
    elementRef: true,
    selectors: false,
    resultTypes: ['violations'],
    rules: Object.fromEntries(isPage ? [] : PAGE_RULES.map((id) => [id, { enabled: false }])),
  });
  return {
    violations: violations.map((result) => violationOf(result, limit, keyOf)),
    vitals: readVitals(keyOf),
    frames: [...(root instanceof Element ? [root] : []), ...descendants(root)]
      .filter((element) => isFrame(element) && isVisible(element))
      .map((frame) => keyOf(frame)),
  };
};

// axe-core refuses a second run while one is under way.
let queue: Promise<unknown> = Promise.resolve();
const inTurn: Auditor = (...args) => {
  const findings = queue.then(() => audit(...args));
  queue = findings.catch(() => {});
  return findings;
};
if (!Reflect.has(globalThis, Symbol.for(AUDITOR))) Reflect.set(globalThis, Symbol.for(AUDITOR), inTurn);
