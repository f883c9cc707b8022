// A study's figures, each made for print.
import { compared } from '../../../src/results/comparisons.js';
import { type Contest, isAllInView } from '../../../src/results/standing.js';
import { measureWords } from '../../text/figures.js';
import { capitalised } from '../../text/sentences.js';
import { listed } from '../../text/text.js';
import type { ForestFigure, GridFigure, GridPanel, Look } from '../draw/model.js';
import { availabilityFigure } from '../parts/availability.js';
import { sizeFigure } from '../parts/by-size.js';
import { colourOf } from '../parts/comparison.js';
import { type ContestTerms, contrastsFigure, estimateOf, inStandingOrder } from '../parts/contrasts.js';
import {
  columnMeans,
  contestAtFocus,
  handoverSeries,
  levelSeries,
  MEANS_NOTE,
  runTimeSeries,
  type Strand,
  shownContest,
} from './strands.js';

export interface StudyFigures {
  readonly pooled?: ForestFigure;
  readonly bySet?: ForestFigure;
  readonly availability?: GridFigure;
  readonly level?: GridFigure;
  readonly handovers?: GridFigure;
  readonly runTime?: GridFigure;
}

export const LEVEL_NOTE =
  'Geometric means over the sets. A method that lacks epochs is placed by its ratio to the reference on those that both have.';
export const HANDOVER_NOTE =
  'A handover is a satellite that enters the subset. Means over the sets; the rate depends on how far apart their epochs are.';
export const RUN_TIME_NOTE = 'Times are means over the sets, measured on the computers that ran them.';

/** `Error`, or `Mean GDOP` for a study with no truth. */
function quantityOf(strands: readonly Strand[], { objective }: ContestTerms): string {
  const words = strands.map(({ measure }) =>
    measure === 'mean_dop' ? measureWords(measure, objective) : 'position error',
  );
  return capitalised(listed([...new Set(words)]));
}

interface ForestRow {
  readonly label: string;
  readonly strand: Strand;
  readonly contest: Contest | undefined;
  readonly isPooled: boolean;
}

function bySetFigure(strands: readonly Strand[], terms: ContestTerms): ForestFigure | undefined {
  const { against, objective, methods } = terms;
  const rows = strands.flatMap((strand): ForestRow[] => {
    const isAlone = strand.sets.length === 1;
    const sets = strand.sets.map((member) => ({
      label: isAlone ? `${member.set.name} (${strand.label})` : member.set.name,
      strand,
      contest: contestAtFocus(strand, member),
      isPooled: false,
    }));
    return isAlone
      ? sets
      : [...sets, { label: `Pooled: ${strand.label}`, strand, contest: strand.focus, isPooled: true }];
  });
  const panels = [...new Set(strands.map(shownContest).flatMap(inStandingOrder))]
    .filter((method) => method !== against)
    .map((method) => ({
      heading: method,
      estimates: rows.map(({ strand, contest, isPooled }) => {
        const row = contest && compared(contest, method, against, strand.measure);
        const estimate = row && estimateOf(row, colourOf(method, methods));
        return estimate ? { ...estimate, isPooled } : null;
      }),
    }))
    .filter(({ estimates }) => estimates.some(Boolean));
  if (panels.length === 0) return undefined;
  const measures = strands.map(
    ({ label, measure, focus }) => `${label}: ${measureWords(measure, objective)} at N = ${focus.subset}`,
  );
  return {
    kind: 'forest',
    name: 'study-forest',
    title: `${quantityOf(strands, terms)} of each method against ${against}, by set and pooled`,
    note: `For ${measures.join('; for ')}. Squares are single sets, on the epochs that both methods have. Diamonds pool them, each set counting once.`,
    against,
    rows: rows.map(({ label, isPooled }) => ({ label, isBold: isPooled, isShaded: isPooled })),
    panels,
    isWide: panels.length > 2,
  };
}

function runTimeFigure(
  strands: readonly Strand[],
  looks: readonly Look[],
  terms: ContestTerms,
): GridFigure | undefined {
  const panels = strands.flatMap((strand): GridPanel[] => {
    const [times, levels] = [runTimeSeries(strand), levelSeries(strand, terms)];
    const { subset } = strand.focus;
    const curves = looks.flatMap(({ label, colour, marker = 0 }) => {
      const [time, level] = [times.at(label, subset), levels.at(label, subset)];
      if (!time || !level || isAllInView(label)) return [];
      const name = level.share < 1 ? `${label}*` : label;
      return { label: name, colour, marker, isCloud: true, xs: [time.value], ys: [level.value] };
    });
    const y = { ...levels.axis, scale: 'log' } as const;
    return curves.length > 0 ? [{ heading: `${levels.label}, N = ${subset}`, x: times.axis, y, curves }] : [];
  });
  if (panels.length === 0) return undefined;
  const isStarred = panels.some(({ curves }) => curves.some(({ label }) => label.endsWith('*')));
  return {
    kind: 'grid',
    name: 'study-time',
    title: `${quantityOf(strands, terms)} against run time`,
    note: `Lower left is better. ${RUN_TIME_NOTE}${isStarred ? ' * Over fewer sets.' : ''}`,
    legend: [],
    panels,
    leastPanelPx: 280,
    hasNames: true,
    isWide: panels.length > 1,
  };
}

export function studyFigures(strands: readonly Strand[], looks: readonly Look[], terms: ContestTerms): StudyFigures {
  const quantity = quantityOf(strands, terms);
  const levels = strands.map((strand) => levelSeries(strand, terms));
  const hasSizes = strands.some(({ bySize }) => bySize.length > 1);
  return {
    pooled: contrastsFigure(
      'study-pooled',
      `${quantity} against ${terms.against}, by method`,
      strands.map(shownContest),
      terms,
    ),
    bySet: strands.some(({ sets }) => sets.length > 1) ? bySetFigure(strands, terms) : undefined,
    availability: availabilityFigure('study-availability', strands.map(columnMeans), looks, MEANS_NOTE),
    level: hasSizes ? sizeFigure('study-error', `${quantity} against N`, levels, looks, LEVEL_NOTE) : undefined,
    handovers: hasSizes
      ? sizeFigure('study-handovers', 'Handovers against N', strands.map(handoverSeries), looks, HANDOVER_NOTE)
      : undefined,
    runTime: runTimeFigure(strands, looks, terms),
  };
}
