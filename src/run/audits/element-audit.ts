// What is wrong with the elements that a plan is given.

import { DAY_S, formatGpsTime } from '../../../parsers/gnss/time.js';
import { type ElementsFile, nameOfSet, type RejectedSet, systemOfTitle } from '../../../parsers/orbits/elements.js';
import { lettersOf } from '../../../parsers/tables/satellite-names.js';
import { quoted } from '../../../parsers/tables/text-file.js';
import type { WarningCode, Warnings } from '../../../parsers/warnings.js';
import { groupBy } from '../../base/group-by.js';
import { firstFew } from '../../base/lists.js';
import type { TwinSet } from '../../orbits/constellations/members.js';
import { nearestOrbit, type OrbitsByName } from '../../orbits/constellations/source.js';

/** By then a low satellite is typically a degree from where its elements put it, and many have manoeuvred. */
const OLD_S: number = 7 * DAY_S;

export interface PlanSpan {
  readonly firstS: number;
  readonly lastS: number;
  readonly maxAgeS: number;
}

interface NamedSet {
  readonly name: string;
  readonly origin: string;
}

function warnOf(found: readonly NamedSet[], code: WarningCode, say: (names: string) => string, into: Warnings): void {
  const names = firstFew([...new Set(found.map(({ name }) => name))]);
  if (found.length > 0) into.add(code, say(names), found[0].origin, found.length);
}

function inDays(ageS: number): string {
  return `${Math.ceil((10 * ageS) / DAY_S) / 10} days`;
}

export function nameOfRejected(set: RejectedSet): string {
  if (!Number.isNaN(set.catalogueNumber)) return nameOfSet(set);
  return set.title === '' ? 'an unnamed satellite' : quoted(set.title);
}

/** Galileo's `GSAT0101` and India's `GSAT-8` are of one system by their titles, and in nothing else. */
function noteMixedTitles(
  files: readonly ElementsFile[],
  isWanted: (system: string) => boolean,
  warnings: Warnings,
): void {
  const titled = files.flatMap(({ sets }) => sets).filter(({ title }) => title !== '');
  const mixtures = [...groupBy(titled, ({ title }) => [systemOfTitle(title)])].flatMap(([system, sets]) => {
    const forms = groupBy(sets, ({ title }) => [/^[A-Z]+\d/i.test(title) ? 'joined' : 'apart']);
    if (forms.size < 2 || !isWanted(system)) return [];
    const [fewer, more] = [...forms.values()].sort((a, b) => a.length - b.length);
    const names = firstFew([...new Set(fewer.map(nameOfSet))]);
    return `Titles such as ${quoted(more[0].title)} and ${quoted(fewer[0].title)} both give the system ${system}. If they do not belong together, --exclude the second kind (${names}), or change its titles.`;
  });
  if (mixtures.length > 0) warnings.note('system-of-titles', mixtures.join(' '));
}

/** `isWanted` is asked of a system. */
export function warnOfSets(
  files: readonly ElementsFile[],
  twins: readonly TwinSet[],
  isWanted: (system: string) => boolean,
  warnings: Warnings,
): void {
  const rejected = files.flatMap((file) => file.rejected).filter(({ title }) => isWanted(systemOfTitle(title)));
  for (const [fault, sets] of groupBy(rejected, (set) => [set.fault])) {
    const found = sets.map((set) => ({ name: nameOfRejected(set), origin: set.origin }));
    const why = `${sets.length > 1 ? 'The first' : 'The set'} ${sets[0].cause}`;
    warnOf(found, fault, (names) => `Elements of ${names} are left out. ${why}.`, warnings);
  }
  noteMixedTitles(files, isWanted, warnings);
  const repeats = twins
    .filter(({ name }) => isWanted(lettersOf(name)))
    .map(({ name, keptName, origin }) => ({ name: name === keptName ? name : `${name} (as ${keptName})`, origin }));
  warnOf(repeats, 'twin-elements', (names) => `Given more than once, and counted once: ${names}.`, warnings);
}

/** Judges each satellite by the sets that serve the plan's two ends. */
export function warnOfAges(orbits: OrbitsByName, { firstS, lastS, maxAgeS }: PlanSpan, warnings: Warnings): void {
  const lapsed: NamedSet[] = [];
  const old: NamedSet[] = [];
  const decayed: NamedSet[] = [];
  let oldestS = 0;
  for (const [name, own] of orbits) {
    const ends = [firstS, lastS].map((timeS) => ({ timeS, orbit: nearestOrbit(own, timeS) }));
    const finding = { name, origin: ends[0].orbit.origin };
    const ageS = Math.max(...ends.map(({ timeS, orbit }) => orbit.ageS(timeS)));
    if (ageS > maxAgeS) lapsed.push(finding);
    else if (ends.some(({ timeS, orbit }) => !orbit.isAloftAt(timeS))) decayed.push(finding);
    else if (ageS > OLD_S) {
      old.push(finding);
      oldestS = Math.max(oldestS, ageS);
    }
  }
  const until = formatGpsTime(lastS).slice(0, 16);
  const sayLapsed = (names: string): string =>
    `Satellites are left out while their elements are more than ${inDays(maxAgeS)} away: ${names}. Give elements of a nearer day, or raise --max-age.`;
  const sayDecayed = (names: string): string =>
    `By ${until} SGP4 has brought these down, or their drag term has run away, so they are left out where it has: ${names}.`;
  const sayOld = (names: string): string =>
    `The elements of ${names} are more than a week from the plan, ${inDays(oldestS)} at most. A low satellite may then be degrees from where they put it, so trust the statistics and not a given pass.`;
  warnOf(lapsed, 'no-ephemeris', sayLapsed, warnings);
  warnOf(decayed, 'decayed-satellite', sayDecayed, warnings);
  warnOf(old, 'old-elements', sayOld, warnings);
}
