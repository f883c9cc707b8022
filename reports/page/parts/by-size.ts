// A quantity against the subset size, as a sweep and a study show it: a curve, or a table's row, for each method.
import type { MethodId } from '../../../algorithms/method-table.js';
import { NEAR_ALL_IN_VIEW_PCT, type SizedContest, sizeNearAllInView } from '../../../src/results/contests.js';
import type { Measure } from '../../../src/results/paired.js';
import { contenders, isAllInView } from '../../../src/results/standing.js';
import { fixed, measureWords } from '../../text/figures.js';
import { type Axis, type Curve, FEWER_EPOCHS, type GridFigure, type GridPanel, type Look } from '../draw/model.js';
import type { FigureName } from '../files.js';
import { colourOf } from './comparison.js';
import type { ContestTerms } from './contrasts.js';
import { captioned, headed, MISSING, type Table } from './table.js';

export const SIZES: Axis = { label: 'Satellites, N', scale: 'whole' };

/** A method that skips more of the epochs would pass on a curve for better than it is. */
const LEAST_DRAWN_SHARE = 0.95;

interface SizedValue {
  readonly value: number;
  /** Of the epochs that other methods have. Under 1, it is starred. */
  readonly share: number;
}

export interface SizeSeries {
  /** The sky or the group; empty for a sweep's only sky. */
  readonly label: string;
  readonly axis: Axis;
  readonly subsets: readonly number[];
  readonly at: (method: MethodId, subset: number) => SizedValue | undefined;
}

export function sizeCurve({ subsets, at }: SizeSeries, method: MethodId, look: Look): Curve {
  const points = subsets.map((subset) => at(method, subset));
  const ys = points.map((point) => (point && point.share >= LEAST_DRAWN_SHARE ? point.value : null));
  const starred = [...ys.keys()].filter((i) => ys[i] !== null && (points[i]?.share ?? 1) < 1);
  return { ...look, xs: subsets, ys, starred };
}

export function sizePanel(series: SizeSeries, looks: readonly Look[]): GridPanel {
  const curves = looks.map((look) => sizeCurve(series, look.label, look));
  return { heading: series.label, x: SIZES, y: series.axis, curves };
}

/** A panel a series, with the methods that have a value. Undefined if none has. */
export function sizeFigure(
  name: FigureName,
  title: string,
  all: readonly SizeSeries[],
  looks: readonly Look[],
  note?: string,
): GridFigure | undefined {
  const has = (series: SizeSeries, { label }: Look): boolean => series.subsets.some((size) => series.at(label, size));
  const legend = looks.filter((look) => all.some((series) => has(series, look)));
  const panels = all.filter((series) => legend.some((look) => has(series, look))).map((one) => sizePanel(one, legend));
  if (panels.length === 0) return undefined;
  return { kind: 'grid', name, title, note, legend, panels, leastPanelPx: 240, isWide: panels.length > 1 };
}

/** A row a method that has a value, and a column a size. Undefined if none has. */
export function sizeTable(
  { label, axis, subsets, at }: SizeSeries,
  methods: readonly Look[],
  decimals: number,
  note: string = '',
): Table | undefined {
  const rows = methods
    .map((look) => ({ look, points: subsets.map((subset) => at(look.label, subset)) }))
    .filter(({ points }) => points.some(Boolean));
  if (rows.length === 0) return undefined;
  const least = Math.min(...rows.flatMap(({ points }) => points.map((point) => point?.share ?? 1)));
  const notes = [
    note,
    least < 1 && FEWER_EPOCHS,
    least < LEAST_DRAWN_SHARE && `The figures leave out those with under ${100 * LEAST_DRAWN_SHARE}% of the epochs.`,
  ];
  return {
    caption: captioned(axis.label, label),
    columns: [...headed('text', 'Method'), ...headed('number', ...subsets.map((subset) => `N\u00a0=\u00a0${subset}`))],
    rows: rows.map(({ look, points }) => [
      { text: look.label, colour: look.colour },
      ...points.map((point) => (point ? (point.share < 1 ? '*' : '') + fixed(point.value, decimals) : MISSING)),
    ]),
    note: notes.filter(Boolean).join(' '),
  };
}

/** How many satellites each method needs to come near all in view. Undefined if that did not run. */
export function nearTable(
  label: string,
  bySize: readonly SizedContest[],
  measure: Measure,
  { objective, methods }: ContestTerms,
): Table | undefined {
  const ids = [...new Set(bySize.flatMap(contenders))];
  if (bySize.length < 2 || ids.length === 0 || !bySize[0].methods.some(isAllInView)) return undefined;
  const measures = [...new Set<Measure>([measure, 'mean_dop'])];
  const [fewest, most] = [bySize[0].subset, bySize[bySize.length - 1].subset];
  const needed = (method: MethodId, by: Measure): string => {
    if (!bySize.some((contest) => contest.between(method, method, by))) return MISSING;
    const size = sizeNearAllInView(bySize, method, by);
    return size === undefined ? `over ${most}` : size === fewest ? `≤\u00a0${size}` : String(size);
  };
  return {
    caption: captioned(`N that comes within ${NEAR_ALL_IN_VIEW_PCT}% of all in view`, label),
    columns: [
      ...headed('text', 'Method'),
      ...headed('number', ...measures.map((by) => `By ${measureWords(by, objective)}`)),
    ],
    rows: ids.map((id) => [{ text: id, colour: colourOf(id, methods) }, ...measures.map((by) => needed(id, by))]),
    note: 'The least swept N from which on it stays so near, by unrounded figures on the epochs that both have.',
  };
}
