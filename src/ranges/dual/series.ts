// Ionosphere-free ranges, levelled: the carrier phase gives a range its shape, and the code's mean over the arc its
// level. This is the only stage that looks across epochs. It sees all of them, so no time window changes a range.

import { SATELLITE_ID_COUNT } from '../../../parsers/gnss/satellites.js';
import type { Trajectory } from '../../base/trajectory.js';
import { usualSpacingS } from '../../observations/sequence.js';
import type { LevelledBlock, ObservationBlock, StoredEpoch } from '../../observations/table.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import { findSlips, Pass } from './arcs.js';
import { findClockJumps } from './clock-jumps.js';
import { Combinations, type GlonassChannels } from './combinations.js';

export interface SeriesSetting {
  readonly catalogue: OrbitCatalogue;
  readonly track: Trajectory;
  readonly channels: GlonassChannels;
}

export interface RangeSeries {
  /** The given epochs, with a levelled range in each row that has one. Other rows keep their one frequency. */
  readonly epochs: readonly StoredEpoch[];
  /** By satellite: how many rows have a range, how many of those a levelled one, and how many one from a long arc. */
  readonly rangeCounts: Uint32Array;
  readonly levelledCounts: Uint32Array;
  readonly longArcCounts: Uint32Array;
  /** GLONASS satellites that stay on one frequency, as no file gives their channel. */
  readonly ofUnknownChannel: readonly number[];
  /** Satellites whose code and phase mostly part too far to be levelled. */
  readonly divergent: readonly number[];
}

/** Multipath at a fixed antenna lasts about this long, so an arc holds one independent code in each such span. */
const MULTIPATH_S = 120;
/** The usual noise of an ionosphere-free code from the zenith: three times that of one frequency. */
const ZENITH_CODE_M = 0.7;
/** An arc this long has averaged out more noise than the ionosphere-free combination adds. */
const LONG_ARC_S = 300;
/** A satellite's elevation changes by at most 3° in this time, and steadily. */
const ELEVATION_STEP_S = 300;
/** The sine of 3°. Lower codes count as that high, so that every arc has a weight. */
const LOWEST_SIN = 0.05;
/** A code that scatters this much about its phase is not of the same carrier, as under a wrong GLONASS channel. */
const DIVERGENT_M = 10;
const DIVERGENT_SHARE = 0.5;

function levelledCopy(block: ObservationBlock): LevelledBlock {
  const rows = block.satellites.length;
  return {
    ...block,
    pseudorangeM: block.pseudorangeM.slice(),
    signal: block.signal.slice(),
    pairs: undefined,
    levelling: { secondSignal: new Uint8Array(rows), varianceM2: new Float32Array(rows) },
  };
}

class Leveller {
  readonly series: RangeSeries & { readonly divergent: number[] };
  private readonly observed: readonly StoredEpoch[];
  private readonly blocks: readonly LevelledBlock[];
  private readonly setting: SeriesSetting;
  private readonly combinations: Combinations;
  private readonly jumpsM: Float64Array;
  private readonly spacingS: number;
  private readonly longArcS: number;
  /** By epoch, its first row that has not been gathered. Rows are in ascending id, and so are the passes. */
  private readonly nextRow: Uint32Array;
  private readonly pass: Pass;
  /** These go by the pass's rows. */
  private readonly index: Uint32Array;
  private readonly phaseM: Float64Array;
  private readonly codeLessPhaseM: Float64Array;
  private readonly state: Float64Array = new Float64Array(6);
  private readonly direction: Float64Array = new Float64Array(3);

  constructor(observed: readonly StoredEpoch[], setting: SeriesSetting) {
    const copies = new Map([...new Set(observed.map(({ block }) => block))].map((own) => [own, levelledCopy(own)]));
    const timesS = observed.map(({ gpsSeconds }) => gpsSeconds);
    this.observed = observed;
    this.blocks = observed.flatMap(({ block }) => copies.get(block) ?? []);
    this.setting = setting;
    this.combinations = new Combinations(setting.channels);
    this.jumpsM = findClockJumps(observed, this.combinations);
    this.spacingS = usualSpacingS(timesS);
    this.longArcS = Math.min(LONG_ARC_S, (timesS[timesS.length - 1] - timesS[0]) / 2);
    this.nextRow = Uint32Array.from(observed, ({ start }) => start);
    this.pass = new Pass(observed.length);
    this.index = new Uint32Array(observed.length);
    this.phaseM = new Float64Array(observed.length);
    this.codeLessPhaseM = new Float64Array(observed.length);
    this.series = {
      epochs: observed.map((epoch, i) => ({ ...epoch, block: this.blocks[i] })),
      rangeCounts: new Uint32Array(SATELLITE_ID_COUNT),
      levelledCounts: new Uint32Array(SATELLITE_ID_COUNT),
      longArcCounts: new Uint32Array(SATELLITE_ID_COUNT),
      ofUnknownChannel: [...this.combinations.ofUnknownChannel],
      divergent: [],
    };
  }

  /** Satellites must come in ascending id, and none that is observed may be left out. */
  level(satellite: number): void {
    this.gather(satellite);
    findSlips(this.pass);
    this.pass.forEachArc((from, to) => this.levelArc(satellite, from, to));
    const lost = this.pass.count - this.series.levelledCounts[satellite];
    if (lost > DIVERGENT_SHARE * this.pass.count) this.series.divergent.push(satellite);
  }

