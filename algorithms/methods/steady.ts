import { LastSubset } from '../core/last-subset.js';
import type { Choose } from '../core/method.js';
import { NormalMatrix, SINGULAR_TRACE } from '../core/normal-matrix.js';
import type { Problem } from '../core/problem.js';
import { Subset, TIE_TOLERANCE } from '../core/subset.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import { best } from './best.js';

/** Improves a subset by one satellite at a time. A cost is the square of the objective's DOP. */
class LocalSearch {
  private readonly matrix: NormalMatrix;
  private readonly trial = new Subset();
  private readonly found = new Subset();
  private readonly rest = new Subset();
  private foundCost = Number.NaN;

  constructor(private readonly problem: Problem) {
    this.matrix = new NormalMatrix(problem.geometry, problem.settings.objective);
  }

  costOf(subset: Subset): number {
    this.matrix.solve(subset, UNIT_WEIGHTS);
    return this.matrix.trace <= SINGULAR_TRACE ? this.matrix.cost : Number.POSITIVE_INFINITY;
  }

  /** Adds the satellite that helps most. While none gives a position, it adds the first that `model` has. */
  refill(subset: Subset, model: Subset): void {
    this.foundCost = Number.POSITIVE_INFINITY;
    this.tryAdding(subset);
    if (Number.isFinite(this.foundCost)) subset.copy(this.found);
    else subset.insert(model.indices[model.indices.findIndex((satellite) => !subset.has(satellite))]);
  }

  /** Makes the swap that helps most, or returns false if none helps. */
  swap(subset: Subset): boolean {
    const cost = this.costOf(subset);
    this.foundCost = cost;
    for (let position = 0; position < subset.count; position++) {
      this.rest.copy(subset);
      this.rest.removeAt(position);
      this.tryAdding(this.rest);
    }
    if (this.foundCost === cost) return false;
    subset.copy(this.found);
    return true;
  }

  private tryAdding(base: Subset): void {
    const { trial } = this;
    for (let i = 0; i < this.problem.geometry.count; i++) {
      if (base.has(i)) continue;
      trial.copy(base);
      trial.insert(i);
      const cost = this.costOf(trial);
      if (!(cost < this.foundCost * (1 - TIE_TOLERANCE))) continue;
      this.foundCost = cost;
      this.found.copy(trial);
    }
  }
}

export const DEFAULT_HOLD_PCT = 5;

/** Keeps the last subset while it is within a margin of the optimum, and otherwise changes it as little as it can. */
export function steady(problem: Problem, holdPct: number): Choose {
  const chooseBest = best(problem, 'none');
  const search = new LocalSearch(problem);
  const last = new LastSubset();
  const held = new Subset();
  const margin = (1 + holdPct / 100) ** 2 * (1 + TIE_TOLERANCE);

  function repair(optimum: Subset): boolean {
    const ceiling = margin * search.costOf(optimum);
    while (held.count < optimum.count) search.refill(held, optimum);
    while (search.costOf(held) > ceiling) if (!search.swap(held)) return false;
    return true;
  }

  return (selection) => {
    chooseBest(selection);
    selection.nodes = 0;
    if (selection.count === 0) return;
    last.recall(problem.geometry, held);
    if (held.count > 0 && repair(selection)) selection.copy(held);
    last.remember(problem.geometry, selection);
  };
}
