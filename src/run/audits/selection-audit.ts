import type { Method } from '../../../algorithms/core/method.js';
import type { Selection } from '../../../algorithms/selector.js';
import { InputError } from '../../../parsers/errors.js';
import type { WarningCode, Warnings } from '../../../parsers/warnings.js';
import { Incidence } from '../../base/incidence.js';
import { firstFew } from '../../base/lists.js';
import { rounded } from '../../base/statistics.js';
import { SMALLEST_SUBSET } from '../../options/values.js';
import type { Summary } from '../../results/summary.js';
import type { Sky } from '../../sky/sky.js';
import type { Job } from '../job.js';

/** Past this, the count of subsets is only a lower bound. JSON has no infinity. */
const MOST_SUBSETS = 1e280;

function binomial(n: number, k: number): number {
  let ways = 1;
  for (let i = 1; i <= k && ways < MOST_SUBSETS; i++) ways = (ways * (n - k + i)) / i;
  return Math.round(ways);
}

/** The warnings that can explain why satellites are too few. */
const LOSES_SATELLITES: readonly WarningCode[] = [
  'truncated',
  'damaged-epoch',
  'skipped-lines',
  'skipped-satellite',
  'unreadable-value',
  'damaged-record',
  'impossible-orbit',
  'conflicting-orbit',
  'conflicting-health',
  'contradicted-orbit',
  'ranges-contradict-orbits',
  'missing-navigation',
  'system-not-tracked',
  'no-ephemeris',
  'site-mismatch',
  'implausible-sky',
  'bad-checksum',
  'decayed-satellite',
  'ambiguous-satellite',
];

/** Counts the epochs at which methods have no result or no proof. */
export class SelectionAudit {
  readonly tooFew: Incidence = new Incidence();
  hasResult: boolean = false;
  private readonly job: Job;
  private readonly subset: number;
  /** The fewest usable satellites that give a result. */
  private readonly needed: number;
  private readonly epochsByUsable: number[] = [];
  private readonly singular: Incidence = new Incidence();
  /** Methods that have no result for that reason. */
  private readonly singularIds: Set<string> = new Set();
  private readonly withoutCn0: Incidence = new Incidence();
  private readonly withoutCn0Ids: Set<string> = new Set();
  /** By method. */
  private readonly unproven: readonly Incidence[];
  private readonly absent: readonly Incidence[];
  private readonly optimum: number;
  private nodes: number = 0;

  constructor(job: Job, subset: number, needed: number) {
    const { methods } = job;
    this.job = job;
    this.subset = subset;
    this.needed = needed;
    this.unproven = methods.map(() => new Incidence());
    this.absent = methods.map(() => new Incidence());
    this.optimum = methods.findIndex(({ role }) => role === 'optimum');
  }

  add({ usable, gpsSeconds }: Sky, selections: readonly Selection[]): void {
    while (this.epochsByUsable.length <= usable.count) this.epochsByUsable.push(0);
    this.epochsByUsable[usable.count]++;
    if (usable.count < this.needed) this.tooFew.add(gpsSeconds);
    let isSingular = false;
    let lacksCn0 = false;
    for (let i = 0; i < selections.length; i++) {
      const { outcome, nodes, proven } = selections[i];
      this.hasResult ||= outcome === 'selected';
      if (outcome === 'singular') {
        this.singularIds.add(selections[i].method);
        isSingular ||= this.isAskedFor(this.job.methods[i]);
      }
      if (outcome === 'no-cn0') {
        lacksCn0 = true;
        this.withoutCn0Ids.add(selections[i].method);
      }
      if (outcome === 'absent') this.absent[i].add(gpsSeconds);
      if (!proven) this.unproven[i].add(gpsSeconds);
      if (i === this.optimum) this.nodes += nodes;
    }
    if (isSingular) this.singular.add(gpsSeconds);
    if (lacksCn0) this.withoutCn0.add(gpsSeconds);
  }

  /** The epochs with fewer usable satellites than the subset's size. */
  shortEpochs(): number {
    return this.sumOverEpochs((count) => Number(count < this.subset));
  }

  close(warnings: Warnings): Pick<Summary, 'usable' | 'search'> {
    const { job, subset, epochsByUsable, nodes } = this;
    this.warn(warnings);
    const usable = {
      min: epochsByUsable.findIndex((epochs) => epochs > 0),
      max: epochsByUsable.length - 1,
      mean: rounded(this.sumOverEpochs((count) => count) / job.epochCount) ?? 0,
    };
    if (this.optimum < 0) return { usable, search: null };
    const subsets = this.sumOverEpochs((count) => (count < subset ? 0 : binomial(count, subset)));
    return { usable, search: { nodes, subsets, unprovenEpochs: this.unproven[this.optimum].count } };
  }

