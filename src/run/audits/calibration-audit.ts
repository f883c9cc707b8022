// What the calibration shows of faults that touch all the ranges.

import { describeSpan, formatGpsTime } from '../../../parsers/gnss/time.js';
import type { Warnings } from '../../../parsers/warnings.js';
import type { Calibration } from '../../calibration/calibration.js';
import { findTimeTagError, lacksAtmosphere } from '../../calibration/signatures.js';
import { testStatic } from '../../calibration/static-test.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { ReceiverFixes } from '../../truth/truth.js';

/** The fastest that a satellite in a medium orbit nears or leaves a receiver on the ground. */
const RANGE_RATE_M_PER_S = 800;

/** Returns the fixes to hold a truth against: without a fault of the times, which would pass for motion. */
export function auditCalibration(
  calibration: Calibration,
  epochs: readonly StoredEpoch[],
  warnings: Warnings,
): ReceiverFixes {
  const { sampleFixes, sampleSolver, atmosphere } = calibration;
  if (atmosphere && lacksAtmosphere(sampleFixes)) {
    const message =
      "The ranges seem to have crossed no atmosphere, as a simulator's may not, so the corrections for it put the fixes metres off.";
    warnings.note('no-atmosphere', `${message} Give --atmosphere none.`);
  }
  const error = findTimeTagError(sampleFixes);
  if (!error) return calibration;
  const { lateS, span } = error;
  const isAffected = ({ gpsSeconds }: StoredEpoch): boolean =>
    !span || (gpsSeconds >= span[0] && gpsSeconds <= span[1]);
  const affected = epochs.filter(isAffected);
  const size = `${Number(Math.abs(lateS).toPrecision(Math.abs(lateS) < 0.01 ? 1 : 2))} s ${lateS > 0 ? 'late' : 'early'}`;
  const effect = `which puts ranges up to ${Number((Math.abs(lateS) * RANGE_RATE_M_PER_S).toPrecision(1))} m off, and every error includes that`;
  const message = `The epochs' times are about ${size}${span ? ` from ${describeSpan(...span)}` : ''}, ${effect}. Correct the times, or convert the receiver's log again without rounding them.`;
  warnings.add('time-tags-shifted', message, formatGpsTime((affected[0] ?? epochs[0]).gpsSeconds), affected.length);
  const retimed = sampleSolver.fixAll(
    sampleFixes.map(({ epoch }) => (isAffected(epoch) ? { ...epoch, gpsSeconds: epoch.gpsSeconds - lateS } : epoch)),
  );
  return { sampleSolver, sampleFixes: retimed, staticTest: testStatic(retimed) };
}
