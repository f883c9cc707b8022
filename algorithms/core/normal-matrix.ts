import { Gains, LINEAR_TERMS } from './gains.js';
import type { Geometry } from './geometry.js';
import { COORDINATES, type Coordinates, type Objective } from './objective.js';
import type { Subset } from './subset.js';

/** A geometry whose GDOP exceeds 1e5 counts as singular: past it, rounding decides the figure. */
export const SINGULAR_TRACE = 1e10;

/** Stands in for a pivot that vanishes, so that a singular matrix gets a finite trace far above `SINGULAR_TRACE`. */
const LEAST_PIVOT = 1e-14;

/** One clock's row of the normal matrix and of its inverse. */
class Clock {
  /** Σ w and Σ w·u over its satellites. With no weight, the clock has no column. */
  weight = Number.NaN;
  sumE = Number.NaN;
  sumN = Number.NaN;
  sumU = Number.NaN;
  /** 1 / Σ w, and the mean direction m. All are 0 for a clock with no column. */
  own = Number.NaN;
  me = Number.NaN;
  mn = Number.NaN;
  mu = Number.NaN;
  /** Pm: minus the covariance of the position with this clock. */
  pe = Number.NaN;
  pn = Number.NaN;
  pu = Number.NaN;
  variance = Number.NaN;
}

/**
 * M = Σ wᵢhᵢhᵢᵀ and its inverse B, for any number of clocks, with the clocks eliminated (Schur complement).
 *
 * A clock's satellites have total weight n and mean direction m. With S = Σ wuuᵀ − Σ nmmᵀ, B's position block is
 * P = S⁻¹, and a clock's variance is 1/n + mᵀPm. For a satellite, let d = u − m. Then Bh has the position part Pd,
 * and −(Pm)ᵀd for each clock, plus 1/n for its own. Suffixes e, n and u stand for east, north and up.
 */
export class NormalMatrix {
  private wholeTrace = Number.NaN;
  private countedTrace = Number.NaN;
  private readonly clocks: Clock[] = [new Clock()];
  private readonly gainsOfInverse = new Gains();
  /** Σ wuuᵀ. */
  private aee = Number.NaN;
  private aen = Number.NaN;
  private aeu = Number.NaN;
  private ann = Number.NaN;
  private anu = Number.NaN;
  private auu = Number.NaN;
  private pee = Number.NaN;
  private pen = Number.NaN;
  private peu = Number.NaN;
  private pnn = Number.NaN;
  private pnu = Number.NaN;
  private puu = Number.NaN;

  private readonly counted: Coordinates;
  /** Whether B is that of the present M. */
  private isInverted = false;

  constructor(
    private readonly geometry: Geometry,
    objective: Objective = 'gdop',
  ) {
    this.counted = COORDINATES[objective];
  }

  /** tr B, by which singularity is judged. */
  get trace(): number {
    this.needInverse();
    return this.wholeTrace;
  }

  /** tr(KBKᵀ): the square of the objective's DOP. */
  get cost(): number {
    this.needInverse();
    return this.countedTrace;
  }

  get horizontalVariance(): number {
    this.needInverse();
    return this.pee + this.pnn;
  }

  get verticalVariance(): number {
    this.needInverse();
    return this.puu;
  }

  /** What the cost loses when the clock's last satellite leaves with its column. */
  clockVariance(clock: number): number {
    this.needInverse();
    return this.counted.clocks * this.clocks[clock].variance;
  }

  /** Sets M from the first `count` of `satellites`, each with its entry in `weights`. */
  build(satellites: Uint16Array, count: number, weights: Float64Array): void {
    const { east, north, up, clockOf, clockCount } = this.geometry;
    const { clocks } = this;
    if (clocks.length < clockCount) this.addClocks();
    let aee = 0;
    let aen = 0;
    let aeu = 0;
    let ann = 0;
    let anu = 0;
    let auu = 0;
    for (let c = 0; c < clockCount; c++) clocks[c].weight = clocks[c].sumE = clocks[c].sumN = clocks[c].sumU = 0;
    for (let k = 0; k < count; k++) {
      const i = satellites[k];
      const clock = clocks[clockOf[i]];
      const w = weights[i];
      const e = east[i];
      const n = north[i];
      const u = up[i];
      clock.weight += w;
      clock.sumE += w * e;
      clock.sumN += w * n;
      clock.sumU += w * u;
      aee += w * e * e;
      aen += w * e * n;
      aeu += w * e * u;
      ann += w * n * n;
      anu += w * n * u;
      auu += w * u * u;
    }
    this.aee = aee;
    this.aen = aen;
    this.aeu = aeu;
    this.ann = ann;
    this.anu = anu;
    this.auu = auu;
    this.isInverted = false;
  }

