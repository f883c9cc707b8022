import { csvText } from '../../text/text.js';
import type { Table } from '../parts/table.js';
import { texTables } from '../parts/table-files.js';
import { announce, within } from './dom.js';

/** Tab-separated, which spreadsheets take as cells. Only a number may begin with a sign. */
function asText(table: HTMLTableElement): string {
  const cellText = ({ textContent }: HTMLTableCellElement): string =>
    /^[-+−][\d.]+$/.test(textContent ?? '')
      ? (textContent ?? '').replace('−', '-')
      : csvText(textContent ?? '').replaceAll('\u00a0', ' ');
  return [...table.rows].map(({ cells }) => `${[...cells].map(cellText).join('\t')}\n`).join('');
}

/** The clipboard's newer interface is absent from a page served over plain HTTP; this way works everywhere. */
function copy(text: string): boolean {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const isCopied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  return isCopied;
}

/** As `tables.tex` has it, with the rows in the order shown. */
function asLatex(holder: Element): string {
  const [head, ...rows] = [...within<HTMLTableElement>(holder, 'table').rows].map(({ cells }) => [...cells]);
  const textOf = (element: Element): string => element.textContent ?? '';
  const table: Table = {
    caption: textOf(within(holder, 'h3')),
    columns: head.map((cell) => ({ heading: textOf(cell), kind: cell.matches('.number') ? 'number' : 'text' })),
    rows: rows.map((cells) => cells.map(textOf)),
    note: holder.querySelector('.note')?.textContent ?? undefined,
  };
  return `${texTables(table, within(document, 'main').dataset.setting ?? '').join('\n\n')}\n`;
}

export function enableCopying(): void {
  for (const button of document.querySelectorAll<HTMLElement>('[data-copy]')) {
    const holder = button.closest('.table') as Element;
    button.addEventListener('click', () => {
      const isLatex = button.dataset.copy === 'latex';
      const done = isLatex ? 'LaTeX copied; it needs the package graphicx' : 'Table copied';
      const text = isLatex ? asLatex(holder) : asText(within(holder, 'table'));
      announce(copy(text) ? done : 'The browser did not allow copying');
    });
  }
}
