import { ClockCensus } from './clock-census.js';
import type { Choice, Chooser, Workspace } from './method.js';
import type { Problem } from './problem.js';
import { MAX_SATELLITES } from './sky.js';
import { TIE_TOLERANCE } from './subset.js';

/** Eq. 4–5: drops the satellite with the highest wᵢ Σⱼ cos 2αᵢⱼ until N remain. */
export class Quasi implements Chooser {
  private readonly problem: Problem;
  private readonly census: ClockCensus;
  /** Σⱼ cos 2αᵢⱼ by satellite, over those still in. */
  private readonly redundancy = new Float64Array(MAX_SATELLITES);

  constructor({ problem }: Workspace) {
    this.problem = problem;
    this.census = new ClockCensus(problem);
  }

  choose(choice: Choice, weights: Float64Array): void {
    choice.fill(this.problem.count);
    this.census.reset();
    this.sumOverSky();
    while (choice.count > this.problem.subset) this.dropAt(choice, this.costliest(choice, weights));
  }

  /** cos 2α = 2(uᵢ·uⱼ)² − 1, so the sum over j is 2uᵢᵀAuᵢ − n with A = Σ uⱼuⱼᵀ. */
  private sumOverSky(): void {
    const { count, east, north, up } = this.problem.sky;
    let aee = 0;
    let aen = 0;
    let aeu = 0;
    let ann = 0;
    let anu = 0;
    let auu = 0;
    for (let i = 0; i < count; i++) {
      const e = east[i];
      const n = north[i];
      const u = up[i];
      aee += e * e;
      aen += e * n;
      aeu += e * u;
      ann += n * n;
      anu += n * u;
      auu += u * u;
    }
    for (let i = 0; i < count; i++) {
      const e = east[i];
      const n = north[i];
      const u = up[i];
      const form = aee * e * e + ann * n * n + auu * u * u + 2 * (aen * e * n + aeu * e * u + anu * n * u);
      this.redundancy[i] = 2 * form - count;
    }
  }

  private costliest({ count, indices }: Choice, weights: Float64Array): number {
    const { redundancy } = this;
    const { clockOf } = this.problem;
    const needed = this.census.neededClocks();
    // Costs pass through zero, so the tolerance is a share of their range.
    const margin = TIE_TOLERANCE * count;
    let toBeat = Number.NEGATIVE_INFINITY;
    let position = 0;
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      const cost = weights[i] * redundancy[i];
      if (cost > toBeat && ((needed >> clockOf[i]) & 1) === 0) {
        toBeat = cost + margin;
        position = k;
      }
    }
    return position;
  }

  private dropAt(choice: Choice, position: number): void {
    const { redundancy } = this;
    const { directions } = this.problem;
    const { indices } = choice;
    const dropped = indices[position];
    const e = directions[3 * dropped];
    const n = directions[3 * dropped + 1];
    const u = directions[3 * dropped + 2];
    choice.removeAt(position);
    this.census.drop(dropped);
    for (let k = choice.count - 1; k >= 0; k--) {
      const i = indices[k];
      const cosine = e * directions[3 * i] + n * directions[3 * i + 1] + u * directions[3 * i + 2];
      redundancy[i] -= 2 * cosine * cosine - 1;
    }
  }
}
