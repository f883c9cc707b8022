import { ForeignFileError, InputError, type Place } from '../errors.js';
import { satelliteFromText, satelliteName } from '../gnss/satellites.js';
import { WEEK_S } from '../gnss/time.js';
import { LIMITS } from '../limits.js';
import type { WarningCode, Warnings } from '../warnings.js';

/** A coarse orbit, in the symbols of IS-GPS-200, table 20-VI (cited from memory). */
export interface AlmanacElements {
  /** As the file has it: usually modulo 1024. */
  readonly week: number;
  readonly toaSecondOfWeek: number;
  readonly eccentricity: number;
  readonly i0Rad: number;
  readonly omegaDotRadPerS: number;
  readonly sqrtASqrtM: number;
  readonly omega0Rad: number;
  readonly omegaRad: number;
  readonly m0Rad: number;
}

export interface AlmanacRecord extends AlmanacElements {
  readonly satellite: number;
  readonly isHealthy: boolean;
}

export interface AlmanacFile {
  readonly file: string;
  /** Never empty. */
  readonly records: readonly AlmanacRecord[];
}

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)([ED][-+]?\d+)?$/i;

/** NaN unless the whole text is one number. */
export function almanacNumber(text: string): number {
  return NUMBER.test(text) ? Number(text.replace(/d/i, 'e').replace(',', '.')) : Number.NaN;
}

const QZSS_BEFORE_FIRST_PRN = 192;
/** A QZSS satellite sends either L1C/A or L1C/B, and flags the other. */
const QZSS_HEALTHY: readonly number[] = [0, 0b00001, 0b10000];
const QZSS_LEAST_SQRT_M = 6400;
const LAST_WEEK = 9999;

type Bounds = Readonly<Partial<Record<keyof AlmanacElements, readonly [least: number, most: number]>>>;

const ANY_ORBIT: Bounds = {
  week: [0, LAST_WEEK],
  toaSecondOfWeek: [0, WEEK_S],
  omega0Rad: [-7, 7],
  omegaRad: [-7, 7],
  m0Rad: [-7, 7],
};
const GPS_ORBIT: Bounds = {
  ...ANY_ORBIT,
  sqrtASqrtM: [5100, 5230],
  eccentricity: [0, 0.05],
  i0Rad: [0.85, 1.15],
  omegaDotRadPerS: [-1.2e-8, 0],
};
const QZSS_ORBIT: Bounds = {
  ...ANY_ORBIT,
  sqrtASqrtM: [QZSS_LEAST_SQRT_M, 6600],
  eccentricity: [0, 0.12],
  i0Rad: [-0.1, 0.85],
  omegaDotRadPerS: [-2e-8, 2e-8],
};

/** Other systems' almanacs are written in these forms too, under numbers and weeks that follow no standard. */
const OTHER_ORBITS: readonly (readonly [system: string, leastSqrtM: number, mostSqrtM: number])[] = [
  ['GLONASS', 5000, 5100],
  ['BeiDou', 5230, 5340],
  ['Galileo', 5340, 5500],
  ['BeiDou, NavIC or QZSS', 6400, 6600],
];

const ELEMENT_NAMES: Readonly<Record<keyof AlmanacElements, string>> = {
  week: 'week',
  toaSecondOfWeek: 'time of applicability',
  eccentricity: 'eccentricity',
  i0Rad: 'inclination',
  omegaDotRadPerS: 'rate of right ascension',
  sqrtASqrtM: 'semi-major axis',
  omega0Rad: 'right ascension',
  omegaRad: 'argument of perigee',
  m0Rad: 'mean anomaly',
};

/** A number's layout, whatever its value. */
function shapeOf(word: string): string {
  return word.replace(/^[-+]/, '').replace(/\d/g, '0').replace('-', '+');
}

interface WrittenRecord {
  readonly satellite: number;
  readonly words: readonly string[];
  readonly place: Place;
}

const FEWEST_TO_SET_A_LAYOUT = 4;
const MOST_ODD_RECORDS = 2;

/** Checks and gathers an almanac's records, whichever format they were written in. */
export class AlmanacRecords {
  private readonly warnings: Warnings;
  private readonly records: AlmanacRecord[] = [];
  private readonly written: WrittenRecord[] = [];
  private isForeign: boolean = false;
  private firstDamage: string = '';