  /** Adds w·hhᵀ. A negative weight takes away, and must leave the satellite's clock some weight. */
  add(satellite: number, w: number): void {
    const { east, north, up, clockOf } = this.geometry;
    const clock = this.clocks[clockOf[satellite]];
    const e = east[satellite];
    const n = north[satellite];
    const u = up[satellite];
    clock.weight += w;
    clock.sumE += w * e;
    clock.sumN += w * n;
    clock.sumU += w * u;
    this.aee += w * e * e;
    this.aen += w * e * n;
    this.aeu += w * e * u;
    this.ann += w * n * n;
    this.anu += w * n * u;
    this.auu += w * u * u;
    this.isInverted = false;
  }

  /** Adds to a clock's diagonal entry alone. */
  addToClock(clock: number, weight: number): void {
    this.clocks[clock].weight += weight;
    this.isInverted = false;
  }

  solve(subset: Subset, weights: Float64Array): void {
    this.build(subset.indices, subset.count, weights);
    this.invert();
  }

  /** Forms S, and inverts it as L⁻ᵀD⁻¹L⁻¹ from S = LDLᵀ. */
  invert(): void {
    const { clocks } = this;
    const { clockCount } = this.geometry;
    let { aee: see, aen: sen, aeu: seu, ann: snn, anu: snu, auu: suu } = this;
    for (let c = 0; c < clockCount; c++) {
      const clock = clocks[c];
      const { weight, sumE, sumN, sumU } = clock;
      const own = weight > 0 ? 1 / weight : 0;
      clock.own = own;
      clock.me = sumE * own;
      clock.mn = sumN * own;
      clock.mu = sumU * own;
      see -= clock.me * sumE;
      sen -= clock.me * sumN;
      seu -= clock.me * sumU;
      snn -= clock.mn * sumN;
      snu -= clock.mn * sumU;
      suu -= clock.mu * sumU;
    }

    const re = 1 / Math.max(see, LEAST_PIVOT);
    const lne = sen * re;
    const lue = seu * re;
    const rn = 1 / Math.max(snn - lne * sen, LEAST_PIVOT);
    const rest = snu - lne * seu;
    const lun = rest * rn;
    const puu = 1 / Math.max(suu - lue * seu - lun * rest, LEAST_PIVOT);
    const corner = lne * lun - lue;
    const peu = corner * puu;
    const pnu = -lun * puu;
    const pee = re + lne * lne * rn + corner * peu;
    const pen = -lne * rn - lun * peu;
    const pnn = rn - lun * pnu;
    this.pee = pee;
    this.pen = pen;
    this.peu = peu;
    this.pnn = pnn;
    this.pnu = pnu;
    this.puu = puu;

    let trace = pee + pnn + puu;
    for (let c = 0; c < clockCount; c++) {
      const clock = clocks[c];
      const { me, mn, mu } = clock;
      clock.pe = pee * me + pen * mn + peu * mu;
      clock.pn = pen * me + pnn * mn + pnu * mu;
      clock.pu = peu * me + pnu * mn + puu * mu;
      clock.variance = clock.own + me * clock.pe + mn * clock.pn + mu * clock.pu;
      trace += clock.variance;
    }
    const { counted } = this;
    this.wholeTrace = trace;
    this.countedTrace = counted.clocks === 1 ? trace : counted.horizontal * (pee + pnn) + counted.vertical * puu;
    this.isInverted = true;
  }

  /**
   * The gain |KBh|² of a satellite, as a function of its clock and direction: how fast the cost falls as it takes on
   * weight. For GDOP it is dᵀQd − 2(Pm)ᵀd/n + 1/n², with Q = P² + Σ (Pm)(Pm)ᵀ. Without the clocks it is dᵀQd, with
   * Q = PKᵀKP. The next call overwrites the result.
   */
  gains(): Gains {
    return this.gainsIfSplit(1);
  }

  /** The cost if each clock's weight were shared evenly among `parts` clocks with its mean direction. */
  costIfSplit(parts: number): number {
    let { cost } = this;
    for (let c = 0; c < this.counted.clocks * this.geometry.clockCount; c++)
      cost += (parts - 1) * (this.clocks[c].variance + parts * this.clocks[c].own);
    return cost;
  }