  private gather(satellite: number): void {
    const { observed, nextRow, combinations, jumpsM, pass } = this;
    // An epoch or two that are missing end no arc by themselves: the phases show whether lock was kept.
    const longestGapS = Math.max(MULTIPATH_S, 1.5 * this.spacingS);
    let tracking = Number.NaN;
    let count = 0;
    for (let index = 0; index < observed.length; index++) {
      const { block, end, gpsSeconds } = observed[index];
      const row = nextRow[index];
      if (row === end || block.satellites[row] !== satellite) continue;
      nextRow[index]++;
      if (block.pseudorangeM[row]) this.series.rangeCounts[satellite]++;
      if (!combinations.take(block, row, gpsSeconds)) continue;
      const goesOn = combinations.tracking === tracking && gpsSeconds - pass.timeS[count - 1] <= longestGapS;
      tracking = combinations.tracking;
      pass.isFirst[count] = goesOn && !combinations.hasLostLock ? 0 : 1;
      pass.timeS[count] = gpsSeconds;
      pass.geometryFreeM[count] = combinations.geometryFreeM;
      pass.wideLaneM[count] = combinations.wideLaneM - jumpsM[index];
      // The ranges follow the code's clock, which tells when the signals were sent.
      this.phaseM[count] = combinations.phaseM + jumpsM[index];
      this.codeLessPhaseM[count] = combinations.codeLessPhaseM - jumpsM[index];
      this.index[count++] = index;
    }
    pass.count = count;
  }

  private sinElevation(satellite: number, gpsSeconds: number): number {
    const orbit = this.setting.catalogue.orbitAt(satellite, gpsSeconds);
    if (!orbit) return LOWEST_SIN;
    orbit.stateAt(gpsSeconds, this.state);
    this.setting.track.frameAt(gpsSeconds).lookAt(this.state, this.direction);
    return Math.max(LOWEST_SIN, this.direction[2]);
  }

  /** A code's noise grows as 1 / sin(elevation), so that its weight is the square of the sine. */
  private levelArc(satellite: number, from: number, to: number): void {
    const { timeS, isOutlier, wideLaneM } = this.pass;
    const { codeLessPhaseM, series } = this;
    let [weights, sumM, squares, wideSumM, wideSquares] = [0, 0, 0, 0, 0];
    let [knotS, knotSin] = [timeS[from], this.sinElevation(satellite, timeS[from])];
    let slope = 0;
    for (let i = from; i < to; i++) {
      if (timeS[i] > knotS) {
        const nextS = Math.min(timeS[i] + ELEVATION_STEP_S, timeS[to - 1]);
        const nextSin = this.sinElevation(satellite, nextS);
        slope = (nextSin - knotSin) / (nextS - knotS);
        [knotS, knotSin] = [nextS, nextSin];
      }
      if (isOutlier[i] === 1) continue;
      const weight = (knotSin + slope * (timeS[i] - knotS)) ** 2;
      const codeM = codeLessPhaseM[i] - codeLessPhaseM[from];
      const wideM = wideLaneM[i] - wideLaneM[from];
      weights += weight;
      sumM += weight * codeM;
      squares += weight * codeM * codeM;
      wideSumM += weight * wideM;
      wideSquares += weight * wideM * wideM;
    }
    if (weights === 0 || wideSquares / weights - (wideSumM / weights) ** 2 > DIVERGENT_M ** 2) return;
    const levelM = codeLessPhaseM[from] + sumM / weights;
    const lengthS = timeS[to - 1] - timeS[from];
    const independent = Math.min(to - from, 1 + lengthS / MULTIPATH_S);
    const scatterM2 = (squares - (sumM * sumM) / weights) / Math.max(1, to - from - 1);
    // What the arc shows of its code's noise is joined to what is usual, which counts as two codes.
    const zenithM2 = ((independent - 1) * scatterM2 + 2 * ZENITH_CODE_M ** 2) / (independent + 1);
    const varianceM2 = zenithM2 / ((weights / (to - from)) * independent);
    for (let i = from; i < to; i++) {
      const index = this.index[i];
      const row = this.nextRow[index] - 1;
      const { pairs } = this.observed[index].block;
      const { pseudorangeM, signal, levelling } = this.blocks[index];
      if (!pairs) continue;
      pseudorangeM[row] = this.phaseM[i] + levelM;
      signal[row] = pairs[0].codeSignal[row];
      levelling.secondSignal[row] = pairs[1].codeSignal[row];
      levelling.varianceM2[row] = varianceM2;
    }
    series.levelledCounts[satellite] += to - from;
    if (lengthS >= this.longArcS) series.longArcCounts[satellite] += to - from;
  }
}

/** `observed` is in time order, and its blocks hold pairs. */
export function levelRanges(observed: readonly StoredEpoch[], setting: SeriesSetting): RangeSeries {
  const isObserved = new Uint8Array(SATELLITE_ID_COUNT);
  for (const { block, start, end } of observed) {
    for (let row = start; row < end; row++) isObserved[block.satellites[row]] = 1;
  }
  const leveller = new Leveller(observed, setting);
  for (let satellite = 0; satellite < SATELLITE_ID_COUNT; satellite++) {
    if (isObserved[satellite] === 1) leveller.level(satellite);
  }
  return leveller.series;
}
