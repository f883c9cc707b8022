import { type Dops, dopsOf } from '../core/dops.js';
import type { Choose, Method } from '../core/method.js';
import { NormalMatrix } from '../core/normal-matrix.js';
import type { Problem } from '../core/problem.js';
import type { UsableSky } from '../core/sky.js';
import { Subset } from '../core/subset.js';
import { describeThrown, MethodError, shown } from '../method-error.js';
import { ownIdentity } from './own-identity.js';

export { MethodError };

/** A usable satellite, as a user's method sees it. */
export interface UsableSatellite {
  readonly satellite: string;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  /** Null where there is none. */
  readonly cn0DbHz: number | null;
  /** The modelled standard deviation of its range. */
  readonly sigmaM: number;
  /** Whether a fix could use it. */
  readonly hasRange: boolean;
  /** What the all-in-view fix leaves of its range. It knows no truth. Null where there is none. */
  readonly postfitM: number | null;
}

/** One epoch. The arrays are the method's own, to sort or to keep. */
export interface SelectContext {
  /** In tie order. */
  readonly satellites: UsableSatellite[];
  /** The most satellites to return. */
  readonly subset: number;
  /** The names that the method returned last. Some may no longer be usable. */
  readonly previous: string[];
  /** The DOPs of some of `satellites` under the run's clock model, or null if they give no position. */
  readonly dop: (names: Iterable<string>) => Dops | null;
  /** GPS time, `2020-06-25T00:00:30.000`. */
  readonly time: string;
}

/** A user's way to choose satellites. */
export interface OwnMethod {
  readonly id: string;
  readonly description?: string;
  /** `#rrggbb`. */
  readonly colour?: string;
  /** Returns the chosen names; none, or null, for no choice. */
  select(context: SelectContext): readonly string[] | ReadonlySet<string> | null;
}

/** Subsets that were chosen elsewhere, by GPS time in whole milliseconds. Names are parted by single blanks. */
export interface ListedSubsets {
  readonly file?: string;
  readonly line?: number;
  readonly subsets: ReadonlyMap<number, { readonly satellites: string; readonly line?: number }>;
}

const DEG_PER_RAD = 180 / Math.PI;

/** Rounded to a nanodegree, so that an azimuth that was given as 90 comes back as 90. */
function azimuthDegOf(east: number, north: number): number {
  const azimuthDeg = Math.atan2(east, north) * DEG_PER_RAD;
  return (Math.round((azimuthDeg + 360) * 1e9) % 360e9) / 1e9;
}

/** The sky as a user's method sees it, with each measure passed through `given`. */
export function satellitesOf(sky: UsableSky, given: (value: number) => number = Number): UsableSatellite[] {
  const orNull = (value: number): number | null => (Number.isNaN(value) ? null : given(value));
  const satellites: UsableSatellite[] = [];
  for (let i = 0; i < sky.count; i++) {
    satellites.push({
      satellite: sky.names[sky.id[i]],
      azimuthDeg: azimuthDegOf(sky.east[i], sky.north[i]),
      elevationDeg: given(sky.elevationDeg[i]),
      cn0DbHz: orNull(sky.cn0DbHz[i]),
      sigmaM: given(sky.sigmaM[i]),
      hasRange: sky.hasRange[i] === 1,
      postfitM: orNull(sky.postfitM[i]),
    });
  }
  return satellites;
}

function indexOfNames(sky: UsableSky): Map<unknown, number> {
  const indexOf = new Map<unknown, number>();
  for (let i = 0; i < sky.count; i++) indexOf.set(sky.names[sky.id[i]], i);
  return indexOf;
}

/** Sets `subset` to the named satellites. Returns what is wrong with the names, if anything is. */
function gather(names: unknown, indexOf: ReadonlyMap<unknown, number>, subset: Subset): string | undefined {
  if (typeof names !== 'object' || names === null || !(Symbol.iterator in names)) {
    return `${shown(names)} in place of a list of names`;
  }
  subset.count = 0;
  for (const name of names as Iterable<unknown>) {
    if (typeof name !== 'string') return `${shown(name)} in place of a satellite's name`;
    const index = indexOf.get(name);
    if (index === undefined) return `${shown(name)}, which is not a usable satellite at that epoch`;
    if (subset.has(index)) return `${shown(name)} more than once`;
    subset.insert(index);
  }
  return undefined;
}

const tooMany = (subset: Subset, size: number): string | undefined =>
  subset.count > size ? `${subset.count} satellites, and the subset is ${size}` : undefined;

