import type TurndownService from 'turndown';
import { squash } from '#protocol/text.ts';
import { readableCopy } from './readable.ts';

const WIDEST_SPAN = 50;

function tableOf(table: HTMLElement, service: TurndownService): string {
  const grid: string[][] = [];
  for (const [index, row] of [...table.querySelectorAll('tr')].entries()) {
    grid[index] ??= [];
    const cells = grid[index];
    let column = 0;
    for (const cell of row.querySelectorAll<HTMLTableCellElement>('td, th')) {
      while (cells[column] !== undefined) column++;
      const text = squash(service.turndown(cell)).replaceAll('|', '\\|');
      // A cell that spans rows is repeated in each, so that every row can be read by itself.
      for (let down = 0; down < Math.min(cell.rowSpan || 1, WIDEST_SPAN); down++) {
        grid[index + down] ??= [];
        const spanned = grid[index + down] ?? [];
        for (let across = 0; across < Math.min(cell.colSpan, WIDEST_SPAN); across++)
          spanned[column + across] = across ? '' : text;
      }
    }
  }
  const rows = grid.slice(0, table.querySelectorAll('tr').length).filter((cells) => cells.some(Boolean));
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  const [head, ...body] = rows.map(
    (cells) => `| ${Array.from({ length: width }, (_, column) => cells[column] ?? '').join(' | ')} |`,
  );
  const caption = [...table.children]
    .filter((child) => !child.matches('tr, :has(tr)'))
    .map((child) => squash(child.textContent));
  return ['', '', ...caption, '', ...(head ? [head, `|${' --- |'.repeat(width)}`] : []), ...body, '', ''].join('\n');
}

/** An element as Markdown. Each frame in it is left as its marked key, for the engine to fill in. */
export async function markdownOf(root: Element | null, mainFirst: boolean): Promise<string> {
  if (!root) return '';
  // Imported here, it runs only in the documents that are read.
  const { default: Turndown } = await import('turndown');
  const service = new Turndown({ headingStyle: 'atx', codeBlockStyle: 'fenced', bulletListMarker: '-', hr: '---' });
  service.addRule('table', { filter: 'table', replacement: (_, table) => tableOf(table, service) });
  service.addRule('layout', { filter: ['td', 'th', 'tr'], replacement: (content) => `\n\n${content}\n\n` });
  service.addRule('struck', { filter: ['del', 's'], replacement: (content) => `~~${content}~~` });
  service.addRule('link', {
    filter: (node) => node.localName === 'a' && node.hasAttribute('href'),
    replacement: (content, link) =>
      squash(content) && `[${squash(content)}](${link.getAttribute('href')?.replace(/[()]/g, '\\$&')})`,
  });
  service.addRule('code', {
    filter: 'pre',
    replacement: (_, { textContent: code }) => {
      const fence = '`'.repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
      return `\n\n${fence}\n${code.replace(/\n$/, '')}\n${fence}\n\n`;
    },
  });
  return service
    .turndown(readableCopy(root, mainFirst))
    .replace(/^( *)(-|\d+\.) {2,3}/gm, '$1$2 ')
    .toWellFormed();
}
