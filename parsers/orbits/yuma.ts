import type { Place } from '../errors.js';
import type { Line, LineConsumer } from '../io/lines.js';
import type { Warnings } from '../warnings.js';
import { type AlmanacElements, type AlmanacFile, AlmanacRecords, almanacNumber } from './almanac.js';

type Field = keyof AlmanacElements | 'prn' | 'health' | 'af0' | 'af1';

/** Writers agree on how a label begins, but not on its units and spacing. */
const LABELS: readonly (readonly [RegExp, Field])[] = [
  [/^id$/, 'prn'],
  [/^health/, 'health'],
  [/^eccentricity/, 'eccentricity'],
  [/^timeofappl/, 'toaSecondOfWeek'],
  [/^orbitalincl/, 'i0Rad'],
  [/^rateofright/, 'omegaDotRadPerS'],
  [/^sqrt\(?a/, 'sqrtASqrtM'],
  [/^rightascen/, 'omega0Rad'],
  [/^argumentofperigee/, 'omegaRad'],
  [/^meananom/, 'm0Rad'],
  [/^af0/, 'af0'],
  [/^af1/, 'af1'],
  [/^week$/, 'week'],
];

const ORBIT_FIELDS: readonly Field[] = LABELS.slice(2, -3).map(([, field]) => field);

const TITLE = /\*+ *Week +(\d+) +almanac +for +(?:PRN|SV)\D*(\d+) *\*+/i;
const WEEKS = 1024;

/** Reads a YUMA almanac: for each satellite a title, then a labelled value a line. */
export class YumaReader implements LineConsumer {
  private readonly records: AlmanacRecords;
  private readonly onFile: (file: AlmanacFile) => void;
  private readonly values: Map<Field, string> = new Map();
  private title: { week: number; prn: number } | undefined = undefined;
  private place: Place = { file: '' };
  private lastIndex: number = -1;

  constructor(warnings: Warnings, onFile: (file: AlmanacFile) => void) {
    this.records = new AlmanacRecords(warnings);
    this.onFile = onFile;
  }

  line(line: Line): void {
    const { text } = line;
    const title = TITLE.exec(text);
    // Files joined end to end may have a week and the next title on one line.
    const [label, value] = text.slice(0, title?.index).replaceAll('\xef\xbb\xbf', '').split(':');
    const key = label.toLowerCase().replace(/\s/g, '');
    const index = value === undefined ? -1 : LABELS.findIndex(([start]) => start.test(key));
    if (index >= 0) {
      // The labels have one order, so that lines lost between two records cannot join them into one.
      if (index <= this.lastIndex) this.closeRecord();
      if (this.lastIndex < 0 && !this.title) this.place = line.place;
      this.lastIndex = index;
      this.values.set(LABELS[index][1], value.trim());
    }
    if (!title) return;
    this.closeRecord();
    this.title = { week: Number(title[1]), prn: Number(title[2]) };
    this.place = line.place;
  }

  end(): void {
    this.closeRecord();
    this.onFile(this.records.close(this.place.file));
  }

  private closeRecord(): void {
    const { values, title, place, records } = this;
    if (values.size === 0 && !title) return;
    const entries = LABELS.map(([, field]) => [field, almanacNumber(values.get(field) ?? '')]);
    const words = ORBIT_FIELDS.map((field) => values.get(field) ?? '');
    const { prn, health, af0, af1, ...elements } = Object.fromEntries(entries) as Record<Field, number>;
    if (Number.isNaN(prn)) records.leaveOut('its ID is missing or no number', place);
    else if (title && title.prn !== prn) records.leaveOut(`its title says PRN ${title.prn}, and its ID ${prn}`, place);
    else if (title && Math.abs(title.week - elements.week) % WEEKS > 0) {
      records.leaveOut(`the title of PRN ${prn} says week ${title.week}, and its last line ${elements.week}`, place);
    } else if (!Number.isNaN(elements.week) && Number.isNaN(af0 + af1)) {
      // The clock is not used, but one of its values may have slipped into the line above.
      records.leaveOut(`Af0 or Af1 of PRN ${prn} is missing or no number`, place);
    } else records.add(prn, health, elements, words, place);
    values.clear();
    this.title = undefined;
    this.lastIndex = -1;
  }
}
