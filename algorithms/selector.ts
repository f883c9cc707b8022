import { ArgumentError, checkOneOf } from './argument-error.js';
import { measure } from './core/dops.js';
import type { ClockModel } from './core/geometry.js';
import type { Choose, Method } from './core/method.js';
import { NormalMatrix, SINGULAR_TRACE } from './core/normal-matrix.js';
import { OBJECTIVES } from './core/objective.js';
import { Problem, type ProblemSettings, SkyWork } from './core/problem.js';
import { type Outcome, type Selection, SelectionDraft } from './core/selection.js';
import { MAX_SATELLITES, MIN_SUBSET, type UsableSky } from './core/sky.js';
import { whyNot } from './method-table.js';

export type { ClockModel, Outcome, Selection };

/** Real skies need a few hundred nodes at most. Contrived, highly symmetric ones can need far more. */
export const DEFAULT_MAX_NODES = 50_000;

export const DEFAULT_HOLD_PCT = 5;

export interface SelectorOptions extends ProblemSettings {
  readonly methods: readonly Method[];
  readonly clock: ClockModel;
  /** Whether to measure each method's time. Methods then share no work, so each is charged in full. */
  readonly timed: boolean;
}

/** The fewest usable satellites with which an epoch has results. */
export function fewestNeeded(options: Pick<SelectorOptions, 'methods' | 'subset' | 'isBudget'>): number {
  return options.isBudget || options.methods.every(({ role }) => role === 'floor') ? MIN_SUBSET : options.subset;
}

export function checkClock(clock: unknown): void {
  if (clock !== 'common' && clock !== 'per-system') throw new ArgumentError('clock', clock, "'common' or 'per-system'");
}

function checkOptions({ methods, subset, clock, objective, holdPct, maxNodes }: SelectorOptions): void {
  if (!Number.isInteger(subset) || subset < MIN_SUBSET || subset > MAX_SATELLITES) {
    throw new ArgumentError('subset', subset, `a whole number from ${MIN_SUBSET} to ${MAX_SATELLITES}`);
  }
  checkClock(clock);
  checkOneOf('objective', objective, OBJECTIVES);
  if (!(Number.isFinite(holdPct) && holdPct >= 0))
    throw new ArgumentError('holdPct', holdPct, 'a number of at least 0');
  if (!(Number.isInteger(maxNodes) || maxNodes === Number.POSITIVE_INFINITY) || maxNodes < 1) {
    throw new ArgumentError('maxNodes', maxNodes, 'a whole number of at least 1');
  }
  for (const method of methods) {
    const reason = whyNot(method, subset);
    if (reason !== undefined) throw new ArgumentError('subset', subset, `${method.onlySubset}`, reason);
  }
}

/** One method at one subset size: has it choose, and measures what it chose. */
class MethodRun {
  readonly selection: SelectionDraft;
  private readonly choose: Choose;
  private readonly matrix: NormalMatrix;

  constructor(
    private readonly method: Method,
    private readonly problem: Problem,
    private readonly fewest: number,
    private readonly timed: boolean,
  ) {
    this.selection = new SelectionDraft(method.id);
    this.choose = method.start(problem, method.weighting);
    this.matrix = new NormalMatrix(problem.geometry, problem.settings.objective);
  }

  select(): void {
    const { selection, timed } = this;
    const startMs = timed ? performance.now() : 0;
    selection.clear();
    selection.outcome = this.attempt();
    if (selection.outcome !== 'selected') selection.count = 0;
    if (timed) selection.elapsedMs += performance.now() - startMs;
  }

  private attempt(): Outcome {
    const { selection, matrix } = this;
    const { geometry, weights } = this.problem.work;
    const { weighting } = this.method;
    if (geometry.count < this.fewest) return 'too-few';
    if (!weights.exist(weighting)) return 'no-cn0';
    this.choose(selection);
    if (selection.outcome !== 'selected') return selection.outcome;
    if (!measure(matrix, selection, selection)) return 'singular';
    selection.dop = Math.sqrt(matrix.cost);
    if (weighting !== 'none') {
      matrix.solve(selection, weights.of(weighting));
      if (matrix.trace <= SINGULAR_TRACE) selection.weightedGdop = Math.sqrt(matrix.trace) * weights.unitOf(weighting);
    }
    return 'selected';
  }
}

/**
 * Runs several lists of methods on the same skies, as a sweep over N does. Each gives what it would alone, but the
 * weights and the order of drops, which do not depend on N, are computed once.
 */
export class SelectorGroup {
  /** For each set of options, one a method in the order asked for. Each `select` overwrites them. */
  readonly selections: readonly (readonly Selection[])[];
  private readonly runs: readonly MethodRun[];
  private readonly works: SkyWork[] = [];

  constructor(members: readonly SelectorOptions[]) {
    const shared = new Map<ClockModel, SkyWork>();
    const runs = members.map((options) => {
      checkOptions(options);
      const { methods, clock, timed } = options;
      const work = shared.get(clock) ?? this.addWork(clock);
      shared.set(clock, work);
      const together = new Problem(work, options);
      return methods.map((method) => {
        const problem = timed ? new Problem(this.addWork(clock), options) : together;
        return new MethodRun(method, problem, fewestNeeded(options), timed);
      });
    });
    this.runs = runs.flat();
    this.selections = runs.map((member) => member.map(({ selection }) => selection));
  }

  /** Call once an epoch, in time order: some methods start from their last result. */
  select(sky: UsableSky): void {
    const { works, runs } = this;
    for (let k = 0; k < works.length; k++) works[k].geometry.load(sky);
    for (let k = 0; k < runs.length; k++) runs[k].select();
  }

  private addWork(clock: ClockModel): SkyWork {
    const work = new SkyWork(clock);
    this.works.push(work);
    return work;
  }
}

/** Runs a list of methods on one sky after another. */
export class Selector {
  /** One a method, in the order asked for. Each `select` overwrites them. */
  readonly selections: readonly Selection[];
  private readonly group: SelectorGroup;

  constructor(options: SelectorOptions) {
    this.group = new SelectorGroup([options]);
    this.selections = this.group.selections[0];
  }

  /** Call once an epoch, in time order: some methods start from their last result. */
  select(sky: UsableSky): void {
    this.group.select(sky);
  }
}
