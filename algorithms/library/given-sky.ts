import { ArgumentError, ArgumentTypeError } from '../argument-error.js';
import type { ClockModel } from '../core/geometry.js';
import { type NoiseModel, sigmaM } from '../core/noise.js';
import {
  MAX_CLOCK_GROUPS,
  MAX_SATELLITE_IDS,
  MAX_SATELLITES,
  roomFor,
  SYSTEM_LETTERS,
  UsableSky,
} from '../core/sky.js';
import { plainText } from '../method-error.js';

export interface SatelliteInView {
  /**
   * Such as 'G05' or 'L0412'. Name every satellite or none. Names settle ties, and under per-system clocks their
   * leading letters tell which share a clock.
   */
  readonly satellite?: string;
  /** Clockwise from north. */
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  /** Used by the `elcnr` methods and the noise model. Absent, NaN and 0 all mean that there is none. */
  readonly cn0DbHz?: number;
  /** The standard deviation of its range, for the `-var` methods. Modelled if absent. */
  readonly sigmaM?: number;
  /** Default true. The `-var` methods pass over a satellite without a pseudorange while they can. */
  readonly hasRange?: boolean;
  /** Only passed on, to a method of your own. */
  readonly postfitM?: number;
}

/** A satellite, or a row of an epoch's sky, which has null for what is unknown and is skipped unless usable. */
export interface SkyRow {
  readonly satellite?: string;
  readonly azimuthDeg: number | null;
  readonly elevationDeg: number | null;
  readonly cn0DbHz?: number | null;
  readonly sigmaM?: number | null;
  readonly hasRange?: boolean | null;
  readonly postfitM?: number | null;
  readonly status?: unknown;
}

const UNUSABLE: readonly unknown[] = ['below-mask', 'unhealthy', 'no-ephemeris', 'excluded'];
const RAD_PER_DEG = Math.PI / 180;

const isAbsent = (value: unknown): boolean => value === undefined || value === null || Number.isNaN(value);

function checkNumber(label: string, value: unknown, least: number, most: number): void {
  if (typeof value !== 'number') throw new ArgumentTypeError(label, value, 'a number');
  if (!(value >= least && value <= most)) throw new ArgumentError(label, value, `from ${least} to ${most}`);
}

function checkRow(row: SkyRow, label: string): void {
  const { satellite, azimuthDeg, elevationDeg, cn0DbHz, sigmaM: givenSigmaM, hasRange } = row;
  checkNumber(`${label}.azimuthDeg`, azimuthDeg, -360, 360);
  checkNumber(`${label}.elevationDeg`, elevationDeg, -90, 90);
  if (!isAbsent(cn0DbHz)) checkNumber(`${label}.cn0DbHz`, cn0DbHz, 0, 100);
  if (!isAbsent(givenSigmaM)) checkNumber(`${label}.sigmaM`, givenSigmaM, 1e-6, 1e9);
  if (!isAbsent(row.postfitM)) checkNumber(`${label}.postfitM`, row.postfitM, -1e12, 1e12);
  if (typeof (hasRange ?? true) !== 'boolean') throw new ArgumentTypeError(`${label}.hasRange`, hasRange, 'a boolean');
  if (satellite === undefined) return;
  if (typeof satellite !== 'string') {
    throw new ArgumentTypeError(`${label}.satellite`, satellite, "a string such as 'G05'");
  }
  if (!/^\S(.*\S)?$/.test(satellite)) {
    throw new ArgumentError(`${label}.satellite`, satellite, 'a name with no blank at either end');
  }
}

/** Checks the list, and returns the positions of its usable rows. */
function usablePositions(rows: readonly SkyRow[]): number[] {
  if (!Array.isArray(rows)) throw new ArgumentTypeError('satellites', rows, 'an array');
  const positions: number[] = [];
  for (const [i, row] of rows.entries()) {
    if (typeof row !== 'object' || row === null) {
      throw new ArgumentTypeError(`satellites[${i}]`, row, 'an object with azimuthDeg and elevationDeg');
    }
    if (UNUSABLE.includes(row.status)) continue;
    checkRow(row, `satellites[${i}]`);
    positions.push(i);
  }
  if (positions.length > MAX_SATELLITES) {
    throw new ArgumentError('satellites', positions.length, `at most ${MAX_SATELLITES} usable satellites`);
  }
  return positions;
}

const lettersOf = (name: string): string => (/^[A-Za-z]*/.exec(name)?.[0] ?? '').toUpperCase();

