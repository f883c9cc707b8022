import { scaleLinear, scaleLog } from 'd3-scale';
import {
  countRange,
  decadesOf,
  findSpikes,
  gdopRange,
  logTicks,
  placeSpikes,
  timeRange,
  timeTickLabels,
  timeTicks,
} from '../axes.js';
import type { Content } from '../content.js';
import { EXCESS_X_LABEL, EXCESS_Y_LABEL, type ExcessChart, type Series, type TimeChart } from '../model.js';
import { rowsToDraw, timesAt, valuesAt } from '../reduce.js';
import { PathData } from './path-data.js';
import { SHEET_WIDTH_PX, Sheet, stroke, text } from './sheet.js';

const LEFT_PX = 62;
const RIGHT_PX: number = SHEET_WIDTH_PX - 36;
const PLOT_HEIGHT_PX = 250;
const MOST_POINTS = 6000;

interface Axis {
  readonly label: string;
  readonly ticks: readonly (readonly [positionPx: number, text: string])[];
}

/** Draws the grid, axes and curves of a plot whose top is at `topPx`, and moves the sheet on past it. */
function addPlot(sheet: Sheet, topPx: number, x: Axis, y: Axis, curves: readonly string[]): void {
  const bottomPx = topPx + PLOT_HEIGHT_PX;
  const box = `x="${LEFT_PX}" y="${topPx}" width="${RIGHT_PX - LEFT_PX}" height="${PLOT_HEIGHT_PX}"`;
  const grid = [
    ...x.ticks.map(([atPx]) => `M${atPx.toFixed(1)},${topPx}V${bottomPx + 4}`),
    ...y.ticks.map(([atPx]) => `M${LEFT_PX - 4},${atPx.toFixed(1)}H${RIGHT_PX}`),
  ];
  sheet.add(`<clipPath id="plot"><rect ${box}/></clipPath><path d="${grid.join('')}" stroke="#e4e4e4"/>`);
  sheet.add(`<g clip-path="url(#plot)">\n${curves.join('\n')}\n</g><rect ${box} fill="none" stroke="#777"/>`);
  for (const [atPx, label] of y.ticks) sheet.add(text(LEFT_PX - 8, atPx + 4, label, 'text-anchor="end"'));
  for (const [atPx, label] of x.ticks) {
    sheet.add(
      label
        .split('\n')
        .map((part, i) => text(atPx, bottomPx + 18 + 14 * i, part, 'text-anchor="middle"'))
        .join(''),
    );
  }
  sheet.y = bottomPx + (x.ticks.some(([, label]) => label.includes('\n')) ? 50 : 38);
  sheet.add(text((LEFT_PX + RIGHT_PX) / 2, sheet.y, x.label, 'text-anchor="middle" font-size="13"'));
  sheet.add(text(-(topPx + bottomPx) / 2, 22, y.label, 'transform="rotate(-90)" text-anchor="middle" font-size="13"'));
}

type Scale = (value: number) => number;

/** A line that breaks at NaN, with a dot for each value that stands alone. A count is drawn in steps. */
function curve(
  series: Series,
  xs: readonly number[],
  values: readonly number[],
  x: Scale,
  y: Scale,
  isCount: boolean = false,
): string {
  const path = new PathData();
  const dots: string[] = [];
  for (let at = 0, before = Number.NaN; at < values.length; before = values[at++]) {
    const value = values[at];
    const after = at + 1 < values.length ? values[at + 1] : Number.NaN;
    if (Number.isNaN(value) || (isCount && value === before && !Number.isNaN(after))) continue;
    const xPx = x(xs[at]);
    const yPx = y(value);
    if (!Number.isNaN(before)) {
      if (isCount) path.lineTo(xPx, y(before));
      path.lineTo(xPx, yPx);
    } else if (!Number.isNaN(after)) path.moveTo(xPx, yPx);
    else dots.push(`<circle cx="${xPx.toFixed(1)}" cy="${yPx.toFixed(1)}" r="${series.widthPx + 1}"/>`);
  }
  return `<path d="${path}" ${stroke(series)}/><g fill="${series.colour}">${dots.join('')}</g>`;
}

