import { satelliteName } from '../../../parsers/gnss/satellites.js';
import { DAY_S, formatGpsTime } from '../../../parsers/gnss/time.js';
import type { Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { RecordOrbit } from './record-orbit.js';

/** More than a manoeuvre moves a satellite in a day, and about a degree of its orbit. */
const SAME_ORBIT_M = 500_000;

const [stateA, stateB]: Float64Array[] = [new Float64Array(6), new Float64Array(6)];

/** Records over a day apart are not compared, as they never serve the same epochs. */
function agree(a: Ephemeris, b: Ephemeris): boolean {
  if (b.toeGpsSeconds - a.toeGpsSeconds > DAY_S) return true;
  const midwayS = (a.toeGpsSeconds + b.toeGpsSeconds) / 2;
  new RecordOrbit(a).stateAt(midwayS, stateA);
  new RecordOrbit(b).stateAt(midwayS, stateB);
  return Math.hypot(stateA[0] - stateB[0], stateA[1] - stateB[1], stateA[2] - stateB[2]) < SAME_ORBIT_M;
}

/** Sorts records, given in time order, into chains in which each agrees with the one before. Longest first. */
function chainsOf(records: readonly Ephemeris[]): Ephemeris[][] {
  const chains: Ephemeris[][] = [];
  for (const record of records) {
    const chain = chains.slice(0, 8).find((links) => agree(links[links.length - 1], record));
    if (chain) chain.push(record);
    else chains.push([record]);
    chains.sort((a, b) => b.length - a.length);
  }
  return chains;
}

/**
 * Merged files sometimes hold one satellite's orbit under another's number. Healthy records that contradict those on
 * both sides of them are dropped. At either end of the file a number may really have passed to another satellite, so
 * those records stay, with a warning.
 */
export function withoutImpostors(records: readonly Ephemeris[], warnings: Warnings): readonly Ephemeris[] {
  const [main, ...others] = chainsOf(records.filter(({ isHealthy }) => isHealthy));
  if (others.length === 0) return records;
  const isWithinMain = ({ toeGpsSeconds }: Ephemeris): boolean =>
    toeGpsSeconds > main[0].toeGpsSeconds && toeGpsSeconds < main[main.length - 1].toeGpsSeconds;
  const impostors = new Set(
    others
      .filter((chain) => chain.length < main.length)
      .flat()
      .filter(isWithinMain),
  );
  for (const record of others.flat()) {
    const name = satelliteName(record.satellite);
    const time = formatGpsTime(record.toeGpsSeconds);
    if (impostors.has(record)) {
      warnings.add(
        'impossible-orbit',
        `A record of ${name} was rejected: those before and after it put the satellite far away.`,
        time,
      );
    } else
      warnings.add(
        'conflicting-orbit',
        `Records of ${name} describe different orbits, and all are used. Consider --exclude ${name}.`,
        time,
      );
  }
  return records.filter((record) => !impostors.has(record));
}
