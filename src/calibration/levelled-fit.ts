// Fits the model of levelled ranges to the residuals of the sample fixes. Each fix keeps a position and clocks of its
// own, so the receiver may move, and no truth is used. Two steps take turns: least squares for the satellites'
// constants and one zenith delay, and restricted maximum likelihood (REML) for the variances.

import { NO_SIGNAL } from '../../parsers/gnss/signals.js';
import { solvePositiveDefinite } from '../base/cholesky.js';
import { groupBy } from '../base/group-by.js';
import { median } from '../base/statistics.js';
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
/** A constant further out than this many of its class's spreads is one of a kind, and has a spread of its own. */
const ODD_SPREADS = 3;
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

/** The diagonal of a matrix's inverse, from the Cholesky factor that `solvePositiveDefinite` leaves in its place. */
function inverseDiagonal(factor: Float64Array, size: number): Float64Array {
  const diagonal = new Float64Array(size);
  const column = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    for (let i = j; i < size; i++) {
      let sum = i === j ? 1 : 0;
      for (let k = j; k < i; k++) sum -= factor[i * size + k] * column[k];
      column[i] = sum / factor[i * size + i];
      diagonal[j] += column[i] * column[i];
    }
  }
  return diagonal;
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
  private solution: number[] = [0];
  /** By column, the variance that the last solution took each constant to have beforehand. */
  private readonly priorsM2: number[] = [0];
  private variancesM2: Float64Array = new Float64Array(0);
  private sharedM2: Float64Array = new Float64Array(0);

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
    // A large constant shows in most of its satellite's residuals. Unless it is expected, they all pass for outliers.
    const all = this.fixes.flatMap(({ ranges }) => ranges);
    for (const [column, own] of groupBy(all, ({ column }) => [column])) {
      this.solution[column] = median(own.map(({ missM }) => missM));
    }
    for (let round = 0; round < ROUNDS; round++) {
      this.fitConstants();
      this.fitSpreads();
      for (let step = 0; step < VARIANCE_STEPS; step++) this.fitComponents();
    }
    const { spreadsM2, components, solution } = this;
    const constants = new Map<number, SatelliteConstant>();
    for (const { key, column } of this.unknowns.values()) {
      constants.set(key, { lengthM: solution[column], varianceM2: this.variancesM2[column] - this.sharedM2[column] });
    }
    return { constants, spreadsM2, components, zenithDelayM: solution[ZENITH] };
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
    const size = this.unknowns.size + 1;
    const normal = new Float64Array(size * size);
    const right = new Array<number>(size).fill(0);
    for (const { ranges, spanS } of this.fixes) {
      if (!this.take(ranges)) continue;
      this.addFix(ranges, spanS / INDEPENDENT_S, normal, right);
    }
    // What a band's constants have in common goes into its clock, so only their variance about their mean counts.
    const bands = [...groupBy([...this.unknowns.values()], ({ band }) => [band]).values()];
    const means = bands.map((own) => {
      const shares = right.map(() => 0);
      const total = own.reduce((sum, { column }) => sum + normal[column * (size + 1)], 0);
      if (total > LEAST_REDUNDANCY) for (const { column } of own) shares[column] = normal[column * (size + 1)] / total;
      return shares;
    });
    normal[ZENITH] += ZENITH_SPREAD_M ** -2;
    for (const { column, rangeClass } of this.unknowns.values()) {
      this.priorsM2[column] = Math.max(this.spreadsM2[rangeClass], (this.solution[column] / ODD_SPREADS) ** 2);
      normal[column * (size + 1)] += 1 / this.priorsM2[column];
    }
    const [solution, ...withMeans] = solvePositiveDefinite(normal, [right, ...means]);
    this.solution = solution;
    this.variancesM2 = inverseDiagonal(normal, size);
    this.sharedM2 = new Float64Array(size);
    for (const [at, own] of bands.entries()) {
      const ofMeanM2 = own.reduce((sum, { column }) => sum + means[at][column] * withMeans[at][column], 0);
      for (const { column } of own) this.sharedM2[column] = 2 * withMeans[at][column] - ofMeanM2;
    }
  }

  /** Fills only the lower triangle. */
  private addFix(ranges: readonly FitRange[], share: number, normal: Float64Array, right: number[]): void {
    const { absorption, values } = this;
    const size = right.length;
    for (let i = 0; i < ranges.length; i++) values[i] = ranges[i].mapping;
    absorption.apply(values);
    for (let i = 0; i < ranges.length; i++) {
      const { column, mapping, missM } = ranges[i];
      normal[ZENITH] += share * values[i] * mapping;
      normal[column * size + ZENITH] += share * values[i];
      right[ZENITH] += share * values[i] * missM;
      values[i] = missM;
      for (let j = 0; j <= i; j++) {
        const other = ranges[j].column;
        normal[Math.max(column, other) * size + Math.min(column, other)] += share * absorption.between(i, j);
      }
    }
    absorption.apply(values);
    for (let i = 0; i < ranges.length; i++) right[ranges[i].column] += share * values[i];
  }

  /** A constant counts as far as it is known, and the usual spread as one more. */
  private fitSpreads(): void {
    const { solution, variancesM2, spreadsM2, priorsM2 } = this;
    for (const [rangeClass, own] of groupBy([...this.unknowns.values()], (unknown) => [unknown.rangeClass])) {
      let [squares, count] = [USUAL.spreadsM2[rangeClass], 1];
      for (const { column } of own) {
        squares += (solution[column] ** 2 * spreadsM2[rangeClass]) / priorsM2[column];
        count += 1 - variancesM2[column] / priorsM2[column];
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
}

/** With too few ranges to show a residual, the result is what is usual. */
export function fitLevelled(sample: readonly SampledEpoch[], hasTroposphere: boolean): LevelledFit {
  return new Fitter(sample, hasTroposphere).fit();
}
