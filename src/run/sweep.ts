import { type Warning, Warnings } from '../../parsers/warnings.js';
import type { Summary } from '../results/summary.js';
import type { Fewest, SweepPlace, SweepSummary } from '../results/sweep-summary.js';
import type { SweepTiming } from '../results/timing.js';
import type { Sky } from '../sky/sky.js';
import { noteCaveats } from './audits/caveats.js';
import type { RunControl } from './control.js';
import { EpochLoop } from './epoch-loop.js';
import type { Lane } from './lane.js';
import { provenanceOf } from './provenance.js';
import type { SkyLanes } from './sky-lanes.js';
import { enforceStrict } from './strict.js';
import type { SweepJob } from './sweep-job.js';

export interface SkyLabel {
  readonly systems: string;
  readonly mask_deg: number;
}

/** Receives, for each epoch and sky, the smallest size at which each method meets the target: 0 if none does. */
export type FewestSink = (gpsSeconds: number, label: SkyLabel, subsets: Uint16Array) => void;

export interface SweepResult {
  readonly summary: SweepSummary;
  readonly timing: readonly SweepTiming[] | undefined;
}

type Raised = SweepPlace & { readonly warning: Warning };

interface ClosedLane extends Pick<Summary, 'usable' | 'search'>, Pick<SweepSummary, 'rows' | 'comparisons' | 'paired'> {
  readonly raised: readonly Raised[];
  readonly timing: readonly SweepTiming[];
}

/** What a sweep reports of one sky's lanes. */
class SweepTotals {
  readonly label: SkyLabel;
  readonly lanes: readonly Lane[];
  private readonly job: SweepJob;
  private readonly fewest: Uint16Array;
  /** By method and size; the epochs that meet the target at no size are under 0. */
  private readonly fewestCounts: readonly Uint32Array[];

  constructor(job: SweepJob, { skyCase: { systems, maskDeg }, lanes }: SkyLanes) {
    this.label = { systems: systems.join(systems.every((group) => group.length === 1) ? '' : ' '), mask_deg: maskDeg };
    this.lanes = lanes;
    this.job = job;
    this.fewest = new Uint16Array(job.methods.length);
    this.fewestCounts = job.methods.map(() => new Uint32Array(job.subset + 1));
  }

  add(sky: Sky, sink: FewestSink | undefined): void {
    const { lanes, fewest } = this;
    const { targetDop } = this.job.settings;
    if (targetDop === undefined) return;
    for (let method = 0; method < fewest.length; method++) {
      fewest[method] = lanes.find(({ selections }) => selections[method].dop <= targetDop)?.subset ?? 0;
      this.fewestCounts[method][fewest[method]]++;
    }
    sink?.(sky.gpsSeconds, this.label, fewest);
  }

  /** Adds the notes, and returns each lane's warnings and results. */
  close(warnings: Warnings): ClosedLane[] {
    return this.lanes.map((lane) => {
      const own = new Warnings();
      const { usable, search } = lane.audit.close(own);
      const { rows, timing, comparisons, paired } = lane.close();
      for (const { code, message } of own.notes()) warnings.note(code, message);
      noteCaveats(this.job, lane, rows, warnings);
      const place = { ...this.label, subset: lane.subset };
      const placed = <Row>(some: readonly Row[]): (SweepPlace & Row)[] => some.map((row) => ({ ...place, ...row }));
      return {
        raised: placed(own.list().map((warning) => ({ warning }))),
        usable,
        search,
        rows: placed(rows.map((row) => ({ short_epochs: lane.audit.shortEpochs(), ...row }))),
        timing: placed(timing),
        comparisons: placed(comparisons),
        paired: placed(paired),
      };
    });
  }

  fewestByMethod(): Fewest[] {
    return this.fewestCounts.map((counts, i) => ({
      ...this.label,
      method: this.job.methods[i].id,
      epochsBySubset: Object.fromEntries(this.lanes.map(({ subset }) => [subset, counts[subset]])),
      unmetEpochs: counts[0],
    }));
  }
}

/** Skies and sizes share their epochs, so counts do not add up. Of each warning, the worst case stands for all. */
function warnOfWorst(raised: readonly Raised[], warnings: Warnings): void {
  for (const code of new Set(raised.map(({ warning }) => warning.code))) {
    const cases = raised.filter(({ warning }) => warning.code === code);
    const { warning, systems, mask_deg, subset } = cases.reduce((worst, next) =>
      next.warning.count > worst.warning.count ? next : worst,
    );
    const where = `That is ${systems} above ${mask_deg}° at N = ${subset}`;
    const others = cases.length > 1 ? `, the worst of ${cases.length} skies and sizes that are affected` : '';
    warnings.add(code, `${warning.message} ${where}${others}.`, warning.first, warning.count);
  }
}

function totalSearch(searches: readonly Summary['search'][]): Summary['search'] {
  return searches.reduce(
    (sum, search) =>
      sum &&
      search && {
        nodes: sum.nodes + search.nodes,
        subsets: sum.subsets + search.subsets,
        unprovenEpochs: sum.unprovenEpochs + search.unprovenEpochs,
      },
  );
}

/** Builds each sky once, and selects from it at every size, set of systems and mask. */
export async function runSweep(job: SweepJob, control: RunControl = {}, sink?: FewestSink): Promise<SweepResult> {
  const { settings, systemSets, masksDeg } = job;
  const { subsets } = settings;
  const cases = systemSets.flatMap((systems) =>
    masksDeg.map((maskDeg) => ({ systems, maskDeg, subsets, isBudget: true })),
  );
  const loop = new EpochLoop(job, cases);
  const swept = loop.skies.map((lanes) => new SweepTotals(job, lanes));
  await loop.run(control, (sky) => {
    for (const part of swept) part.add(sky, sink);
  });

  const { span, orbits, warnings } = loop.close();
  const bySky = swept.map((part) => part.close(warnings));
  const closed = bySky.flat();
  warnOfWorst(
    closed.flatMap(({ raised }) => raised),
    warnings,
  );
  const audits = swept.flatMap(({ lanes }) => lanes.map((lane) => lane.audit));
  if (!audits.some(({ hasResult }) => hasResult)) throw audits[0].failure(warnings);
  enforceStrict(settings, warnings.list());
  const provenance = provenanceOf(job);
  const { subset: _subset, systems: _systems, maskDeg: _maskDeg, ...options } = provenance.options;
  const targetDop = settings.targetDop ?? null;
  const summary: SweepSummary = {
    ...provenance,
    command: 'sweep',
    options: { subsets: settings.subsets, systemSets, masksDeg, targetDop, ...options },
    span,
    orbits,
    skies: swept.map(({ label }, i) => ({ ...label, usable: bySky[i][0].usable })),
    search: totalSearch(closed.map(({ search }) => search)),
    warnings: warnings.list(),
    notes: warnings.notes(),
    rows: closed.flatMap(({ rows }) => rows),
    fewest: targetDop === null ? null : swept.flatMap((part) => part.fewestByMethod()),
    comparisons: closed.flatMap(({ comparisons }) => comparisons),
    paired: closed.flatMap(({ paired }) => paired),
  };
  return { summary, timing: settings.timing ? closed.flatMap(({ timing }) => timing) : undefined };
}
