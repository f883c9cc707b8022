// The ways to take so many of one system's satellites, with what each adds to the normal matrices.
//
// A system's clock is its own, so a subset's normal matrix is the sum of those of its systems' shares.

import type { Budget } from '../exact/budget.js';
import type { ModelledSky } from './modelled-sky.js';
import type { Ranking } from './vertical.js';

/** A share's matrices: under the weights of accuracy, then those of integrity. Each is ee, en, eu, nn, nu, uu. */
export const BOUNDING = 6;
export const ENTRY = 12;
export const UU = 5;

/** A share's number rides in the low bits of its key, so that a sort of plain numbers orders the shares. */
const MOST_SHARES = 2 ** 20;
const KEY_STEPS = 2 ** 32;

/** The work of a step in listing shares, of sorting one, and of adding one satellite to a share's matrices. */
const STEP_WORK = 2;
const SORT_WORK = 12;
const MEMBER_WORK = 3;

function enlarged<Buffer extends Float64Array | Uint16Array>(buffer: Buffer, length: number): Buffer {
  if (length <= buffer.length) return buffer;
  const larger = new (buffer.constructor as new (length: number) => Buffer)(2 * length);
  larger.set(buffer);
  return larger;
}

export class ShareTable {
  count: number = 0;
  /** It lists every share with at least this much vertical information. */
  floor: number = Number.POSITIVE_INFINITY;
  /** No share has more than this. */
  most: number = 0;
  /** By rank: the shares' vertical information falls, but for steps far finer than the bounds' margin. */
  information: Float64Array = new Float64Array(0);
  /** By rank, for the first `ready` shares. Most are never reached. */
  matrices: Float64Array = new Float64Array(0);
  ready: number = 0;
  private ranking: Ranking = { satellites: [], sums: [] };
  private keys = new Float64Array(0);
  /** In the order of listing. */
  private listed = new Float64Array(0);
  private members = new Uint16Array(0);
  private readonly path: number[] = [];
  private stepsLeft = 0;

  constructor(
    private readonly sky: ModelledSky,
    readonly size: number,
  ) {}

  /** Begins an epoch. */
  reset(ranking: Ranking, first: number): void {
    // A lone satellite only serves its own clock, so all are equally good and the first stands for them.
    this.ranking = this.size === 1 ? { satellites: [first], sums: [0, 0] } : ranking;
    this.most = this.ranking.sums[this.size];
    this.floor = Number.POSITIVE_INFINITY;
  }

  /** Lists the shares from `floor` up. Returns false, with no list, if that takes more work than `mostWork`. */
  fill(floor: number, mostWork: number, budget: Budget): boolean {
    const steps = Math.min(MOST_SHARES, Math.floor(mostWork / (STEP_WORK + SORT_WORK)));
    this.floor = floor;
    this.count = this.ready = 0;
    this.stepsLeft = steps;
    this.extend(0, 0, 0, 0, 0, 0);
    budget.spend(STEP_WORK * (steps - this.stepsLeft));
    if (this.stepsLeft < 0) {
      this.floor = Number.POSITIVE_INFINITY;
      return false;
    }
    budget.spend(SORT_WORK * this.count);
    this.sort();
    this.most = this.count > 0 ? this.information[0] : Math.min(this.most, floor);
    return true;
  }

  /** Where the satellites of the share of a rank are in `satelliteAt`. */
  firstOf(rank: number): number {
    const key = this.keys[rank];
    return this.size * (key - Math.floor(key / MOST_SHARES) * MOST_SHARES);
  }

  satelliteAt(at: number): number {
    return this.members[at];
  }

  /** Works out the matrices of the next share. `matrices` stays the same array. */
  prepare(budget: Budget): void {
    const first = this.firstOf(this.ready);
    const to = ENTRY * this.ready++;
    this.scatter(first, this.sky.typicalWeight, to);
    this.scatter(first, this.sky.weight, to + BOUNDING);
    budget.spend(MEMBER_WORK * this.size);
  }

  /** `squares` is the sum of the ranking's squares so far; the last three are those that give the information. */
  private extend(
    depth: number,
    first: number,
    squares: number,
    weight: number,
    mean: number,
    information: number,
  ): void {
    const { satellites, sums } = this.ranking;
    const { up, typicalWeight } = this.sky;
    const { size, path, floor } = this;
    const wanted = size - depth;
    for (let at = first; at + wanted <= satellites.length && squares + sums[at + wanted] - sums[at] >= floor; at++) {
      if (--this.stepsLeft < 0) return;
      const i = satellites[at];
      const offset = up[i] - mean;
      const pull = typicalWeight[i] / (weight + typicalWeight[i]);
      const more = information + weight * pull * offset * offset;
      path[depth] = i;
      if (wanted > 1) {
        this.extend(
          depth + 1,
          at + 1,
          squares + sums[at + 1] - sums[at],
          weight + typicalWeight[i],
          mean + pull * offset,
          more,
        );
      } else if (more >= floor) this.list(more);
    }
  }

  private list(information: number): void {
    const { size, path, count } = this;
    if (count === this.listed.length) {
      this.listed = enlarged(this.listed, count + 16);
      this.members = enlarged(this.members, size * this.listed.length);
    }
    this.listed[count] = information;
    for (let k = 0; k < size; k++) this.members[size * count + k] = path[k];
    this.count++;
  }

  private sort(): void {
    const { count, listed, size } = this;
    this.keys = enlarged(this.keys, count);
    this.information = enlarged(this.information, count);
    this.matrices = enlarged(this.matrices, ENTRY * count);
    const step = this.most / KEY_STEPS || 1;
    for (let at = 0; at < count; at++)
      this.keys[at] = Math.round(Math.max(0, this.most - listed[at]) / step) * MOST_SHARES + at;
    this.keys.subarray(0, count).sort();
    for (let rank = 0; rank < count; rank++) this.information[rank] = listed[this.firstOf(rank) / size];
  }

  /** The weighted scatter of a share's directions about their mean. */
  private scatter(first: number, weights: Float64Array, to: number): void {
    const { members, matrices } = this;
    const { east, north, up } = this.sky;
    let total = 0;
    let meanE = 0;
    let meanN = 0;
    let meanU = 0;
    let ee = 0;
    let en = 0;
    let eu = 0;
    let nn = 0;
    let nu = 0;
    let uu = 0;
    for (let at = first; at < first + this.size; at++) {
      const i = members[at];
      const pull = weights[i] / (total + weights[i]);
      const gain = total * pull;
      const e = east[i] - meanE;
      const n = north[i] - meanN;
      const u = up[i] - meanU;
      ee += gain * e * e;
      en += gain * e * n;
      eu += gain * e * u;
      nn += gain * n * n;
      nu += gain * n * u;
      uu += gain * u * u;
      meanE += pull * e;
      meanN += pull * n;
      meanU += pull * u;
      total += weights[i];
    }
    matrices[to] = ee;
    matrices[to + 1] = en;
    matrices[to + 2] = eu;
    matrices[to + 3] = nn;
    matrices[to + 4] = nu;
    matrices[to + UU] = uu;
  }
}