/** Sorts the known systems first, in their order, then other letters alphabetically, and within each by number. */
function tieKey(name: string): string {
  const letters = lettersOf(name);
  const system = SYSTEM_LETTERS.indexOf(letters);
  const group = system < 0 ? `${SYSTEM_LETTERS.length}${letters}` : system;
  return `${group} ${name.replace(/\d+/g, (digits) => digits.padStart(12, '0'))} ${name}`;
}

/** Turns a caller's lists of satellites into the sky that the methods work on, one list after another. */
export class GivenSky {
  sky: UsableSky = new UsableSky(0);
  /** For each of the sky's satellites, its position in the last list. */
  positions: readonly number[] = [];
  isNamed: boolean = false;
  private readonly names: string[] = [];
  private readonly systemNames: string[] = [...SYSTEM_LETTERS];
  private readonly idOfName = new Map<string, number>();

  constructor(
    private readonly clock: ClockModel,
    private readonly noise: NoiseModel,
  ) {}

  load(rows: readonly SkyRow[]): void {
    const positions = usablePositions(rows);
    this.isNamed = positions.some((i) => rows[i].satellite !== undefined);
    if (this.isNamed) sortByName(positions, rows);
    else if (this.clock === 'per-system' && positions.length > 0) this.refuseUnnamed('per-system clocks need');
    this.positions = positions;
    if (this.sky.capacity < positions.length) this.sky = new UsableSky(roomFor(positions.length));
    this.sky.count = positions.length;
    this.sky.names = this.names;
    this.sky.systemNames = this.systemNames;
    const groups: string[] = [];
    for (const [k, i] of positions.entries()) this.set(k, rows[i], groups);
  }

  refuseUnnamed(who: string): never {
    const message = `${who} each satellite's name, such as 'G05'`;
    throw new ArgumentTypeError('satellites[0].satellite', undefined, 'a name', message);
  }

  private set(k: number, row: SkyRow, groups: string[]): void {
    const { sky } = this;
    const { satellite, azimuthDeg, elevationDeg } = row as SatelliteInView;
    const letters = lettersOf(satellite ?? '');
    const horizontal = Math.cos(elevationDeg * RAD_PER_DEG);
    sky.id[k] = satellite === undefined ? this.positions[k] : this.idOf(satellite);
    if (!this.systemNames.includes(letters)) this.systemNames.push(letters);
    sky.system[k] = this.systemNames.indexOf(letters);
    // QZSS keeps GPS time.
    sky.clockGroup[k] = this.clock === 'common' ? 0 : groupOf(letters === 'J' ? 'G' : letters, groups);
    sky.east[k] = horizontal * Math.sin(azimuthDeg * RAD_PER_DEG);
    sky.north[k] = horizontal * Math.cos(azimuthDeg * RAD_PER_DEG);
    sky.up[k] = Math.sin(elevationDeg * RAD_PER_DEG);
    sky.elevationDeg[k] = elevationDeg;
    sky.cn0DbHz[k] = row.cn0DbHz || Number.NaN;
    sky.sigmaM[k] = row.sigmaM || sigmaM(this.noise, SYSTEM_LETTERS.indexOf(letters), sky.up[k], sky.cn0DbHz[k]);
    sky.postfitM[k] = row.postfitM ?? Number.NaN;
    sky.hasRange[k] = row.hasRange === false ? 0 : 1;
  }

  private idOf(name: string): number {
    const known = this.idOfName.get(name);
    if (known !== undefined) return known;
    if (this.names.length === MAX_SATELLITE_IDS) {
      throw new ArgumentError('satellites', name, `of at most ${MAX_SATELLITE_IDS} names in a selector's life`);
    }
    this.idOfName.set(name, this.names.length);
    return this.names.push(name) - 1;
  }
}

function sortByName(positions: number[], rows: readonly SkyRow[]): void {
  const keys: string[] = [];
  const seen = new Set<string>();
  for (const i of positions) {
    const name = rows[i].satellite;
    const label = `satellites[${i}].satellite`;
    if (name === undefined) {
      throw new ArgumentTypeError(label, name, 'a name', 'either every satellite must have a name, or none');
    }
    if (seen.has(name))
      throw new ArgumentError(label, name, 'unique', `${plainText(name, 60)} is given more than once`);
    seen.add(name);
    keys[i] = tieKey(name);
  }
  positions.sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
}

function groupOf(letters: string, groups: string[]): number {
  if (!groups.includes(letters) && groups.push(letters) > MAX_CLOCK_GROUPS) {
    const expected = `of at most ${MAX_CLOCK_GROUPS} clock groups, which their names' leading letters give`;
    throw new ArgumentError('satellites', groups.length, expected);
  }
  return groups.indexOf(letters);
}
