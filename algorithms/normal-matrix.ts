import type { Problem } from './problem.js';
import { MAX_CLOCK_GROUPS, MAX_SATELLITES } from './sky.js';
import type { Subset } from './subset.js';

/** A geometry whose GDOP exceeds 1e5 counts as singular: past it, rounding decides the figure. */
export const SINGULAR_TRACE = 1e10;

/** Stands in for a pivot that vanishes, so that a singular matrix gets a finite trace far above `SINGULAR_TRACE`. */
const LEAST_PIVOT = 1e-14;

/**
 * M = Σ wᵢhᵢhᵢᵀ and its inverse B, for any number of clock terms, with the clocks eliminated (Schur complement).
 *
 * A clock's satellites have total weight n and mean direction m. With S = Σ wᵢ(uᵢ − m)(uᵢ − m)ᵀ, P = S⁻¹ is B's
 * position block, and that clock's variance is 1/n + mᵀPm. So tr B = tr(PK) + Σ 1/n, where K = I + Σ mmᵀ.
 * A clock with no weight has no column. Suffixes e, n and u stand for east, north and up.
 */
export class NormalMatrix {
  /** tr B, as of the last `invert`. */
  trace = Number.NaN;
  /** |Bhᵢ|² by satellite, as of the last `score`: how fast the trace falls as the satellite gains weight. */
  readonly gain = new Float64Array(MAX_SATELLITES);
  /** hᵢᵀBhᵢ by satellite, as of the last `score`. */
  readonly leverage = new Float64Array(MAX_SATELLITES);

  /** For each clock in turn: m (east, north, up), then n. */
  private readonly clocks = new Float64Array(4 * MAX_CLOCK_GROUPS);
  private see = Number.NaN;
  private sen = Number.NaN;
  private seu = Number.NaN;
  private snn = Number.NaN;
  private snu = Number.NaN;
  private suu = Number.NaN;
  private pee = Number.NaN;
  private pen = Number.NaN;
  private peu = Number.NaN;
  private pnn = Number.NaN;
  private pnu = Number.NaN;
  private puu = Number.NaN;
  private kee = Number.NaN;
  private ken = Number.NaN;
  private keu = Number.NaN;
  private knn = Number.NaN;
  private knu = Number.NaN;
  private kuu = Number.NaN;

  constructor(private readonly problem: Problem) {}

  get horizontalVariance(): number {
    return this.pee + this.pnn;
  }

  get verticalVariance(): number {
    return this.puu;
  }

  clear(): void {
    this.see = this.sen = this.seu = this.snn = this.snu = this.suu = 0;
    for (let k = 4 * this.problem.clockCount - 1; k >= 0; k--) this.clocks[k] = 0;
  }

  /** Gives an empty clock a column, with `weight` on its diagonal. */
  openClock(clock: number, weight: number): void {
    this.clocks[4 * clock + 3] = weight;
  }

  /** Adds w·hhᵀ by Welford's update. A negative weight takes away, and must leave the satellite's clock some weight. */
  add(satellite: number, weight: number): void {
    const { clocks } = this;
    const { directions, clockOf } = this.problem;
    const c = 4 * clockOf[satellite];
    const de = directions[3 * satellite] - clocks[c];
    const dn = directions[3 * satellite + 1] - clocks[c + 1];
    const du = directions[3 * satellite + 2] - clocks[c + 2];
    const before = clocks[c + 3];
    const share = weight / (before + weight);
    const spread = before * share;
    clocks[c] += share * de;
    clocks[c + 1] += share * dn;
    clocks[c + 2] += share * du;
    clocks[c + 3] = before + weight;
    this.see += spread * de * de;
    this.sen += spread * de * dn;
    this.seu += spread * de * du;
    this.snn += spread * dn * dn;
    this.snu += spread * dn * du;
    this.suu += spread * du * du;
  }

  /** Adds the first `count` of `satellites`, each with its entry in `weights`. */
  addAll(satellites: Uint8Array, count: number, weights: Float64Array): void {
    for (let k = 0; k < count; k++) {
      const satellite = satellites[k];
      if (weights[satellite] > 0) this.add(satellite, weights[satellite]);
    }
  }

  /** Builds and inverts the matrix of a subset. */
  solve(subset: Subset, weights: Float64Array): void {
    this.clear();
    this.addAll(subset.indices, subset.count, weights);
    this.invert();
  }

  invert(): void {
    this.invertScatter();
    const { clocks } = this;
    let kee = 1;
    let ken = 0;
    let keu = 0;
    let knn = 1;
    let knu = 0;
    let kuu = 1;
    let trace = 0;
    for (let c = 4 * this.problem.clockCount - 4; c >= 0; c -= 4) {
      if (clocks[c + 3] === 0) continue;
      const me = clocks[c];
      const mn = clocks[c + 1];
      const mu = clocks[c + 2];
      kee += me * me;
      ken += me * mn;
      keu += me * mu;
      knn += mn * mn;
      knu += mn * mu;
      kuu += mu * mu;
      trace += 1 / clocks[c + 3];
    }
    this.kee = kee;
    this.ken = ken;
    this.keu = keu;
    this.knn = knn;
    this.knu = knu;
    this.kuu = kuu;
    trace += this.pee * kee + this.pnn * knn + this.puu * kuu;
    this.trace = trace + 2 * (this.pen * ken + this.peu * keu + this.pnu * knu);
  }

