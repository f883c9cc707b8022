import { LINEAR_TERMS } from '../core/gains.js';
import type { Geometry } from '../core/geometry.js';
import type { Choose } from '../core/method.js';
import { NormalMatrix } from '../core/normal-matrix.js';
import type { Objective } from '../core/objective.js';
import type { Problem, SkyWork } from '../core/problem.js';
import { Subset, TIE_TOLERANCE } from '../core/subset.js';
import type { Weighting } from '../core/weights.js';
import { ActiveSet, type DropOrder, ROW, usefulClocks } from './active-set.js';

/** cos² θ is 0 at the zenith, where a satellite may yet be the only one that separates height from clock. */
const LEAST_WEIGHT = 1e-8;

/** A drop that leaves less than this share of the determinant is singular, even if the objective does not show it. */
const LEAST_KEPT = 1e-10;

/** Eq. 6–11: drops the satellite whose loss leaves the least weighted cost. */
class RecursiveOrder implements DropOrder {
  private readonly geometry: Geometry;
  private readonly active: ActiveSet;
  private readonly matrix: NormalMatrix;
  private weights: Float64Array = new Float64Array(0);
  private readonly remaining = new Subset();
  private readonly leastKept: number;
  /** Under variance weights, the satellites without a pseudorange that are still in. They go first. */
  private rangeless = 0;

  constructor(
    private readonly work: SkyWork,
    private readonly weighting: Weighting,
    objective: Objective,
    clocks: number,
  ) {
    this.geometry = work.geometry;
    this.active = new ActiveSet(work.geometry, clocks);
    this.matrix = new NormalMatrix(work.geometry, objective);
    this.leastKept = objective === 'gdop' ? 0 : LEAST_KEPT;
  }

  keep(size: number, subset: Subset): void {
    const { active } = this;
    if (!active.isCurrent) this.begin();
    while (active.count > size) this.dropOne();
    active.listInto(subset, size);
  }

  private begin(): void {
    const { count, hasRange } = this.geometry.sky;
    const weights = this.work.weights.of(this.weighting);
    this.weights = this.geometry.fit(this.weights);
    for (let i = 0; i < count; i++) this.weights[i] = Math.max(weights[i], LEAST_WEIGHT);
    this.rangeless = 0;
    if (this.weighting === 'variance') for (let i = 0; i < count; i++) this.rangeless += 1 - hasRange[i];
    this.active.fill(this.weights);
    this.rebuild();
  }

  private rebuild(): void {
    const { remaining } = this;
    this.active.listInto(remaining);
    this.matrix.build(remaining.indices, remaining.count, this.weights);
  }

  private dropOne(): void {
    const { active, matrix } = this;
    matrix.invert();
    const lone = this.geometry.clockCount > 1 ? this.costliestLoneRow() : -1;
    let row = lone >= 0 ? lone : this.leastMissedRow();
    if (row < 0) row = this.firstRow(true);
    if (row < 0) row = this.firstRow(false);
    const satellite = active.satelliteAt(row);
    active.drop(row);
    if (this.rangeless > 0) this.rangeless--;
    // Subtracting would leave rounding error in place of the zero weight that removes a clock's column.
    if (active.sizes[this.geometry.clockOf[satellite]] === 0) this.rebuild();
    else matrix.add(satellite, -this.weights[satellite]);
  }

  private mustWait(row: number): boolean {
    return this.rangeless > 0 && this.geometry.sky.hasRange[this.active.satelliteAt(row)] === 1;
  }

  /** For where every drop ends singular: the first satellite that may go, or -1. */
  private firstRow(ofSpareClocks: boolean): number {
    const { active } = this;
    let found = -1;
    for (let clock = 0; clock < this.geometry.clockCount; clock++) {
      if (ofSpareClocks && !active.canSpare(clock)) continue;
      for (let row = active.startOf(clock); row < active.endOf(clock); row += ROW) {
        if (!this.mustWait(row) && (found < 0 || active.satelliteAt(row) < active.satelliteAt(found))) found = row;
      }
    }
    return found;
  }

  /** A satellite alone on its clock tells nothing of the position, so dropping it costs nothing. -1 if none is. */
  private costliestLoneRow(): number {
    const { active, matrix } = this;
    const margin = TIE_TOLERANCE * matrix.cost;
    let greatest = Number.NEGATIVE_INFINITY;
    let found = -1;
    for (let clock = 0; clock < this.geometry.clockCount; clock++) {
      if (active.sizes[clock] !== 1) continue;
      const row = active.startOf(clock);
      if (this.mustWait(row)) continue;
      const fall = matrix.clockVariance(clock);
      if (fall < greatest - margin) continue;
      if (fall > greatest + margin || active.satelliteAt(row) < active.satelliteAt(found)) {
        greatest = fall;
        found = row;
      }
    }
    return found;
  }

  /** A drop raises the cost by w|KBh|² / (1 − w·hᵀBh) (Sherman–Morrison), so by at least w|KBh|². -1 if none can go. */
  private leastMissedRow(): number {
    const { active, matrix } = this;
    const { rows } = active;
    const margin = TIE_TOLERANCE * matrix.cost;
    const { ee, en, eu, nn, nu, uu, linear } = matrix.gains();
    let toMatch = Number.POSITIVE_INFINITY;
    let found = -1;
    for (let clock = 0; clock < this.geometry.clockCount; clock++) {
      if (!active.canSpare(clock)) continue;
      const first = LINEAR_TERMS * clock;
      const le = linear[first];
      const ln = linear[first + 1];
      const lu = linear[first + 2];
      const constant = linear[first + 3];
      for (let row = active.endOf(clock) - ROW, start = active.startOf(clock); row >= start; row -= ROW) {
        const e = rows[row];
        const n = rows[row + 1];
        const u = rows[row + 2];
        const weight = rows[row + 3];
        const leastRise =
          weight * (e * (ee * e + en * n + eu * u + le) + n * (nn * n + nu * u + ln) + u * (uu * u + lu) + constant);
        if (leastRise > toMatch) continue;
        const kept = 1 - weight * matrix.leverage(clock, e, n, u);
        if (!(kept > this.leastKept && leastRise <= toMatch * kept) || this.mustWait(row)) continue;
        const rise = leastRise / kept;
        if (rise < toMatch - 2 * margin || active.satelliteAt(row) < active.satelliteAt(found)) {
          toMatch = rise + margin;
          found = row;
        }
      }
    }
    return found;
  }
}

export function recursiveOrder(problem: Problem, weighting: Weighting): DropOrder {
  const { work } = problem;
  const objective = problem.objectiveFor(weighting);
  const clocks = usefulClocks(work.geometry, problem.settings.subset);
  const key = `recursive ${weighting} ${objective} ${clocks}`;
  return work.cache.get(key, () => new RecursiveOrder(work, weighting, objective, clocks));
}

export function recursive(problem: Problem, weighting: Weighting): Choose {
  const order = recursiveOrder(problem, weighting);
  return (selection) => order.keep(problem.size, selection);
}
