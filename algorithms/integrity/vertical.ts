// Vertical information: the up-up entry of the normal matrix under the weights of accuracy, with the clocks eliminated.
//
// It is a sum over the systems, and each system's term is the least over t of the sum of w (up - t)^2. So for any t, the
// k greatest of those squares bound what k of the system's satellites can give.

import type { ModelledSky } from './modelled-sky.js';

/** The values of t that are tried, between the lowest satellite and the highest. Weights put the best above midway. */
const CENTRES: readonly number[] = [0.4, 0.5, 0.6, 0.7, 0.8];

/** A system's satellites by their squares about one centre, falling. */
export interface Ranking {
  readonly satellites: readonly number[];
  /** The sum of the squares before each place, and after the last. */
  readonly sums: readonly number[];
}

function rankAbout(centre: number, members: readonly number[], { up, accuracyM2 }: ModelledSky): Ranking {
  const squares = members.map((i) => ({ i, square: (up[i] - centre) ** 2 / accuracyM2[i] }));
  squares.sort((a, b) => b.square - a.square);
  const sums = [0];
  for (const { square } of squares) sums.push(sums[sums.length - 1] + square);
  return { satellites: squares.map(({ i }) => i), sums };
}

/** For each count from 0 to `most`, the ranking that bounds the information of so many of a system most tightly. */
export function rankings(sky: ModelledSky, members: readonly number[], most: number): Ranking[] {
  const ups = members.map((i) => sky.up[i]);
  const [lowest, highest] = [Math.min(...ups), Math.max(...ups)];
  const tried = CENTRES.map((share) => rankAbout(lowest + share * (highest - lowest), members, sky));
  const tightest = (count: number): Ranking => tried.reduce((a, b) => (b.sums[count] < a.sums[count] ? b : a));
  return Array.from({ length: most + 1 }, (_, count) => tightest(count));
}

/** The vertical information of a set of satellites that grows. */
export class VerticalSums {
  information: number = 0;
  /** By system: the sum of the weights, and the weighted mean of the upward components. */
  private readonly weights: number[] = [];
  private readonly means: number[] = [];

  constructor(private readonly sky: ModelledSky) {}

  clear(): void {
    this.information = 0;
    for (let system = 0; system < this.sky.systemCount; system++) this.weights[system] = this.means[system] = 0;
  }

  gainOf(i: number): number {
    const { systemOf, up, accuracyM2 } = this.sky;
    const weight = this.weights[systemOf[i]];
    return ((up[i] - this.means[systemOf[i]]) ** 2 * weight) / (1 + weight * accuracyM2[i]);
  }

  add(i: number): void {
    const { systemOf, up, accuracyM2 } = this.sky;
    const system = systemOf[i];
    this.information += this.gainOf(i);
    this.weights[system] += 1 / accuracyM2[i];
    this.means[system] += (up[i] - this.means[system]) / (accuracyM2[i] * this.weights[system]);
  }
}
