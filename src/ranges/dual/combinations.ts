// The linear combinations of a satellite's code and phase on two frequencies, all in metres.

import { LIGHT_SPEED_M_PER_S, MILLISECOND_M } from '../../../parsers/gnss/constants.js';
import { SATELLITE_ID_COUNT, systemOf } from '../../../parsers/gnss/satellites.js';
import { NO_SIGNAL } from '../../../parsers/gnss/signals.js';
import { HALF_CYCLE, LOST_LOCK } from '../../../parsers/rinex/observation/pairs.js';
import type { ObservationBlock } from '../../observations/table.js';
import { nominalCarrierHz } from '../../orbits/broadcast/signals.js';

/** No ionosphere and no receiver delays one code so much more than the other: one of them has lost a code period. */
const FURTHEST_APART_M: number = MILLISECOND_M / 10;
/** Each GLONASS channel raises both carriers by this share: 562.5 kHz of 1602 MHz, and 437.5 kHz of 1246 MHz. */
const CHANNEL_STEP: number = 1 / 2848;

/** A GLONASS satellite's frequency number at a time; undefined if no file tells. */
export type GlonassChannels = (satellite: number, gpsSeconds: number) => number | undefined;

/** Holds one row's combinations at a time. */
export class Combinations {
  /** The ionosphere-free phase: the range to millimetres, but for a constant that changes at each cycle slip. */
  phaseM: number = 0;
  /** The ionosphere-free code less `phaseM`: that constant, and the code's noise about three times over. */
  codeLessPhaseM: number = 0;
  /** The first phase less the second, in which only the ionosphere moves. */
  geometryFreeM: number = 0;
  /** Melbourne and Wübbena's narrow-lane code less wide-lane phase, in which nothing moves but noise. */
  wideLaneM: number = 0;
  /** Equal for two rows of a satellite only if their signals, carriers and half-cycle flags are. */
  tracking: number = 0;
  hasLostLock: boolean = false;
  /** GLONASS satellites that had both frequencies, but no known channel. */
  readonly ofUnknownChannel: Set<number> = new Set();
  private readonly channels: GlonassChannels;
  /** By satellite: the codes and the channel that `firstHz` and `secondHz` are those of. */
  private readonly tuned: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly channel: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly firstHz: Float64Array = new Float64Array(SATELLITE_ID_COUNT);
  private readonly secondHz: Float64Array = new Float64Array(SATELLITE_ID_COUNT);

  constructor(channels: GlonassChannels) {
    this.channels = channels;
  }

  /** False if the row lacks a code, a phase or a known carrier on either frequency. */
  take({ pairs, satellites }: ObservationBlock, row: number, gpsSeconds: number): boolean {
    if (!pairs) return false;
    const first = pairs[0];
    const second = pairs[1];
    if (first.codeSignal[row] === NO_SIGNAL || second.codeSignal[row] === NO_SIGNAL) return false;
    const firstCodeM = first.codeM[row];
    const apartM = second.codeM[row] - firstCodeM;
    if (Math.abs(apartM) > FURTHEST_APART_M) return false;
    const satellite = satellites[row];
    const channel = systemOf(satellite) === 'R' ? this.channels(satellite, gpsSeconds) : 0;
    if (channel === undefined) {
      this.ofUnknownChannel.add(satellite);
      return false;
    }
    const codes = (first.codeSignal[row] << 8) | second.codeSignal[row];
    if (codes !== this.tuned[satellite] || channel !== this.channel[satellite]) {
      this.tuned[satellite] = codes;
      this.channel[satellite] = channel;
      const scale = 1 + channel * CHANNEL_STEP;
      this.firstHz[satellite] = scale * nominalCarrierHz(satellite, first.codeSignal[row]);
      this.secondHz[satellite] = scale * nominalCarrierHz(satellite, second.codeSignal[row]);
    }
    const f1 = this.firstHz[satellite];
    const f2 = this.secondHz[satellite];
    const firstPhaseM = (LIGHT_SPEED_M_PER_S / f1) * first.phaseCycles[row];
    const geometryFreeM = firstPhaseM - (LIGHT_SPEED_M_PER_S / f2) * second.phaseCycles[row];
    const share = secondShare(f1, f2);
    this.geometryFreeM = geometryFreeM;
    this.phaseM = firstPhaseM + share * geometryFreeM;
    this.codeLessPhaseM = firstCodeM - share * apartM - this.phaseM;
    this.wideLaneM = firstCodeM - firstPhaseM + (f2 / (f1 + f2)) * apartM - (f2 / (f1 - f2)) * geometryFreeM;
    const phases = (first.phaseSignal[row] << 8) | second.phaseSignal[row];
    const halves = (first.lock[row] & HALF_CYCLE) | ((second.lock[row] & HALF_CYCLE) >> 1);
    this.tracking = ((channel * 4 + halves) * 0x10000 + phases) * 0x10000 + codes;
    this.hasLostLock = ((first.lock[row] | second.lock[row]) & LOST_LOCK) !== 0;
    return true;
  }
}

/** The ionosphere-free combination of two quantities is the first, plus this share of the first less the second. */
export function secondShare(firstHz: number, secondHz: number): number {
  return (secondHz * secondHz) / (firstHz * firstHz - secondHz * secondHz);
}
