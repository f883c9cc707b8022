// Checks each satellite's records against one another. Merged files sometimes hold one satellite's orbit under
// another's number, and a receiver may decode a record wrongly.

import { satelliteName, systemIndexOf } from '../../../parsers/gnss/satellites.js';
import { DAY_S } from '../../../parsers/gnss/time.js';
import type { Warnings } from '../../../parsers/warnings.js';
import type { RecordOrbit } from './record-orbit.js';
import { isSameOrbit } from './twins.js';

/** About a degree of an orbit, and more than a healthy satellite drifts from its record in a day. */
const SAME_ORBIT_M = 500_000;
/** A satellite is set unhealthy to be moved, and its records may lag the move by hours. */
const MOVED_ORBIT_M = 2_000_000;
/** About 0.01° from the ground. */
const STRAY_M = 3000;
/** A stray record is this many times further from its two witnesses than they are from each other. */
const STRAY_RATIO = 10;
/** Two satellites that claim one place within this time cannot both be right. */
const RIVAL_AGE_S = 7200;
/** Closer than any two satellites of a system fly, apart from those that share a geostationary slot. */
const RIVAL_M = 1000;
const MOST_CHAINS_TRIED = 8;

const stateA: Float64Array = new Float64Array(6);
const stateB: Float64Array = new Float64Array(6);

function timeOf({ record }: RecordOrbit): number {
  return record.toeGpsSeconds;
}

function distanceM(a: RecordOrbit, b: RecordOrbit, gpsSeconds: number = (timeOf(a) + timeOf(b)) / 2): number {
  a.loneStateAt(gpsSeconds, stateA);
  b.loneStateAt(gpsSeconds, stateB);
  return Math.sqrt((stateA[0] - stateB[0]) ** 2 + (stateA[1] - stateB[1]) ** 2 + (stateA[2] - stateB[2]) ** 2);
}

/** An orbit with its copies, and how far it lies from the link before it in its chain. */
interface Link {
  readonly orbit: RecordOrbit;
  readonly copies: RecordOrbit[];
  readonly gapM: number;
}

/** Records over a day apart are not compared, as they never serve the same epochs. */
function append(chain: Link[], orbit: RecordOrbit): boolean {
  const last = chain[chain.length - 1];
  if (isSameOrbit(last.orbit.record, orbit.record)) {
    last.copies.push(orbit);
    return true;
  }
  const gapM = timeOf(orbit) - timeOf(last.orbit) > DAY_S ? 0 : distanceM(last.orbit, orbit);
  const isSame = gapM < (orbit.isHealthy && last.orbit.isHealthy ? SAME_ORBIT_M : MOVED_ORBIT_M);
  if (isSame) chain.push({ orbit, copies: [orbit], gapM });
  return isSame;
}

/** Sorts orbits, given in time order, into chains in which each agrees with the one before. Longest first. */
function chainsOf(orbits: readonly RecordOrbit[]): Link[][] {
  const chains: Link[][] = [];
  for (const orbit of orbits) {
    const isLinked = chains.some((chain, i) => i < MOST_CHAINS_TRIED && append(chain, orbit));
    if (!isLinked) chains.push([{ orbit, copies: [orbit], gapM: 0 }]);
    if (chains.length > 1) chains.sort((a, b) => b.length - a.length);
  }
  return chains;
}

/**
 * The two links that can speak against link `i`: those on either side. A chain's end may be a manoeuvre, so there it
 * takes a twin and the twin's neighbour.
 */
function witnessesOf(chain: readonly Link[], i: number): RecordOrbit[] {
  if (chain.length < 3) return [];
  if (i > 0 && i < chain.length - 1) return [chain[i - 1].orbit, chain[i + 1].orbit];
  const step = i === 0 ? 1 : -1;
  const [near, far] = [chain[i + step].orbit, chain[i + 2 * step].orbit];
  return timeOf(near) === timeOf(chain[i].orbit) ? [near, far] : [];
}

/** How far a healthy record lies from where two witnesses agree to put the satellite; 0 if it is no stray. */
function strayM(chain: readonly Link[], i: number): number {
  const { orbit, gapM } = chain[i];
  if (!orbit.isHealthy || Math.max(gapM, chain[i + 1]?.gapM ?? 0) < STRAY_M) return 0;
  const witnesses = witnessesOf(chain, i);
  if (witnesses.length === 0 || witnesses.some((witness) => witness.ageS(timeOf(orbit)) > DAY_S)) return 0;
  const [a, b] = witnesses;
  // A wrong rate shows only away from the record's own time.
  for (const timeS of [timeOf(orbit), (timeOf(orbit) + timeOf(a)) / 2, (timeOf(orbit) + timeOf(b)) / 2]) {
    const offM = Math.min(distanceM(orbit, a, timeS), distanceM(orbit, b, timeS));
    if (offM > STRAY_M && offM > STRAY_RATIO * distanceM(a, b, timeS)) return offM;
  }
  return 0;
}

