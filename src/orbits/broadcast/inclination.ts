import { EARTH_ROTATION_RAD_PER_S } from '../../../parsers/gnss/constants.js';
import { SYSTEM_NAMES, satelliteName, systemOf } from '../../../parsers/gnss/satellites.js';
import type { Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { Warnings } from '../../../parsers/warnings.js';

/** Between the medium orbits and the geosynchronous ones. */
const HIGH_AXIS_M = 3.5e7;
/** Medium orbits, and BeiDou's inclined ones, have flown from 49° to 67°. */
const STEEP_DEG: readonly number[] = [45, 70];
/** BeiDou gives a geostationary orbit against a plane tilted by 5°. */
const FLATTEST_BEIDOU_DEG = 12;

function inclinationDeg(record: Ephemeris): number {
  if (record.model === 'kepler') return (Math.acos(Math.cos(record.i0Rad)) * 180) / Math.PI;
  const [x, y, z] = record.positionM;
  const vx = record.velocityMPerS[0] - EARTH_ROTATION_RAD_PER_S * y;
  const vy = record.velocityMPerS[1] + EARTH_ROTATION_RAD_PER_S * x;
  const vz = record.velocityMPerS[2];
  return (Math.atan2(Math.hypot(y * vz - z * vy, z * vx - x * vz), x * vy - y * vx) * 180) / Math.PI;
}

function isSteep(degrees: number): boolean {
  return degrees >= STEEP_DEG[0] && degrees <= STEEP_DEG[1];
}

/** A geosynchronous orbit that is not steep says little: it would look much the same in another unit. */
function judge(record: Ephemeris): 'right' | 'wrong' | 'possible' {
  const degrees = inclinationDeg(record);
  if (isSteep(degrees)) return 'right';
  if (record.model === 'glonass' || record.sqrtASqrtM ** 2 < HIGH_AXIS_M) return 'wrong';
  return degrees <= (systemOf(record.satellite) === 'C' ? FLATTEST_BEIDOU_DEG : STEEP_DEG[1]) ? 'possible' : 'wrong';
}

/** A system's records in one file, which one program wrote in one way. */
function groupOf({ satellite, place }: Ephemeris): string {
  return systemOf(satellite) + place.file;
}

function describeGroup(example: Ephemeris): string {
  const degrees = inclinationDeg(example);
  const unit = isSteep(degrees * Math.PI) ? 'in semicircles' : 'in another unit';
  return (
    `The file's ${SYSTEM_NAMES[systemOf(example.satellite)]} records were all rejected: an orbit inclined ` +
    `${degrees.toFixed(0)}° shows that their angles are ${unit}, not radians, which puts directions tens of degrees ` +
    'off. Add a navigation file from another source, such as the IGS merged file.'
  );
}

/**
 * Drops records whose orbits lean as none of their kind does. Where that is most of a system's records in a file, the
 * writer has the angles' unit wrong, and the rest go too.
 */
export function withoutMisinclined(records: readonly Ephemeris[], warnings: Warnings): readonly Ephemeris[] {
  const verdicts = records.map(judge);
  if (!verdicts.includes('wrong')) return records;
  const groups = new Map<string, { right: number; wrong: Ephemeris[] }>();
  for (const [i, record] of records.entries()) {
    const group = groups.get(groupOf(record)) ?? { right: 0, wrong: [] };
    groups.set(groupOf(record), group);
    if (verdicts[i] === 'right') group.right++;
    if (verdicts[i] === 'wrong') group.wrong.push(record);
  }
  return records.filter((record, i) => {
    const { right = 0, wrong = [] } = groups.get(groupOf(record)) ?? {};
    const isHabit =
      record.model === 'kepler' &&
      wrong.length > right &&
      wrong.some(({ satellite }) => satellite !== wrong[0].satellite);
    if (!isHabit && verdicts[i] !== 'wrong') return true;
    const message = isHabit
      ? describeGroup(wrong[0])
      : `A record of ${satelliteName(record.satellite)} was rejected: no orbit of its kind is inclined ${inclinationDeg(record).toFixed(0)}°.`;
    warnings.addFor(record.satellite, 'impossible-orbit', message, record.place);
    return false;
  });
}
