import type { ObservationBlock } from '../observations/table.js';
import type { RangeOrbit } from '../orbits/orbit.js';
import type { Ranges } from './ranges.js';
import { secondSignalOf, systemBandOf } from './system-band.js';

/** What is known to lengthen ranges, beyond what their orbits say. */
export interface RangeBiases {
  /** The receiver's inter-system biases, by system and band. */
  readonly biasByBandM: Float64Array;
  /** What each satellite adds. */
  readonly delays: { delayM(orbit: RangeOrbit, satellite: number, signal: number, secondSignal: number): number };
}

/** The one way from a row of observations to a corrected range. `ambiguityM` is the whole milliseconds that it is too long by. */
export function addRow(
  ranges: Ranges,
  slot: number,
  orbit: RangeOrbit,
  block: ObservationBlock,
  row: number,
  { biasByBandM, delays }: RangeBiases,
  ambiguityM: number = 0,
): void {
  const satellite = block.satellites[row];
  const signal = block.signal[row];
  const secondSignal = secondSignalOf(block, row);
  const biasM =
    biasByBandM[systemBandOf(satellite, signal, secondSignal)] + delays.delayM(orbit, satellite, signal, secondSignal);
  ranges.add(slot, orbit, block.pseudorangeM[row] - ambiguityM, signal, biasM, secondSignal);
}