  /** Why no epoch gave a result. */
  failure(warnings: Warnings): InputError {
    const { needed, epochsByUsable } = this;
    const [fewest, most] = [epochsByUsable.findIndex((epochs) => epochs > 0), epochsByUsable.length - 1];
    if (most >= needed) return this.failureOfMethods();
    const hints = warnings.list().filter(({ code }) => LOSES_SATELLITES.includes(code));
    const also = hints.map(({ message }) => `. ${message.replace(/\.$/, '')}`).join('');
    const clear = this.job.horizon ? ' clear of the horizon given' : '';
    const cause = `No epoch has ${needed} usable satellites: there are ${[...new Set([fewest, most])].join(' to ')}${clear}${also}`;
    if (most < SMALLEST_SUBSET) {
      return new InputError(
        cause,
        'No subset size would work; lower --mask, add --systems, or check the navigation files',
      );
    }
    const always = fewest >= SMALLEST_SUBSET && fewest < most ? `, and --subset ${fewest} at every epoch` : '';
    return new InputError(cause, `--subset ${most} would work at ${fewest === most ? 'all' : 'some'} epochs${always}`);
  }

  private failureOfMethods(): InputError {
    const cause = 'No epoch gives a result';
    if (this.withoutCn0.count > 0)
      return new InputError(`${cause}: the satellites have no C/N0`, 'Choose --methods that need none');
    if (this.singular.count > 0)
      return this.job.methods.every(({ family }) => family === 'own')
        ? new InputError(`${cause}: the satellites chosen never give a position`, 'Have the method choose four or more')
        : new InputError(`${cause}: the geometry is always singular`, 'Raise --subset, or lower --mask');
    if (this.unproven.some(({ count }) => count > 0))
      return new InputError(`${cause}: the search ran out of nodes`, 'Raise --max-nodes');
    return new InputError(
      `${cause}: no method chose any satellites`,
      "Check the method, or give a table's times as sky.csv has them",
    );
  }

  private warn(warnings: Warnings): void {
    const { methods, settings, epochCount, skies } = this.job;
    this.tooFew.warn(
      warnings,
      'too-few-satellites',
      () => `Epochs with fewer than ${this.needed} usable satellites have no result.`,
    );
    const singular = methods.filter(({ id }) => this.singularIds.has(id));
    if (singular.length > 0) {
      const idsOf = (isOwn: boolean): string =>
        firstFew(singular.filter(({ family }) => (family === 'own') === isOwn).map(({ id }) => id));
      const [builtIn, own] = [idsOf(false), idsOf(true)];
      const message = [
        builtIn &&
          `At some epochs there is no result for ${builtIn}: the satellites chosen give no position (singular geometry).`,
        own &&
          `At some epochs there is no result for ${own}: the answer was null, or satellites that give no position. If that is meant, give --allow singular-geometry.`,
      ]
        .filter(Boolean)
        .join(' ');
      this.singular.warn(warnings, 'singular-geometry', () => message);
      if (this.singular.count === 0) warnings.note('singular-geometry', message);
    }
    const noCn0 = `At some epochs no usable satellite has a C/N0, so there is no result for ${firstFew([...this.withoutCn0Ids])}.`;
    // A sky table need not have the column.
    if (skies.kind !== 'table' || settings.methods) this.withoutCn0.warn(warnings, 'cn0-missing', () => noCn0);
    else if (this.withoutCn0.count > 0) warnings.note('cn0-missing', noCn0);
    const lacking = (isLog: boolean, cause: string): string => {
      const lacks = methods.flatMap(({ id, family }, i) =>
        this.absent[i].count > 0 && (family === 'receiver') === isLog ? `${id} at ${this.absent[i].count}` : [],
      );
      return lacks.length > 0 ? `${cause} for ${lacks.join(', ')} of ${epochCount} epochs. ` : '';
    };
    const missing = (): string =>
      `${lacking(true, 'The log lists no usable satellites')}${lacking(false, `The table of selections has no subset of up to ${this.subset} usable satellites`)}These are left empty, and out of the method's figures.`;
    methods.forEach((method, i) => {
      this.absent[i].warn(warnings, 'selections-missing', missing);
      const message = `The search used up its ${settings.maxNodes} nodes, so ${method.id} is not proven at some epochs. Raise --max-nodes.`;
      if (this.isAskedFor(method)) this.unproven[i].warn(warnings, 'search-unproven', () => message);
      else if (this.unproven[i].count > 0) warnings.note('search-unproven', message);
    });
  }

  /** The `-var` methods run unasked, so what concerns them alone must not fail a run that `--strict` passed without them. */
  private isAskedFor({ family }: Method): boolean {
    return family !== 'variance' || this.job.settings.methods !== undefined;
  }

  private sumOverEpochs(measure: (usableCount: number) => number): number {
    return this.epochsByUsable.reduce((sum, epochs, count) => sum + epochs * measure(count), 0);
  }
}
