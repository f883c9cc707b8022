import { SATELLITE_ID_COUNT, SYSTEMS, satelliteName, systemIndexOf } from '../../parsers/gnss/satellites.js';
import { lettersOf } from '../../parsers/tables/satellite-names.js';

/** The satellites that a run can meet, by id. Ids sort in tie order. */
export interface Register {
  readonly names: readonly string[];
  /** The systems: RINEX's letters, and the words that other names begin with. */
  readonly groups: readonly string[];
  /** An index into `groups`. */
  readonly groupOf: Uint16Array;
  /** Satellites with one value share a receiver clock. */
  readonly clockOf: Uint8Array;
}

/** The system whose time a system keeps. QZSS is steered to GPS time. */
function clockSystemOf(system: string): string {
  return system === 'J' ? 'G' : system;
}

/** The systems whose times these keep, each once. */
export function clocksOf(systems: readonly string[]): string[] {
  return [...new Set(systems.map(clockSystemOf))];
}

const rinexGroupOf: Uint16Array = new Uint16Array(SATELLITE_ID_COUNT).map((_, satellite) => systemIndexOf(satellite));

/** All that RINEX can name. A clock has the index of its system. */
export const RINEX_REGISTER: Register = {
  names: Array.from(rinexGroupOf, (_, satellite) => satelliteName(satellite)),
  groups: SYSTEMS,
  groupOf: rinexGroupOf,
  clockOf: Uint8Array.from(rinexGroupOf, (group) =>
    (SYSTEMS as readonly string[]).indexOf(clockSystemOf(SYSTEMS[group])),
  ),
};

/** The systems of some names: the known ones in their order, then the others by the alphabet. */
export function systemsOfNames(names: readonly string[]): string[] {
  const words = new Set(names.map(lettersOf));
  return [...new Set([...SYSTEMS.filter((system) => words.has(system)), ...[...words].sort()])];
}

/** By system, and within one by number. */
export function inTieOrder(names: readonly string[]): string[] {
  const rankOf = new Map(systemsOfNames(names).map((system, rank) => [system, rank]));
  return names
    .map((name) => ({
      name,
      rank: rankOf.get(lettersOf(name)) ?? 0,
      key: `${name.replace(/\d+/g, (digits) => digits.padStart(12, '0'))} ${name}`,
    }))
    .sort((a, b) => a.rank - b.rank || (a.key < b.key ? -1 : 1))
    .map(({ name }) => name);
}

/** `names` are in tie order. Only the systems in `timed` are told apart by their clocks. */
export function registerOf(names: readonly string[], timed: readonly string[]): Register {
  const groups = systemsOfNames(names);
  const indexOf = new Map(groups.map((system, group) => [system, group]));
  const groupOf = Uint16Array.from(names, (name) => indexOf.get(lettersOf(name)) ?? 0);
  const clocks = clocksOf(timed);
  const clockOfGroup = groups.map((system) => Math.max(0, clocks.indexOf(clockSystemOf(system))));
  return { names, groups, groupOf, clockOf: Uint8Array.from(groupOf, (group) => clockOfGroup[group]) };
}
