// From the evidence of the pseudoranges to the records and systems that are wrong.

import { systemOf } from '../../../parsers/gnss/satellites.js';
import { rangeBy, residualM } from '../coarse/ranges.js';
import type { Miss, Tally } from './evidence.js';

const FEWEST_MISSES = 3;
/** A receiver that has only just found a satellite may give wild ranges for this long. */
const SHORTEST_FAULT_S = 60;

export function groupTallies<Key>(tallies: Iterable<Tally>, keyOf: (tally: Tally) => Key): Map<Key, Tally[]> {
  const groups = new Map<Key, Tally[]>();
  for (const tally of tallies) {
    const group = groups.get(keyOf(tally));
    if (group) group.push(tally);
    else groups.set(keyOf(tally), [tally]);
  }
  return groups;
}

function shareOf(tallies: readonly Tally[], count: (tally: Tally) => number): number {
  const sum = (measure: (tally: Tally) => number): number => tallies.reduce((all, tally) => all + measure(tally), 0);
  return sum(count) / sum(({ checks }) => checks);
}

const mostlyMiss = (tallies: readonly Tally[]): boolean => shareOf(tallies, ({ misses }) => misses.length) > 0.5;

export const mostlyFit = (tallies: readonly Tally[]): boolean => shareOf(tallies, ({ closeFits }) => closeFits) > 0.5;

/** An old record is allowed so wide a miss that its fitting cannot clear a satellite whose other records are wrong. */
export const isProven = (tally: Tally): boolean => mostlyFit([tally]) && tally.tellingFits > 0;

/** An error across the line of sight hardly shows, so a wrong record may pass for a while, but seldom closely. */
const keepsMissing = (tally: Tally): boolean => mostlyMiss([tally]) || tally.misses.length > 2 * tally.closeFits;

/**
 * Two GLONASS satellites on opposite sides of the Earth share a channel, and receivers log one under the other. The
 * one that is named is then over the far hemisphere, not just under the horizon.
 */
function mayBeAntipode({ range, receiverM: [x, y, z] }: Miss): boolean {
  return systemOf(range.satellite) === 'R' && range.x * x + range.y * y + range.z * z < 0;
}

/** If a record that fits elsewhere would miss here by as much, the pseudoranges are at fault. */
function isClearedBy(sound: readonly Tally[], { misses }: Tally): boolean {
  const { range, receiverM, foldedM } = misses[misses.length >> 1];
  const { satellite, gpsSeconds, pseudorangeM } = range;
  return sound.some(({ orbit }) => {
    const other = rangeBy(orbit, satellite, gpsSeconds, pseudorangeM);
    return (
      other &&
      Math.abs(residualM(other, receiverM) - residualM(range, receiverM)) < Math.min(foldedM / 2, 4 * other.sigmaM)
    );
  });
}

/** Of one satellite's records, those that keep missing. `runS` is how long the observations last. */
export function wrongRecords(own: readonly Tally[], runS: number): Tally[] {
  const sound = own.filter((tally) => mostlyFit([tally]));
  const wrong = own.filter(
    (tally) => keepsMissing(tally) && !tally.misses.every(mayBeAntipode) && !isClearedBy(sound, tally),
  );
  const timesS = wrong.flatMap(({ misses }) => misses.map(({ range }) => range.gpsSeconds));
  const lastingS = Math.max(...timesS) - Math.min(...timesS);
  return timesS.length >= FEWEST_MISSES && lastingS >= Math.min(SHORTEST_FAULT_S, runS / 3) ? wrong : [];
}

/** Of one system's satellites: how many were checked, how many mostly miss, and how many mostly fit closely. */
export function standingOf(tallies: readonly Tally[]): { checked: number; failing: number; sound: number } {
  const satellites = [...groupTallies(tallies, ({ satellite }) => satellite).values()];
  return {
    checked: satellites.length,
    failing: satellites.filter(mostlyMiss).length,
    sound: satellites.filter((own) => mostlyFit(own) && own.some(isProven)).length,
  };
}

/** In a system that is wrong as a whole, a few satellites fit by chance, though their directions are as wrong. */
export function isWhollyWrong(tallies: readonly Tally[]): boolean {
  const { failing, sound } = standingOf(tallies);
  return failing >= 2 && failing > 2 * sound;
}
