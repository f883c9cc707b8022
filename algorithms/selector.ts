import { ArgumentError } from './argument-error.js';
import { measure } from './core/dops.js';
import type { ClockModel } from './core/geometry.js';
import type { Choose, Method } from './core/method.js';
import { NormalMatrix, SINGULAR_TRACE } from './core/normal-matrix.js';
import { Problem, type ProblemSettings, SkyWork } from './core/problem.js';
import { type Outcome, type Selection, SelectionDraft } from './core/selection.js';
import { MIN_SUBSET, type UsableSky } from './core/sky.js';
import type { ScoreLevels } from './integrity/levels.js';
import { whyNot } from './method-table.js';
import { checkOption } from './option-rules.js';
import type { SelectionLog } from './selection-log.js';

export type { ClockModel, Outcome, Selection };

/** Real skies need a few hundred nodes at most. Contrived, highly symmetric ones can need far more. */
export const DEFAULT_MAX_NODES = 50_000;

export interface SelectorOptions extends ProblemSettings {
  readonly methods: readonly Method[];
  readonly clock: ClockModel;
  /** Whether to measure each method's time. Methods then share no work, so each is charged in full. */
  readonly timed: boolean;
}

/** The fewest usable satellites with which an epoch has results. */
export function fewestNeeded(options: Pick<SelectorOptions, 'methods' | 'subset' | 'isBudget'>): number {
  const takeAnySize = options.methods.every(({ role, hasOwnSize }) => role === 'floor' || hasOwnSize);
  return options.isBudget || takeAnySize ? MIN_SUBSET : options.subset;
}

function checkSelectorOptions(options: SelectorOptions): void {
  const { methods, subset } = options;
  for (const name of ['subset', 'clock', 'objective', 'maxNodes'] as const) checkOption(name, options[name]);
  for (const method of methods) {
    if (method.family === 'integrity' && options.integrity === undefined) {
      const message = `${method.id} needs limits, as in { integrity: 'lpv-200' }`;
      throw new ArgumentError('integrity', undefined, "limits such as 'lpv-200'", message);
    }
    const reason = whyNot(method, subset);
    if (reason !== undefined) throw new ArgumentError('subset', subset, `${method.onlySubset}`, reason);
  }
}

/** One method at one subset size: has it choose, and measures what it chose. */
class MethodRun {
  readonly selection: SelectionDraft;
  /** The time of the latest epoch alone. */
  spentMs = 0;
  private totalMs = 0;
  private readonly choose: Choose;
  private readonly matrix: NormalMatrix;
  private readonly scoreLevels: ScoreLevels | undefined;

  constructor(
    readonly method: Method,
    private readonly problem: Problem,
    private readonly fewest: number,
    private readonly timed: boolean,
  ) {
    this.selection = new SelectionDraft(method.id);
    this.choose = method.start(problem, method.weighting);
    this.matrix = new NormalMatrix(problem.geometry, problem.settings.objective);
    this.scoreLevels = problem.settings.integrity?.scorer(problem.geometry);
  }

  select(): void {
    const { selection, timed } = this;
    const startMs = timed ? performance.now() : 0;
    selection.clear();
    selection.outcome = this.attempt();
    if (timed) {
      this.spentMs = performance.now() - startMs;
      this.totalMs += this.spentMs;
      selection.elapsedMs = this.totalMs + selection.correctionMs;
    }
    if (selection.outcome === 'selected') this.scoreLevels?.(selection, selection.levels);
    else selection.count = 0;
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
  /** For each run, the optimum that its excess is measured against, if that is another run's. */
  private readonly optima: readonly (Selection | undefined)[];
  private readonly works: SkyWork[] = [];

  constructor(members: readonly SelectorOptions[]) {
    const shared = new Map<ClockModel, SkyWork>();
    const runs = members.map((options) => {
      checkSelectorOptions(options);
      const { methods, clock, timed } = options;
      const work = shared.get(clock) ?? this.addWork(clock);
      shared.set(clock, work);
      const together = new Problem(work, options);
      return methods.map((method) => {
        const problem = timed ? new Problem(this.addWork(clock), options) : together;
        return new MethodRun(method, problem, method.hasOwnSize ? MIN_SUBSET : fewestNeeded(options), timed);
      });
    });
    this.runs = runs.flat();
    this.optima = runs.flatMap((member) => {
      const optimum = member.find(({ method }) => method.role === 'optimum')?.selection;
      return member.map(({ method }) => (method.hasOwnSize ? undefined : optimum));
    });
    this.selections = runs.map((member) => member.map(({ selection }) => selection));
  }

  /**
   * Call once an epoch, in time order: some methods start from their last result. Given a log, only the methods with a
   * history run here. The others' results are read from it, as a group with only those methods recorded them.
   */
  select(sky: UsableSky, log?: SelectionLog): void {
    const { works, runs, optima } = this;
    for (let k = 0; k < works.length; k++) works[k].geometry.load(sky);
    for (let k = 0; k < runs.length; k++) {
      if (log === undefined || runs[k].method.memory === 'history') runs[k].select();
      else log.read(runs[k].selection);
    }
    for (let k = 0; k < runs.length; k++) {
      const optimum = optima[k];
      if (optimum !== undefined) runs[k].selection.optimumDop = optimum.dop;
    }
  }

  /** Writes the latest results of the methods that have no history. */
  record(log: SelectionLog): void {
    for (const { method, selection, spentMs } of this.runs)
      if (method.memory !== 'history') log.write(selection, spentMs);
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
