import uPlot from 'uplot';
import {
  countRange,
  decadesOf,
  findSpikes,
  formatMoment,
  gdopRange,
  logTicks,
  placeSpikes,
  timeRange,
  timeTickLabels,
  timeTicks,
} from '../axes.js';
import {
  EXCESS_X_LABEL,
  EXCESS_Y_LABEL,
  type ExcessChart,
  type PageData,
  type Series,
  type TimeChart,
} from '../model.js';
import { byId, decode } from './dom.js';

const HEIGHT_PX = 310;
const AXIS: uPlot.Axis = {
  font: '12px system-ui, sans-serif',
  labelFont: '13px system-ui, sans-serif',
  labelSize: 20,
  stroke: '#333',
  grid: { stroke: '#e8e8e8', width: 1 },
  ticks: { stroke: '#ccc', width: 1, size: 5 },
};

const COUNT_AXIS: uPlot.Axis = { incrs: [1, 2, 5, 10, 20, 50] };
const LOG_AXIS: uPlot.Axis = {
  label: 'GDOP (log scale)',
  splits: (_, __, least, most) => logTicks(least, most),
  filter: (_, ticks) => ticks,
  values: (_, ticks) => ticks.map(String),
};

type Values = (number | null)[];

function toSeries({ label, colour, widthPx, dashPx }: Series, format: (value: number) => string): uPlot.Series {
  // A value between two gaps has no line, so it gets a point.
  const isolated = (plot: uPlot, index: number): number[] => {
    const values = plot.data[index];
    const rows = Array.from(values, (_, row) => row);
    return rows.filter(
      (row) => values[row] !== null && (values[row - 1] ?? null) === null && (values[row + 1] ?? null) === null,
    );
  };
  return {
    label,
    stroke: colour,
    width: widthPx,
    dash: dashPx && [...dashPx],
    pxAlign: 0,
    points: { show: false, filter: isolated, size: 2 * widthPx + 2, fill: colour },
    value: (_, value) => (value === null ? '–' : format(value)),
  };
}

function mount(id: string, options: Omit<uPlot.Options, 'width' | 'height'>, data: uPlot.AlignedData): uPlot {
  const holder = byId(id);
  const markers = { width: 0, fill: (plot: uPlot, index: number): string => colourOf(plot, index) };
  const plot = new uPlot(
    { width: holder.clientWidth, height: HEIGHT_PX, legend: { markers }, ...options },
    data,
    holder,
  );
  new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height: HEIGHT_PX })).observe(holder);
  return plot;
}

function colourOf(plot: uPlot, index: number): string {
  return (plot.series[index].stroke as (plot: uPlot, index: number) => string)(plot, index);
}

/** The shown series' values, and the rows in view. */
function inView(plot: uPlot): [columns: Values[], from: number, to: number] {
  const [first = 0, last = 0] = plot.series[0].idxs ?? [];
  return [plot.data.slice(1).map((values, i) => (plot.series[i + 1].show ? (values as Values) : [])), first, last + 1];
}

function drawSpikes(plot: uPlot): void {
  const { ctx, bbox } = plot;
  const scale = uPlot.pxRatio;
  const spikes = findSpikes(...inView(plot), plot.scales.y.max ?? Number.POSITIVE_INFINITY);
  ctx.save();
  ctx.font = `${11 * scale}px system-ui, sans-serif`;
  ctx.textAlign = 'center';
  ctx.textBaseline = 'bottom';
  for (const { x, series, label } of placeSpikes(spikes, (row) => plot.valToPos(plot.data[0][row], 'x'))) {
    const left = bbox.left + x * scale;
    ctx.fillStyle = colourOf(plot, series + 1);
    ctx.fill(new Path2D(`M${left},${bbox.top - 8 * scale}l${4 * scale},${7 * scale}h${-8 * scale}z`));
    ctx.fillStyle = '#1c1c1c';
    ctx.fillText(label, left, bbox.top - 9 * scale);
  }
  ctx.restore();
}

function timeOptions(
  { name, quantity, series, isLog = false }: TimeChart,
  timeLabel: string,
): Omit<uPlot.Options, 'width' | 'height'> {
  const isGdop = quantity === 'GDOP';
  const format = (value: number): string => value.toFixed(isGdop ? 3 : 0);
  const paths = isGdop ? {} : { paths: uPlot.paths.stepped?.({ align: 1 }) };
  // The span in view is noted on the chart's element, for assistive technology and for tests.
  const describe = ({ scales: { x } }: uPlot): void =>
    byId(name).setAttribute('aria-label', `${quantity}, ${formatMoment(x.min ?? 0)} to ${formatMoment(x.max ?? 0)}`);
  return {
    padding: [24, 34, 0, 0],
    cursor: { y: false, sync: { key: 'time' } },
    scales: {
      x: { time: false, range: (_, fromS, toS) => timeRange(fromS, toS) },
      y: {
        distr: isLog ? 3 : 1,
        range: (plot, _, most) => (isGdop ? gdopRange(...inView(plot), isLog) : countRange(most)),
      },
    },
    axes: [
      {
        ...AXIS,
        label: timeLabel,
        size: 42,
        splits: (plot, _, fromS, toS) => timeTicks(fromS, toS, Math.max(2.5, plot.width / 105)),
        values: (_, ticksS) => timeTickLabels(ticksS),
      },
      { ...AXIS, label: quantity, size: 46, ...(isGdop ? {} : COUNT_AXIS), ...(isLog ? LOG_AXIS : {}) },
    ],
    series: [
      { label: 'Time', value: (_, timeS) => (timeS === null ? '–' : formatMoment(timeS)) },
      ...series.map((entry) => ({ ...toSeries(entry, format), ...paths })),
    ],
    hooks: { draw: [describe, ...(isGdop ? [drawSpikes] : [])] },
  };
}

/** Draws the charts over time, which zoom together. `onPick` hears of a click on a moment. */
export function showTimeCharts({ times, columns, charts, timeLabel }: PageData, onPick: (timeS: number) => void): void {
  const timesS = Array.from(new Float64Array(decode(times)));
  const valuesOf = ({ label }: Series): Values =>
    Array.from(new Float32Array(decode(columns[label])), (value) => (Number.isNaN(value) ? null : value));
  for (const chart of charts) {
    const plot = mount(chart.name, timeOptions(chart, timeLabel), [timesS, ...chart.series.map(valuesOf)]);
    byId(chart.name).setAttribute('role', 'figure');
    plot.over.addEventListener('click', () => onPick(plot.posToVal(plot.cursor.left ?? 0, 'x')));
  }
}

export function showExcessChart({ thresholdsPct, series }: ExcessChart): void {
  const percent = (value: number): string => `${Number(value.toPrecision(3))}%`;
  const options: Omit<uPlot.Options, 'width' | 'height'> = {
    padding: [12, 34, 0, 0],
    cursor: { y: false },
    scales: { x: { time: false, distr: 3 }, y: { range: [-2, 102] } },
    axes: [
      {
        ...AXIS,
        label: EXCESS_X_LABEL,
        size: 28,
        splits: decadesOf(thresholdsPct),
        filter: (_, ticks) => ticks,
        values: (_, ticks) => ticks.map(String),
      },
      { ...AXIS, label: EXCESS_Y_LABEL, size: 46 },
    ],
    series: [
      { label: 'Excess up to', value: (_, value) => (value === null ? '–' : percent(value)) },
      ...series.map((entry) => toSeries(entry, percent)),
    ],
  };
  mount('excess', options, [[...thresholdsPct], ...series.map(({ sharesPct }) => [...sharesPct])]);
}
