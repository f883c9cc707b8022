import { InputError, type Place } from '../errors.js';
import { type EcefM, type Site, toEcefM } from '../gnss/coordinates.js';
import { formatGpsTime } from '../gnss/time.js';
import type { Range } from '../tables/cell-number.js';
import { TABLE_LIMITS } from '../tables/limits.js';
import { GRADES, type SolutionGrade } from './quality.js';
import type { TrackFile, TrackPoint } from './truth-file.js';

export const LATITUDE_DEG: Range = [-90, 90];
export const LONGITUDE_DEG: Range = [-180, 360];
export const HEIGHT_M: Range = [-12_000, 3_000_000];
export const ECEF_M: Range = [-10_000_000, 10_000_000];

const LEAST_RADIUS_M = 6_344_000;
/** Rows for one time that are nearer each other than this say the same. */
const SAME_PLACE_M = 0.01;

export function checkedEcefM(positionM: EcefM, place: Place): EcefM {
  const radiusM = Math.hypot(...positionM);
  if (radiusM >= LEAST_RADIUS_M && radiusM <= ECEF_M[1]) return positionM;
  const cause = `the position is ${(radiusM / 1000).toFixed(0)} km from the Earth's centre`;
  throw new InputError(cause, 'Give Earth-centred X, Y and Z in metres', place);
}

function apartM(a: Site, b: Site): number {
  const [aM, bM] = [toEcefM(a), toEcefM(b)];
  return Math.hypot(aM[0] - bM[0], aM[1] - bM[1], aM[2] - bM[2]);
}

/** NaN unless only the last part has decimals, and minutes and seconds are under 60. */
export function sexagesimalDeg([degrees, minutes, seconds]: readonly (string | undefined)[]): number {
  const parts = [degrees, minutes, seconds].filter((part) => part !== undefined);
  const [whole, ...rest] = parts.map(Number);
  const isSound =
    parts.slice(0, -1).every((part) => Number.isInteger(Number(part))) && rest.every((part) => part >= 0 && part < 60);
  const size = Math.abs(whole) + (rest[0] ?? 0) / 60 + (rest[1] ?? 0) / 3600;
  return isSound && degrees ? (degrees.startsWith('-') ? -size : size) : Number.NaN;
}

interface TrackRow extends TrackPoint {
  readonly line: number;
  grade: SolutionGrade | undefined;
}

/** A coordinate is not exactly zero between rows that are further from zero than this. */
const ZERO_STEPS: readonly (readonly [keyof Site, number, string])[] = [
  ['latitudeDeg', 0.01, 'latitude'],
  ['longitudeDeg', 0.01, 'longitude'],
  ['heightM', 2, 'height'],
];
/** More times than this share with two places each are no slip: the times are cut short, or the file holds two tracks. */
const MOST_CONFLICTS = 0.1;

/** Gathers a track's points in any order. A row that gives no sound point is a gap. */
export class TrackBuilder {
  /** The first row that could not be read. */
  damage: InputError | undefined;
  private readonly file: string;
  private readonly rows: TrackRow[] = [];
  private skipped: TrackFile['skipped'];
  private damaged: number = 0;

  constructor(file: string) {
    this.file = file;
  }

  /** Without a grade, a row is as good as the best. */
  add(gpsSeconds: number, site: Site, line: number, grade?: SolutionGrade): void {
    const turned = site.longitudeDeg > 180 ? { ...site, longitudeDeg: site.longitudeDeg - 360 } : site;
    if (this.rows.push({ gpsSeconds, site: turned, line, grade }) > TABLE_LIMITS.trackPoints) {
      const cause = `the track has more than the limit of ${TABLE_LIMITS.trackPoints} points`;
      throw new InputError(cause, 'Thin it or split it', { file: this.file, line });
    }
  }

  /** A row that says that it has no position. */
  skip(line: number, cause: string): void {
    const first = this.skipped && this.skipped.line < line ? this.skipped : { line, cause };
    this.skipped = { ...first, count: (this.skipped?.count ?? 0) + 1 };
  }

