// A sweep's figures: each is of something against the subset size.
import type { Method, MethodId } from '../../../algorithms/method-table.js';
import type { ColumnName } from '../../../src/results/columns.js';
import { epochsMet, type SweepSummary } from '../../../src/results/sweep-summary.js';
import { SHAPE_COUNT } from '../draw/ink.js';
import type { Axis, Curve, GridFigure, GridPanel, Look } from '../draw/model.js';
import type { FigureName } from '../files.js';
import { leaderBy } from './finding.js';
import { drawnAt, measureOf, type SweptSky } from './skies.js';

const SIZES: Axis = { label: 'Satellites, N', scale: 'whole' };
const SKY_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#882255', '#e69f00', '#332288'];
const DASHES: readonly (readonly number[] | undefined)[] = [undefined, [5, 2], [1.5, 2], [7, 2, 1.5, 2], [10, 3]];

/** Seven shapes and five dashes give 35 looks that differ in greyscale too. */
function dashFor(marker: number): Look['dashPx'] {
  return DASHES[Math.floor(marker / SHAPE_COUNT) % DASHES.length];
}

function methodLook({ id, colour, role }: Method, i: number): Look {
  if (role === 'floor') return { label: id, colour, widthPx: 2.5 };
  return {
    label: id,
    colour,
    widthPx: 1,
    marker: i,
    dashPx: dashFor(i),
  };
}

interface Quantity {
  readonly column: ColumnName;
  readonly axis: Axis;
  readonly names: readonly [FigureName, FigureName];
  readonly words: string;
}

export interface SweepFigures {
  readonly opening: GridFigure;
  readonly bySky: readonly GridFigure[];
  readonly byMethod: readonly GridFigure[];
}

function quantitiesOf(summary: SweepSummary): Quantity[] {
  const words = `Mean ${summary.options.objective.toUpperCase()}`;
  const measure = measureOf(summary);
  const dop: Quantity = {
    column: 'mean',
    axis: { label: words, scale: 'wide' },
    names: ['sweep-dop', 'sweep-dop-by-method'],
    words,
  };
  if (!measure) return [dop];
  const axis: Axis = {
    label: measure.heading,
    scale: 'wide',
  };
  const names = ['sweep-error', 'sweep-error-by-method'] as const;
  return [dop, { column: measure.column, axis, names, words: `Measured ${measure.words}` }];
}

export function sweepFigures(
  summary: SweepSummary,
  skies: readonly SweptSky[],
  methods: readonly Method[],
): SweepFigures {
  const { subsets: xs, targetDop, objective } = summary.options;
  const quantities = quantitiesOf(summary);
  const looks = methods.map(methodLook);
  const skyLooks = skies.map(
    ({ label }, i): Look => ({ label, colour: SKY_COLOURS[i % SKY_COLOURS.length], marker: i, dashPx: dashFor(i) }),
  );
  const curve = (look: Look, sky: SweptSky, method: MethodId, { column }: Quantity): Curve => ({
    ...look,
    xs,
    ys: xs.map((subset) => drawnAt(sky, method, subset, column)),
  });
  const skyPanel = (sky: SweptSky, quantity: Quantity, shown: readonly Look[]): GridPanel => ({
    heading: sky.label,
    x: SIZES,
    y: quantity.axis,
    curves: shown.map((look) => curve(look, sky, look.label, quantity)),
  });
  const grid = (
    name: FigureName,
    title: string,
    legend: readonly Look[],
    panels: GridPanel[],
    leastPanelPx: number,
  ): GridFigure => ({ kind: 'grid', name, title, legend, panels, leastPanelPx });

  const leaders = quantities.map(({ column }) => leaderBy(column, skies, summary));
  const leading = looks.filter(({ label }, i) => methods[i].role === 'floor' || leaders.includes(label));
  const opening = grid(
    'sweep-leaders',
    `Geometry${quantities.length > 1 ? ' and measured error' : ''} against N, for the leading methods`,
    leading,
    skies.flatMap((sky) => quantities.map((quantity) => skyPanel(sky, quantity, leading))),
    150,
  );
  const bySky = quantities.map((quantity) => {
    const panels = skies.map((sky) => skyPanel(sky, quantity, looks));
    return grid(quantity.names[0], `${quantity.words} against N`, looks, panels, 240);
  });
  const byMethod = quantities.map((quantity) => {
    const panels = methods.map(({ id }) => {
      const curves = skies.map((sky, i) => curve(skyLooks[i], sky, id, quantity));
      return { heading: id, x: SIZES, y: quantity.axis, curves };
    });
    return grid(quantity.names[1], `${quantity.words} against N, by method`, skyLooks, panels, 100);
  });
  if (targetDop !== null) {
    const y: Axis = { label: 'Epochs that meet it, %', scale: 'linear', range: [-4, 104] };
    const panels = skies.map(({ label, fewest }) => {
      const curves = fewest.map((row, i) => {
        const ys = epochsMet(row, xs).map((met) => (100 * met) / summary.span.epochs);
        return { ...looks[i], xs, ys };
      });
      return { heading: label, x: SIZES, y, curves };
    });
    const title = `How often N satellites or fewer give a ${objective.toUpperCase()} of at most ${targetDop}`;
    bySky.push(grid('sweep-target', title, looks, panels, 240));
  }
  return { opening: { ...opening, groupsOf: quantities.length }, bySky, byMethod };
}
