// Some receivers reset their clock in the code and not in the phase, or the other way round, and phones let the two
// drift apart. Either moves code less phase alike for all satellites, and is no cycle slip.

import { MILLISECOND_M } from '../../../parsers/gnss/constants.js';
import { SATELLITE_ID_COUNT } from '../../../parsers/gnss/satellites.js';
import { LIMITS } from '../../../parsers/limits.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { Combinations } from './combinations.js';

/** Multipath moves one satellite's code this much, but not those of most satellites the same way. */
const LEAST_JUMP_M = 2;
/** With fewer satellites, a jump cannot be told from their own slips. */
const FEWEST_WITNESSES = 3;
/** A satellite that moves by this much more than the clock has slipped, and its mean starts afresh. */
const SLIP_M = 10;

/** For each epoch, how far the code's clock has moved from the phase's since the first. */
export function findClockJumps(epochs: readonly StoredEpoch[], combinations: Combinations): Float64Array {
  const aheadM = new Float64Array(epochs.length);
  // By satellite: the mean of its wide-lane combination, free of the jumps so far, and what it is the mean of.
  const meanM = new Float64Array(SATELLITE_ID_COUNT);
  const samples = new Uint32Array(SATELLITE_ID_COUNT);
  const tracking = new Float64Array(SATELLITE_ID_COUNT);
  const lastIndex = new Int32Array(SATELLITE_ID_COUNT).fill(-2);
  const witnesses = new Uint16Array(LIMITS.satellitesPerEpoch);
  const stepsM = new Float64Array(LIMITS.satellitesPerEpoch);
  let sumM = 0;
  for (let index = 0; index < epochs.length; index++) {
    const { block, start, end, gpsSeconds } = epochs[index];
    const newcomers: number[] = [];
    let count = 0;
    let lead = 0;
    for (let row = start; row < end; row++) {
      if (!combinations.take(block, row, gpsSeconds)) continue;
      const satellite = block.satellites[row];
      const valueM = combinations.wideLaneM - sumM;
      const goesOn = lastIndex[satellite] === index - 1 && tracking[satellite] === combinations.tracking;
      lastIndex[satellite] = index;
      tracking[satellite] = combinations.tracking;
      if (goesOn && !combinations.hasLostLock) {
        const stepM = valueM - meanM[satellite];
        if (Math.abs(stepM) > LEAST_JUMP_M) lead += Math.sign(stepM);
        witnesses[count] = satellite;
        stepsM[count++] = stepM;
      } else {
        meanM[satellite] = valueM;
        samples[satellite] = 1;
        newcomers.push(satellite);
      }
    }
    const jumpM = count >= FEWEST_WITNESSES && 2 * Math.abs(lead) > count ? jumpOf(stepsM.slice(0, count)) : 0;
    for (const satellite of newcomers) meanM[satellite] -= jumpM;
    for (let k = 0; k < count; k++) {
      const satellite = witnesses[k];
      const ownM = stepsM[k] - jumpM;
      samples[satellite] = Math.abs(ownM) > SLIP_M ? 1 : samples[satellite] + 1;
      meanM[satellite] += ownM / samples[satellite];
    }
    sumM += jumpM;
    aheadM[index] = sumM;
  }
  return aheadM;
}

/** Most resets are of whole milliseconds, which are known better than the codes can show them. */
function jumpOf(stepsM: Float64Array): number {
  const middleM = stepsM.sort()[stepsM.length >> 1];
  const wholeM = Math.round(middleM / MILLISECOND_M) * MILLISECOND_M;
  return wholeM !== 0 && Math.abs(middleM - wholeM) < LEAST_JUMP_M ? wholeM : middleM;
}