export function timeFigure(
  chart: TimeChart,
  { timesS, gapS, columns: allColumns, setting, timeLabel }: Content,
): string {
  const { isLog = false } = chart;
  const isGdop = chart.quantity === 'GDOP';
  const sheet = new Sheet(chart.title, setting);
  sheet.legend(chart.series);
  const columns = chart.series.map(({ label }) => allColumns.get(label) ?? []);
  const mostSatellites = (): number => Array.from(columns[0]).reduce((most, count) => Math.max(most, count), 0);
  const range = isGdop ? gdopRange(columns, 0, timesS.length, isLog) : countRange(mostSatellites());
  const [fromS, toS] = timeRange(timesS[0], timesS[timesS.length - 1]);
  const x = scaleLinear([fromS, toS], [LEFT_PX, RIGHT_PX]);
  const spikes = placeSpikes(findSpikes(columns, 0, timesS.length, range[1]), (row) => x(timesS[row]));
  const topPx = sheet.y + (spikes.length > 0 ? 32 : 12);
  const y = (isLog ? scaleLog<number>() : scaleLinear<number>()).domain(range).range([topPx + PLOT_HEIGHT_PX, topPx]);

  const curves = columns.map((column, i) => {
    const rows = rowsToDraw(timesS, [column], gapS, MOST_POINTS);
    const yOf = (value: number): number => Math.max(topPx - 4000, y(value));
    return curve(chart.series[i], timesAt(timesS, rows), valuesAt(column, rows), x, yOf, !isGdop);
  });
  const ticksS = timeTicks(fromS, toS, 8);
  const xTicks = timeTickLabels(ticksS).map((label, i) => [x(ticksS[i]), label] as const);
  const yFormat = isGdop && !isLog ? y.tickFormat(6) : String;
  const yTicks = (isLog ? logTicks(range[0], range[1]) : y.ticks(6))
    .filter((value) => isGdop || Number.isInteger(value))
    .map((value) => [y(value), yFormat(value)] as const);
  const yLabel = isGdop ? `GDOP (dimensionless${isLog ? ', log scale' : ''})` : 'Usable satellites (count)';
  addPlot(sheet, topPx, { label: timeLabel, ticks: xTicks }, { label: yLabel, ticks: yTicks }, curves);
  for (const spike of spikes) {
    sheet.add(`<path d="M${spike.x.toFixed(1)},${topPx - 8}l4,7h-8z" fill="${chart.series[spike.series].colour}"/>`);
    if (spike.label) sheet.add(text(spike.x, topPx - 11, spike.label, 'text-anchor="middle" font-size="10.5"'));
  }
  if (spikes.length > 0) sheet.note('Triangles mark peaks above the axis; the highest carry their GDOP.');
  return sheet.toString();
}

export function excessFigure({ title, thresholdsPct, series }: ExcessChart, { setting }: Content): string {
  const sheet = new Sheet(title, setting);
  sheet.legend(series);
  const topPx = sheet.y + 12;
  const x = scaleLog([thresholdsPct[0], thresholdsPct[thresholdsPct.length - 1]], [LEFT_PX, RIGHT_PX]);
  const y = scaleLinear([-2, 102], [topPx + PLOT_HEIGHT_PX, topPx]);
  addPlot(
    sheet,
    topPx,
    { label: EXCESS_X_LABEL, ticks: decadesOf(thresholdsPct).map((value) => [x(value), String(value)]) },
    { label: EXCESS_Y_LABEL, ticks: y.ticks(5).map((value) => [y(value), String(value)]) },
    series.map((entry) => curve(entry, thresholdsPct, entry.sharesPct, x, y)),
  );
  return sheet.toString();
}