/** Sets `subset` to what a user's method answered. Returns what is wrong with the answer, if anything is. */
export function takeNames(
  names: unknown,
  { geometry, size }: Problem,
  subset: Subset,
  indexOf: ReadonlyMap<unknown, number> = indexOfNames(geometry.sky),
): string | undefined {
  return gather(names === null ? [] : names, indexOf, subset) ?? tooMany(subset, size);
}

function startOwn(id: string, own: OwnMethod, problem: Problem): Choose {
  const { geometry } = problem;
  const matrix = new NormalMatrix(geometry);
  const asked = new Subset();
  let previous: string[] = [];

  return (selection) => {
    const { sky, revision } = geometry;
    const time = sky.time();
    const indexOf = indexOfNames(sky);
    const dop = (names: Iterable<string>): Dops | null => {
      if (geometry.revision !== revision) throw new RangeError('dop() was kept from an earlier epoch');
      const fault = gather(names, indexOf, asked);
      if (fault !== undefined) throw new RangeError(`dop() was given ${fault}`);
      return dopsOf(matrix, asked);
    };

    let names: unknown;
    try {
      names = own.select({ satellites: satellitesOf(sky), subset: problem.size, previous, dop, time });
      // A generator runs the user's code as it is read.
      if (typeof names === 'object' && names !== null && Symbol.iterator in names) {
        names = firstOf(names as Iterable<unknown>, sky.count + 1);
      }
    } catch (cause) {
      throw new MethodError(id, `it threw ${describeThrown(cause)}`, 'Correct its select function', { time, cause });
    }
    if (typeof (Object(names) as Partial<PromiseLike<unknown>>).then === 'function') {
      // Left alone, a rejection would end the process with a stack trace.
      Promise.resolve(names).catch(() => undefined);
      const remedy = 'Make select a plain function, and await what it needs when its module loads';
      throw new MethodError(id, 'it returned a promise', remedy, { time });
    }
    const fault = takeNames(names, problem, selection, indexOf);
    if (fault !== undefined) {
      const remedy = `Return up to ${problem.size} different names, from the satellites given`;
      throw new MethodError(id, `it returned ${fault}`, remedy, { time });
    }
    previous = (names ?? []) as string[];
  };
}

function firstOf(items: Iterable<unknown>, most: number): unknown[] {
  const first: unknown[] = [];
  for (const item of items) if (first.push(item) === most) break;
  return first;
}

/** Checks a user's method object, and makes it a method like any other. `taken` are the ids of the run's others. */
export function ownMethod(own: unknown, taken: Iterable<string> = []): Method {
  const { id, select, description, colour } = Object(own) as Partial<OwnMethod>;
  if (typeof own !== 'object' || own === null) {
    throw new MethodError('', `it is ${shown(own)}`, 'Give an object with an id and a select function');
  }
  const identity = ownIdentity({ id, description, colour }, taken);
  if (typeof select !== 'function') {
    throw new MethodError(identity.id, 'it has no select function', "Add one that returns satellites' names");
  }
  return { ...identity, start: (problem) => startOwn(identity.id, own as OwnMethod, problem) };
}

function startTable(id: string, { file, subsets }: ListedSubsets, problem: Problem): Choose {
  const { isBudget, subset } = problem.settings;
  return (selection) => {
    const { sky } = problem.geometry;
    const row = subsets.get(Math.round(sky.gpsSeconds * 1000));
    const names = row?.satellites ? row.satellites.split(' ') : [];
    const indexOf = indexOfNames(sky);
    const isElsewhere = (name: string): boolean => !indexOf.has(name) && sky.names.includes(name);
    // A table is made for one N and one sky. It has nothing to offer a sweep's smaller ones.
    if (row === undefined || (isBudget && (names.length > subset || names.some(isElsewhere)))) {
      selection.outcome = 'absent';
      return;
    }
    const fault = gather(names, indexOf, selection) ?? tooMany(selection, subset);
    if (fault === undefined) return;
    const remedy = 'Use the subset, systems and mask that the table was made for, and name each satellite once';
    throw new MethodError(id, `the table lists ${fault}`, remedy, { time: sky.time(), file, line: row.line });
  };
}

/** A method that looks its subsets up. `taken` are the ids of the run's other methods. */
export function tableMethod(id: string, listed: ListedSubsets, taken: Iterable<string> = []): Method {
  const { file, line } = listed;
  const identity = ownIdentity({ id, description: 'Subsets from a table' }, taken, { file, line });
  return { ...identity, isLookUp: true, start: (problem) => startTable(id, listed, problem) };
}
