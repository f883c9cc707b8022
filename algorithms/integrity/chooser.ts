import type { Choose, Method } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { SelectionDraft } from '../core/selection.js';
import { LeastRatio } from './least-ratio.js';
import type { ProtectionLevels } from './levels.js';
import type { ModelledSky } from './modelled-sky.js';
import { Proof } from './proof.js';
import { type Split, Splits } from './splits.js';
import { SwapSearch } from './swaps.js';

/** The work that one node of the budget stands for. */
const NODE_WORK = 40;
/** The shares of the budget that may be spent by the end of the start, and of the proof. */
const START_SHARE = 0.2;
const PROOF_SHARE = 0.7;
/** After that, on kicks and on a fresh start. They gain too little to inherit what a hopeless proof has left. */
const KICK_SHARE = 0.25;
const RESTART_SHARE = 0.05;
/** And on one table of shares. */
const TABLE_SHARE = 0.25;

/** Another method, asked at most once an epoch. */
class Rival {
  private readonly draft = new SelectionDraft('');
  private readonly choose: Choose;
  private revision = -1;

  constructor(
    readonly method: Method,
    private readonly problem: Problem,
  ) {
    this.choose = method.start(problem, method.weighting);
  }

  selection(): SelectionDraft {
    const { draft, problem } = this;
    if (this.revision === problem.geometry.revision) return draft;
    this.revision = problem.geometry.revision;
    draft.clear();
    if (problem.work.weights.exist(this.method.weighting)) this.choose(draft);
    return draft;
  }
}

/**
 * `best-araim`: the N-subset with the least worst ratio of level to limit. It keeps nothing from one epoch to the next,
 * and counts its budget in work, so a sky always gives the same subset.
 */
export class AraimSearch {
  private readonly search: LeastRatio;
  private readonly splits: Splits;
  private readonly proof: Proof;
  private readonly swaps: SwapSearch;
  private readonly rivals: readonly Rival[];

  constructor(
    private readonly problem: Problem,
    rivals: readonly Method[],
    sky: ModelledSky,
    limits: ProtectionLevels,
  ) {
    const { subset } = problem.settings;
    this.search = new LeastRatio(sky, limits);
    this.splits = new Splits(sky);
    this.proof = new Proof(this.search, this.workFor(TABLE_SHARE));
    this.swaps = new SwapSearch(this.search);
    this.rivals = rivals
      .filter(({ role, onlySubset = subset }) => role !== 'floor' && onlySubset === subset)
      .map((method) => new Rival(method, problem));
  }

  choose(selection: SelectionDraft): void {
    const { search, rivals } = this;
    // A method with a history stays in step only if it sees every sky.
    for (const rival of rivals) if (rival.method.memory === 'history') rival.selection();
    search.sky.update();
    search.reset();
    selection.proven = this.prove();
    if (!selection.proven) this.improve();
    selection.nodes = Math.ceil(search.budget.nodes / NODE_WORK);
    selection.copy(search.best);
    const optimum =
      search.best.count > 0 ? undefined : rivals.find(({ method }) => method.role === 'optimum')?.selection();
    if (optimum === undefined) return;
    selection.copy(optimum);
    selection.outcome = optimum.outcome;
    selection.proven &&= optimum.proven;
  }

  private workFor(share: number): number {
    return share * NODE_WORK * this.problem.settings.maxNodes;
  }

  /** Starts from the split that promises most, and returns whether every subset was then ruled in or out. */
  private prove(): boolean {
    const { splits, proof } = this;
    const { budget } = this.search;
    let start: Split | undefined;
    let promise = 0;
    const visit = (split: Split, most: number): boolean => {
      [start, promise] = [split, most];
      return true;
    };
    splits.reset(this.problem.size);
    budget.allow(this.workFor(START_SHARE));
    splits.walk({ least: () => promise, visit }, budget);
    if (start) this.swaps.fromSplit(start);
    budget.allow(this.workFor(PROOF_SHARE));
    return splits.walk(proof, budget);
  }

  /** The rivals come last, so that the subset depends on theirs only where one of them wins. */
  private improve(): void {
    const { search, swaps } = this;
    const { budget } = search;
    budget.allow(budget.nodes + this.workFor(KICK_SHARE));
    if (search.best.count > 0) {
      swaps.fromBest();
      swaps.explore();
      budget.allow(budget.nodes + this.workFor(RESTART_SHARE));
      swaps.fromEvenSplit();
    }
    const { ratio } = search;
    for (const rival of this.rivals) {
      const theirs = rival.selection();
      if (theirs.outcome === 'selected' && theirs.count === this.problem.size) search.offer(theirs);
    }
    if (search.ratio < ratio) swaps.fromBest();
  }
}
