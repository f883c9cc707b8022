// Gathers what a run's page, figures and tables show.
import { contestOf } from '../../../src/results/contests.js';
import type { Summary } from '../../../src/results/summary.js';
import { systemNames } from '../../text/describe.js';
import { runFinding, voiceOf } from '../../text/finding.js';
import { counted, withCommas } from '../../text/text.js';
import type { Figure, ForestFigure, RunTimeline } from '../draw/model.js';
import { errorMeasure, type MethodResults } from '../parts/comparison.js';
import { contrastsFigure, contrastsTable } from '../parts/contrasts.js';
import { methodsFigure } from '../parts/methods-figure.js';
import { noteText, settingOf, subjectOf } from '../parts/record.js';
import { summaryTables } from '../parts/summary-tables.js';
import type { Table } from '../parts/table.js';
import { paperTables } from './paper-tables.js';
import { passesFigure, planDopFigure, visibilityFigure, windowsTable } from './plan.js';
import type { Recording } from './recording.js';
import { ShownTime } from './shown-time.js';
import { distributionFigure, excessFigure, residualsFigure, scatterFigure } from './spread-figures.js';
import { dopFigures, errorTimeFigure, receiverFigure, satellitesFigure } from './time-figures.js';
import { timelineOf } from './timeline.js';
import { weightsFigure, weightsTable } from './weights.js';

export interface RunContent {
  readonly summary: Summary;
  readonly comparison: MethodResults;
  readonly timeline: RunTimeline;
  /** The station or place, and the date. It may hold any character. */
  readonly subject: string;
  /** The systems, subset size and mask. */
  readonly choices: readonly string[];
  readonly setting: string;
  readonly finding: string;
  readonly windows: Table | undefined;
  readonly tables: readonly Table[];
  readonly paperTables: readonly Table[];
  /** By their place on the page. */
  readonly figures: Readonly<Record<'opening' | 'overTime' | 'positions' | 'geometry' | 'sky', readonly Figure[]>>;
}

function present<Item>(...items: (Item | undefined | false)[]): Item[] {
  return items.filter((item): item is Item => Boolean(item));
}

function figuresOf(
  recording: Recording,
  summary: Summary,
  comparison: MethodResults,
  forest: ForestFigure | undefined,
  shownTime: ShownTime,
  featured: number,
): RunContent['figures'] {
  const { job, plan, residuals, weights } = recording;
  const isMeasured = errorMeasure(comparison) !== undefined;
  const planDops = plan && planDopFigure(summary, shownTime);
  const bars = methodsFigure(comparison);
  const levels = recording.levels?.figures() ?? [];
  // A finding on geometry alone speaks of the optimum, and a picture against another method would not match it.
  const isApt = isMeasured || summary.ownMethods.length > 0 || forest?.against === 'best-n';
  const opening: Figure = levels.at(0) ?? planDops ?? (isApt ? forest : undefined) ?? bars;
  const tracks: Figure = {
    kind: 'tracks',
    name: 'sky-tracks',
    title: `Where satellites pass, and where ${job.methods[featured].id} keeps them`,
    note: 'North is up and the zenith in the middle; grey sky is masked or hidden.',
    method: featured,
  };
  return {
    opening: [opening],
    overTime: present<Figure>(
      ...levels,
      planDops,
      satellitesFigure(recording),
      receiverFigure(job.methods, summary),
      plan && visibilityFigure(recording, plan, shownTime),
      isMeasured && errorTimeFigure(job.methods, summary),
      weights && weightsFigure(recording, weights, shownTime),
      ...dopFigures(job.methods, summary),
    ),
    positions: present<Figure>(
      isMeasured && distributionFigure(recording, summary),
      isMeasured && scatterFigure(recording, summary),
      residuals && residualsFigure(recording, residuals, summary),
    ),
    geometry: present<Figure>(
      ...[forest, bars].filter((figure) => figure !== opening),
      excessFigure(recording, summary),
      plan && passesFigure(recording, plan),
    ),
    sky: [tracks],
  };
}

/** That the summary leaves epochs out is said under it, wherever it is pasted. */
function tablesOf(comparison: MethodResults, { notes }: Summary, contrasts: Table | undefined): Table[] {
  const [first, ...rest] = summaryTables(comparison);
  const cautions = notes.filter(({ code }) => code === 'short-epochs').map(noteText);
  return [{ ...first, note: [first.note, ...cautions].join(' ') }, ...present(contrasts), ...rest];
}

export function gatherContent(recording: Recording, summary: Summary, utcOffsetS: number | undefined): RunContent {
  const { options, span } = summary;
  const shownTime = new ShownTime(recording.gpsSeconds[0], utcOffsetS);
  const timeline = timelineOf(recording, summary, shownTime);
  const contest = contestOf(summary);
  const { measure, against } = voiceOf(summary, [contest]);
  const terms = { against, objective: options.objective, methods: recording.job.methods };
  const title = `${measure === 'mean_dop' ? 'Geometry' : 'Measured error'} against ${against}, by method`;
  const forest = contrastsFigure('comparisons', title, [{ contest, measure }], terms);
  const comparison: MethodResults = {
    rows: summary.methods,
    objective: options.objective,
    methods: recording.job.methods,
    measure,
  };
  const isLocalPlan = recording.plan !== undefined && utcOffsetS !== undefined;
  const subject = subjectOf(
    summary,
    isLocalPlan ? [shownTime.minute(span.first), shownTime.minute(span.last)] : undefined,
  );
  const choices = [systemNames(options.systems, ' + '), `N = ${options.subset}`, `mask ${options.maskDeg}°`];
  const covered = Math.max(...summary.methods.map(({ epochs }) => epochs));
  const coverage =
    covered < span.epochs ? [`results at ${withCommas(covered)} of ${counted(span.epochs, 'epoch')}`] : [];
  return {
    summary,
    comparison,
    timeline,
    subject,
    choices,
    setting: settingOf(summary, subject, [...choices, ...coverage]),
    finding: runFinding(summary, utcOffsetS),
    windows: summary.windows?.best.length ? windowsTable(summary.windows, summary, shownTime) : undefined,
    tables: present(
      ...tablesOf(comparison, summary, contrastsTable({ contest, measure }, terms)),
      recording.weights && weightsTable(recording, recording.weights, shownTime),
    ),
    paperTables: paperTables(comparison),
    figures: figuresOf(recording, summary, comparison, forest, shownTime, timeline.featured),
  };
}
