import { SelectorGroup } from '../../algorithms/selector.js';
import { Warnings } from '../../parsers/warnings.js';
import { noteCaveats } from '../pipeline/caveats.js';
import { type Control, forEachEpoch } from '../pipeline/control.js';
import { Lane, type MethodTiming, selectorOptions } from '../pipeline/lane.js';
import { provenanceOf } from '../pipeline/provenance.js';
import { skyRules } from '../pipeline/scene.js';
import { SkyAudit } from '../pipeline/sky-audit.js';
import { enforceStrict } from '../pipeline/strict.js';
import { RangeAudit } from '../position/range-audit.js';
import type { Summary } from '../results/summary.js';
import { SkyFiller } from '../sky/filler.js';
import type { Sky } from '../sky/sky.js';
import type { SweepJob } from './job.js';
import type { Fewest, SweepRow, SweepSummary } from './summary.js';

export interface SkyLabel {
  readonly systems: string;
  readonly mask_deg: number;
}

/** Receives, for each epoch and sky, the smallest size at which each method meets the target: 0 if none does. */
export type FewestSink = (gpsSeconds: number, label: SkyLabel, subsets: Uint8Array) => void;

export type SweepTiming = SkyLabel & { readonly subset: number } & MethodTiming;

export interface SweepResult {
  readonly summary: SweepSummary;
  readonly timing: readonly SweepTiming[] | undefined;
}

/** One set of systems above one mask, with a lane for each size. */
class SweptSky {
  readonly label: SkyLabel;
  readonly lanes: readonly Lane[];
  private readonly job: SweepJob;
  private readonly filler: SkyFiller;
  private readonly selectors: SelectorGroup;
  private readonly fewest: Uint8Array;
  /** By method and size; the epochs that meet the target at no size are under 0. */
  private readonly fewestCounts: readonly Uint32Array[];

  constructor(job: SweepJob, systems: readonly string[], maskDeg: number) {
    this.label = { systems: systems.join(systems.every((group) => group.length === 1) ? '' : ' '), mask_deg: maskDeg };
    const members = job.settings.subsets.map((subset) => selectorOptions(job, subset, true));
    this.selectors = new SelectorGroup(members);
    this.lanes = members.map((options, i) => new Lane(job, options, this.selectors.selections[i]));
    this.job = job;
    this.filler = new SkyFiller(job.skies.register, { ...skyRules(job, systems), maskDeg });
    this.fewest = new Uint8Array(job.methods.length);
    this.fewestCounts = job.methods.map(() => new Uint32Array(job.subset + 1));
  }

  add(wide: Sky, sink: FewestSink | undefined): void {
    const { lanes, fewest } = this;
    const { targetDop } = this.job.settings;
    const sky = this.filler.narrow(wide);
    this.selectors.select(sky.usable);
    for (const lane of lanes) lane.add(sky);
    if (targetDop === undefined) return;
    for (let method = 0; method < fewest.length; method++) {
      fewest[method] = lanes.find(({ selections }) => selections[method].dop <= targetDop)?.subset ?? 0;
      this.fewestCounts[method][fewest[method]]++;
    }
    sink?.(sky.gpsSeconds, this.label, fewest);
  }

  /** The lanes see the same epochs, so of each warning the first lane's count stands for all. */
  close(warnings: Warnings): {
    usable: Summary['usable'];
    searches: Summary['search'][];
    rows: SweepRow[];
    timing: SweepTiming[];
  } {
    const closed = this.lanes.map((lane) => {
      const own = new Warnings();
      const { usable, search } = lane.audit.close(own);
      const { rows, timing } = lane.close();
      for (const { code, message, first, count } of own.list()) {
        if (!warnings.list().some((known) => known.code === code)) warnings.add(code, message, first, count);
      }
      for (const { code, message } of own.notes()) warnings.note(code, message);
      noteCaveats(this.job, lane, rows, warnings);
      const place = { ...this.label, subset: lane.subset };
      return {
        usable,
        search,
        rows: rows.map((row) => ({ ...place, short_epochs: lane.audit.shortEpochs(), ...row })),
        timing: timing.map((row) => ({ ...place, ...row })),
      };
    });
    return {
      usable: closed[0].usable,
      searches: closed.map(({ search }) => search),
      rows: closed.flatMap(({ rows }) => rows),
      timing: closed.flatMap(({ timing }) => timing),
    };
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
export async function runSweep(job: SweepJob, control: Control = {}, sink?: FewestSink): Promise<SweepResult> {
  const { settings, systemSets, masksDeg } = job;
  const swept = systemSets.flatMap((systems) => masksDeg.map((maskDeg) => new SweptSky(job, systems, maskDeg)));
  const audit = new SkyAudit(job);
  const rangeAudit = new RangeAudit();
  await forEachEpoch(job.epochCount, control, (index) => {
    const sky = job.skies.skyAt(index);
    job.positioning?.load(index, sky, rangeAudit);
    audit.add(sky);
    for (const part of swept) part.add(sky, sink);
  });

  const warnings = job.warnings.copy();
  const { span, orbits } = audit.close(warnings);
  rangeAudit.close(warnings);
  const closed = swept.map((part) => part.close(warnings));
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
    skies: swept.map(({ label }, i) => ({ ...label, usable: closed[i].usable })),
    search: totalSearch(closed.flatMap(({ searches }) => searches)),
    warnings: warnings.list(),
    notes: warnings.notes(),
    rows: closed.flatMap(({ rows }) => rows),
    fewest: targetDop === null ? null : swept.flatMap((part) => part.fewestByMethod()),
  };
  return { summary, timing: settings.timing ? closed.flatMap(({ timing }) => timing) : undefined };
}
