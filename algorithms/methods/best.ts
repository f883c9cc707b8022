import { LastSubset } from '../core/last-subset.js';
import type { Choose } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { Subset } from '../core/subset.js';
import type { Weighting } from '../core/weights.js';
import { Goal } from '../exact/goal.js';
import { Incumbent } from '../exact/incumbent.js';
import { ExactSearch } from '../exact/search.js';
import type { DropOrder } from './active-set.js';
import { recursiveOrder } from './recursive.js';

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
    this.search = new ExactSearch(this.goal, this.incumbent, problem.settings.maxNodes);
  }

  /** Searches the present sky, unless that has been done. */
  update(): void {
    const { goal, incumbent, guess, last } = this;
    const { geometry } = this.problem;
    const { count, revision } = geometry;
    if (this.revision === revision) return;
    this.revision = revision;
    goal.update();
    incumbent.reset();
    this.recursive.keep(goal.size, guess);
    incumbent.offer(guess.indices);
    last.recall(geometry, guess);
    if (last.isOfSkyBefore(geometry) && goal.admits(guess)) incumbent.offer(guess.indices);
    if (this.search.capacity < count) this.search = new ExactSearch(goal, incumbent, this.problem.settings.maxNodes);
    this.search.run();
    last.remember(geometry, incumbent.subset);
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
