import { formatGpsTime } from '../gnss/time.js';
import type { Source } from '../io/source.js';
import { isMissing } from './cell-number.js';
import { TABLE_LIMITS } from './limits.js';
import { lackingTime, RowTimes, repeatRemedy, TIME_COLUMNS, type TimeColumn } from './row-time.js';
import { standardName } from './satellite-names.js';
import { type Layout, readTable } from './table.js';
import { quoted, readText } from './text-file.js';

export interface ListedSubset {
  /** Names parted by single blanks; empty where the method chose nothing. */
  readonly satellites: string;
  readonly line: number;
}

export interface ListedMethod {
  readonly id: string;
  readonly file: string;
  /** Of its first row. */
  readonly line: number;
  /** By GPS time in whole milliseconds. */
  readonly subsets: Map<number, ListedSubset>;
}

const LAYOUT: Layout<TimeColumn | 'method' | 'satellites'> = {
  what: 'a table of selections',
  remedy: 'Give CSV with the columns time,method,satellites, as in selections.csv',
  columns: { ...TIME_COLUMNS, method: /^(methodid|algorithm)$/, satellites: /^(sats|svs|prns|selection|selected)$/ },
  lacking: (has) => [...lackingTime(has), ...(['method', 'satellites'] as const).filter((column) => !has(column))],
  isPerEpoch: true,
};

/** Takes a list as Python or MATLAB prints it, too. */
function namesIn(cell: string): string {
  const names = isMissing(cell) ? [] : cell.split(/[\s,;|+'"[\]{}]+/);
  return names
    .filter((name) => name !== '')
    .map(standardName)
    .join(' ');
}

/** Reads subsets that were chosen elsewhere. Methods come in the order of their first rows. */
export function readSelections(source: Source): Promise<ListedMethod[]> {
  return readText(source, async (text) => {
    const methods = new Map<string, ListedMethod>();
    const times = new RowTimes();
    await readTable(text, LAYOUT, (row) => {
      const gpsSeconds = times.of(row);
      const id = row.text('method') || row.refuse('the method is empty', 'Name it in every row');
      const method = methods.get(id) ?? { id, ...row.place, subsets: new Map<number, ListedSubset>() };
      if (methods.set(id, method).size > TABLE_LIMITS.methods) {
        row.refuse(`the table has more than the limit of ${TABLE_LIMITS.methods} methods`, 'Check the method column');
      }
      const satellites = namesIn(row.text('satellites'));
      const timeMs = Math.round(gpsSeconds * 1000);
      const earlier = method.subsets.get(timeMs);
      if (earlier && (earlier.satellites !== satellites || times.lacksSeconds)) {
        const cause = `${quoted(id)} already has a row for ${formatGpsTime(gpsSeconds)}, on line ${earlier.line}`;
        row.refuse(cause, repeatRemedy(times.lacksSeconds));
      }
      method.subsets.set(timeMs, earlier ?? { satellites, line: row.place.line });
    });
    return [...methods.values()];
  });
}
