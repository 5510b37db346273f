import { quotePage } from '#injected/agent/lines.ts';
import type { Result } from '#protocol/table.ts';
import { asPageContent } from '../view/snapshot.ts';
import { tokensOf } from '../view/tokens.ts';

export type Report = Omit<Result<'audit'>, 'summary'>;

const BUDGET = 2000;
const RATINGS = ['poor', 'needs-improvement', 'good', undefined];

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function vitalsLine(vitals: Report['vitals']): string {
  const words = Object.entries(vitals)
    .sort(([, a], [, b]) => RATINGS.indexOf(a?.rating) - RATINGS.indexOf(b?.rating))
    .map(([name, vital]) => {
      if (!vital) return `${name.toUpperCase()} not measured`;
      const notes = [vital.rating.replace('-', ' '), vital.ref].filter(Boolean).join(', ');
      return `${name.toUpperCase()} ${vital.value}${name === 'cls' ? '' : 'ms'} (${notes})`;
    });
  return `Vitals: ${words.join(', ')}`;
}

function linesOf({ impact, id, help, count, nodes }: Report['violations'][number]): string[] {
  const lines = nodes.map(({ ref, html, fault }, index) => {
    const isRepeat = !fault || fault === nodes[index - 1]?.fault;
    return `  ${ref} ${quotePage(html)}${isRepeat ? '' : `: ${quotePage(fault)}`}`;
  });
  return [`${impact} ${id}, ${counted(count, 'element')}: ${help}`, ...lines];
}

/** A report in a bounded number of tokens, worst first. */
export function summaryOf({ violations, vitals, uncheckedFrames }: Report): string {
  const elements = violations.reduce((sum, { count }) => sum + count, 0);
  const lines = violations.flatMap(linesOf);
  let spent = 0;
  const shown = lines.filter((line) => {
    spent += tokensOf(line);
    return spent <= BUDGET;
  });
  const found =
    violations.length === 0
      ? 'no violations found'
      : `${counted(elements, 'violation')} of ${counted(violations.length, 'rule')}`;
  return [
    vitalsLine(vitals),
    `Accessibility: ${found}.`,
    shown.length > 0 && asPageContent(shown.join('\n')),
    shown.length < lines.length &&
      `${counted(lines.length - shown.length, 'line')} left out. Give a selector or a lower limit to see the rest.`,
    uncheckedFrames > 0 && `${counted(uncheckedFrames, 'frame')} could not be checked.`,
  ]
    .filter(Boolean)
    .join('\n');
}
