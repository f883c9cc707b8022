// GSA sentences: the satellites that a fix used.

import { PASSED_OVER, systemIndexOf } from '../gnss/satellites.js';
import { LARGEST_NUMBER, labelOf, type Numbering, type Scope, scopeOf } from './numbering.js';
import type { NmeaSentence } from './sentences.js';

/** The places for satellites in a standard sentence. */
export const GSA_PLACES = 12;

/** With the address, two modes, three DOPs and the system ID. */
const STANDARD_FIELDS: number = GSA_PLACES + 7;

export interface UsedList {
  readonly scope: Scope;
  /** None without a fix. */
  readonly numbers: readonly number[];
  /** As from NMEA 4.10. */
  readonly hasSystemId: boolean;
  /** NaN if not given. */
  readonly pdop: number;
  readonly hdop: number;
}

/** Undefined if the sentence cannot be read. */
export function readGsa({ talker, fields }: NmeaSentence): UsedList | undefined {
  // Some receivers have more places or fewer. The three DOPs are known by their decimal points, if they are given.
  const firstDecimal = fields.findIndex((field) => field.includes('.'));
  const isStandard = firstDecimal < 3 || (firstDecimal >= 3 + GSA_PLACES && fields.length <= STANDARD_FIELDS);
  const end = isStandard ? 3 + GSA_PLACES : firstDecimal;
  const hasFix = fields[2] === '2' || fields[2] === '3';
  const places = hasFix ? fields.slice(3, end).filter((field) => field.trim() !== '') : [];
  const isNumber = (field: string): boolean => /^\d+$/.test(field.trim()) && Number(field) <= LARGEST_NUMBER;
  if (hasFix && (fields.length < end + 3 || !places.every(isNumber))) return undefined;
  const [pdop, hdop] = [fields[end], fields[end + 1]].map((field) => Number(field) || Number.NaN);
  const numbers = places.map(Number).filter((number) => number > 0);
  return { scope: scopeOf(talker, fields[end + 3]), numbers, hasSystemId: !!fields[end + 3], pdop, hdop };
}

/** The satellites that GSV lists under each number. */
export type SatellitesByNumber = ReadonlyMap<number, readonly number[]>;

/** The systems of which GSV lists every one of these numbers. */
function systemsThatFit({ numbers }: UsedList, inView: SatellitesByNumber): number[] {
  const [first = [], ...rest] = numbers.map((number) => (inView.get(number) ?? []).map(systemIndexOf));
  return first.filter((system) => rest.every((systems) => systems.includes(system)));
}

/**
 * The satellites of one fix's sentences, or the first number that may be either of two. Before NMEA 4.10 a `GN`
 * sentence does not say its system, and Galileo and BeiDou may be numbered from 1 as GPS is: then GSV has to tell.
 */
export function satellitesUsed(
  lists: readonly UsedList[],
  inView: SatellitesByNumber,
  numbering: Numbering,
): { readonly satellites: number[] } | { readonly unclear: number } {
  const fits = lists.map((list) => (list.scope === 'unstated' ? systemsThatFit(list, inView) : []));
  // A sentence with places to spare has all of its system's satellites.
  const done = fits.flatMap((systems, at) =>
    systems.length === 1 && lists[at].numbers.length < GSA_PLACES ? systems : [],
  );
  const satellites = new Set<number>();
  let hasAssumedGps = false;
  for (const [at, { scope, numbers }] of lists.entries()) {
    const systems = fits[at].length > 1 ? fits[at].filter((system) => !done.includes(system)) : fits[at];
    let assumesGps = false;
    for (const number of numbers) {
      const listed = scope === 'unstated' ? (inView.get(number) ?? []) : [];
      const readings = listed.filter((one) => systems.length !== 1 || systemIndexOf(one) === systems[0]);
      const satellite = readings[0] ?? numbering.satelliteOf(labelOf(scope, number));
      if (satellite === PASSED_OVER) continue;
      assumesGps ||= scope === 'unstated' && listed.length === 0 && number <= 32;
      if (satellite === undefined || readings.length > 1 || (assumesGps && hasAssumedGps)) return { unclear: number };
      satellites.add(satellite);
    }
    hasAssumedGps ||= assumesGps && numbers.length < GSA_PLACES;
  }
  return { satellites: [...satellites].sort((a, b) => a - b) };
}
