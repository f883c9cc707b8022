// Small plots side by side.
import { type AxisRange, type AxisScale, padded, scaleOf, sortedFinite, usefulTop } from './axes.js';
import {
  BOLD,
  type Box,
  END,
  LINE_PX,
  linesOf,
  MIDDLE,
  markers,
  plot,
  point,
  sideTitle,
  stroke,
  text,
  textLines,
  tickLabel,
} from './ink.js';
import { nameMarks } from './labels.js';
import type { Axis, Curve, Drawing, GridFigure, GridPanel, Viewport } from './model.js';
import { FEWER_EPOCHS } from './model.js';

const SIDE_PX = 49;
const GAP_PX = 13;
/** An asterisk above a point and to its right. */
const STAR = 'm5,-9v5m-2.2,-3.8l4.4,2.6m0,-2.6l-4.4,2.6';

function keyOf({ label, part = '' }: Axis): string {
  return `${label}\n${part}`;
}

function rangeOf(side: 'x' | 'y', axis: Axis, panels: readonly GridPanel[]): AxisRange & { isCut?: boolean } {
  const { scale, range } = axis;
  if (range) return { least: range[0], most: range[1], isLog: scale === 'log' };
  const values = panels
    .filter((panel) => keyOf(panel[side]) === keyOf(axis))
    .flatMap(({ curves }) => curves.flatMap(({ xs, ys }) => (side === 'x' ? xs : ys)));
  const sorted = sortedFinite(values.map((value) => value ?? Number.NaN));
  if (sorted.length === 0) return { least: 0, most: 1 };
  const [least, highest] = [sorted[0], sorted[sorted.length - 1]];
  const most = scale === 'wide' ? usefulTop(sorted, 0.9) : highest;
  const isLog = least > 0 && (scale === 'log' || (scale === 'wide' && most > 4 * least));
  return { ...padded(least, most, isLog), isWhole: scale === 'whole', isCut: most < highest };
}

function drawCurve(curve: Curve, x: AxisScale, y: AxisScale): string {
  const { xs, ys, isCloud, starred = [] } = curve;
  const points = ys.map((value, i) => {
    const yPx = value === null ? Number.NaN : y.at(value);
    return Number.isFinite(yPx) ? point(x.at(xs[i]), Math.max(-1e4, yPx)) : '';
  });
  const path = points.map((at, i) => at && (points[i - 1] && !isCloud ? `L${at}` : `M${at}h0`)).join('');
  const stars = starred.map((i) => points[i] && `M${points[i]}${STAR}`).join('');
  const starsMarkup = stars && `<path class="stars" d="${stars}" ${stroke({ colour: curve.colour, widthPx: 0.8 })}/>`;
  return `<path d="${path}" ${stroke(curve)}/>${markers(points.filter(Boolean), curve)}${starsMarkup}`;
}

function nameCurves(curves: readonly Curve[], x: AxisScale, y: AxisScale, box: Box): string {
  const marks = curves.flatMap(({ label, xs, ys: [value] }) =>
    value === null ? [] : { x: x.at(xs[0]), y: y.at(value), radiusPx: 4.5, label, style: '', isKey: true },
  );
  return nameMarks(marks, box);
}

/** As many columns as fit, but no more than the fewest rows need. */
function columnsFor({ panels, leastPanelPx, groupsOf = 1 }: GridFigure, widthPx: number): number {
  const groups = panels.length / groupsOf;
  const most = Math.max(1, Math.floor((widthPx - SIDE_PX) / (leastPanelPx + GAP_PX) / groupsOf));
  return groupsOf * Math.ceil(groups / Math.ceil(groups / most));
}

