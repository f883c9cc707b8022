// Integrity in words, for the terminal and the pages. The values may hold any character.

import { type IntegritySettings, LPV_200, type SystemSupport } from '../../algorithms/integrity/levels.js';
import { SYSTEM_NAMES, type System } from '../../parsers/gnss/satellites.js';
import { firstFew } from '../../src/base/lists.js';

export const INTEGRITY_CAUTION =
  'The support values are assumptions, for a modelled dual-frequency airborne receiver: the levels are for study, not for certification, and do not bound the errors measured here.';

/** The share of the epochs at which a receiver is taken to need its limits met. */
const ENOUGH_AVAILABILITY_PCT = 99;

/** More would make a sentence a table. */
const MOST_KINDS = 3;

interface WithIntegrity {
  readonly integrity?: IntegritySettings | undefined;
  readonly options: { readonly ism?: string | undefined };
  readonly notes?: readonly { readonly code: string }[];
}

interface Availability {
  readonly method: string;
  readonly available_pct?: number | null;
  readonly vpl_median_m?: number | null;
}

const nameOf = (system: string): string => SYSTEM_NAMES[system as System] ?? (system || 'unnamed');
const metres = (valueM: number): string => `${Number(valueM.toPrecision(3))} m`;
const chance = (value: number): string => (value === 0 ? '0' : Number(value.toPrecision(3)).toExponential());

const isLpv200 = ({ limits }: IntegritySettings): boolean => JSON.stringify(limits) === JSON.stringify(LPV_200);

function limitsName(settings: IntegritySettings): string {
  return isLpv200(settings) ? 'the LPV-200 limits' : 'the limits';
}

/** One value if all systems share it, and else each with its systems. */
function bySystem(support: readonly SystemSupport[], say: (row: SystemSupport) => string): string {
  const values = [...new Set(support.map(say))];
  if (values.length > MOST_KINDS) return 'by system';
  const systemsWith = (value: string): string[] =>
    support.filter((row) => say(row) === value).map(({ system }) => nameOf(system));
  return values.length === 1
    ? values[0]
    : values.map((value) => `${value} for ${firstFew(systemsWith(value))}`).join(', ');
}

/** Labelled facts, or none for a run without integrity. */
export function integrityFacts({ integrity, options, notes = [] }: WithIntegrity): [label: string, value: string][] {
  if (!integrity) return [];
  const { limits, support } = integrity;
  const four = `VPL ${limits.vplM} m, HPL ${limits.hplM} m, EMT ${limits.emtM} m, vertical accuracy ${limits.accuracyM} m`;
  const values = [
    `URA ${bySystem(support, (row) => metres(row.sigmaUraM))}`,
    `URE ${bySystem(support, (row) => metres(row.sigmaUreM))}`,
    `bias ${bySystem(support, (row) => metres(row.biasM))}`,
    `satellite fault ${bySystem(support, (row) => chance(row.pSatellite))}`,
    `system fault ${bySystem(support, (row) => chance(row.pSystem))}`,
  ];
  const rest = notes.some(({ code }) => code === 'ism-defaults') ? ' and the defaults' : '';
  const source = options.ism ? `from ${options.ism}${rest}` : 'the defaults';
  return [
    ['Limits', isLpv200(integrity) ? `LPV-200: ${four}` : four],
    ['Assumed', `${source}: ${values.join('; ')}`],
    ['ARAIM', INTEGRITY_CAUTION],
  ];
}

/** Rounded down to a tenth, so that 100 means every epoch and a shortfall never shows as enough. */
export function shownAvailabilityPct(valuePct: number): number {
  return Math.floor(10 * valuePct + 1e-6) / 10;
}

const percent = (valuePct: number): string => `${shownAvailabilityPct(valuePct)}%`;

const NO_LEVEL =
  'No subset has a protection level: that needs enough satellites for a fix after any likely fault, and so a second system unless the only one is trusted not to fail.';

const lackLevels = (rows: readonly Availability[]): boolean => rows.every((row) => row.vpl_median_m === null);

/** The leader, and `best-n` as what a receiver would choose without integrity in mind. */
function featured<Row extends { readonly method: string }>(rows: readonly Row[], merit: (row: Row) => number): Row[] {
  const choosers = rows.filter(({ method }) => method !== 'all-in-view');
  const isAraim = ({ method }: Row): number => Number(method === 'best-araim');
  const [leader = rows[0]] = choosers.toSorted((a, b) => merit(b) - merit(a) || isAraim(b) - isAraim(a));
  const other = ['best-araim', 'best-n'].flatMap((id) => choosers.filter((row) => row.method === id && row !== leader));
  return [leader, ...other.slice(0, 1)];
}

/** A sentence on how often a run's methods meet the limits, or none without integrity. */
export function availabilityFinding(integrity: IntegritySettings | undefined, rows: readonly Availability[]): string[] {
  if (!integrity || rows.length === 0) return [];
  if (lackLevels(rows)) return [NO_LEVEL];
  const sharePct = (row: Availability): number => row.available_pct ?? 0;
  const [first, second] = featured(rows, sharePct);
  const opening = 'On the assumed support values,';
  if (sharePct(first) === 0 && second) return [`${opening} no method's subset ever meets ${limitsName(integrity)}.`];
  const rest = second ? `, and ${second.method} at ${percent(sharePct(second))}` : '';
  return [
    `${opening} ${first.method} meets ${limitsName(integrity)} at ${percent(sharePct(first))} of the epochs${rest}.`,
  ];
}

/** One set of systems and mask of a sweep. */
export interface SweptAvailability {
  readonly label: string;
  readonly rows: readonly (Availability & { readonly subset: number })[];
}

function channelsIn({ rows }: SweptAvailability): string {
  if (lackLevels(rows)) return 'no subset has a level';
  const sizes = rows.map(({ subset }) => subset);
  const [fewest, most] = [Math.min(...sizes), Math.max(...sizes)];
  const needs = [...new Set(rows.map(({ method }) => method))].map((method) => {
    const own = rows.filter((row) => row.method === method);
    const size = own.find((row) => (row.available_pct ?? 0) >= ENOUGH_AVAILABILITY_PCT)?.subset;
    return { method, size, bestPct: Math.max(...own.map((row) => row.available_pct ?? 0)) };
  });
  const shown = featured(needs, ({ size, bestPct }) => (size === undefined ? bestPct - 1e6 : -size));
  const words = shown.map(({ method, size, bestPct }) => {
    if (size === undefined) return `${method} falls short up to N = ${most} (${percent(bestPct)} at best)`;
    return `${method} needs ${size === fewest ? 'at most ' : ''}${size} channels`;
  });
  return words.join(' and ');
}

/** A sweep's answer to "how many channels do I need?", or none without integrity. */
export function channelsFinding(
  integrity: IntegritySettings | undefined,
  skies: readonly SweptAvailability[],
): string[] {
  if (!integrity) return [];
  if (skies.every(({ rows }) => lackLevels(rows))) return [NO_LEVEL];
  const aim = `To meet ${limitsName(integrity)} at ${ENOUGH_AVAILABILITY_PCT}% of the epochs, on the assumed support values`;
  if (skies.length === 1) return [`${aim}, ${channelsIn(skies[0])}.`];
  return [`${aim}: ${skies.map((sky) => `with ${sky.label}, ${channelsIn(sky)}`).join('; ')}.`];
}
