import { formatGpsTime } from '../gnss/time.js';
import type { Source } from '../io/source.js';
import { isMissing, type Range } from './cell-number.js';
import { TABLE_LIMITS } from './limits.js';
import type { Row } from './row.js';
import { lackingTime, RowTimes, repeatRemedy, TIME_COLUMNS, TIME_QUANTITIES, type TimeColumn } from './row-time.js';
import { standardName } from './satellite-names.js';
import { type Layout, readTable } from './table.js';
import { quoted, readText } from './text-file.js';
import { ELEVATION } from './units.js';

export interface ListedSubset {
  /** Names parted by single blanks; empty where the method chose nothing. */
  readonly satellites: string;
  readonly line: number;
}

/** The rows of a method that are meant for one sky and size. What a row leaves empty may be any. */
export interface ListedPart {
  readonly systems: string | undefined;
  readonly maskDeg: number | undefined;
  readonly subset: number | undefined;
  /** Of its first row. */
  readonly line: number;
  /** By GPS time in whole milliseconds. */
  readonly subsets: Map<number, ListedSubset>;
}

export interface ListedMethod {
  readonly id: string;
  readonly file: string;
  /** Of its first row. */
  readonly line: number;
  readonly parts: ListedPart[];
}

type SelectionColumn = TimeColumn | 'method' | 'satellites' | 'systems' | 'mask_deg' | 'subset';

const LAYOUT: Layout<SelectionColumn> = {
  what: 'a table of selections',
  remedy: 'Give CSV with the columns time,method,satellites, as in selections.csv',
  columns: {
    ...TIME_COLUMNS,
    method: /^(methodid|algorithm)$/,
    satellites: /^(sats|svs|prns|selection|selected)$/,
    systems: /^systemset$/,
    mask_deg: /^mask$/,
    subset: /^subsetsize$/,
  },
  quantities: { ...TIME_QUANTITIES, mask_deg: ELEVATION },
  lacking: (has) => [...lackingTime(has), ...(['method', 'satellites'] as const).filter((column) => !has(column))],
  isPerEpoch: true,
};

function partOf(row: Row<SelectionColumn>, { id, parts }: ListedMethod): ListedPart {
  const given = (column: SelectionColumn, range: Range): number | undefined =>
    isMissing(row.text(column)) ? undefined : row.number(column, range);
  const [systems, maskDeg, subset] = [
    row.text('systems') || undefined,
    given('mask_deg', [-90, 90]),
    given('subset', [1, 1000]),
  ];
  const known = parts.find((part) => part.systems === systems && part.maskDeg === maskDeg && part.subset === subset);
  if (known) return known;
  if (parts.length === TABLE_LIMITS.methodParts) {
    const cause = `${quoted(id)} has rows for more than the limit of ${TABLE_LIMITS.methodParts} skies and sizes`;
    row.refuse(cause, 'Check the columns systems, mask_deg and subset');
  }
  return parts[parts.push({ systems, maskDeg, subset, line: row.place.line, subsets: new Map() }) - 1];
}

/** Python's tuples, sets and arrays, and R's vectors. A name may hold brackets too, so only these are taken off. */
const WRAPPER = /^(?:|tuple|list|set|frozenset|c|(?:np\.)?array)\((.*?)(?:, ?dtype=.*)?\)$/s;

/** Takes a list as Python, R or MATLAB prints it, too. */
function namesIn(cell: string): string {
  const list = cell.replace(WRAPPER, '$1').replace(/np\.str_\(([^)]*)\)|\b[bu]('[^']*')/g, '$1$2');
  const names = isMissing(list) || list === 'character(0)' ? [] : list.split(/[\s,;|+'"[\]{}]+/);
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
      const method = methods.get(id) ?? { id, ...row.place, parts: [] };
      if (methods.set(id, method).size > TABLE_LIMITS.methods) {
        row.refuse(`the table has more than the limit of ${TABLE_LIMITS.methods} methods`, 'Check the method column');
      }
      const satellites = namesIn(row.text('satellites'));
      const timeMs = Math.round(gpsSeconds * 1000);
      const { subsets } = partOf(row, method);
      const earlier = subsets.get(timeMs);
      if (earlier && (earlier.satellites !== satellites || times.lacksSeconds)) {
        const cause = `${quoted(id)} already has a row for ${formatGpsTime(gpsSeconds)}, on line ${earlier.line}`;
        const apart = times.lacksSeconds ? '' : ', or tell them apart by columns systems, mask_deg and subset';
        row.refuse(cause, repeatRemedy(times.lacksSeconds) + apart);
      }
      subsets.set(timeMs, earlier ?? { satellites, line: row.place.line });
    });
    return [...methods.values()];
  });
}
