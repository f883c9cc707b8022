// How each orbit record fares against the pseudoranges of a run.

import { EARTH_ROTATION_RAD_PER_S } from '../../../parsers/gnss/constants.js';
import { systemOf } from '../../../parsers/gnss/satellites.js';
import { BEIDOU_LAG_S, utcToGpsSeconds } from '../../../parsers/gnss/time.js';
import type { EcefM } from '../../base/geodesy.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import type { RangeOrbit } from '../../orbits/orbit.js';
import { RINEX_REGISTER } from '../../orbits/register.js';
import { foldedM } from '../../ranges/millisecond-ambiguity.js';
import { agrees, hasMajority, type Vote, votesAt } from '../coarse/agreement.js';
import { consensusOf, fitNowhere } from '../coarse/consensus.js';
import { type CoarseRange, rangeBy, rangesOf, residualM } from '../coarse/ranges.js';
import { redundancyOf } from '../coarse/rough-fix.js';

export interface Miss {
  readonly range: CoarseRange;
  readonly receiverM: EcefM;
  /** The least that the range is off by, whole milliseconds apart. */
  readonly foldedM: number;
  readonly sizeM: number;
}

export interface Tally {
  readonly satellite: number;
  readonly orbit: RangeOrbit;
  readonly misses: Miss[];
  checks: number;
  /** Checks that it passed as closely as a sound range does. */
  closeFits: number;
  /** Those of them at which it was young enough for a miss of a few kilometres to show. */
  tellingFits: number;
}

/** As often as the shortest-lived records, Galileo's, change. */
const PROBE_SPACING_S = 590;
const FEWEST_PROBES = 12;
/** After a miss, probes come this much closer until the record has had `SETTLED_CHECKS`. */
const CLOSER_LOOK = 10;
const SETTLED_CHECKS = 6;
const MISS_M = 1000;
/** A smaller miss counts too, down to this, if another time scale explains it. Slow QZSS moves little in 14 s. */
const MISTIMED_M = 300;
const TELLING_SIGMA_M = 1000;
/** After this many probes running with no consensus, they come this much farther apart: a failed search is costly. */
const PATIENCE = 6;

/** Walks through a run, and tallies each record at the epochs where the other ranges agree on a position. */
export class RecordChecks {
  readonly tallies: Map<RangeOrbit, Tally> = new Map();
  /** The probes at which no position fits. */
  readonly contradictions: StoredEpoch[] = [];
  longestContradiction: number = 0;
  agreedCount: number = 0;
  missCount: number = 0;
  private contradictionsRunning: number = 0;
  private failuresRunning: number = 0;
  private lastM: EcefM | undefined = undefined;
  /** A system's clock less that of the first system to lead, once a majority of its ranges has shown it. */
  private readonly systemOffsetsM: Map<number, number> = new Map();
  private readonly loneOffsetsM: Map<number, number> = new Map();
  private wantsCloserLook: boolean = false;

  constructor(epochs: readonly StoredEpoch[], catalogue: OrbitCatalogue, siteM: EcefM | undefined) {
    const spanS = epochs[epochs.length - 1].gpsSeconds - epochs[0].gpsSeconds;
    const spacingS = Math.min(PROBE_SPACING_S, spanS / FEWEST_PROBES);
    let dueS = Number.NEGATIVE_INFINITY;
    for (const epoch of epochs) {
      if (epoch.gpsSeconds < dueS) continue;
      this.wantsCloserLook = false;
      this.probe(epoch, rangesOf(epoch, catalogue), siteM ? [siteM] : epoch.station.positionsEcefM);
      const stretch = this.failuresRunning >= PATIENCE ? PATIENCE : 1;
      dueS = epoch.gpsSeconds + (this.wantsCloserLook ? spacingS / CLOSER_LOOK : spacingS * stretch);
    }
  }

