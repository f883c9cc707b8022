import { csvText } from '../../text/text.js';
import { announce } from './dom.js';

/** Tab-separated, which spreadsheets take as cells. Only a number may begin with a sign. */
function asText(table: HTMLTableElement): string {
  const cellText = ({ textContent }: HTMLTableCellElement): string =>
    /^-[\d.]+$/.test(textContent ?? '') ? (textContent ?? '') : csvText(textContent ?? '').replaceAll('\u00a0', ' ');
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

export function enableCopying(): void {
  for (const button of document.querySelectorAll('[data-copy]')) {
    button.addEventListener('click', () => {
      const table = button.closest('.table')?.querySelector('table');
      announce(table && copy(asText(table)) ? 'Table copied' : 'The browser did not allow copying');
    });
  }
}
