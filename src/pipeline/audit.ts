import type { Selection } from '../../algorithms/selector.js';
import { InputError } from '../../parsers/errors.js';
import { satelliteName } from '../../parsers/gnss/satellites.js';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import type { WarningCode } from '../../parsers/warnings.js';
import { SMALLEST_SUBSET } from '../options/options.js';
import { rounded } from '../results/statistics.js';
import type { Summary } from '../results/summary.js';
import type { Sky } from '../sky/sky.js';
import type { Job } from './job.js';

/** No receiver tracks much below its horizon; a few satellites there are only misnumbered. */
const UNDERFOOT_DEG = -5;
const MOST_UNDERFOOT = 2;

function binomial(n: number, k: number): number {
  let ways = 1;
  for (let i = 1; i <= k; i++) ways = (ways * (n - k + i)) / i;
  return Math.round(ways);
}

/** Counts what is worth a warning, or a line of the summary, as the epochs go by. */
export class EpochAudit {
  private readonly job: Job;
  private readonly faults: Map<WarningCode, { count: number; firstS: number }> = new Map();
  private readonly epochsByUsable: number[] = [];
  private firstS: number = Number.NaN;
  private lastS: number = Number.NaN;
  private firstWithoutOrbit: number = -1;
  private nodes: number = 0;
  private hasResult: boolean = false;

  constructor(job: Job) {
    this.job = job;
  }

  add(sky: Sky, selections: readonly Selection[]): void {
    const { usable } = sky;
    if (Number.isNaN(this.firstS)) this.firstS = sky.gpsSeconds;
    this.lastS = sky.gpsSeconds;
    while (this.epochsByUsable.length <= usable.count) this.epochsByUsable.push(0);
    this.epochsByUsable[usable.count]++;
    let underfoot = 0;
    for (let row = 0; row < sky.count; row++) if (sky.elevationDeg[row] < UNDERFOOT_DEG) underfoot++;
    this.note(
      'implausible-sky',
      Number(this.job.command === 'analyze' && underfoot > Math.max(MOST_UNDERFOOT, sky.count / 8)),
    );
    if (sky.withoutOrbit > 0 && this.firstWithoutOrbit < 0) this.firstWithoutOrbit = sky.firstWithoutOrbit;
    this.note('no-ephemeris', sky.withoutOrbit);
    this.note('stale-ephemeris', sky.withStaleOrbit);
    this.note('too-few-satellites', Number(usable.count < this.job.subset));

    let isSingular = false;
    let lacksCn0 = false;
    for (let i = 0; i < selections.length; i++) {
      const { outcome, nodes, proven, method } = selections[i];
      this.hasResult ||= outcome === 'selected';
      isSingular ||= outcome === 'singular';
      lacksCn0 ||= outcome === 'no-cn0';
      if (method !== 'best-n' || outcome === 'too-few') continue;
      this.nodes += nodes;
      this.note('search-unproven', Number(!proven));
    }
    this.note('singular-geometry', Number(isSingular));
    this.note('cn0-missing', Number(lacksCn0));
  }

  /** Adds the warnings to the job's. Throws if no epoch gave a result. */
  close(): Pick<Summary, 'span' | 'usable' | 'search'> {
    const { job, epochsByUsable } = this;
    for (const [code, message] of this.messages()) {
      const fault = this.faults.get(code);
      if (fault) job.warnings.add(code, message, formatGpsTime(fault.firstS), fault.count);
    }
    const usable = {
      min: epochsByUsable.findIndex((epochs) => epochs > 0),
      max: epochsByUsable.length - 1,
      mean: rounded(this.sumOverEpochs((count) => count) / job.epochCount) ?? 0,
    };
    if (!this.hasResult) throw this.noResult(usable.min, usable.max);
    const search = {
      nodes: this.nodes,
      subsets: this.sumOverEpochs((count) => (count < job.subset ? 0 : binomial(count, job.subset))),
      unprovenEpochs: this.faults.get('search-unproven')?.count ?? 0,
    };
    const span = { first: formatGpsTime(this.firstS), last: formatGpsTime(this.lastS), epochs: job.epochCount };
    return { span, usable, search: job.methods.includes('best-n') ? search : null };
  }

  private note(code: WarningCode, count: number): void {
    if (count === 0) return;
    const fault = this.faults.get(code);
    if (fault) fault.count += count;
    else this.faults.set(code, { count, firstS: this.lastS });
  }

  private sumOverEpochs(measure: (usableCount: number) => number): number {
    return this.epochsByUsable.reduce((sum, epochs, count) => sum + epochs * measure(count), 0);
  }

  private messages(): [WarningCode, string][] {
    const { subset, settings, catalogue } = this.job;
    const records = `The navigation records span ${catalogue.describeSpan()}.`;
    const example = this.firstWithoutOrbit < 0 ? '' : satelliteName(this.firstWithoutOrbit);
    return [
      [
        'no-ephemeris',
        `Satellites with no orbit within ${settings.maxAgeHours} h are left out, ${example} first. ${records}`,
      ],
      ['implausible-sky', 'Many tracked satellites lie far below the horizon: the position or the time is wrong.'],
      ['stale-ephemeris', `Some directions come from records more than 4 h away. ${records}`],
      ['too-few-satellites', `Epochs with fewer than ${subset} usable satellites have no result.`],
      [
        'singular-geometry',
        "At some epochs a method's satellites give no position (singular geometry), so it has no result.",
      ],
      ['cn0-missing', 'At some epochs no usable satellite has a C/N0, so the elcnr methods have no result.'],
      [
        'search-unproven',
        `The search used up its ${settings.maxNodes} nodes, so best-n is not proven at some epochs. Raise --max-nodes.`,
      ],
    ];
  }

  private noResult(fewest: number, most: number): InputError {
    const { subset, warnings } = this.job;
    const hint = warnings
      .list()
      .find(({ code }) => ['implausible-sky', 'no-ephemeris', 'missing-navigation'].includes(code));
    const also = hint ? `. ${hint.message.replace(/\.$/, '')}` : '';
    if (most >= subset) {
      return this.faults.has('cn0-missing')
        ? new InputError('No epoch gives a result: the satellites have no C/N0', 'Choose --methods that need none')
        : new InputError('No epoch gives a result: the geometry is always singular', 'Raise --subset, or lower --mask');
    }
    const cause = `No epoch has ${subset} usable satellites: there are ${fewest} to ${most}${also}`;
    if (most < SMALLEST_SUBSET) {
      return new InputError(
        cause,
        'No subset size would work; lower --mask, add --systems, or check the navigation files',
      );
    }
    const always = fewest >= SMALLEST_SUBSET && fewest < most ? `, and --subset ${fewest} at every epoch` : '';
    return new InputError(cause, `--subset ${most} would work at ${fewest === most ? 'all' : 'some'} epochs${always}`);
  }
}
