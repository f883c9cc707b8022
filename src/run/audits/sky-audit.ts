import { formatGpsTime } from '../../../parsers/gnss/time.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { Incidence } from '../../base/incidence.js';
import { firstFew } from '../../base/lists.js';
import { rounded } from '../../base/statistics.js';
import { usualSpacingS } from '../../observations/sequence.js';
import { FRESH_AGE_S } from '../../orbits/catalogue.js';
import { orbitErrorDeg } from '../../orbits/expected-error.js';
import type { Orbit, OrbitKind } from '../../orbits/orbit.js';
import type { OrbitUse, Summary } from '../../results/summary.js';
import { EXCLUDED, type Sky } from '../../sky/sky.js';
import type { Job } from '../job.js';
import { ReceiverAudit } from './receiver-audit.js';

/** No receiver tracks much below its horizon; a few satellites there are only misnumbered. */
const UNDERFOOT_DEG = -5;
const MOST_UNDERFOOT = 2;
const KINDS: readonly OrbitKind[] = ['broadcast', 'precise', 'almanac', 'elements', 'walker'];
/** The kinds of orbit that are meant for their own hours. */
const isDated = (kind: OrbitKind): boolean => kind === 'broadcast' || kind === 'precise';

function spanOf({ skies }: Job): Summary['span'] {
  const timesS = new Float64Array(skies.epochCount).map((_, index) => skies.timeAt(index));
  const intervalS = usualSpacingS(timesS);
  let missingEpochs = 0;
  for (let i = 1; i < timesS.length; i++) {
    // Phones tag their epochs unevenly, so a step must be most of two before it counts as a gap.
    missingEpochs += Math.max(0, Math.floor((timesS[i] - timesS[i - 1]) / intervalS - 0.75));
  }
  const [first, last] = [timesS[0], timesS[timesS.length - 1]].map(formatGpsTime);
  return { first, last, epochs: timesS.length, intervalS: intervalS > 0 ? rounded(intervalS, 3) : null, missingEpochs };
}

/** Counts what is worth saying about the skies, whatever is selected from them. */
export class SkyAudit {
  private readonly job: Job;
  private readonly underfoot: Incidence = new Incidence();
  private readonly withoutOrbit: Incidence = new Incidence();
  private readonly stale: Incidence = new Incidence();
  /** By satellite id. */
  private readonly lackedOrbit: Uint8Array;
  private readonly wasStale: Uint8Array;
  private readonly wasExcluded: Uint8Array;
  /** By group and kind of orbit; -1 where none was used. */
  private readonly maxAgesS: Float64Array;
  /** Likewise: the orbit that was used at that age, and when. */
  private readonly oldest: [orbit: Orbit, gpsSeconds: number][] = [];
  private readonly receiver: ReceiverAudit | undefined;
  /** Until it is seen to give a range. It may do so where a broadcast record that is too old for one gives the direction. */
  private isPreciseIdle: boolean;
  private maxStaleS: number = 0;

  constructor(job: Job) {
    const { names, groups } = job.skies.register;
    this.job = job;
    this.isPreciseIdle = job.catalogue?.has('precise') ?? false;
    this.receiver = job.receiver && new ReceiverAudit(job.receiver);
    this.lackedOrbit = new Uint8Array(names.length);
    this.wasStale = new Uint8Array(names.length);
    this.wasExcluded = new Uint8Array(names.length);
    this.maxAgesS = new Float64Array(groups.length * KINDS.length).fill(-1);
  }

