import { density, TAIL_END, tailFrom } from './normal-tail.js';

/** Levels are solved for to this share of their size, which is far below what counts as a tie between subsets. */
const PRECISION = 1e-13;

/** The risk, along one axis, that the error exceeds a level unnoticed: a sum of normal tails, one for each mode. */
export class AxisRisk {
  /** Each term's chance, offset and sigma. */
  private terms = new Float64Array(3 * 64);
  private end = 0;
  private allotted = 0;
  private slope = 0;
  /** No lower level than this keeps the risk within what is allotted. */
  floorM: number = 0;

  reset(allotted: number, termCount: number): void {
    if (this.terms.length < 3 * termCount) this.terms = new Float64Array(6 * termCount);
    this.allotted = allotted;
    this.end = this.floorM = 0;
  }

  /** `sigmas` is how far beyond its offset this term alone would put the level. */
  add(chance: number, offsetM: number, sigmaM: number, sigmas: number): void {
    const { terms, end } = this;
    terms[end] = chance;
    terms[end + 1] = offsetM;
    terms[end + 2] = sigmaM;
    this.end = end + 3;
    const aloneM = offsetM + sigmas * sigmaM;
    if (aloneM > this.floorM) this.floorM = aloneM;
  }

  /** A mode whose error has no bound spends its whole chance. Returns whether any risk is left. */
  spend(chance: number): boolean {
    this.allotted -= chance;
    return this.allotted > 0;
  }

  isAbove(levelM: number): boolean {
    return this.riskAt(levelM) > this.allotted;
  }

  /** The level at which the risk is what is allotted: Newton's method on its logarithm, kept within a bracket. */
  solveM(): number {
    let lowM = 0;
    let highM = Number.POSITIVE_INFINITY;
    let levelM = this.floorM;
    for (let round = 0; round < 200; round++) {
      const risk = this.riskAt(levelM);
      if (risk > this.allotted) lowM = levelM;
      else highM = levelM;
      const stepM = (Math.log(risk / this.allotted) * risk) / this.slope;
      if (Math.abs(stepM) <= PRECISION * levelM || highM - lowM <= PRECISION * levelM) break;
      const reachM = Math.min(highM, 4 * levelM);
      levelM = levelM + stepM > lowM && levelM + stepM < reachM ? levelM + stepM : (lowM + reachM) / 2;
    }
    return levelM;
  }

  private riskAt(levelM: number): number {
    const { terms, end } = this;
    let risk = 0;
    let slope = 0;
    for (let at = 0; at < end; at += 3) {
      const x = (levelM - terms[at + 1]) / terms[at + 2];
      if (x >= TAIL_END) continue;
      const height = density(x);
      risk += terms[at] * tailFrom(x, height);
      slope += (terms[at] * height) / terms[at + 2];
    }
    this.slope = slope;
    return risk;
  }
}
