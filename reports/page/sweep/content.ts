// What a sweep's figures and tables are made from.
import type { Method } from '../../../algorithms/method-table.js';
import type { Measure } from '../../../src/results/paired.js';
import type { SweepSummary } from '../../../src/results/sweep-summary.js';
import type { SweepTiming } from '../../../src/results/timing.js';
import { columnOf } from '../../text/figures.js';
import { voiceOf } from '../../text/finding.js';
import type { Look } from '../draw/model.js';
import type { SizeSeries } from '../parts/by-size.js';
import { type ContestTerms, headingOf } from '../parts/contrasts.js';
import { methodLooks } from '../parts/method-looks.js';
import { columnSeries, type SkyResults, sweptSkies, timingSeries } from './skies.js';

export interface SweepContent extends ContestTerms {
  readonly summary: SweepSummary;
  readonly methods: readonly Method[];
  readonly looks: readonly Look[];
  readonly skies: readonly SkyResults[];
  /** What the finding speaks of. */
  readonly measure: Measure;
  /** Each by sky. There are no errors without a truth. */
  readonly series: Readonly<Record<'dop' | 'error' | 'excess' | 'handovers' | 'time', readonly SizeSeries[]>>;
}

export function sweepContent(
  summary: SweepSummary,
  methods: readonly Method[],
  timing: readonly SweepTiming[] | undefined,
): SweepContent {
  const skies = sweptSkies(summary, timing);
  const { measure, objective, against } = voiceOf(
    summary,
    skies.flatMap(({ contests }) => contests),
  );
  const measured = (by: Measure): SizeSeries[] =>
    skies.map((sky) => columnSeries(sky, columnOf(by), { label: headingOf(by, objective), scale: 'wide' }));
  const excess = { label: `Mean ${objective.toUpperCase()} excess, %`, scale: 'wide' } as const;
  const series = {
    dop: measured('mean_dop'),
    error: measure === 'mean_dop' ? [] : measured(measure),
    excess: skies.map((sky) => columnSeries(sky, 'mean_excess_pct', excess)),
    handovers: skies.map((sky) => columnSeries(sky, 'handovers', { label: 'Handovers', scale: 'wide' })),
    time: skies.map(timingSeries),
  };
  return {
    summary,
    methods,
    looks: methodLooks(methods, summary.ownMethods),
    skies,
    measure,
    objective,
    against,
    series,
  };
}
