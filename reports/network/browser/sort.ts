// Lets the headings of a batch's long tables sort them.

function sortRows(table: HTMLTableElement, heading: HTMLTableCellElement): void {
  const isNumber = heading.classList.contains('number');
  const was = heading.getAttribute('aria-sort');
  const isDescending = was === null ? isNumber : was === 'ascending';
  for (const other of table.querySelectorAll('[aria-sort]')) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', isDescending ? 'descending' : 'ascending');

  const [body] = table.tBodies;
  const rows = [...body.rows].map((row) => ({ row, text: row.cells[heading.cellIndex].textContent ?? '' }));
  // Cells without a value go last, whichever way it sorts.
  const isEmpty = (text: string): number => Number(isNumber && Number.isNaN(Number(text)));
  const order = (a: string, b: string): number => (isNumber ? Number(a) - Number(b) || 0 : a.localeCompare(b));
  rows.sort((a, b) => isEmpty(a.text) - isEmpty(b.text) || (isDescending ? -1 : 1) * order(a.text, b.text));
  body.append(...rows.map(({ row }) => row));
  table.parentElement?.scrollTo({ top: 0 });
}

export function enableSorting(): void {
  for (const table of document.querySelectorAll<HTMLTableElement>('.long table')) {
    for (const heading of table.rows[0].cells) {
      const button = Object.assign(document.createElement('button'), { type: 'button', title: 'Sort by this column' });
      button.append(...heading.childNodes);
      button.addEventListener('click', () => sortRows(table, heading));
      heading.append(button);
    }
  }
}
