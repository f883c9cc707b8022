// CCSDS orbit mean-elements messages, as CelesTrak and Space-Track serve them in JSON and CSV.

import { describePlace, ForeignFileError, InputError } from '../errors.js';
import { calendarSeconds, DAY_S, parseGpsTime } from '../gnss/time.js';
import { LIMITS } from '../limits.js';
import { cellNumber } from '../tables/cell-number.js';
import { type CsvRow, csvRows } from '../tables/csv.js';
import { quoted, type TextFile } from '../tables/text-file.js';
import { ElementsFile } from './elements.js';

const NUMBER_KEYS = [
  'NORAD_CAT_ID',
  'MEAN_MOTION',
  'ECCENTRICITY',
  'INCLINATION',
  'RA_OF_ASC_NODE',
  'ARG_OF_PERICENTER',
  'MEAN_ANOMALY',
  'BSTAR',
] as const;

/** What a message must say to be meant for SGP4, where it says anything. */
const CONVENTIONS: Readonly<Record<string, RegExp>> = {
  CENTER_NAME: /^EARTH$/i,
  REF_FRAME: /^TEME$/i,
  TIME_SYSTEM: /^UTC$/i,
  MEAN_ELEMENT_THEORY: /^(SGP\/)?SGP4$/i,
  EPHEMERIS_TYPE: /^[023]$/,
};

const LARGEST_CATALOGUE_NUMBER = 999_999_999;

/** `2026-04-27T10:38:42.298368`, or `2026-117T10:38:42`. A time without seconds has been cut by a spreadsheet. */
function epochUtcS(text: string): number {
  const [, year, dayOfYear, date, time] = /^(\d{4})-(?:(\d{3})|(\d\d-\d\d))[T ](\d\d?:\d\d:[\d.]+)Z?$/.exec(text) ?? [];
  if (date) return parseGpsTime(`${year}-${date}T${time}`);
  const sinceNewYearS = parseGpsTime(`${year}-01-01T${time}`) + (Number(dayOfYear) - 1) * DAY_S;
  return Number(dayOfYear) >= 1 && sinceNewYearS < calendarSeconds(Number(year) + 1, 1, 1) ? sinceNewYearS : Number.NaN;
}

/** `textOf` gives a key's value, and nothing for a key that is absent. */
function addMessage(into: ElementsFile, textOf: (key: string) => string, origin: string): void {
  const numbers = NUMBER_KEYS.map((key) => cellNumber(textOf(key)));
  const [id, meanMotionRevPerDay, eccentricity, inclinationDeg, nodeDeg, perigeeDeg, meanAnomalyDeg, drag] = numbers;
  const catalogueNumber = Number.isInteger(id) && id >= 0 && id <= LARGEST_CATALOGUE_NUMBER ? id : Number.NaN;
  numbers[0] = catalogueNumber;
  const identity = { title: textOf('OBJECT_NAME'), catalogueNumber, origin };
  const epochS = epochUtcS(textOf('EPOCH'));
  const unread = Number.isNaN(epochS) ? 'EPOCH' : NUMBER_KEYS.find((_, at) => !Number.isFinite(numbers[at]));
  const foreign = Object.keys(CONVENTIONS).find((key) => textOf(key) !== '' && !CONVENTIONS[key].test(textOf(key)));
  if (foreign) {
    into.reject(identity, 'damaged-record', `is not for SGP4: its ${foreign} is ${quoted(textOf(foreign))}`);
  } else if (unread) {
    const text = textOf(unread);
    into.reject(identity, 'damaged-record', text === '' ? `lacks ${unread}` : `has ${quoted(text)} for ${unread}`);
  } else {
    const angles = { inclinationDeg, nodeDeg, perigeeDeg, meanAnomalyDeg };
    into.add({
      ...identity,
      ...angles,
      epochUtcS: epochS,
      meanMotionRevPerDay,
      eccentricity,
      dragPerEarthRadius: drag,
    });
  }
}

export async function readOmmJson(file: string, chunks: AsyncIterable<Uint8Array>): Promise<ElementsFile> {
  const decoder = new TextDecoder();
  let text = '';
  for await (const chunk of chunks) {
    text += decoder.decode(chunk, { stream: true });
    if (text.length > LIMITS.jsonBytes) {
      throw new InputError(`the JSON is longer than the limit of ${LIMITS.jsonBytes} bytes`, 'Give it as CSV', {
        file,
      });
    }
  }
  let messages: unknown[];
  try {
    messages = [JSON.parse(text)].flat();
  } catch {
    const cause = 'this is OMM, but its JSON is cut short or damaged';
    throw new ForeignFileError(cause, 'Download it again', { file }, 'other');
  }
  const elements = new ElementsFile(file);
  for (const [at, message] of messages.entries()) {
    const values = new Map(Object.entries(Object(message)).map(([key, value]) => [key.toUpperCase(), value]));
    const textOf = (key: string): string => {
      const value = values.get(key);
      return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
    };
    addMessage(elements, textOf, `${file}, entry ${at + 1}`);
  }
  return elements;
}

export async function readOmmCsv(text: TextFile): Promise<ElementsFile> {
  const { file } = text;
  const elements = new ElementsFile(file);
  const isHeader = (cells: readonly string[]): boolean => cells.some((cell) => /^MEAN_MOTION$/i.test(cell));
  let keys: readonly string[] = [];
  const add = ({ cells, line }: CsvRow): void => {
    const origin = describePlace({ file, line });
    const textOf = (key: string): string => cells[keys.indexOf(key)] ?? '';
    if (cells.length === keys.length) addMessage(elements, textOf, origin);
    else {
      const identity = { title: textOf('OBJECT_NAME'), catalogueNumber: Number.NaN, origin };
      elements.reject(identity, 'damaged-record', `has ${cells.length} cells, and the header ${keys.length}`);
    }
  };
  for await (const rows of csvRows(text, { isFirstRow: isHeader, isPerEpoch: true })) {
    for (const row of rows) {
      if (isHeader(row.cells)) keys = row.cells.map((cell) => cell.toUpperCase());
      else add(row);
    }
  }
  return elements;
}
