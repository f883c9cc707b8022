import { LastSubset } from '../core/last-subset.js';
import type { Choose } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { Subset } from '../core/subset.js';
import type { Weighting } from '../core/weights.js';
import { TIE_SEARCH_NODES } from '../exact/budget.js';
import { Goal } from '../exact/goal.js';
import { Incumbent } from '../exact/incumbent.js';
import { ExactSearch } from '../exact/search.js';
import type { DropOrder } from './active-set.js';
import { recursiveOrder } from './recursive.js';

/**
 * A search that starts from the last epoch's subset must end within this many nodes, or it is done again without that
 * start. So the result depends on the sky alone even where it is unproven, and a chunk of epochs need know only the
 * sky before it. It takes a search without the start twenty times as many to fall short of the first optimum.
 */
const WARM_NODES = TIE_SEARCH_NODES / 20;

/** The best N-subset. The search starts from the better of the recursive method's and the last epoch's. */
class Optimum {
  readonly incumbent: Incumbent;
  search: ExactSearch;
  private readonly goal: Goal;
  private readonly recursive: DropOrder;
  private readonly last = new LastSubset();
  private readonly guess = new Subset();
  private revision = -1;

  constructor(
    private readonly problem: Problem,
    weighting: Weighting,
  ) {
    this.goal = new Goal(problem, weighting);
    this.recursive = recursiveOrder(problem, weighting);
    this.incumbent = new Incumbent(this.goal);
    this.search = new ExactSearch(this.goal, this.incumbent);
  }

  /** Searches the present sky, unless that has been done. */
  update(): void {
    const { goal, incumbent } = this;
    const { geometry, settings } = this.problem;
    if (this.revision === geometry.revision) return;
    this.revision = geometry.revision;
    goal.update();
    if (this.search.capacity < geometry.count) this.search = new ExactSearch(goal, incumbent);
    this.startFromRecursive();
    const isWarm = settings.maxNodes >= TIE_SEARCH_NODES && this.offerLast();
    this.search.run(isWarm ? WARM_NODES : settings.maxNodes);
    if (isWarm && this.search.budget.exhausted) {
      this.startFromRecursive();
      this.search.run(settings.maxNodes);
    }
    this.last.remember(geometry, incumbent.subset);
  }

  private startFromRecursive(): void {
    const { incumbent, guess } = this;
    incumbent.reset();
    this.recursive.keep(this.goal.size, guess);
    incumbent.offer(guess.indices);
  }

  /** Returns whether the last epoch's subset has changed the incumbent. */
  private offerLast(): boolean {
    const { goal, incumbent, guess, last } = this;
    if (!last.isOfSkyBefore(goal.geometry)) return false;
    last.recall(goal.geometry, guess);
    return goal.admits(guess) && incumbent.offer(guess.indices);
  }
}

/** The N-subset that minimises the objective under a weighting, exactly. */
export function best(problem: Problem, weighting: Weighting): Choose {
  const optimum = problem.cache.get(`optimum ${weighting}`, () => new Optimum(problem, weighting));
  return (selection) => {
    optimum.update();
    selection.copy(optimum.incumbent.subset);
    selection.nodes = optimum.search.budget.nodes;
    selection.proven = !optimum.search.budget.exhausted;
    if (selection.count === 0 && !selection.proven) selection.outcome = 'out-of-nodes';
  };
}
