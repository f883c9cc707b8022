// A sweep's figures: each is of something against the subset size.
import { compared } from '../../../src/results/comparisons.js';
import { focusSize } from '../../../src/results/contests.js';
import { isAllInView, standingBy } from '../../../src/results/standing.js';
import { epochsMet } from '../../../src/results/sweep-summary.js';
import { measureWords } from '../../text/figures.js';
import { capitalised } from '../../text/sentences.js';
import type { Axis, Figure, ForestFigure, GridFigure, Look } from '../draw/model.js';
import type { FigureName } from '../files.js';
import { availabilityFigure, type SeriesOf, vplFigure } from '../parts/availability.js';
import { SIZES, type SizeSeries, sizeCurve, sizeFigure, sizePanel } from '../parts/by-size.js';
import { estimateOf } from '../parts/contrasts.js';
import { greyLook } from '../parts/method-looks.js';
import type { SweepContent } from './content.js';
import { columnSeries } from './skies.js';

const SKY_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#882255', '#e69f00', '#332288'];
/** More of a user's methods would crowd the opening picture. */
const MOST_OWN_LEADING = 3;

export interface SweepFigures {
  readonly opening: GridFigure;
  readonly comparisons: readonly Figure[];
  readonly bySky: readonly Figure[];
  readonly byMethod: readonly Figure[];
}

/** All in view, the user's methods, and the first by geometry and by error at the size that the finding speaks of. */
function leadersFigure({ summary, skies, looks, measure, series }: SweepContent): GridFigure {
  const focus = summary.options.subsets.indexOf(focusSize(summary.options.subsets));
  const named = [
    ...summary.ownMethods.slice(0, MOST_OWN_LEADING),
    ...[measure, 'mean_dop' as const].map((by) => standingBy(skies[0].contests[focus], by).ranking[0]),
    'receiver',
  ];
  const legend = looks.filter(({ label }) => isAllInView(label) || named.includes(label));
  const quantities = [series.dop, series.error].filter((all) => all.length > 0);
  return {
    kind: 'grid',
    name: 'sweep-leaders',
    title: `Geometry${quantities.length > 1 ? ' and measured error' : ''} against N, for the leading methods`,
    legend,
    panels: skies.flatMap((_, sky) => quantities.map((all) => sizePanel(all[sky], legend))),
    leastPanelPx: 150,
    groupsOf: quantities.length,
  };
}

function comparisonsFigure({ skies, looks, measure, objective, against }: SweepContent): ForestFigure | undefined {
  const rows = skies.flatMap(({ label, contests }) => [
    ...(skies.length > 1 ? [{ label, isBold: true, contest: undefined }] : []),
    ...contests.map((contest) => ({ label: `N = ${contest.subset}`, isBold: false, contest })),
  ]);
  const panels = looks
    .filter(({ label }) => label !== against)
    .map(({ label, colour }) => ({
      heading: label,
      estimates: rows.map(({ contest }) =>
        contest ? estimateOf(compared(contest, label, against, measure), colour) : null,
      ),
    }))
    .filter(({ estimates }) => estimates.some(Boolean));
  if (panels.length === 0) return undefined;
  return {
    kind: 'forest',
    name: 'sweep-comparisons',
    title: `${capitalised(measureWords(measure, objective))} against ${against}, by method and N`,
    note: `Each method is compared with ${against} on the epochs that both have.`,
    against,
    rows: rows.map(({ label, isBold }) => ({ label, isBold, isShaded: isBold })),
    panels,
    isWide: panels.length > 2,
  };
}

/** A panel a method and a curve a sky. */
function byMethodFigure(
  name: FigureName,
  title: string,
  all: readonly SizeSeries[],
  looks: readonly Look[],
): GridFigure {
  const legend = all.map(
    ({ label }, i): Look => ({ label, colour: SKY_COLOURS[i % SKY_COLOURS.length], ...greyLook(i) }),
  );
  const panels = looks.map(({ label }) => ({
    heading: label,
    x: SIZES,
    y: all[0].axis,
    curves: all.map((series, i) => sizeCurve(series, label, legend[i])),
  }));
  return {
    kind: 'grid',
    name,
    title: `${title}, by method`,
    legend: all.length > 1 ? legend : [],
    panels,
    leastPanelPx: 100,
  };
}

function targetFigure({ summary, skies, looks }: SweepContent): GridFigure | undefined {
  const { subsets: xs, targetDop, objective } = summary.options;
  if (targetDop === null) return undefined;
  const y: Axis = { label: 'Epochs that meet it, %', scale: 'linear', range: [-4, 104] };
  const panels = skies.map(({ label, fewest }) => {
    const curves = fewest.map((row, i) => {
      const ys = epochsMet(row, xs).map((met) => (100 * met) / summary.span.epochs);
      return { ...looks[i], xs, ys };
    });
    return { heading: label, x: SIZES, y, curves };
  });
  const title = `How often N satellites or fewer give a ${objective.toUpperCase()} of at most ${targetDop}`;
  return { kind: 'grid', name: 'sweep-target', title, legend: looks, panels, leastPanelPx: 240 };
}

export function sweepFigures(content: SweepContent): SweepFigures {
  const { methods, skies, looks, measure, objective, series } = content;
  const dopTitle = `Mean ${objective.toUpperCase()} against N`;
  const errorTitle = `Measured ${measureWords(measure, objective)} against N`;
  // The optimum's excess is zero, which a log scale cannot show.
  const heuristics = looks.filter((_, i) => methods[i].role === undefined);
  const columns = skies.map(
    (sky): SeriesOf =>
      (column, axis) =>
        columnSeries(sky, column, axis),
  );
  const leaders = leadersFigure(content);
  const availability = availabilityFigure('sweep-availability', columns, looks);
  const bySky = [
    vplFigure(columns, looks),
    availability && leaders,
    sizeFigure('sweep-dop', dopTitle, series.dop, looks),
    sizeFigure('sweep-error', errorTitle, series.error, looks),
    sizeFigure('sweep-excess', 'Excess over the optimum against N', series.excess, heuristics),
    sizeFigure(
      'sweep-handovers',
      'Handovers against N',
      series.handovers,
      looks,
      'A handover is a satellite that enters the subset.',
    ),
    targetFigure(content),
    sizeFigure(
      'sweep-time',
      'Run time against N',
      series.time,
      looks,
      'Measured on the computer that made this sweep.',
    ),
  ];
  return {
    opening: availability ?? leaders,
    comparisons: [comparisonsFigure(content)].filter((figure) => figure !== undefined),
    bySky: bySky.filter((figure) => figure !== undefined),
    byMethod: [
      byMethodFigure('sweep-dop-by-method', dopTitle, series.dop, looks),
      ...(series.error.length > 0 ? [byMethodFigure('sweep-error-by-method', errorTitle, series.error, looks)] : []),
    ],
  };
}
