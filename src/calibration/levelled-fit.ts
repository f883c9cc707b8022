// Fits the model of levelled ranges to the residuals of the sample fixes. Each fix keeps a position and clocks of its
// own, so the receiver may move, and no truth is used. Two steps take turns: least squares for the satellites'
// constants and one zenith delay, and restricted maximum likelihood (REML) for the variances.

import { NO_SIGNAL } from '../../parsers/gnss/signals.js';
import { solvePositiveDefinite } from '../base/cholesky.js';
import { groupBy } from '../base/group-by.js';
import { wetMapping } from '../ranges/atmosphere/troposphere.js';
import { Absorption, type DesignRow } from './absorption.js';
import {
  BY_ELEVATION,
  BY_LEVELLING,
  classOf,
  constantKeyOf,
  type LevelledParameters,
  type SatelliteConstant,
  USUAL,
  varyingM2,
} from './levelled-model.js';
import type { SampledEpoch, UsedRange } from './precise-delays.js';

/** A broadcast record serves this long, and so its error lasts. Closer fixes count as less than one each. */
const INDEPENDENT_S = 7200;
/** The usual variances count as much as one satellite's residuals over this time. */
const USUAL_WEIGHT_S = 3600;
/** The wet delay runs from nothing to 0.4 m with climate and weather, of which the standard atmosphere knows nothing. */
const ZENITH_SPREAD_M = 0.2;
/** A residual of more sigmas than this counts as one of so many. */
const OUTLIER_SIGMAS = 4;
const ROUNDS = 4;
const VARIANCE_STEPS = 3;
/** Below this share of its weight, a range has no residual of its own: it is alone on its clock. */
const LEAST_REDUNDANCY = 1e-6;
/** The zenith delay is the first unknown, and the constants follow. */
const ZENITH = 0;

interface FitRange extends DesignRow {
  weight: number;
  /** 1, or less for an outlier. */
  trust: number;
  readonly missM: number;
  readonly column: number;
  readonly rangeClass: number;
  readonly mapping: number;
  readonly slant: number;
  readonly levellingM2: number;
}

interface Unknown {
  readonly key: number;
  readonly column: number;
  readonly band: number;
  readonly rangeClass: number;
}

export interface LevelledFit extends LevelledParameters {
  /** What the troposphere adds at the zenith, beyond the standard atmosphere's delay. */
  readonly zenithDelayM: number;
}

class Fitter {
  private readonly unknowns: Map<number, Unknown> = new Map();
  /** Each fix's levelled ranges, and the time that it stands for. */
  private readonly fixes: { readonly ranges: readonly FitRange[]; readonly spanS: number }[] = [];
  private readonly hasTroposphere: boolean;
  private readonly components: Float64Array = USUAL.components.slice();
  private readonly spreadsM2: Float64Array = USUAL.spreadsM2.slice();
  private readonly absorption: Absorption = new Absorption();
  private readonly values: Float64Array;
  private solution: number[] = [];
  private covariance: number[][] = [];
  private information: number[] = [];

  constructor(sample: readonly SampledEpoch[], hasTroposphere: boolean) {
    this.hasTroposphere = hasTroposphere;
    this.values = new Float64Array(Math.max(0, ...sample.map(({ ranges }) => ranges.length)));
    for (const [at, { ranges, epoch }] of sample.entries()) {
      const levelled = ranges.filter(({ secondSignal }) => secondSignal !== NO_SIGNAL);
      if (levelled.length <= 3 + new Set(levelled.map(({ band }) => band)).size) continue;
      const gapsS = [sample[at - 1], sample[at + 1]].map((other) => other && other.epoch.gpsSeconds - epoch.gpsSeconds);
      const spanS = Math.min(INDEPENDENT_S, ...gapsS.filter(Number.isFinite).map(Math.abs));
      this.fixes.push({ ranges: levelled.map((range) => this.listed(range)), spanS });
    }
  }

  fit(): LevelledFit {
    for (let round = 0; round < ROUNDS; round++) {
      this.fitConstants();
      this.fitSpreads();
      for (let step = 0; step < VARIANCE_STEPS; step++) this.fitComponents();
    }
    const { spreadsM2, components, solution } = this;
    return { constants: this.constants(), spreadsM2, components, zenithDelayM: solution[ZENITH] };
  }

  private listed(range: UsedRange): FitRange {
    const { satellite, signal, secondSignal, isPrecise, band, direction, missM, levellingM2 } = range;
    const key = constantKeyOf(satellite, signal, secondSignal, isPrecise);
    const rangeClass = classOf(band, isPrecise);
    const column = this.unknowns.get(key)?.column ?? this.unknowns.size + 1;
    this.unknowns.set(key, { key, column, band, rangeClass });
    const mapping = this.hasTroposphere ? wetMapping(direction[2]) : 0;
    const slant = direction[2] ** -2;
    return { band, direction, weight: 0, trust: 1, missM, column, rangeClass, mapping, slant, levellingM2 };
  }

