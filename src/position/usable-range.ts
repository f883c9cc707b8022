import type { Block } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import type { RangeOrbit } from '../orbits/orbit.js';

/** Ten seconds of light time. A receiver's clock that is left to run makes ranges far longer than any orbit. */
const LONGEST_RANGE_M = 3e9;

export function isPseudorange(lengthM: number): boolean {
  return lengthM !== 0 && Math.abs(lengthM) < LONGEST_RANGE_M;
}

/** The orbit that a row's pseudorange can be compared with, if it has a pseudorange and there is such an orbit. */
export function orbitForRange(
  block: Block,
  row: number,
  catalogue: OrbitCatalogue,
  gpsSeconds: number,
): RangeOrbit | undefined {
  if (!isPseudorange(block.pseudorangeM[row])) return undefined;
  const orbit = catalogue.rangeOrbitAt(block.satellites[row], gpsSeconds);
  return orbit !== undefined && orbit.carrierHz(block.signal[row]) > 0 ? orbit : undefined;
}

/** Whether a fix could use the row's pseudorange. */
export function hasUsableRange(block: Block, row: number, catalogue: OrbitCatalogue, gpsSeconds: number): boolean {
  return orbitForRange(block, row, catalogue, gpsSeconds) !== undefined;
}