  add(sky: Sky): void {
    const { gpsSeconds } = sky;
    this.receiver?.add(sky);
    if (this.isPreciseIdle && this.job.positioning) this.isPreciseIdle = !this.hasPreciseRange(sky);
    let underfoot = 0;
    for (let row = 0; row < sky.count; row++) {
      const satellite = sky.satellites[row];
      const orbit = sky.orbits[row];
      if (sky.elevationDeg[row] < UNDERFOOT_DEG) underfoot++;
      if (sky.status[row] === EXCLUDED) this.wasExcluded[satellite] = 1;
      else if (orbit !== undefined) {
        const ageS = orbit.ageS(gpsSeconds);
        const kind = orbit.kind === 'broadcast' ? 0 : KINDS.indexOf(orbit.kind);
        const slot = sky.groupOf[satellite] * KINDS.length + kind;
        if (ageS > this.maxAgesS[slot]) {
          this.maxAgesS[slot] = ageS;
          this.oldest[slot] = [orbit, gpsSeconds];
        }
        if (ageS > FRESH_AGE_S && ageS <= this.job.staleUntilS && isDated(orbit.kind))
          this.addStale(sky, satellite, ageS);
      }
    }
    if (this.job.skies.kind === 'tracked' && underfoot > Math.max(MOST_UNDERFOOT, sky.count / 8))
      this.underfoot.add(gpsSeconds);
    for (const satellite of sky.withoutOrbit) this.lackedOrbit[satellite] = 1;
    this.withoutOrbit.add(gpsSeconds, sky.withoutOrbit.length);
  }

  close(warnings: Warnings): Pick<Summary, 'span' | 'orbits'> {
    const { catalogue, settings, skies } = this.job;
    const records = (): string => `The orbits span ${catalogue?.describeSpan()}.`;
    const orbits = this.orbits();
    this.withoutOrbit.warn(warnings, 'no-ephemeris', () => {
      const maxAge = catalogue?.describeMaxAge();
      return `Satellites with no usable orbit within ${maxAge} are left out: ${this.named(this.lackedOrbit)}. ${records()}`;
    });
    this.stale.warn(warnings, 'stale-ephemeris', () => {
      const errorDeg = Math.max(...orbits.filter(({ kind }) => isDated(kind)).map((use) => use.expectedErrorDeg));
      const reach = `records more than 4 h away, ${(this.maxStaleS / 3600).toFixed(1)} h at most`;
      return `Some directions of ${this.named(this.wasStale)} come from ${reach}: expect about ${errorDeg}° of error. ${records()}`;
    });
    this.underfoot.warn(
      warnings,
      'implausible-sky',
      () => 'Many tracked satellites lie far below the horizon: the position or the time is wrong.',
    );
    const seen = skies.register.names.filter((_, id) => this.wasExcluded[id]).map((name) => name.toUpperCase());
    this.receiver?.close(warnings);
    this.noteUnusedPrecise(orbits, warnings);
    const unseen = settings.exclude.filter((name) => !seen.includes(name));
    if (unseen.length > 0) {
      warnings.note(
        'exclude-unseen',
        `--exclude changes nothing for ${firstFew(unseen)}, never seen in these systems and epochs.`,
      );
    }
    return { span: spanOf(this.job), orbits };
  }

  private hasPreciseRange({ usable, gpsSeconds }: Sky): boolean {
    const ids = usable.id.subarray(0, usable.count);
    return ids.some((satellite) => this.job.catalogue?.rangeOrbitAt(satellite, gpsSeconds)?.kind === 'precise');
  }

  private noteUnusedPrecise(orbits: readonly OrbitUse[], warnings: Warnings): void {
    const { catalogue } = this.job;
    if (!this.isPreciseIdle || orbits.some(({ kind }) => kind === 'precise')) return;
    warnings.note(
      'sp3-unused',
      `The SP3 orbits served nowhere: they serve only for their own satellites and span, and there a broadcast record within 4 h comes first. They span ${catalogue?.describeSpan(undefined, 'precise')}. To use them, leave out the navigation files.`,
    );
  }

  private addStale(sky: Sky, satellite: number, ageS: number): void {
    this.stale.add(sky.gpsSeconds);
    this.wasStale[satellite] = 1;
    this.maxStaleS = Math.max(this.maxStaleS, ageS);
  }

  private named(marks: Uint8Array): string {
    return firstFew(this.job.skies.register.names.filter((_, id) => marks[id] === 1));
  }

  private orbits(): OrbitUse[] {
    return this.oldest.flatMap(([orbit, gpsSeconds], slot) => {
      const system = this.job.skies.register.groups[Math.floor(slot / KINDS.length)];
      const errorDeg = Number(orbitErrorDeg(orbit, system, gpsSeconds).toPrecision(1));
      const maxAgeHours = rounded(this.maxAgesS[slot] / 3600, 2) ?? 0;
      return [{ system, kind: orbit.kind, maxAgeHours, expectedErrorDeg: errorDeg }];
    });
  }
}