  /** Weighs a fix's ranges by the variances so far. False if their geometry is singular. */
  private take(ranges: readonly FitRange[]): boolean {
    for (let i = 0; i < ranges.length; i++) {
      const range = ranges[i];
      range.weight = range.trust / varyingM2(this.components, range.rangeClass, range.slant, range.levellingM2);
    }
    this.absorption.take(ranges);
    return Number.isFinite(this.absorption.between(0, 0));
  }

  /** Each unknown shrinks to 0 as its spread says, so a short file changes little. */
  private fitConstants(): void {
    const { absorption, values } = this;
    const size = this.unknowns.size + 1;
    const normal = new Float64Array(size * size);
    const right = new Array<number>(size).fill(0);
    for (const { ranges, spanS } of this.fixes) {
      if (!this.take(ranges)) continue;
      const share = spanS / INDEPENDENT_S;
      for (let i = 0; i < ranges.length; i++) values[i] = ranges[i].mapping;
      absorption.apply(values);
      for (let i = 0; i < ranges.length; i++) {
        const { column, mapping, missM } = ranges[i];
        normal[ZENITH] += share * values[i] * mapping;
        normal[column * size + ZENITH] += share * values[i];
        right[ZENITH] += share * values[i] * missM;
        for (let j = 0; j < ranges.length; j++) {
          const weight = share * absorption.between(i, j);
          normal[column * size + ranges[j].column] += weight;
          right[column] += weight * ranges[j].missM;
        }
      }
    }
    this.information = right.map((_, column) => normal[column * (size + 1)]);
    normal[ZENITH] += ZENITH_SPREAD_M ** -2;
    for (const { column, rangeClass } of this.unknowns.values())
      normal[column * (size + 1)] += 1 / this.spreadsM2[rangeClass];
    const identity = right.map((_, column) => right.map((_, other) => (other === column ? 1 : 0)));
    [this.solution, ...this.covariance] = solvePositiveDefinite(normal, [right, ...identity]);
  }

  /** A constant counts as far as it is known, and the usual spread as one more. */
  private fitSpreads(): void {
    const { solution, covariance, spreadsM2 } = this;
    for (const [rangeClass, own] of groupBy([...this.unknowns.values()], (unknown) => [unknown.rangeClass])) {
      let [squares, count] = [USUAL.spreadsM2[rangeClass], 1];
      for (const { column } of own) {
        squares += solution[column] ** 2;
        count += 1 - covariance[column][column] / spreadsM2[rangeClass];
      }
      spreadsM2[rangeClass] = squares / count;
    }
  }

  /** Scales each component by its weighted squared residuals over what it expects of them, which keeps it positive. */
  private fitComponents(): void {
    const { absorption, values, solution, components } = this;
    const found = new Float64Array(components.length);
    const expected = new Float64Array(components.length);
    for (const { ranges, spanS } of this.fixes) {
      if (!this.take(ranges)) continue;
      for (let i = 0; i < ranges.length; i++) {
        values[i] = ranges[i].missM - solution[ranges[i].column] - solution[ZENITH] * ranges[i].mapping;
      }
      absorption.apply(values);
      for (let i = 0; i < ranges.length; i++) {
        const range = ranges[i];
        const left = absorption.between(i, i);
        if (!(left > LEAST_REDUNDANCY * range.weight)) continue;
        const square = values[i] * values[i];
        const due = (spanS / USUAL_WEIGHT_S) * left;
        const seen = (spanS / USUAL_WEIGHT_S) * Math.min(square, OUTLIER_SIGMAS ** 2 * left);
        found[range.rangeClass] += seen;
        expected[range.rangeClass] += due;
        found[BY_ELEVATION] += seen * range.slant;
        expected[BY_ELEVATION] += due * range.slant;
        found[BY_LEVELLING] += seen * range.levellingM2;
        expected[BY_LEVELLING] += due * range.levellingM2;
        range.trust = Math.min(1, (range.trust * OUTLIER_SIGMAS ** 2 * left) / square);
      }
    }
    for (const [at, old] of components.entries()) {
      components[at] = (old * old * found[at] + USUAL.components[at]) / (old * expected[at] + 1);
    }
  }

  /** What a band's constants have in common goes into its clock, so each one's variance is taken about their mean. */
  private constants(): Map<number, SatelliteConstant> {
    const { solution, covariance, information } = this;
    const constants = new Map<number, SatelliteConstant>();
    for (const own of groupBy([...this.unknowns.values()], ({ band }) => [band]).values()) {
      const total = own.reduce((sum, { column }) => sum + Math.max(0, information[column]), 0);
      const meanOf = (values: readonly number[]): number =>
        own.reduce((sum, { column }) => sum + Math.max(0, information[column]) * values[column], 0) / total;
      const withMean = covariance.map(meanOf);
      const ofMean = meanOf(withMean);
      for (const { key, column } of own) {
        const sharedM2 = total > LEAST_REDUNDANCY ? 2 * withMean[column] - ofMean : 0;
        constants.set(key, { lengthM: solution[column], varianceM2: covariance[column][column] - sharedM2 });
      }
    }
    return constants;
  }
}

/** With too few ranges to show a residual, the result is what is usual. */
export function fitLevelled(sample: readonly SampledEpoch[], hasTroposphere: boolean): LevelledFit {
  return new Fitter(sample, hasTroposphere).fit();
}