/** Another satellite of the system whose own records have it in this orbit's place at the time. */
function rivalOf(orbit: RecordOrbit, mainChains: readonly (readonly Link[])[]): number | undefined {
  const { satellite, toeGpsSeconds } = orbit.record;
  const rival = mainChains.findIndex(
    (chain, other) =>
      other !== satellite &&
      systemIndexOf(other) === systemIndexOf(satellite) &&
      chain.some((link) => link.orbit.ageS(toeGpsSeconds) <= RIVAL_AGE_S && distanceM(link.orbit, orbit) < RIVAL_M),
  );
  return rival < 0 ? undefined : rival;
}

function isWithin(orbit: RecordOrbit, chain: readonly Link[]): boolean {
  return timeOf(orbit) >= timeOf(chain[0].orbit) && timeOf(orbit) <= timeOf(chain[chain.length - 1].orbit);
}

/**
 * Where two satellites' longest chains are one orbit, it is not that of the one with the better second chain, if that
 * is no one else's and reaches beyond the first.
 */
function withOwnChainsFirst(chainsBySatellite: readonly Link[][][]): Link[][][] {
  const longest = chainsBySatellite.map((chains) => chains[0] ?? []);
  return chainsBySatellite.map((chains) => {
    if (chains.length < 2) return chains;
    const [first, second, ...rest] = chains;
    const [rival, secondRival] = [first, second].map((chain) => rivalOf(chain[chain.length >> 1].orbit, longest));
    if (rival === undefined || secondRival !== undefined || second.every(({ orbit }) => isWithin(orbit, first)))
      return chains;
    const isForeign = second.length > (chainsBySatellite[rival][1]?.length ?? 0);
    return isForeign ? [second, first, ...rest] : chains;
  });
}

function offChainM(orbit: RecordOrbit, main: readonly Link[]): number {
  const timeS = timeOf(orbit);
  const nearest = main.reduce((a, b) => (b.orbit.ageS(timeS) < a.orbit.ageS(timeS) ? b : a));
  return distanceM(nearest.orbit, orbit, timeS);
}

function inKm(metres: number): string {
  return `${Math.round(metres / 1000)} km`;
}

/** Beyond this many odd links of one satellite, each is no longer searched for a rival or measured. */
const MOST_LINKS_EXPLAINED = 50;

function impostorsOf(chains: readonly Link[][], mainChains: readonly Link[][], warnings: Warnings): RecordOrbit[] {
  const [main, ...others] = chains;
  const { satellite } = main[0].orbit.record;
  const name = satelliteName(satellite);
  const impostors: RecordOrbit[] = [];
  const reject = ({ orbit, copies }: Link, cause: string): void => {
    impostors.push(...copies);
    warnings.addFor(
      satellite,
      'impossible-orbit',
      `A record of ${name} was rejected: ${cause}. Its other records serve instead.`,
      orbit.record.place,
      copies.length,
    );
  };
  for (let i = 0; i < main.length; i++) {
    const offM = strayM(main, i);
    if (offM > 0) reject(main[i], `those around it agree on an orbit ${inKm(offM)} away`);
  }
  let explained = 0;
  for (const chain of others) {
    // Once a link is another satellite's, so is the rest of its chain.
    let rival: number | undefined;
    for (const link of chain) {
      const { orbit, copies } = link;
      const isExplained = explained++ < MOST_LINKS_EXPLAINED;
      const isOutvoted = chain.length < main.length;
      if (isExplained) rival = rivalOf(orbit, mainChains) ?? rival;
      const away = isExplained ? inKm(offChainM(orbit, main)) : 'far';
      if (rival !== undefined) reject(link, `it holds the orbit of ${satelliteName(rival)}, ${away} away`);
      else if (isOutvoted && isWithin(orbit, main)) {
        reject(link, `those around it agree on an orbit ${away} away`);
      } else if (copies.some(({ isHealthy }) => isHealthy) && main.some((it) => it.orbit.isHealthy)) {
        const message = `Records of ${name} describe orbits ${away} apart, and nothing shows which is right. Consider --exclude ${name}.`;
        warnings.addFor(satellite, 'conflicting-orbit', message, orbit.record.place, copies.length);
      }
    }
  }
  return impostors;
}

/**
 * Drops the records, healthy or not, that a satellite's others contradict from both sides, or that hold another
 * satellite's orbit. At either end of the records a number may really have passed to another satellite, so a change
 * there stays, with a warning. `bySatellite` holds each satellite's orbits in time order.
 */
export function withoutImpostors(bySatellite: readonly RecordOrbit[][], warnings: Warnings): RecordOrbit[][] {
  const chainsBySatellite = withOwnChainsFirst(bySatellite.map(chainsOf));
  const mainChains = chainsBySatellite.map((chains) => chains[0] ?? []);
  return bySatellite.map((orbits, satellite) => {
    if (orbits.length === 0) return orbits;
    const impostors = new Set(impostorsOf(chainsBySatellite[satellite], mainChains, warnings));
    return impostors.size === 0 ? orbits : orbits.filter((orbit) => !impostors.has(orbit));
  });
}
