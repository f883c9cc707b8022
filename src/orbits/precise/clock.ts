import type { Knot } from './arcs.js';

/** How far a clock is carried past its last sample: the usual step of a file, which ends that long before midnight. */
export const REACH_S = 900;
/** Several times what selective availability did to a clock in a step, before May 2000. */
const JUMP_S = 1e-6;

/** A satellite's clock along an arc: straight lines between samples, and none across a jump. */
export class SampledClock {
  private readonly knots: readonly Knot[];
  /** From each sample to the next; NaN where either lacks a clock or it jumps. */
  private readonly rates: readonly number[];

  constructor(knots: readonly Knot[]) {
    const stepS = (i: number): number => knots[i + 1].gpsSeconds - knots[i].gpsSeconds;
    const rates = knots
      .slice(1)
      .map(({ sample }, i) =>
        sample.hasClockJumped ? Number.NaN : (sample.clockS - knots[i].sample.clockS) / stepS(i),
      );
    this.knots = knots;
    this.rates = rates.map((rate, i) => {
      const isBorneOut =
        Math.abs(rate - rates[i - 1]) * stepS(i) < JUMP_S || Math.abs(rate - rates[i + 1]) * stepS(i) < JUMP_S;
      return isBorneOut ? rate : Number.NaN;
    });
  }

  /** Without the relativistic term; NaN if unknown. `index` is of the last sample not after the time, or -1. */
  offsetS(index: number, gpsSeconds: number): number {
    const within = this.along(index, index, gpsSeconds, Number.POSITIVE_INFINITY);
    if (!Number.isNaN(within)) return within;
    const [before, after] = [this.knots[index]?.sample, this.knots[index + 1]?.sample];
    if (after?.hasClockJumped || !Number.isNaN(before?.clockS + after?.clockS)) return Number.NaN;
    const onward = this.along(index, index - 1, gpsSeconds, REACH_S);
    return Number.isNaN(onward) ? this.along(index + 1, index + 1, gpsSeconds, REACH_S) : onward;
  }

  private along(knotIndex: number, rateIndex: number, gpsSeconds: number, reachS: number): number {
    if (rateIndex < 0 || rateIndex >= this.rates.length) return Number.NaN;
    const { sample } = this.knots[knotIndex];
    const sinceS = gpsSeconds - sample.gpsSeconds;
    return Math.abs(sinceS) <= reachS ? sample.clockS + this.rates[rateIndex] * sinceS : Number.NaN;
  }
}
