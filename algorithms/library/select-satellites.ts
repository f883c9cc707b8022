import { ArgumentError, ArgumentTypeError, checkKeys } from '../argument-error.js';
import type { Dops } from '../core/dops.js';
import type { Method } from '../core/method.js';
import type { NoiseModel } from '../core/noise.js';
import type { Objective } from '../core/objective.js';
import { givenIntegrity, type IntegrityOptions } from '../integrity/given.js';
import type { ProtectionLevels } from '../integrity/levels.js';
import { methodNamed, sizeInName } from '../method-names.js';
import { METHOD_IDS, type MethodId } from '../method-table.js';
import { type OwnMethod, ownMethod } from '../methods/own.js';
import { PERIOD_FORM } from '../methods/periodic.js';
import { DEFAULT_HOLD_PCT } from '../methods/steady.js';
import { checkOption } from '../option-rules.js';
import { type ClockModel, DEFAULT_MAX_NODES, type Selection, Selector } from '../selector.js';
import { GivenSky, type SkyRow } from './given-sky.js';

export interface SelectOptions extends IntegrityOptions {
  /** How many satellites to keep: 4 or more. */
  readonly subset: number;
  /** A built-in method's id, which may have a period as in 'best-var@15min', or a method of your own. Default 'best-n'. */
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
  'integrity',
  'ism',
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
  /** Present with `integrity`. Null where the subset has none. */
  readonly levels?: ProtectionLevels | null;
}

/** Chooses from one sky after another, and remembers its last choice. */
export interface SatelliteSelector {
  /** As `selectSatellites`. `time`, such as '2020-06-25T00:00:30', is needed by a method with a period. It seeds 'random', and is passed on to a method of your own and to errors. */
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

const GPS_ORIGIN_MS = Date.UTC(1980, 0, 6);

/** NaN unless the text is a date and time in ISO 8601. Without a zone, it is GPS time as the outputs write it. */
function gpsSecondsOf(time: string): number {
  const [, moment, zone = 'Z'] = /^(\d{4}-\d\d-\d\d[T ][\d:.]+)(Z|[+-]\d\d:\d\d)?$/.exec(time) ?? [];
  return moment === undefined ? Number.NaN : (Date.parse(moment.replace(' ', 'T') + zone) - GPS_ORIGIN_MS) / 1000;
}

function resolveMethod(asked: MethodId | OwnMethod, subset: number, holdPct: number): Method {
  if (typeof asked === 'object' && asked !== null) return ownMethod(asked);
  const method = typeof asked === 'string' ? methodNamed(asked, [], holdPct) : undefined;
  if (method !== undefined && (sizeInName(asked) ?? subset) === subset) return method;
  const expected = `one of ${METHOD_IDS.join(', ')}, with ${PERIOD_FORM} if you like, or an object with an id and select`;
  throw new ArgumentError('method', asked, expected);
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
  const subset = checkOption('subset', options.subset);
  const clock = checkOption('clock', options.clock ?? 'common');
  const maxNodes = checkOption('maxNodes', options.maxNodes ?? DEFAULT_MAX_NODES);
  const objective = checkOption('objective', options.objective ?? 'gdop');
  const noise = checkOption('noise', options.noise ?? 'standard');
  const holdPct = checkOption('holdPct', options.holdPct ?? DEFAULT_HOLD_PCT);
  const method = resolveMethod(options.method ?? 'best-n', subset, holdPct);
  const integrity = givenIntegrity(options);
  const selector = new Selector({ methods: [method], subset, clock, objective, maxNodes, integrity, timed: false });
  const [selection] = selector.selections;
  const given = new GivenSky(clock, noise);

  return {
    select(satellites, time) {
      given.load(satellites);
      if (given.sky.count < subset) return null;
      if (method.family === 'own' && !given.isNamed) given.refuseUnnamed('a method of your own needs');
      if (integrity && !given.isNamed) given.refuseUnnamed('protection levels need');
      // `skies.map(selector.select)` passes an index here.
      given.sky.time = () => (typeof time === 'string' ? time : '');
      given.sky.gpsSeconds = gpsSecondsOf(given.sky.time());
      if (method.periodS !== undefined && Number.isNaN(given.sky.gpsSeconds)) {
        const message = `${method.id} needs each sky's time, as in select(sky, '2020-06-25T00:00:30')`;
        throw new ArgumentError('time', time, 'a date and time', message);
      }
      selector.select(given.sky);
      if (selection.outcome === 'out-of-nodes') throw new SearchLimitError(method.id, maxNodes);
      if (selection.outcome === 'no-cn0') {
        const message = `${method.id} needs a cn0DbHz for at least one satellite`;
        throw new ArgumentError('satellites[0].cn0DbHz', undefined, 'a number', message);
      }
      if (selection.outcome !== 'selected') return null;
      const result = resultOf(selection, given, satellites);
      if (integrity === undefined) return result;
      const { levels } = selection;
      return Object.freeze({ ...result, levels: Number.isNaN(levels.vplM) ? null : Object.freeze({ ...levels }) });
    },
  };
}

/**
 * Chooses `subset` of the given satellites. No elevation mask is applied.
 *
 * @returns null when fewer than `subset` are usable, or the method finds no subset with a finite GDOP.
 * @throws TypeError or RangeError for a bad argument, which includes an `elcnr` method or 'strongest' with no C/N0 at all;
 *   `MethodError` for a fault of your own method; `SearchLimitError` if the search ends with nothing to show.
 */
export function selectSatellites(satellites: readonly SkyRow[], options: SelectOptions): SelectedSatellites | null {
  return createSelector(options).select(satellites);
}
