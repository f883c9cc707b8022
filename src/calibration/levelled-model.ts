// What is left in a levelled range is mostly its satellite's error. A part of that stays all day: the bias between two
// codes, the antenna's offset under SP3, a receiver's delay of each GLONASS channel. The rest comes and goes.

import { type NoiseModel, sigmaM } from '../../algorithms/core/noise.js';
import { type System, systemIndexOf } from '../../parsers/gnss/satellites.js';
import { NO_SIGNAL } from '../../parsers/gnss/signals.js';
import type { ObservationBlock } from '../observations/table.js';
import type { Orbit } from '../orbits/orbit.js';
import { SYSTEM_BAND_COUNT, secondSignalOf, systemBandOf, systemOfBand } from '../ranges/system-band.js';
import type { SatelliteDelays } from './precise-delays.js';

/** What broadcast orbits, clocks and code biases usually add to an ionosphere-free range. Half its variance stays. */
const SATELLITE_ERROR_M: Readonly<Record<System, number>> = { G: 0.6, R: 3, E: 0.25, C: 1, J: 1, I: 3 };
/** SP3 gives the centre of mass, from which the antenna is about this far. */
const ANTENNA_OFFSET_M = 1;
/** What SP3 leaves that varies: its clocks between samples, and the antenna's offset as the satellite turns. */
const PRECISE_ERROR_M = 0.15;
/** The Earth's tides and the receiver antenna's phase centre move a fix by this much, and show in no residual. */
const UNSEEN_M = 0.1;
/** What one zenith delay misses of the troposphere, before the slant. */
const ZENITH_ERROR_M = 0.1;
/** What Klobuchar's model leaves of the ionosphere. A range of one frequency thus serves only where others are few. */
const ONE_FREQUENCY_M = 5;
/** The sine of 1°, as in the other noise models. */
const LOWEST_SIN = 0.017452406;

/** Ranges of one class, a system's pair of bands with one kind of orbit, are taken to be alike in their errors. */
export const CLASS_COUNT: number = 2 * SYSTEM_BAND_COUNT;
/** The variance components are one for each class, and then these two. */
export const BY_ELEVATION: number = CLASS_COUNT;
export const BY_LEVELLING: number = CLASS_COUNT + 1;

export function classOf(systemBand: number, isPrecise: boolean): number {
  return 2 * systemBand + (isPrecise ? 1 : 0);
}

/** Ranges with one key share a constant. */
export function constantKeyOf(satellite: number, signal: number, secondSignal: number, isPrecise: boolean): number {
  return (((satellite << 16) | (signal << 8) | secondSignal) << 1) | (isPrecise ? 1 : 0);
}

function satelliteOfKey(key: number): number {
  return key >> 17;
}

function halfErrorM2(rangeClass: number): number {
  return SATELLITE_ERROR_M[systemOfBand(rangeClass >> 1)] ** 2 / 2;
}

export type NoiseChoice = NoiseModel | 'fitted';

/** The standard deviation of a row's range. `orbit` is the one that the range is compared with. */
export type RangeNoise = (
  block: ObservationBlock,
  row: number,
  orbit: Orbit | undefined,
  sinElevation: number,
) => number;

export function modelledSigmaM(model: NoiseModel, block: ObservationBlock, row: number, sinElevation: number): number {
  const cn0DbHz = block.isCn0Coarse[row] === 1 ? Number.NaN : block.cn0DbHz[row];
  return sigmaM(model, systemIndexOf(block.satellites[row]), sinElevation, cn0DbHz);
}

export interface SatelliteConstant {
  readonly lengthM: number;
  /** What is still unknown of it. */
  readonly varianceM2: number;
}

export interface LevelledParameters {
  readonly constants: ReadonlyMap<number, SatelliteConstant>;
  /** By class, the variance among its satellites' constants. */
  readonly spreadsM2: Float64Array;
  readonly components: Float64Array;
}

/** What is expected before any residual is seen. */
export const USUAL: LevelledParameters = {
  constants: new Map(),
  spreadsM2: Float64Array.from({ length: CLASS_COUNT }, (_, at) => halfErrorM2(at) + (at & 1) * ANTENNA_OFFSET_M ** 2),
  components: Float64Array.from([
    ...Array.from({ length: CLASS_COUNT }, (_, at) => (at & 1 ? PRECISE_ERROR_M ** 2 : halfErrorM2(at))),
    ZENITH_ERROR_M ** 2,
    1,
  ]),
};

/** The variance of the part that comes and goes. `slant` is 1 / sin² of the elevation. */
export function varyingM2(components: Float64Array, rangeClass: number, slant: number, levellingM2: number): number {
  const byArc = components[BY_LEVELLING] * levellingM2;
  return UNSEEN_M ** 2 + components[rangeClass] + components[BY_ELEVATION] * slant + byArc;
}

/** The constants and the noise of a run's levelled ranges, and the noise of the ranges that have one frequency. */
export class LevelledModel {
  private readonly parameters: LevelledParameters;
  private readonly ofOneFrequency: SatelliteDelays | undefined;

  constructor(parameters: LevelledParameters = USUAL, ofOneFrequency?: SatelliteDelays) {
    this.ofOneFrequency = ofOneFrequency;
    this.parameters = parameters;
  }

  delayM(orbit: Orbit, satellite: number, signal: number, secondSignal: number): number {
    if (secondSignal === NO_SIGNAL) return this.ofOneFrequency?.delayM(orbit, satellite, signal) ?? 0;
    const key = constantKeyOf(satellite, signal, secondSignal, orbit.kind === 'precise');
    return this.parameters.constants.get(key)?.lengthM ?? 0;
  }

  /** By satellite, the constants that are longer than a length, or shorter than its negative. */
  constantsBeyond(limitM: number): Map<number, number> {
    const large = [...this.parameters.constants].filter(([, { lengthM }]) => Math.abs(lengthM) > limitM);
    return new Map(large.map(([key, { lengthM }]) => [satelliteOfKey(key), lengthM]));
  }

  /** A model that is asked for stands in for the fitted one. */
  noise(choice: NoiseChoice): RangeNoise {
    const model = choice === 'fitted' ? 'standard' : choice;
    return (block, row, orbit, sinElevation) => {
      const isLevelled = secondSignalOf(block, row) !== NO_SIGNAL;
      if (isLevelled && choice === 'fitted') return this.fittedSigmaM(block, row, orbit, sinElevation);
      const givenM = modelledSigmaM(model, block, row, sinElevation);
      return isLevelled ? givenM : Math.sqrt(givenM * givenM + ONE_FREQUENCY_M ** 2);
    };
  }

  private fittedSigmaM(block: ObservationBlock, row: number, orbit: Orbit | undefined, sinElevation: number): number {
    const { constants, spreadsM2, components } = this.parameters;
    const satellite = block.satellites[row];
    const secondSignal = secondSignalOf(block, row);
    const isPrecise = orbit?.kind === 'precise';
    const rangeClass = classOf(systemBandOf(satellite, block.signal[row], secondSignal), isPrecise);
    const constant = constants.get(constantKeyOf(satellite, block.signal[row], secondSignal, isPrecise));
    const sin = Math.max(sinElevation, LOWEST_SIN);
    const ownM2 = varyingM2(components, rangeClass, 1 / (sin * sin), block.levelling?.varianceM2[row] ?? 0);
    return Math.sqrt(ownM2 + (constant?.varianceM2 ?? spreadsM2[rangeClass]));
  }
}
