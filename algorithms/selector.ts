import { Choice, type Chooser, Workspace } from './core/method.js';
import { NormalMatrix, SINGULAR_TRACE } from './core/normal-matrix.js';
import { type ClockModel, Problem } from './core/problem.js';
import { MAX_SATELLITES, MIN_SUBSET, type UsableSky } from './core/sky.js';
import { UNIT_WEIGHTS, type Weighting, Weights } from './core/weights.js';
import { METHOD_IDS, type MethodId, methodOf, whyNot } from './method-table.js';

export type { ClockModel };

/** Real skies need a few hundred nodes at most. Contrived, highly symmetric ones can need far more. */
export const DEFAULT_MAX_NODES = 50_000;

export interface SelectorOptions {
  readonly methods: readonly MethodId[];
  readonly subset: number;
  readonly clock: ClockModel;
  /** The most nodes that `best-n` may visit in one epoch. */
  readonly maxNodes: number;
  /** Whether to measure each method's time. Methods then share no work, so each is charged in full. */
  readonly timed: boolean;
}

export type Outcome = 'selected' | 'too-few' | 'singular' | 'no-cn0';

/** A method's result at the latest epoch. Unless it is 'selected', `count` is 0 and the DOPs are NaN. */
export interface Selection {
  readonly method: MethodId;
  readonly outcome: Outcome;
  readonly count: number;
  /** The first `count` are indices into the sky, ascending. */
  readonly indices: Uint8Array;
  readonly gdop: number;
  readonly pdop: number;
  readonly hdop: number;
  readonly vdop: number;
  readonly tdop: number;
  /** NaN for an unweighted method, and where the weights make the geometry singular. */
  readonly weightedGdop: number;
  /** False only when `best-n` ran out of nodes. */
  readonly proven: boolean;
  /** Search nodes at this epoch. */
  readonly nodes: number;
  /** Summed over all epochs so far; 0 unless timed. */
  readonly elapsedMs: number;
}

class MethodRun implements Selection {
  outcome: Outcome = 'too-few';
  count = 0;
  gdop = Number.NaN;
  pdop = Number.NaN;
  hdop = Number.NaN;
  vdop = Number.NaN;
  tdop = Number.NaN;
  weightedGdop = Number.NaN;
  proven = true;
  nodes = 0;
  elapsedMs = 0;
  readonly choice = new Choice();
  readonly indices = this.choice.indices;

  constructor(
    readonly method: MethodId,
    readonly chooser: Chooser,
    readonly weighting: Weighting,
  ) {}

  reset(): void {
    this.count = this.nodes = 0;
    this.proven = true;
    this.gdop = this.pdop = this.hdop = this.vdop = this.tdop = this.weightedGdop = Number.NaN;
  }

  setDops({ trace, horizontalVariance, verticalVariance }: NormalMatrix): void {
    this.gdop = Math.sqrt(trace);
    this.pdop = Math.sqrt(horizontalVariance + verticalVariance);
    this.hdop = Math.sqrt(horizontalVariance);
    this.vdop = Math.sqrt(verticalVariance);
    this.tdop = Math.sqrt(trace - horizontalVariance - verticalVariance);
  }
}

function checkOptions({ methods, subset, clock, maxNodes }: SelectorOptions): void {
  if (!Number.isInteger(subset) || subset < MIN_SUBSET || subset > MAX_SATELLITES) {
    throw new RangeError(`subset must be a whole number from ${MIN_SUBSET} to ${MAX_SATELLITES}, not ${subset}`);
  }
  if (clock !== 'common' && clock !== 'per-system') {
    throw new RangeError(`clock must be 'common' or 'per-system', not '${clock}'`);
  }
  if (!(Number.isInteger(maxNodes) || maxNodes === Number.POSITIVE_INFINITY) || maxNodes < 1) {
    throw new RangeError(`maxNodes must be a whole number of at least 1, not ${maxNodes}`);
  }
  for (const method of methods) {
    if (!METHOD_IDS.includes(method)) {
      throw new RangeError(`method must be one of ${METHOD_IDS.join(', ')}, not '${method}'`);
    }
    const reason = whyNot(method, subset);
    if (reason !== undefined) throw new RangeError(reason);
  }
}

/** Runs a list of methods on one sky after another. */
export class Selector {
  /** One a method, in the order asked for. Each `select` overwrites them. */
  readonly selections: readonly Selection[];
  private readonly runs: readonly MethodRun[];
  private readonly problem: Problem;
  private readonly weights: Weights;
  private readonly matrix: NormalMatrix;
  private readonly timed: boolean;

  constructor(options: SelectorOptions) {
    checkOptions(options);
    this.problem = new Problem(options.subset, options.clock);
    this.weights = new Weights(this.problem);
    this.matrix = new NormalMatrix(this.problem);
    this.timed = options.timed;
    const workspace = new Workspace(this.problem, options.maxNodes);
    this.runs = options.methods.map((id) => {
      const { chooser, weighting } = methodOf(id);
      return new MethodRun(id, workspace.chooser(chooser, weighting), weighting);
    });
    this.selections = this.runs;
  }

  /** Call once an epoch, in time order: `best-n` starts from its last result. */
  select(sky: UsableSky): void {
    const { runs, problem, timed } = this;
    problem.load(sky);
    for (let k = 0; k < runs.length; k++) {
      const run = runs[k];
      if (timed) problem.revision++;
      const startMs = timed ? performance.now() : 0;
      run.reset();
      run.outcome = this.apply(run);
      if (timed) run.elapsedMs += performance.now() - startMs;
    }
  }

  private apply(run: MethodRun): Outcome {
    const { problem, matrix } = this;
    const { choice } = run;
    if (problem.count < problem.subset) return 'too-few';
    const weights = this.weights.get(run.weighting);
    if (weights === undefined) return 'no-cn0';
    run.chooser.choose(choice, weights);
    run.nodes = choice.nodes;
    run.proven = choice.proven;
    matrix.solve(choice, UNIT_WEIGHTS);
    if (!(matrix.trace <= SINGULAR_TRACE)) return 'singular';
    run.count = choice.count;
    run.setDops(matrix);
    if (weights !== UNIT_WEIGHTS) {
      matrix.solve(choice, weights);
      if (matrix.trace <= SINGULAR_TRACE) run.weightedGdop = Math.sqrt(matrix.trace);
    }
    return 'selected';
  }
}