  constructor(warnings: Warnings) {
    this.warnings = warnings;
  }

  /** `words` are the elements as written, in one order for all records. */
  add(prn: number, health: number, elements: AlmanacElements, words: readonly string[], place: Place): void {
    const isQzss = prn > QZSS_BEFORE_FIRST_PRN && prn <= QZSS_BEFORE_FIRST_PRN + 10;
    const isSbas = prn >= 120 && prn <= 158;
    if (isSbas && !(elements.sqrtASqrtM < QZSS_LEAST_SQRT_M)) return;
    const [other] =
      OTHER_ORBITS.find(([, least, most]) => elements.sqrtASqrtM >= least && elements.sqrtASqrtM < most) ?? [];
    if (other && !(isQzss && elements.sqrtASqrtM >= QZSS_LEAST_SQRT_M)) {
      this.isForeign = true;
      this.leaveOut(
        `the orbit of number ${prn} is not GPS's, but of the size of ${other}'s`,
        place,
        'impossible-orbit',
      );
      return;
    }
    if (!Number.isInteger(prn) || !(isQzss || (prn >= 1 && prn <= 63))) {
      this.leaveOut("its number is neither GPS's (1 to 63) nor QZSS's (193 to 202)", place);
      return;
    }
    const satellite = satelliteFromText(
      isQzss ? `J${String(prn - QZSS_BEFORE_FIRST_PRN).padStart(2)}` : `G${String(prn).padStart(2)}`,
    );
    const name = satelliteName(satellite);
    for (const [key, [least, most]] of Object.entries(isQzss ? QZSS_ORBIT : GPS_ORBIT)) {
      const value = elements[key as keyof AlmanacElements];
      if (value >= least && value <= most && (key !== 'week' || Number.isInteger(value))) continue;
      const what = `the ${ELEMENT_NAMES[key as keyof AlmanacElements]} of ${name}`;
      if (Number.isNaN(value)) this.leaveOut(`${what} is missing or no number`, place);
      else this.leaveOut(`${what} is impossible for its system`, place, 'impossible-orbit');
      return;
    }
    this.written.push({ satellite, words, place });
    const isHealthy = isQzss ? QZSS_HEALTHY.includes(health) : health === 0;
    if (Number.isNaN(health)) this.leaveOut(`the health of ${name} is missing or no number`, place);
    else if (this.records.push({ ...elements, satellite, isHealthy }) > LIMITS.navigationRecords) {
      const cause = `the almanac has more than the limit of ${LIMITS.navigationRecords} records`;
      throw new InputError(cause, 'Give fewer weeks at once', place);
    }
  }

  leaveOut(cause: string, place: Place, code: WarningCode = 'damaged-record'): void {
    this.firstDamage ||= ` (line ${place.line}: ${cause})`;
    this.warnings.add(code, `An almanac record is left out: ${cause}.`, place);
  }

  /** An almanac has no checksum, but where a writer keeps to one layout, a digit lost or gained stands out. */
  private reportOddNumbers(): void {
    const { written } = this;
    if (written.length < FEWEST_TO_SET_A_LAYOUT) return;
    const usual = written[0].words.map(
      (_, i) => written.map(({ words }) => shapeOf(words[i])).sort()[written.length >> 1],
    );
    const oddWord = ({ words }: WrittenRecord): string | undefined =>
      words.find((word, i) => shapeOf(word) !== usual[i]);
    const odd = written.filter((record) => oddWord(record) !== undefined);
    if (odd.length > MOST_ODD_RECORDS) return;
    for (const record of odd) {
      const message = `"${oddWord(record)}" in the record of ${satelliteName(record.satellite)} is not written like the other records' numbers, and is used as it stands. Check that no digit is lost.`;
      this.warnings.addFor(record.satellite, 'irregular-format', message, record.place);
    }
  }

  close(file: string): AlmanacFile {
    this.reportOddNumbers();
    if (this.records.length > 0) return { file, records: this.records };
    const cause = `the almanac holds no usable GPS or QZSS orbit${this.firstDamage}`;
    const remedy = this.isForeign
      ? 'For other systems, give a RINEX navigation file, SP3 or TLE'
      : 'Give a whole YUMA or SEM almanac of GPS or QZSS';
    throw new ForeignFileError(cause, remedy, { file }, 'product');
  }
}
