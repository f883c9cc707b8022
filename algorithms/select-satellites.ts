import { MAX_SATELLITES, UsableSky } from './core/sky.js';
import { type BuiltInId as MethodId, methodOf } from './method-table.js';
import { type ClockModel, DEFAULT_MAX_NODES, Selector } from './selector.js';

export interface SatelliteInView {
  /** A RINEX name such as 'G05'. Name every satellite or none. Names settle ties, and per-system clocks need them. */
  readonly satellite?: string;
  /** Clockwise from north. */
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  /** Used by the `elcnr` methods. Absent, NaN and 0 all mean that there is none. */
  readonly cn0DbHz?: number;
}

export interface SelectOptions {
  /** How many satellites to keep: 4 or more. */
  readonly subset: number;
  /** Default 'best-n'. */
  readonly method?: MethodId;
  /** Default 'common'. */
  readonly clock?: ClockModel;
  /** The most search nodes that 'best-n' may visit. */
  readonly maxNodes?: number;
}

export interface SelectedSatellites {
  /** Positions in the list given, ascending. */
  readonly indices: readonly number[];
  /** The names at those positions, or null if the satellites had none. */
  readonly satellites: readonly string[] | null;
  readonly gdop: number;
  readonly pdop: number;
  readonly hdop: number;
  readonly vdop: number;
  readonly tdop: number;
  /** Null for an unweighted method, and where the weights make the geometry singular. */
  readonly weightedGdop: number | null;
  /** False only when 'best-n' ran out of nodes, so that a better subset may exist. */
  readonly proven: boolean;
}

const SYSTEMS_IN_TIE_ORDER = 'GRECJI';
const SATELLITE_NAME = /^[GRECJI]\d\d$/;
const RAD_PER_DEG = Math.PI / 180;

function checkNumber(label: string, value: unknown, least: number, most: number): void {
  if (typeof value !== 'number') throw new TypeError(`${label} must be a number, not ${typeof value}`);
  if (!(value >= least && value <= most)) {
    throw new RangeError(`${label} must be from ${least} to ${most}, not ${value}`);
  }
}

function checkSatellite(entry: SatelliteInView, label: string): void {
  if (typeof entry !== 'object' || entry === null) {
    throw new TypeError(`${label} must be an object with azimuthDeg and elevationDeg`);
  }
  const { satellite, azimuthDeg, elevationDeg, cn0DbHz } = entry;
  checkNumber(`${label}.azimuthDeg`, azimuthDeg, -360, 360);
  checkNumber(`${label}.elevationDeg`, elevationDeg, -90, 90);
  if (cn0DbHz !== undefined && !Number.isNaN(cn0DbHz)) checkNumber(`${label}.cn0DbHz`, cn0DbHz, 0, 100);
  if (satellite === undefined) return;
  if (typeof satellite !== 'string') throw new TypeError(`${label}.satellite must be a string such as 'G05'`);
  if (!SATELLITE_NAME.test(satellite)) {
    throw new RangeError(
      `${label}.satellite must be G, R, E, C, J or I and two digits, as in 'G05', not '${satellite}'`,
    );
  }
}

/** Checks the list, and returns its names, or null if it has none. */
function checkedNames(satellites: readonly SatelliteInView[]): string[] | null {
  if (!Array.isArray(satellites)) throw new TypeError('satellites must be an array');
  if (satellites.length > MAX_SATELLITES) {
    throw new RangeError(`at most ${MAX_SATELLITES} satellites can be given, not ${satellites.length}`);
  }
  for (const [i, entry] of satellites.entries()) checkSatellite(entry, `satellites[${i}]`);
  const names: string[] = satellites.flatMap((entry) => entry.satellite ?? []);
  if (names.length === 0) return null;
  if (names.length < satellites.length) throw new TypeError('either every satellite must have a name, or none');
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  if (repeated !== undefined) throw new RangeError(`${repeated} is given more than once`);
  return names;
}

const idOf = (name: string): number => 100 * SYSTEMS_IN_TIE_ORDER.indexOf(name[0]) + Number(name.slice(1));

/** QZSS keeps GPS time. */
const clockGroupOf = (name: string): number => (name[0] === 'J' ? 0 : SYSTEMS_IN_TIE_ORDER.indexOf(name[0]));

function skyOf(satellites: readonly SatelliteInView[]): UsableSky {
  const sky = new UsableSky();
  sky.count = satellites.length;
  for (const [i, { satellite, azimuthDeg, elevationDeg, cn0DbHz }] of satellites.entries()) {
    const horizontal = Math.cos(elevationDeg * RAD_PER_DEG);
    sky.id[i] = satellite === undefined ? i : idOf(satellite);
    sky.clockGroup[i] = satellite === undefined ? 0 : clockGroupOf(satellite);
    sky.east[i] = horizontal * Math.sin(azimuthDeg * RAD_PER_DEG);
    sky.north[i] = horizontal * Math.cos(azimuthDeg * RAD_PER_DEG);
    sky.up[i] = Math.sin(elevationDeg * RAD_PER_DEG);
    sky.elevationDeg[i] = elevationDeg;
    sky.cn0DbHz[i] = cn0DbHz ?? Number.NaN;
  }
  return sky;
}

/**
 * Chooses `subset` of the given satellites. No elevation mask is applied.
 *
 * @returns null when there are fewer than `subset` satellites, or the method finds no subset with a finite GDOP.
 * @throws TypeError or RangeError for a bad argument, which includes an `elcnr` method with no C/N0 at all.
 */
export function selectSatellites(
  satellites: readonly SatelliteInView[],
  options: SelectOptions,
): SelectedSatellites | null {
  const names = checkedNames(satellites);
  if (typeof options?.subset !== 'number') throw new TypeError('options must give a number, as in { subset: 6 }');
  const { subset, method = 'best-n', clock = 'common', maxNodes = DEFAULT_MAX_NODES } = options;
  const selector = new Selector({
    methods: [methodOf(method)],
    objective: 'gdop',
    holdPct: 5,
    subset,
    clock,
    maxNodes,
    timed: false,
  });
  if (clock === 'per-system' && names === null && satellites.length > 0) {
    throw new TypeError("per-system clocks need each satellite's name, such as 'G05', to tell its system");
  }

  const tieOrder = satellites.map((_, i) => i);
  if (names !== null) tieOrder.sort((a, b) => idOf(names[a]) - idOf(names[b]));
  selector.select(skyOf(tieOrder.map((i) => satellites[i])));

  const [selection] = selector.selections;
  if (selection.outcome === 'no-cn0') throw new RangeError(`${method} needs a cn0DbHz for at least one satellite`);
  if (selection.outcome !== 'selected') return null;
  const { count, gdop, pdop, hdop, vdop, tdop, weightedGdop, proven } = selection;
  const indices = Array.from(selection.indices.subarray(0, count), (k) => tieOrder[k]).sort((a, b) => a - b);
  return Object.freeze({
    indices: Object.freeze(indices),
    satellites: names && Object.freeze(indices.map((i) => names[i])),
    gdop,
    pdop,
    hdop,
    vdop,
    tdop,
    weightedGdop: Number.isNaN(weightedGdop) ? null : weightedGdop,
    proven,
  });
}
