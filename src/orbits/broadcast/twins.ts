// Twins are records of one satellite for one time. Merged files hold many.

import { satelliteName } from '../../../parsers/gnss/satellites.js';
import type { Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { Warnings } from '../../../parsers/warnings.js';
import type { RecordOrbit } from './record-orbit.js';

const ELEMENTS = ['m0Rad', 'sqrtASqrtM', 'eccentricity', 'omegaRad', 'omega0Rad', 'i0Rad'] as const;

function firstElement(record: Ephemeris): number {
  return record.model === 'kepler' ? record.m0Rad : record.positionM[0];
}

/** Of twins, the lowest stands. Merged files hold GLONASS copies that are unhealthy by the main field alone, wrongly. */
function healthRank(record: Ephemeris): number {
  if (record.model === 'kepler') return Number(record.isHealthy);
  return record.isFlaggedUnhealthy ? 0 : record.isHealthy ? 1 : 2;
}

function sumOfDelaysS({ delaysS }: Ephemeris): number {
  return Object.values(delaysS).reduce((sum, delayS) => sum + Math.abs(delayS), 0);
}

/** By time; for one time, I/NAV before F/NAV, then by health, then the more complete. The files' order never matters. */
export function byTimeAndPreference(a: Ephemeris, b: Ephemeris): number {
  return (
    a.toeGpsSeconds - b.toeGpsSeconds ||
    Number(a.message === 'FNAV') - Number(b.message === 'FNAV') ||
    healthRank(a) - healthRank(b) ||
    firstElement(a) - firstElement(b) ||
    Number(Number.isNaN(a.clockBiasS)) - Number(Number.isNaN(b.clockBiasS)) ||
    a.clockBiasS - b.clockBiasS ||
    sumOfDelaysS(b) - sumOfDelaysS(a)
  );
}

/** Whether two records give one orbit for one time, whatever their clocks and flags. */
export function isSameOrbit(a: Ephemeris, b: Ephemeris): boolean {
  if (a.toeGpsSeconds !== b.toeGpsSeconds) return false;
  if (a.model === 'glonass' && b.model === 'glonass') {
    return a.positionM.every((m, i) => m === b.positionM[i] && a.velocityMPerS[i] === b.velocityMPerS[i]);
  }
  return a.model === 'kepler' && b.model === 'kepler' && ELEMENTS.every((name) => a[name] === b[name]);
}

/** Warns where a healthy GLONASS record has an unhealthy twin. `orbits` are one satellite's, in order of preference. */
export function reportHealthTwins(orbits: readonly RecordOrbit[], warnings: Warnings): void {
  let standing: Ephemeris | undefined;
  for (const { record } of orbits) {
    if (record.model !== 'glonass') return;
    if (record.toeGpsSeconds !== standing?.toeGpsSeconds) standing = record;
    if (record.isHealthy === standing.isHealthy) continue;
    const verdict = standing.isHealthy
      ? 'No finer flag says unhealthy, so the healthy copy is used'
      : 'The finer flags say unhealthy, so the satellite is not used then';
    const message = `Copies of a record of ${satelliteName(record.satellite)} disagree on its health. ${verdict}.`;
    warnings.addFor(record.satellite, 'conflicting-health', message, record.place);
  }
}