  private probe(epoch: StoredEpoch, ranges: readonly CoarseRange[], statedM: readonly EcefM[]): void {
    if (redundancyOf(ranges) < 1) return;
    const knownM = this.lastM ? [this.lastM, ...statedM] : statedM;
    let votes = knownM.length > 0 ? votesAt(ranges, knownM[0]) : [];
    const isUnanimous = votes.length > 0 && votes.every((vote) => vote.agreeing === vote.ranges.length);
    const fix = isUnanimous ? { positionM: knownM[0], sigmaM: 0 } : consensusOf(ranges, knownM);
    if (!fix) {
      this.failuresRunning++;
      if (!fitNowhere(ranges)) return;
      this.contradictions.push(epoch);
      this.longestContradiction = Math.max(this.longestContradiction, ++this.contradictionsRunning);
      return;
    }
    if (!isUnanimous) votes = votesAt(ranges, fix.positionM);
    this.agreedCount++;
    this.failuresRunning = 0;
    this.contradictionsRunning = 0;
    this.lastM = fix.positionM;
    const leader = votes.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a));
    const clockM = leader.clockM - (this.systemOffsetsM.get(leader.ranges[0].system) ?? 0);
    for (const vote of votes) {
      // The clock that a range is held against is no better than the ranges that set it.
      const doubtM = 3 * (fix.sigmaM + leastSigmaM(hasMajority(vote) ? vote : leader));
      this.judge(vote, fix.positionM, clockM, doubtM);
    }
  }

  private judge(vote: Vote, receiverM: EcefM, clockM: number, doubtM: number): void {
    const { ranges, residualsM } = vote;
    const { system } = ranges[0];
    if (hasMajority(vote)) this.systemOffsetsM.set(system, vote.clockM - clockM);
    // QZSS keeps GPS time, so even its only satellite has a clock to be held against.
    const offsetM =
      this.systemOffsetsM.get(system) ?? this.systemOffsetsM.get(RINEX_REGISTER.clockOf[ranges[0].satellite]);
    for (let i = 0; i < ranges.length; i++) {
      const range = ranges[i];
      const limitM = MISS_M + 4 * range.sigmaM + doubtM;
      let offM = residualsM[i] - clockM - (offsetM ?? 0);
      if (
        offsetM === undefined &&
        ranges.length === 1 &&
        Math.abs(foldedM(offM)) > limitM &&
        !fitsMistimed(range, receiverM, offM)
      ) {
        // A system's only satellite may carry the system's offset, so only a change in it tells.
        if (!this.loneOffsetsM.has(range.satellite)) this.loneOffsetsM.set(range.satellite, offM);
        offM -= this.loneOffsetsM.get(range.satellite) ?? 0;
        if (Math.abs(foldedM(offM)) <= limitM) continue;
      }
      const missM = Math.abs(foldedM(offM));
      const isClose = agrees(range, offM);
      // Near a whole number of milliseconds, but not near enough to rule out chance.
      if (!isClose && missM <= limitM && Math.abs(offM) > limitM) continue;
      const tally = this.tallyOf(range);
      tally.checks++;
      if (isClose) tally.closeFits++;
      if (isClose && range.sigmaM < TELLING_SIGMA_M) tally.tellingFits++;
      if (missM <= limitM && !(missM > MISTIMED_M && fitsMistimed(range, receiverM, offM))) continue;
      this.missCount++;
      tally.misses.push({ range, receiverM, foldedM: missM, sizeM: Math.abs(offM) });
      this.wantsCloserLook ||= tally.checks < SETTLED_CHECKS;
    }
  }

  private tallyOf({ satellite, orbit }: CoarseRange): Tally {
    let tally = this.tallies.get(orbit);
    if (!tally) {
      tally = { satellite, orbit, misses: [], checks: 0, closeFits: 0, tellingFits: 0 };
      this.tallies.set(orbit, tally);
    }
    return tally;
  }
}

/** Where a point of inertial space is on the Earth's axes, some seconds later. */
function turned([x, y, z]: EcefM, seconds: number): EcefM {
  const angleRad = EARTH_ROTATION_RAD_PER_S * seconds;
  return [x * Math.cos(angleRad) + y * Math.sin(angleRad), y * Math.cos(angleRad) - x * Math.sin(angleRad), z];
}

/** Whether a range that is `offM` off would fit, were its record dated in another of the systems' time scales. */
function fitsMistimed(range: CoarseRange, receiverM: EcefM, offM: number): boolean {
  const { orbit, satellite, gpsSeconds, pseudorangeM } = range;
  // Kepler elements are inertial, so a record that is late moves its satellite along the orbit while the Earth stands.
  const isInertial = systemOf(satellite) !== 'R';
  const leapS = utcToGpsSeconds(gpsSeconds) - gpsSeconds;
  return [BEIDOU_LAG_S, -BEIDOU_LAG_S, leapS, -leapS].some((shiftS) => {
    const moved = rangeBy(orbit, satellite, gpsSeconds + shiftS, pseudorangeM);
    const leftM = moved
      ? offM + residualM(moved, turned(receiverM, isInertial ? shiftS : 0)) - residualM(range, receiverM)
      : offM;
    return agrees(range, leftM) && Math.abs(leftM) < Math.abs(offM) / 5;
  });
}

function leastSigmaM({ ranges }: Vote): number {
  return ranges.reduce((leastM, { sigmaM }) => Math.min(leastM, sigmaM), Number.POSITIVE_INFINITY);
}

function weightOf(vote: Vote): number {
  return hasMajority(vote) ? vote.agreeing / leastSigmaM(vote) : 0;
}
