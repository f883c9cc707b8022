// Pseudoranges as a check on orbits: a wrong orbit misses them by kilometres.

import { listSatellites, SYSTEM_NAMES, SYSTEMS, type System, systemOf } from '../../../parsers/gnss/satellites.js';
import { describeSpan } from '../../../parsers/gnss/time.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { type EcefM, kilometres } from '../../base/geodesy.js';
import { median } from '../../base/statistics.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import { RecordChecks, type Tally } from './evidence.js';
import { fitsOnlyShifted, timeShiftS } from './time-shift.js';
import { groupTallies, isProven, isWhollyWrong, mostlyFit, standingOf, wrongRecords } from './verdicts.js';

export interface OrbitCheck {
  /** Without what was rejected. */
  readonly catalogue: OrbitCatalogue;
  /** Those that had orbits, and have none left. */
  readonly rejectedSystems: readonly System[];
  /** If no position fits at most epochs: a sentence without its full stop that says so, and what to do. */
  readonly contradiction: { readonly cause: string; readonly remedy: string } | undefined;
}

export interface CheckScope {
  readonly siteM: EcefM | undefined;
  /** Not used, and so not checked. */
  readonly exclude: readonly number[];
  /** Those to warn of. */
  readonly systems: readonly System[];
}

/** What takes a rejected record's place is checked in its turn. */
const MOST_ROUNDS = 5;
/** Probes running at which nothing fits, for a part of a run to be warned of. */
const LASTING_CONTRADICTION = 4;

const familyOf = ({ satellite, orbit }: Tally): string => `${orbit.kind} ${systemOf(satellite)}`;

/** Rejects round by round, and remembers what for. */
class RecordScreening {
  catalogue: OrbitCatalogue;
  readonly rejected: Tally[] = [];
  /** The systems, by source, that were wrong as a whole, with how many of their satellites were checked. */
  readonly wrongFamilies: Map<string, number> = new Map();
  private readonly runS: number;

  constructor(catalogue: OrbitCatalogue, runS: number) {
    this.catalogue = catalogue;
    this.runS = runS;
  }

  /** Returns whether anything was rejected. */
  judge(evidence: RecordChecks, isLastRound: boolean): boolean {
    if (evidence.missCount === 0 && this.rejected.length === 0) return false;
    const before = this.catalogue;
    this.giveUpUnchecked(evidence);
    for (const [family, tallies] of groupTallies(evidence.tallies.values(), familyOf)) {
      const checkedBefore = this.wrongFamilies.get(family);
      if (checkedBefore !== undefined && 2 * standingOf(tallies).sound <= checkedBefore) {
        const system = systemOf(tallies[0].satellite);
        const satellites = this.catalogue.satellites.filter((satellite) => systemOf(satellite) === system);
        this.reject(tallies, satellites);
      } else if (isWhollyWrong(tallies) && !isLastRound) {
        this.wrongFamilies.set(family, standingOf(tallies).checked);
        this.reject(
          tallies.filter((tally) => !mostlyFit([tally])),
          [],
        );
      } else this.judgeSatellites(tallies, isLastRound);
    }
    return this.catalogue !== before;
  }

  /** What has taken a rejected record's place, and could not be checked at all, is likely to share its fault. */
  private giveUpUnchecked({ tallies }: RecordChecks): void {
    const checked = [...tallies.values()];
    for (const failed of this.rejected) {
      const { satellite, orbit, misses } = failed;
      const isReplaced = misses.some(
        ({ range }) => this.catalogue.orbitAt(satellite, range.gpsSeconds)?.kind === orbit.kind,
      );
      if (!isReplaced || checked.some((tally) => tally.satellite === satellite)) continue;
      this.catalogue = this.catalogue.without({
        kind: orbit.kind,
        orbits: new Set(),
        satellites: new Set([satellite]),
      });
    }
  }

  /** A satellite that has failed is given up, unless one of its other records is seen to be sound. */
  private judgeSatellites(tallies: readonly Tally[], isLastRound: boolean): void {
    const wrong: Tally[] = [];
    const hopeless: number[] = [];
    for (const [satellite, own] of groupTallies(tallies, (tally) => tally.satellite)) {
      const records = own.some(({ misses }) => misses.length > 0) ? wrongRecords(own, this.runS) : [];
      const hasFailed = this.rejected.some((tally) => tally.satellite === satellite);
      const isHopeless = (isLastRound && records.length > 0) || (hasFailed && !own.some(isProven));
      if (isHopeless) hopeless.push(satellite);
      wrong.push(...(isHopeless && records.length === 0 ? own : records));
    }
    if (wrong.length > 0) this.reject(wrong, hopeless);
  }

  private reject(tallies: readonly Tally[], satellites: readonly number[]): void {
    this.rejected.push(...tallies);
    this.catalogue = this.catalogue.without({
      kind: tallies[0].orbit.kind,
      orbits: new Set(tallies.map(({ orbit }) => orbit)),
      satellites: new Set(satellites),
    });
  }
}

function describeMisses(tallies: readonly Tally[]): string {
  const sizesM = [...groupTallies(tallies, ({ satellite }) => satellite).values()]
    .map((own) => median(own.flatMap(({ misses }) => misses.map(({ sizeM }) => sizeM))))
    .filter((sizeM) => sizeM > 0);
  const [least, most] = [Math.min(...sizesM), Math.max(...sizesM)].map(kilometres);
  return `miss their pseudoranges by ${least === most ? most : `${least.replace(' km', '')} to ${most}`}`;
}

