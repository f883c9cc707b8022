import type { Geometry } from '../core/geometry.js';
import type { Choose } from '../core/method.js';
import type { Problem, SkyWork } from '../core/problem.js';
import { type Subset, TIE_TOLERANCE } from '../core/subset.js';
import type { Weighting } from '../core/weights.js';
import { ActiveSet, type DropOrder, ROW, usefulClocks } from './active-set.js';

/**
 * Eq. 4–5: drops the satellite with the highest wᵢ Σⱼ cos 2αᵢⱼ until N remain.
 * As cos 2α = 2(uᵢ·uⱼ)² − 1, the sum over n satellites is 2uᵢᵀAuᵢ − n, with A = Σ uⱼuⱼᵀ.
 */
class QuasiOrder implements DropOrder {
  private readonly geometry: Geometry;
  private readonly active: ActiveSet;
  private aee = Number.NaN;
  private aen = Number.NaN;
  private aeu = Number.NaN;
  private ann = Number.NaN;
  private anu = Number.NaN;
  private auu = Number.NaN;

  constructor(
    private readonly work: SkyWork,
    private readonly weighting: Weighting,
    clocks: number,
  ) {
    this.geometry = work.geometry;
    this.active = new ActiveSet(work.geometry, clocks);
  }

  keep(size: number, subset: Subset): void {
    const { active } = this;
    if (!active.isCurrent) {
      active.fill(this.work.weights.of(this.weighting));
      this.aee = this.aen = this.aeu = this.ann = this.anu = this.auu = 0;
      for (let i = 0; i < active.count; i++) this.add(i, 1);
    }
    while (active.count > size) {
      const row = this.costliest();
      this.add(active.satelliteAt(row), -1);
      active.drop(row);
    }
    active.listInto(subset, size);
  }

  private add(satellite: number, sign: number): void {
    const e = this.geometry.east[satellite];
    const n = this.geometry.north[satellite];
    const u = this.geometry.up[satellite];
    this.aee += sign * e * e;
    this.aen += sign * e * n;
    this.aeu += sign * e * u;
    this.ann += sign * n * n;
    this.anu += sign * n * u;
    this.auu += sign * u * u;
  }

  /** Works in half costs, w(uᵀAu − n/2), with the constant folded into A's diagonal since |u| = 1. */
  private costliest(): number {
    const { active } = this;
    const { rows, count } = active;
    const ee = this.aee - count / 2;
    const nn = this.ann - count / 2;
    const uu = this.auu - count / 2;
    const en = 2 * this.aen;
    const eu = 2 * this.aeu;
    const nu = 2 * this.anu;
    // Costs pass through zero, so the tolerance is a share of their range.
    const margin = TIE_TOLERANCE * count;
    let toMatch = Number.NEGATIVE_INFINITY;
    let found = 0;
    for (let clock = 0; clock < this.geometry.clockCount; clock++) {
      if (!active.canSpare(clock)) continue;
      for (let row = active.endOf(clock) - ROW, start = active.startOf(clock); row >= start; row -= ROW) {
        const e = rows[row];
        const n = rows[row + 1];
        const u = rows[row + 2];
        const cost = rows[row + 3] * (e * (ee * e + en * n + eu * u) + n * (nn * n + nu * u) + uu * u * u);
        if (cost < toMatch) continue;
        if (cost > toMatch + 2 * margin || active.satelliteAt(row) < active.satelliteAt(found)) {
          toMatch = cost - margin;
          found = row;
        }
      }
    }
    return found;
  }
}

export function quasi(problem: Problem, weighting: Weighting): Choose {
  const { work } = problem;
  const clocks = usefulClocks(work.geometry, problem.settings.subset);
  const order = work.cache.get(`quasi ${weighting} ${clocks}`, () => new QuasiOrder(work, weighting, clocks));
  return (selection) => order.keep(problem.size, selection);
}