  /** And the gains that go with that cost. */
  gainsIfSplit(parts: number): Gains {
    const { clockCount } = this.geometry;
    const { clocks, gainsOfInverse: gain, pee, pen, peu, pnn, pnu, puu } = this;
    const { horizontal, vertical, clocks: timed } = this.counted;
    this.needInverse();
    let qee = horizontal * (pee * pee + pen * pen) + vertical * peu * peu;
    let qen = horizontal * (pee * pen + pen * pnn) + vertical * peu * pnu;
    let qeu = horizontal * (pee * peu + pen * pnu) + vertical * peu * puu;
    let qnn = horizontal * (pen * pen + pnn * pnn) + vertical * pnu * pnu;
    let qnu = horizontal * (pen * peu + pnn * pnu) + vertical * pnu * puu;
    let quu = horizontal * (peu * peu + pnu * pnu) + vertical * puu * puu;
    for (let c = 0; c < timed * clockCount; c++) {
      const { pe, pn, pu } = clocks[c];
      qee += parts * pe * pe;
      qen += parts * pe * pn;
      qeu += parts * pe * pu;
      qnn += parts * pn * pn;
      qnu += parts * pn * pu;
      quu += parts * pu * pu;
    }
    gain.ee = qee;
    gain.en = 2 * qen;
    gain.eu = 2 * qeu;
    gain.nn = qnn;
    gain.nu = 2 * qnu;
    gain.uu = quu;
    const { linear } = gain;
    let magnitude = 0;
    for (let c = 0; c < clockCount; c++) {
      const { me, mn, mu, pe, pn, pu, variance } = clocks[c];
      const own = timed * parts * clocks[c].own;
      const le = qee * me + qen * mn + qeu * mu + own * pe;
      const ln = qen * me + qnn * mn + qnu * mu + own * pn;
      const lu = qeu * me + qnu * mn + quu * mu + own * pu;
      const constant = me * le + mn * ln + mu * lu + own * (variance + (own - clocks[c].own));
      linear[LINEAR_TERMS * c] = -2 * le;
      linear[LINEAR_TERMS * c + 1] = -2 * ln;
      linear[LINEAR_TERMS * c + 2] = -2 * lu;
      linear[LINEAR_TERMS * c + 3] = constant;
      magnitude += qee + qnn + quu + Math.abs(constant);
    }
    gain.rounding = 16 * Number.EPSILON * magnitude;
    return gain;
  }

  /** hᵀBh for a direction on one clock. */
  leverage(clock: number, e: number, n: number, u: number): number {
    this.needInverse();
    const { me, mn, mu, own } = this.clocks[clock];
    const de = e - me;
    const dn = n - mn;
    const du = u - mu;
    const products = de * (this.pen * dn + this.peu * du) + this.pnu * dn * du;
    return own + this.pee * de * de + this.pnn * dn * dn + this.puu * du * du + 2 * products;
  }

  /**
   * The share t whose move from satellite j to satellite i lowers the cost most, given their weighted gains. By
   * Woodbury's identity the cost falls by (at + bt²) / (1 + ct − et²), which peaks where a + 2bt + (bc + ae)t² = 0.
   */
  bestTransfer(i: number, j: number, gains: Float64Array, weights: Float64Array): number {
    this.needInverse();
    const { horizontal, vertical, clocks: timed } = this.counted;
    const { clocks, pee, pen, peu, pnn, pnu, puu } = this;
    const { east, north, up, clockOf, clockCount } = this.geometry;
    const clockI = clocks[clockOf[i]];
    const clockJ = clocks[clockOf[j]];
    const eI = east[i] - clockI.me;
    const nI = north[i] - clockI.mn;
    const uI = up[i] - clockI.mu;
    const eJ = east[j] - clockJ.me;
    const nJ = north[j] - clockJ.mn;
    const uJ = up[j] - clockJ.mu;
    const peI = pee * eI + pen * nI + peu * uI;
    const pnI = pen * eI + pnn * nI + pnu * uI;
    const puI = peu * eI + pnu * nI + puu * uI;
    const peJ = pee * eJ + pen * nJ + peu * uJ;
    const pnJ = pen * eJ + pnn * nJ + pnu * uJ;
    const puJ = peu * eJ + pnu * nJ + puu * uJ;
    const leverageI = weights[i] * (clockI.own + eI * peI + nI * pnI + uI * puI);
    const leverageJ = weights[j] * (clockJ.own + eJ * peJ + nJ * pnJ + uJ * puJ);
    const crossLeverage = (clockI === clockJ ? clockI.own : 0) + eJ * peI + nJ * pnI + uJ * puI;
    let crossGain = horizontal * (peI * peJ + pnI * pnJ) + vertical * puI * puJ;
    for (let c = 0; c < timed * clockCount; c++) {
      const clock = clocks[c];
      const { pe, pn, pu, own } = clock;
      const termI = (clock === clockI ? own : 0) - pe * eI - pn * nI - pu * uI;
      const termJ = (clock === clockJ ? own : 0) - pe * eJ - pn * nJ - pu * uJ;
      crossGain += termI * termJ;
    }
    const weightedCross = weights[i] * weights[j] * crossLeverage;
    const a = gains[i] - gains[j];
    const b = 2 * weightedCross * crossGain - leverageJ * gains[i] - leverageI * gains[j];
    const c = leverageI - leverageJ;
    const e = leverageI * leverageJ - weightedCross * crossLeverage;
    return a / (Math.sqrt(Math.max(0, b * b - a * (b * c + a * e))) - b);
  }

  private addClocks(): void {
    while (this.clocks.length < this.geometry.clockCount) this.clocks.push(new Clock());
    this.gainsOfInverse.linear = new Float64Array(LINEAR_TERMS * this.clocks.length);
  }

  private needInverse(): void {
    if (!this.isInverted) throw new Error('the normal matrix has changed since it was last inverted');
  }
}