  /**
   * Fills `gain` and `leverage` for the first `count` of `satellites`. With d = u − m, Bh has the position part
   * v = Pd, and −mᵀv for each clock, plus 1/n for the satellite's own.
   */
  score(satellites: Uint8Array, count: number): void {
    const { clocks, gain, leverage, pee, pen, peu, pnn, pnu, puu, kee, knn, kuu } = this;
    const { directions, clockOf } = this.problem;
    const ken = 2 * this.ken;
    const keu = 2 * this.keu;
    const knu = 2 * this.knu;
    let clock = 0;
    let me = clocks[0];
    let mn = clocks[1];
    let mu = clocks[2];
    let own = 1 / clocks[3];
    for (let k = 0; k < count; k++) {
      const i = satellites[k];
      if (clockOf[i] !== clock) {
        clock = clockOf[i];
        me = clocks[4 * clock];
        mn = clocks[4 * clock + 1];
        mu = clocks[4 * clock + 2];
        own = 1 / clocks[4 * clock + 3];
      }
      const de = directions[3 * i] - me;
      const dn = directions[3 * i + 1] - mn;
      const du = directions[3 * i + 2] - mu;
      const ve = pee * de + pen * dn + peu * du;
      const vn = pen * de + pnn * dn + pnu * du;
      const vu = peu * de + pnu * dn + puu * du;
      const vKv = ve * (kee * ve + ken * vn + keu * vu) + vn * (knn * vn + knu * vu) + kuu * vu * vu;
      gain[i] = vKv + own * (own - 2 * (me * ve + mn * vn + mu * vu));
      leverage[i] = own + de * ve + dn * vn + du * vu;
    }
  }

  /**
   * The weight t whose move from satellite j to satellite i lowers the trace most; both must have been scored.
   * By Woodbury's identity the trace falls by (at + bt²) / (1 + ct − et²), which peaks where a + 2bt + (bc + ae)t² = 0.
   */
  bestTransfer(i: number, j: number): number {
    const { clocks, gain, leverage } = this;
    const { directions, clockOf } = this.problem;
    const ci = 4 * clockOf[i];
    const cj = 4 * clockOf[j];
    const ie = directions[3 * i] - clocks[ci];
    const iN = directions[3 * i + 1] - clocks[ci + 1];
    const iu = directions[3 * i + 2] - clocks[ci + 2];
    const je = directions[3 * j] - clocks[cj];
    const jn = directions[3 * j + 1] - clocks[cj + 1];
    const ju = directions[3 * j + 2] - clocks[cj + 2];
    const ve = this.pee * ie + this.pen * iN + this.peu * iu;
    const vn = this.pen * ie + this.pnn * iN + this.pnu * iu;
    const vu = this.peu * ie + this.pnu * iN + this.puu * iu;
    const we = this.pee * je + this.pen * jn + this.peu * ju;
    const wn = this.pen * je + this.pnn * jn + this.pnu * ju;
    const wu = this.peu * je + this.pnu * jn + this.puu * ju;
    const shared = ci === cj ? 1 / clocks[ci + 3] : 0;
    const crossLeverage = shared + je * ve + jn * vn + ju * vu;
    const crossGain =
      we * (this.kee * ve + this.ken * vn + this.keu * vu) +
      wn * (this.ken * ve + this.knn * vn + this.knu * vu) +
      wu * (this.keu * ve + this.knu * vn + this.kuu * vu) -
      (clocks[ci] * we + clocks[ci + 1] * wn + clocks[ci + 2] * wu) / clocks[ci + 3] -
      (clocks[cj] * ve + clocks[cj + 1] * vn + clocks[cj + 2] * vu) / clocks[cj + 3] +
      shared * shared;
    const a = gain[i] - gain[j];
    const b = 2 * crossLeverage * crossGain - leverage[j] * gain[i] - leverage[i] * gain[j];
    const c = leverage[i] - leverage[j];
    const e = leverage[i] * leverage[j] - crossLeverage * crossLeverage;
    return a / (Math.sqrt(Math.max(0, b * b - a * (b * c + a * e))) - b);
  }

  /** The variance of one clock term: what the trace loses when the clock's last satellite leaves with its column. */
  clockVariance(clock: number): number {
    const me = this.clocks[4 * clock];
    const mn = this.clocks[4 * clock + 1];
    const mu = this.clocks[4 * clock + 2];
    const squares = this.pee * me * me + this.pnn * mn * mn + this.puu * mu * mu;
    return (
      1 / this.clocks[4 * clock + 3] + squares + 2 * (this.pen * me * mn + this.peu * me * mu + this.pnu * mn * mu)
    );
  }

  /** P = S⁻¹ = L⁻ᵀD⁻¹L⁻¹, from S = LDLᵀ. */
  private invertScatter(): void {
    const { see, sen, seu, snn, snu, suu } = this;
    const re = 1 / Math.max(see, LEAST_PIVOT);
    const lne = sen * re;
    const lue = seu * re;
    const dn = snn - lne * sen;
    const rn = 1 / Math.max(dn, LEAST_PIVOT);
    const rest = snu - lne * seu;
    const lun = rest * rn;
    const du = suu - lue * seu - lun * rest;
    const ru = 1 / Math.max(du, LEAST_PIVOT);
    const corner = lne * lun - lue;
    this.pee = re + lne * lne * rn + corner * corner * ru;
    this.pen = -lne * rn - corner * lun * ru;
    this.peu = corner * ru;
    this.pnn = rn + lun * lun * ru;
    this.pnu = -lun * ru;
    this.puu = ru;
  }
}
