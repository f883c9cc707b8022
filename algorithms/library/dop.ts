import { ArgumentError, ArgumentTypeError, checkKeys } from '../argument-error.js';
import { type Dops, dopsOf } from '../core/dops.js';
import { type ClockModel, Geometry } from '../core/geometry.js';
import { NormalMatrix } from '../core/normal-matrix.js';
import { Subset } from '../core/subset.js';
import { shown } from '../method-error.js';
import { checkOption } from '../option-rules.js';
import { GivenSky, type SkyRow } from './given-sky.js';

export interface DopOptions {
  /** Default 'common'. */
  readonly clock?: ClockModel;
}

/** Names, or positions in the list of satellites. */
export type Chosen = readonly (string | number)[];

export function subsetOf({ sky, positions, isNamed }: GivenSky, chosen: Chosen): Subset {
  const subset = new Subset();
  const names = isNamed ? positions.map((_, k) => sky.names[sky.id[k]]) : [];
  for (const [i, entry] of chosen.entries()) {
    const index = typeof entry === 'string' ? names.indexOf(entry) : positions.indexOf(entry);
    const label = `chosen[${i}]`;
    if (index < 0) throw new ArgumentError(label, entry, "a usable satellite's name or position");
    if (subset.has(index)) throw new ArgumentError(label, entry, 'unique', `${shown(entry)} is chosen more than once`);
    subset.insert(index);
  }
  return subset;
}

/** Tells apart the arguments that follow the satellites, of which the first may be left out. */
export function chosenAndOptions<Options extends object>(
  second?: Chosen | Options,
  third?: Options,
): [Chosen | undefined, Options | undefined] {
  if (Array.isArray(second)) return [second as Chosen, third ?? undefined];
  if (second === null || Symbol.iterator in Object(second) || (second !== undefined && third !== undefined)) {
    throw new ArgumentTypeError('chosen', second, 'an array of names or positions');
  }
  return [undefined, (second as Options | undefined) ?? third ?? undefined];
}

/**
 * The DOPs of a sky's usable satellites, or of the chosen ones among them. No elevation mask is applied.
 *
 * @returns null when they give no position.
 */
export function dop(satellites: readonly SkyRow[], options?: DopOptions): Dops | null;
export function dop(satellites: readonly SkyRow[], chosen: Chosen, options?: DopOptions): Dops | null;
export function dop(satellites: readonly SkyRow[], second?: Chosen | DopOptions, third?: DopOptions): Dops | null {
  const [chosen, options = {}] = chosenAndOptions(second, third);
  checkKeys(options, ['clock']);
  const clock = checkOption('clock', options.clock ?? 'common');

  const given = new GivenSky(clock, 'equal');
  given.load(satellites);
  const geometry = new Geometry(clock);
  geometry.load(given.sky);
  return dopsOf(new NormalMatrix(geometry), subsetOf(given, chosen ?? given.positions));
}