  /** A row that cannot be read. If half of them cannot, the fault is the file's, and `finish` throws the first. */
  skipDamaged(error: InputError): void {
    if (this.rows.length > TABLE_LIMITS.trackPoints) throw error;
    this.damage ??= error;
    this.damaged++;
    this.skip(error.line ?? 0, error.reason);
  }

  forgetGrades(): void {
    for (const row of this.rows) if (row.grade !== 'none') row.grade = undefined;
  }

  /** Whether no time comes twice, and most follow the one before within `stepS`. */
  isSeries(stepS: number): boolean {
    const timesS = this.rows.map(({ gpsSeconds }) => gpsSeconds).sort((a, b) => a - b);
    const stepsS = timesS.slice(1).map((timeS, at) => timeS - timesS[at]);
    return !stepsS.includes(0) && 2 * stepsS.filter((it) => it <= stepS).length > stepsS.length;
  }

  /** Only the best grade of solution serves. `remedy` is for two places at one time. Without it, the first stands. */
  finish(format: TrackFile['format'], remarks: readonly (string | false)[], remedy?: string): TrackFile {
    const { file } = this;
    if (this.damage && this.damaged >= this.rows.length) throw this.damage;
    const sound = this.withoutZeros();
    const best = GRADES.find((candidate) => sound.some(({ grade }) => grade === candidate));
    const rows = sound.filter(({ grade }) => grade === undefined || grade === best);
    if (rows.length === 0) {
      const why = this.skipped ? ` (line ${this.skipped.line}: ${this.skipped.cause})` : '';
      throw new InputError(`the track has no position${why}`, 'Give one that has', { file });
    }
    const kind = best === 'fixed' ? 'RTK-fixed' : best === 'float' ? 'float or PPP' : 'solved';
    const all = [
      rows.length < sound.length && `only its ${rows.length} ${kind} epochs of ${sound.length}`,
      best !== undefined && best !== 'fixed' && 'no epoch RTK-fixed',
      ...remarks,
    ];
    const track = this.distinct(rows, remedy).map(({ gpsSeconds, site }) => ({ gpsSeconds, site }));
    const remark = all.filter((text) => text !== false).join('; ') || undefined;
    return { kind: 'track', file, format, track, isUndated: false, remark, skipped: this.skipped };
  }

  /** Loggers write zero for what they lack. A run of zeros is real only if the track comes near zero beside it. */
  private withoutZeros(): TrackRow[] {
    let { rows } = this;
    for (const [key, step, name] of ZERO_STEPS) {
      const zeroed = new Set<TrackRow>();
      for (let start = 0, end = 0; start < rows.length; start = end + 1) {
        end = start;
        while (rows[end]?.site[key] === 0) end++;
        if (end === start) continue;
        const beside = [rows[start - 1], rows[end]].filter((row) => row !== undefined);
        // A simulated flight may start or end at a height of zero.
        const isSure = beside.length === 2 || (beside.length === 1 && key !== 'heightM');
        if (isSure && beside.every(({ site }) => Math.abs(site[key]) > step)) {
          for (const row of rows.slice(start, end)) zeroed.add(row);
        }
      }
      for (const { line } of zeroed) this.skip(line, `the ${name} is zero`);
      if (zeroed.size > 0) rows = rows.filter((row) => !zeroed.has(row));
    }
    return rows;
  }

  private distinct(rows: TrackRow[], remedy: string | undefined): TrackRow[] {
    const kept: TrackRow[] = [];
    const disputed = new Map<TrackRow, TrackRow>();
    for (const row of rows.sort((a, b) => a.gpsSeconds - b.gpsSeconds)) {
      const before = kept.at(-1);
      if (!before || row.gpsSeconds - before.gpsSeconds > 1e-6) kept.push(row);
      else if (remedy !== undefined && apartM(row.site, before.site) >= SAME_PLACE_M && !disputed.has(before)) {
        disputed.set(before, row);
      }
    }
    for (const [before, { gpsSeconds, line }] of disputed) {
      const cause = `line ${before.line} gives another place for ${formatGpsTime(gpsSeconds)}`;
      if (disputed.size > MOST_CONFLICTS * kept.length)
        throw new InputError(cause, remedy ?? '', { file: this.file, line });
      this.skip(line, cause);
    }
    return kept.filter((row) => !disputed.has(row));
  }
}
