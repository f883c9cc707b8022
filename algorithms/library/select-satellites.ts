import { ArgumentError, ArgumentTypeError, checkKeys, checkOneOf } from '../argument-error.js';
import type { Dops } from '../core/dops.js';
import type { Method } from '../core/method.js';
import { NOISE_MODELS, type NoiseModel } from '../core/noise.js';
import type { Objective } from '../core/objective.js';
import { METHOD_IDS, type MethodId, methodOf } from '../method-table.js';
import { type OwnMethod, ownMethod } from '../methods/own.js';
import { type ClockModel, DEFAULT_HOLD_PCT, DEFAULT_MAX_NODES, type Selection, Selector } from '../selector.js';
import { GivenSky, type SkyRow } from './given-sky.js';

export interface SelectOptions {
  /** How many satellites to keep: 4 or more. */
  readonly subset: number;
  /** A built-in method's id, or a method of your own. Default 'best-n'. */
  readonly method?: MethodId | OwnMethod;
  /** Default 'common'. */
  readonly clock?: ClockModel;
  /** The most search nodes that an exact method may visit for one sky. */
  readonly maxNodes?: number;
  /** What the exact, steady and recursive methods minimise. Default 'gdop'. */
  readonly objective?: Objective;
  /** How far above the optimum 'steady' may stay. Default 5. */
  readonly holdPct?: number;
  /** The model for satellites that give no `sigmaM`. Default 'standard'. */
  readonly noise?: NoiseModel;
}

const OPTIONS: readonly (keyof SelectOptions)[] = [
  'subset',
  'method',
  'clock',
  'maxNodes',
  'objective',
  'holdPct',
  'noise',
];

export interface SelectedSatellites extends Dops {
  /** Positions in the list given, ascending. */
  readonly indices: readonly number[];
  /** The names at those positions, or null if the satellites had none. */
  readonly satellites: readonly string[] | null;
  /** Null for an unweighted method, and where the weights make the geometry singular. */
  readonly weightedGdop: number | null;
  /** False only when the search ran out of nodes, so that a better subset may exist. */
  readonly proven: boolean;
}

/** Chooses from one sky after another, and remembers its last choice. */
export interface SatelliteSelector {
  /** As `selectSatellites`. `time` is only passed on, to a method of your own and to errors. */
  select(satellites: readonly SkyRow[], time?: string): SelectedSatellites | null;
}

/** The search ran out of nodes before it met any subset with a finite GDOP. One may yet exist. */
export class SearchLimitError extends Error {
  override readonly name: string = 'SearchLimitError';

  constructor(
    readonly method: string,
    readonly maxNodes: number,
  ) {
    super(`${method} reached maxNodes (${maxNodes}) before it met any subset with a finite GDOP. Raise maxNodes.`);
  }
}

function resolveMethod(method: MethodId | OwnMethod): Method {
  if (typeof method === 'object' && method !== null) return ownMethod(method);
  const builtIn = methodOf(method);
  if (builtIn !== undefined) return builtIn;
  throw new ArgumentError('method', method, `one of ${METHOD_IDS.join(', ')}, or an object with an id and select`);
}

function resultOf(selection: Selection, { positions, isNamed }: GivenSky, rows: readonly SkyRow[]): SelectedSatellites {
  const { count, gdop, pdop, hdop, vdop, tdop, weightedGdop, proven } = selection;
  const indices = Array.from(selection.indices.subarray(0, count), (k) => positions[k]).sort((a, b) => a - b);
  return Object.freeze({
    indices: Object.freeze(indices),
    satellites: isNamed ? Object.freeze(indices.flatMap((i) => rows[i].satellite ?? [])) : null,
    gdop,
    pdop,
    hdop,
    vdop,
    tdop,
    weightedGdop: Number.isNaN(weightedGdop) ? null : weightedGdop,
    proven,
  });
}

/** A selector for a series of skies. 'steady' needs one, and the exact methods are faster with one. */
export function createSelector(options: SelectOptions): SatelliteSelector {
  checkKeys(options ?? {}, OPTIONS);
  if (typeof options?.subset !== 'number') {
    throw new ArgumentTypeError(
      'subset',
      options?.subset,
      'a number',
      'options must give a number, as in { subset: 6 }',
    );
  }
  const { subset, clock = 'common', maxNodes = DEFAULT_MAX_NODES, objective = 'gdop' } = options;
  const { method: asked = 'best-n', holdPct = DEFAULT_HOLD_PCT, noise = 'standard' } = options;
  checkOneOf('noise', noise, NOISE_MODELS);
  const method = resolveMethod(asked);
  const selector = new Selector({ methods: [method], subset, clock, objective, holdPct, maxNodes, timed: false });
  const [selection] = selector.selections;
  const given = new GivenSky(clock, noise);

  return {
    select(satellites, time) {
      given.load(satellites);
      if (given.sky.count < subset) return null;
      if (method.family === 'own' && !given.isNamed) given.refuseUnnamed('a method of your own needs');
      // `skies.map(selector.select)` passes an index here.
      given.sky.time = () => (typeof time === 'string' ? time : '');
      selector.select(given.sky);
      if (selection.outcome === 'out-of-nodes') throw new SearchLimitError(method.id, maxNodes);
      if (selection.outcome === 'no-cn0') {
        const message = `${method.id} needs a cn0DbHz for at least one satellite`;
        throw new ArgumentError('satellites[0].cn0DbHz', undefined, 'a number', message);
      }
      return selection.outcome === 'selected' ? resultOf(selection, given, satellites) : null;
    },
  };
}

/**
 * Chooses `subset` of the given satellites. No elevation mask is applied.
 *
 * @returns null when fewer than `subset` are usable, or the method finds no subset with a finite GDOP.
 * @throws TypeError or RangeError for a bad argument, which includes an `elcnr` method with no C/N0 at all;
 *   `MethodError` for a fault of your own method; `SearchLimitError` if the search ends with nothing to show.
 */
export function selectSatellites(satellites: readonly SkyRow[], options: SelectOptions): SelectedSatellites | null {
  return createSelector(options).select(satellites);
}