/** One warning for all, since only the first of a kind is shown. */
function warnOfRejected(trial: RecordScreening, systems: readonly System[], warnings: Warnings): void {
  const { catalogue, wrongFamilies } = trial;
  const rejected = trial.rejected.filter(({ satellite }) => systems.includes(systemOf(satellite)));
  const isLost = ({ satellite, misses }: Tally): boolean =>
    misses.some(({ range }) => !catalogue.orbitAt(satellite, range.gpsSeconds));
  const sentences: string[] = [];
  for (const [family, tallies] of groupTallies(rejected, (tally) =>
    wrongFamilies.has(familyOf(tally)) ? familyOf(tally) : '',
  )) {
    const namesOf = (some: readonly Tally[]): string =>
      family ? SYSTEM_NAMES[systemOf(some[0].satellite)] : listSatellites(some.map(({ satellite }) => satellite));
    const lost = tallies.filter(isLost);
    const outcome = lost.length > 0 ? `that leaves out ${namesOf(lost)}` : 'other records take their place';
    sentences.push(`Orbit records of ${namesOf(tallies)} ${describeMisses(tallies)}, and are rejected; ${outcome}.`);
  }
  if (rejected.length === 0) return;
  const advice =
    'The other satellites agree on a position. A navigation file from another source may have sound records.';
  warnings.add('contradicted-orbit', `${sentences.join(' ')} ${advice}`, rejected[0].orbit.origin, rejected.length);
}

/** The pseudoranges have decided between a satellite's rival records if those now in use all fit. */
function withdrawSettledConflicts({ tallies }: RecordChecks, warnings: Warnings): void {
  if (!warnings.list().some(({ code }) => code === 'conflicting-orbit')) return;
  for (const [satellite, own] of groupTallies(tallies.values(), (tally) => tally.satellite)) {
    if (own.every((tally) => mostlyFit([tally]))) warnings.withdraw('conflicting-orbit', satellite);
  }
}

function describeShift(shiftS: number): string {
  const way = shiftS < 0 ? 'earlier' : 'later';
  if (Math.abs(shiftS) < 9.95) return `${Number(Math.abs(shiftS).toFixed(1))} s ${way}`;
  const seconds = Math.round(Math.abs(shiftS));
  const parts = [`${Math.floor(seconds / 3600)} h`, `${Math.floor(seconds / 60) % 60} min`, `${seconds % 60} s`];
  return `${parts.filter((part) => !part.startsWith('0')).join(' ')} ${way}`;
}

function contradictionOf(
  contradictions: readonly StoredEpoch[],
  catalogue: OrbitCatalogue,
  siteM: EcefM | undefined,
): NonNullable<OrbitCheck['contradiction']> {
  const [first, last] = [contradictions[0], contradictions[contradictions.length - 1]];
  const statedM = siteM ?? first.station.positionsEcefM[0];
  const shiftS = (statedM && timeShiftS(contradictions, catalogue, statedM)) ?? 0;
  const span = describeSpan(first.gpsSeconds, last.gpsSeconds);
  return {
    cause: `observations and orbits contradict each other: the pseudoranges fit no position from ${span}`,
    remedy:
      Math.abs(shiftS) >= 0.1
        ? `They fit if the observations' times are made ${describeShift(shiftS)}: correct the times, or the time system in the header`
        : "Usually the observations' times are wrong (UTC or local time, or another day or week), or the orbits are another day's: check both",
  };
}

/** Rejects the records and systems that keep missing pseudoranges which agree on a position, and warns of them. */
export function checkOrbits(
  epochs: readonly StoredEpoch[],
  catalogue: OrbitCatalogue,
  { siteM, exclude, systems }: CheckScope,
  warnings: Warnings,
): OrbitCheck {
  const [firstS, lastS] = [epochs[0].gpsSeconds, epochs[epochs.length - 1].gpsSeconds];
  const trial = new RecordScreening(catalogue, lastS - firstS);
  const gather = (): RecordChecks => new RecordChecks(epochs, trial.catalogue.withoutSatellites(exclude), siteM);
  let evidence = gather();
  // Where most epochs fit nowhere, the few that agree do so by chance.
  const fitsNowhere = evidence.contradictions.length > evidence.agreedCount;
  const statedM = siteM ?? epochs[0].station.positionsEcefM[0];
  const isShifted = !fitsNowhere && !!statedM && fitsOnlyShifted(epochs, catalogue.withoutSatellites(exclude), statedM);
  const isContradicted = fitsNowhere || isShifted;
  for (let round = 1; !isContradicted && trial.judge(evidence, round === MOST_ROUNDS) && round < MOST_ROUNDS; round++) {
    evidence = gather();
  }
  warnOfRejected(trial, systems, warnings);
  if (!isContradicted) withdrawSettledConflicts(evidence, warnings);

  const isLasting = isContradicted || evidence.longestContradiction >= LASTING_CONTRADICTION;
  const misfits = isShifted ? epochs : evidence.contradictions;
  const contradiction = isLasting ? contradictionOf(misfits, trial.catalogue, siteM) : undefined;
  if (contradiction) {
    const { station, line } = misfits[0];
    const message = `The ${contradiction.cause}, so the directions may be far off. ${contradiction.remedy}.`;
    warnings.add('ranges-contradict-orbits', message, { file: station.file, line });
  }
  const isLeftOut = (system: System): boolean =>
    trial.rejected.some(({ satellite }) => systemOf(satellite) === system) &&
    !trial.catalogue.serves(system, firstS, lastS);
  return {
    catalogue: trial.catalogue,
    rejectedSystems: SYSTEMS.filter(isLeftOut),
    contradiction: isContradicted ? contradiction : undefined,
  };
}
