import type { Choice, Chooser, Workspace } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { MAX_SATELLITE_IDS } from '../core/sky.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import { BranchAndBound } from '../exact/branch-and-bound.js';
import { Incumbent } from '../exact/incumbent.js';
import { Recursive } from './recursive.js';

/** The N-subset of least GDOP. The search starts from the better of `recursive` and the last epoch's result. */
export class BestN implements Chooser {
  private readonly problem: Problem;
  private readonly recursive: Chooser;
  private readonly incumbent: Incumbent;
  private readonly search: BranchAndBound;
  /** By satellite id, the number of the last search that chose it. */
  private readonly lastChosenBy = new Int32Array(MAX_SATELLITE_IDS).fill(-1);
  private searches = 0;

  constructor(workspace: Workspace) {
    this.problem = workspace.problem;
    this.recursive = workspace.chooser(Recursive, 'none');
    this.incumbent = new Incumbent(this.problem);
    this.search = new BranchAndBound(this.problem, this.incumbent, workspace.maxNodes);
  }

  choose(choice: Choice): void {
    const { incumbent, search } = this;
    incumbent.reset();
    this.recursive.choose(choice, UNIT_WEIGHTS);
    incumbent.offer(choice.indices);
    this.recall(choice);
    if (choice.count === this.problem.subset) incumbent.offer(choice.indices);
    search.run();
    choice.copy(incumbent.subset);
    choice.nodes = search.nodes;
    choice.proven = !search.exhausted;
    this.remember(choice);
  }

  /** Puts in `choice` the satellites of the last result that are still usable. */
  private recall(choice: Choice): void {
    const { count, id } = this.problem.sky;
    choice.count = 0;
    for (let i = 0; i < count; i++) if (this.lastChosenBy[id[i]] === this.searches) choice.insert(i);
  }

  private remember({ count, indices }: Choice): void {
    const { id } = this.problem.sky;
    this.searches++;
    for (let k = 0; k < count; k++) this.lastChosenBy[id[indices[k]]] = this.searches;
  }
}
