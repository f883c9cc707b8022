import type { ObservationBlock } from '../observations/table.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import type { RangeOrbit } from '../orbits/orbit.js';
import { isPseudorange } from './model.js';

/** The orbit that a row's pseudorange can be compared with, if it has a pseudorange and there is such an orbit. */
export function orbitForRange(
  block: ObservationBlock,
  row: number,
  catalogue: OrbitCatalogue,
  gpsSeconds: number,
): RangeOrbit | undefined {
  if (!isPseudorange(block.pseudorangeM[row])) return undefined;
  const orbit = catalogue.rangeOrbitAt(block.satellites[row], gpsSeconds);
  return orbit !== undefined && orbit.carrierHz(block.signal[row]) > 0 ? orbit : undefined;
}

/** Whether a fix could use the row's pseudorange. */
export function hasUsableRange(
  block: ObservationBlock,
  row: number,
  catalogue: OrbitCatalogue,
  gpsSeconds: number,
): boolean {
  return orbitForRange(block, row, catalogue, gpsSeconds) !== undefined;
}