export function drawGrid(figure: GridFigure, { widthPx, hidden }: Viewport): Drawing {
  const panels = figure.panels.map((panel) => ({
    ...panel,
    curves: panel.curves.filter(({ label }) => !hidden?.has(label)),
  }));
  const ranges = new Map<string, ReturnType<typeof rangeOf>>();
  const range = (side: 'x' | 'y', axis: Axis): AxisRange => {
    const known = ranges.get(side + keyOf(axis)) ?? rangeOf(side, axis, panels);
    ranges.set(side + keyOf(axis), known);
    return known;
  };
  const title = (side: 'x' | 'y', axis: Axis): string =>
    `${axis.label}${range(side, axis).isLog ? ' (log scale)' : ''}`;
  const hasOne = (side: 'x' | 'y'): boolean => panels.every((panel) => keyOf(panel[side]) === keyOf(panels[0][side]));
  const columns = columnsFor(figure, widthPx);
  const gapPx = hasOne('y') ? GAP_PX : SIDE_PX + 6;
  const roomPx = (widthPx - SIDE_PX - 10 + gapPx) / columns - gapPx;
  const panelPx = figure.isSquare ? Math.min(260, roomPx) : roomPx;
  const plotPx = figure.isSquare ? panelPx : Math.min(250, Math.max(figure.groupsOf ? 115 : 80, 0.68 * panelPx));
  const parts: string[] = [];
  let [firstTop, bottom] = [0, -18];

  for (let first = 0; first < panels.length; first += columns) {
    const row = panels.slice(first, first + columns);
    const headings = row.map(({ heading }) => linesOf(heading, hasOne('y') ? panelPx + 8 : panelPx, true));
    const top = bottom + 24 + LINE_PX * Math.max(...headings.map((lines) => lines.length));
    firstTop ||= top;
    bottom = top + plotPx;
    for (const [i, panel] of row.entries()) {
      const left = SIDE_PX + i * (panelPx + gapPx);
      const right = left + panelPx;
      const x = scaleOf(range('x', panel.x), left, right, figure.isSquare ? 32 : 36);
      const y = scaleOf(range('y', panel.y), bottom, top, figure.isSquare ? 32 : 28);
      const [xsPx, ysPx] = [x, y].map(({ ticks }) => ticks.map(([atPx]) => atPx));
      const curves = panel.curves.map((curve) => drawCurve(curve, x, y)).join('');
      const hasSide = i === 0 || !hasOne('y');
      const isLowest = first + i + columns >= panels.length;
      parts.push(
        textLines(left, top - 5 - LINE_PX * (headings[i].length - 1), headings[i], BOLD),
        plot(figure.name, { left, top, right, bottom }, xsPx, ysPx, curves),
        figure.hasNames ? nameCurves(panel.curves, x, y, { left, top, right, bottom }) : '',
        ...x.ticks.map(([atPx, label]) => tickLabel(atPx, bottom + 14, label, left, right)),
        ...(hasSide ? y.ticks.map(([atPx, label]) => text(left - 5, atPx + 4, label, END)) : []),
        hasOne('y') ? '' : sideTitle(left - SIDE_PX + 12, top, bottom, panel.y.label),
        hasOne('x') || !isLowest ? '' : text((left + right) / 2, bottom + 30, title('x', panel.x), MIDDLE),
      );
    }
  }
  const middle = SIDE_PX + (columns * (panelPx + gapPx) - gapPx) / 2;
  if (hasOne('x')) parts.push(text(middle, bottom + 30, title('x', panels[0].x), MIDDLE));
  if (hasOne('y')) parts.push(sideTitle(12, firstTop, bottom, title('y', panels[0].y)));
  const used = [...ranges.values()];
  return {
    markup: parts.filter(Boolean).join('\n'),
    heightPx: bottom + 36,
    legend: figure.legend.filter(({ label }) => !hidden?.has(label)),
    remarks: [
      ...(!hasOne('y') && used.some(({ isLog }) => isLog) ? ['Unevenly spaced ticks mark a log scale.'] : []),
      ...(used.some(({ isCut }) => isCut) ? ['Some values lie above the axis.'] : []),
      ...(panels.some(({ curves }) => curves.some(({ starred }) => starred?.length)) ? [FEWER_EPOCHS] : []),
    ],
  };
}
