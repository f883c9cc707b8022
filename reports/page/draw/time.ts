// Figures over time.
import { type AxisRange, type AxisScale, padded, scaleOf, shortNumber, sortedFinite, usefulTop } from './axes.js';
import { BOLD, END, FAINT, MIDDLE, plot, point, px, rect, sideTitle, stroke, text, widthOf } from './ink.js';
import { shortName } from './labels.js';
import type { Band, Drawing, RunTimeline, TimeFigure, TimePanel, Trace, Viewport, VisibilityFigure } from './model.js';
import { firstFrom, TimeAxis } from './time-axis.js';

const HEADING_PX = 19;
const LIMIT = { colour: '#000000', widthPx: 1, dashPx: [5, 3] } as const;
const DOT = 'm-1,-1h2v2h-2zm1,1';
/** A panel whose top is more than this many times the lowest would flatten that one. */
const MOST_SHARED = 3;

export function valueAt({ columns }: RunTimeline, { column, over }: Trace, row: number): number {
  return over === undefined ? columns[column][row] : 100 * (columns[column][row] / columns[over][row] - 1);
}

function valuesOf(timeline: RunTimeline, trace: Trace, from: number, to: number): Float32Array {
  const values = timeline.columns[trace.column].subarray(from, to);
  return trace.over === undefined ? values : values.map((_, i) => valueAt(timeline, trace, from + i));
}

type Extent = readonly [least: number, most: number];

const isFromZero = (quantity: TimePanel['quantity']): boolean => quantity === 'metres' || quantity === 'ratio';

/** What a panel must show of its values, if it has any. */
function reachOf({ quantity, limit }: Pick<TimePanel, 'quantity' | 'limit'>, values: Float32Array): Extent | undefined {
  const sorted = sortedFinite(values);
  if (limit !== undefined) {
    // Values far above a limit would press its line to the floor, unless they are the rule.
    const ceiling = Math.max(2.5 * limit, 1.5 * (sorted[sorted.length >> 1] ?? 0));
    return [0, Math.max(1.15 * limit, Math.min(sorted[sorted.length - 1] ?? 0, ceiling))];
  }
  if (sorted.length === 0) return undefined;
  if (quantity === 'count') return [0, Math.max(2, sorted[sorted.length - 1])];
  if (quantity === 'dop') return [sorted[0], usefulTop(sorted, 0.95)];
  if (isFromZero(quantity)) return [0, usefulTop(sorted, 0.98, 0.1)];
  return [Math.min(0, sorted[0]), usefulTop(sorted.subarray(Math.max(0, firstFrom(sorted, 1e-3) - 1)), 0.98, 1)];
}

function union(reaches: readonly Extent[]): Extent {
  return [Math.min(...reaches.map(([least]) => least)), Math.max(...reaches.map(([, most]) => most))];
}

/**
 * Errors always share a scale, as they are there to be compared, and counts never do. The rest share one unless a
 * panel would flatten the others.
 */
function rangeOf(
  quantity: TimePanel['quantity'],
  own: Extent | undefined,
  kin: readonly Extent[],
  under?: Extent,
): AxisRange {
  if (kin.length === 0) return { least: 0, most: 1 };
  const tops = kin.map(([, most]) => most).sort((a, b) => a - b);
  const limit = isFromZero(quantity) ? 1.5 * tops[(tops.length - 1) >> 1] : MOST_SHARED * tops[0];
  const isApart = own !== undefined && (quantity === 'count' || (!isFromZero(quantity) && own[1] > limit));
  const reaches = isApart ? [own] : kin.filter(([, most]) => most <= limit);
  const [least, most] = union(under ? [...reaches, under] : reaches);
  return { ...padded(least, most, quantity === 'dop' && most > 10 * least), isWhole: quantity === 'count' };
}

/**
 * A line that breaks at NaN, and is a dot where a value stands alone. Of the points within half a pixel of each other
 * it keeps the highest and the lowest.
 */
function pathOf(xs: Float64Array, values: Float32Array, y: (value: number) => number, isStepped: boolean): string {
  let path = '';
  let last = Number.NaN;
  for (let at = 0; at < values.length; ) {
    if (Number.isNaN(values[at])) {
      last = values[at++];
      continue;
    }
    let [low, high, end] = [at, at, at + 1];
    for (; end < values.length && xs[end] - xs[at] < 0.5 && !Number.isNaN(values[end]); end++) {
      if (values[end] < values[low]) low = end;
      if (values[end] > values[high]) high = end;
    }
    for (const row of low === high ? [low] : [Math.min(low, high), Math.max(low, high)]) {
      const yPx = px(y(values[row]));
      const isAlone = low === high && (end === values.length || Number.isNaN(values[end]));
      if (Number.isNaN(last)) path += `M${px(xs[row])},${yPx}${isAlone ? DOT : ''}`;
      else if (!isStepped) path += `L${px(xs[row])},${yPx}`;
      else if (values[row] !== last) path += `H${px(xs[row])}V${yPx}`;
      last = values[row];
    }
    if (isStepped && !(values[end] >= 0)) path += `H${px(xs[end - 1])}`;
    at = end;
  }
  return path;
}

/** Closes each piece of a line down to the foot of its plot. */
function filledTo(bottom: number, line: string): string {
  return line.replace(/M([^,]+)[^M]*/g, `$&V${px(bottom)}H$1z`);
}

/** A triangle over each stretch that leaves the top, and the greatest value. */
function peaksOf(xs: Float64Array, values: Float32Array, most: number, axis: TimeAxis, top: number): [string, number] {
  let [path, lastX, peak] = ['', Number.NEGATIVE_INFINITY, 0];
  for (let row = 0; row < values.length; row++) {
    if (!(values[row] > most) || xs[row] < axis.left || xs[row] > axis.right) continue;
    peak = Math.max(peak, values[row]);
    if (xs[row] - lastX < 6) continue;
    path += `M${point(xs[row], top)}l2.8,5h-5.6z`;
    lastX = xs[row];
  }
  return [path && `<path class="peaks" d="${path}"/>`, peak];
}

function bandsOf(bands: readonly Band[], axis: TimeAxis, top: number, bottom: number): string {
  const style = { best: 'fill="#009e73" opacity=".13"', worst: 'fill="#a33c00" opacity=".3"' };
  return bands
    .map(({ fromS, toS, kind }) => rect(axis.x(fromS), top, axis.x(toS) - axis.x(fromS), bottom - top, style[kind]))
    .join('');
}

export function drawTime(figure: TimeFigure, timeline: RunTimeline, view: Viewport): Drawing {
  const axis = new TimeAxis(timeline, view);
  const { timesS } = timeline;
  const [from, to] = [Math.max(0, firstFrom(timesS, axis.fromS) - 1), firstFrom(timesS, axis.toS) + 1];
  const xs = timesS.subarray(from, to).map((timeS) => axis.x(timeS));
  const isShown = (trace: Trace | undefined): trace is Trace => trace !== undefined && !view.hidden?.has(trace.label);
  const panels = figure.panels.filter(isShown);
  const reference = isShown(figure.reference) ? figure.reference : undefined;
  const under = reference && valuesOf(timeline, reference, from, to);
  const values = panels.map((panel) => valuesOf(timeline, panel, from, to));
  const reaches = panels.map((panel, i) => reachOf(panel, values[i]));
  const underReach = under && reachOf({ quantity: 'dop' }, under);
  const ranges = panels.map(({ quantity, axis }, i) => {
    const kin = reaches
      .filter((_, j) => panels[j].quantity === quantity && panels[j].axis === axis)
      .filter((reach) => reach !== undefined);
    return rangeOf(quantity, reaches[i], kin, underReach);
  });
  const isShared = panels.every(({ axis }, i) => axis !== panels[i - 1]?.axis || ranges[i].most === ranges[i - 1].most);
  const panelPx = [130, 130, 84, 68][panels.length] ?? 50;
  const topOf = (i: number): number => HEADING_PX + i * (panelPx + HEADING_PX);
  let isCut = false;

  const parts = panels.map((panel, i) => {
    const [top, bottom] = [topOf(i), topOf(i) + panelPx];
    const scale: AxisScale = scaleOf(ranges[i], bottom, top, 24);
    const y = (value: number): number => Math.max(top - 2000, scale.at(value));
    const line = pathOf(xs, values[i], y, panel.quantity === 'count');
    const [peaks, peak] = peaksOf(xs, values[i], ranges[i].most, axis, top);
    const content = [
      bandsOf(figure.bands ?? [], axis, top, bottom),
      reference && under
        ? `<path d="${filledTo(bottom, pathOf(xs, under, y, false))}" fill="${reference.colour}"/>`
        : '',
      `<path d="${line}" ${stroke({ widthPx: xs.length < 200 ? 1.5 : 0.9, ...panel })}/>`,
      peaks,
      panel.limit === undefined
        ? ''
        : `<path class="limit" d="M${point(axis.left, y(panel.limit))}H${axis.right}" ${stroke(LIMIT)}/>`,
    ];
    isCut ||= peak > 0;
    const remark = [
      ...(values[i].every(Number.isNaN) ? ['no result'] : []),
      ...(ranges[i].isLog ? ['log scale'] : []),
      ...(peak > 0 ? [`peak ${shortNumber(Number(peak.toPrecision(3)))}`] : []),
    ].join(', ');
    const hasRoom = widthOf(panel.label, true) + widthOf(remark) < axis.right - axis.left;
    const isLastOfAxis = panels[i + 1]?.axis !== panel.axis;
    const firstOfAxis = panels.findIndex((other) => other.axis === panel.axis);
    return [
      text(axis.left, top - 5, panel.label, BOLD),
      remark && hasRoom ? text(axis.right, top - 5, remark, `${END} fill="${FAINT}"`) : '',
      plot(
        figure.name,
        { left: axis.left, right: axis.right, top, bottom },
        axis.ticksPx,
        scale.ticks.map(([atPx]) => atPx),
        content.join(''),
      ),
      ...scale.ticks.map(([atPx, label]) => text(axis.left - 5, atPx + 4, label, END)),
      isLastOfAxis ? sideTitle(12, topOf(firstOfAxis), bottom, panel.axis) : '',
    ].join('');
  });
  const [labels, heightPx] = axis.draw(topOf(panels.length) - HEADING_PX);
  const bandLegend = [
    { label: 'best windows', colour: '#def2ed', widthPx: 9 },
    { label: 'worst windows', colour: '#e3c4b2', widthPx: 9 },
  ];
  return {
    markup: [...parts, labels].join('\n'),
    heightPx,
    legend: reference ? [reference] : figure.bands?.length ? bandLegend : [],
    remarks: [
      ...(isShared ? [] : ['The panels differ in scale.']),
      ...(isCut ? ['Triangles mark values above the axis.'] : []),
    ],
  };
}

/** With more rows, names stand in two columns, so that the figure still fits a printed page. */
const MOST_ROOMY_ROWS = 64;

export function drawVisibility(
  { name, rows, legend = [] }: VisibilityFigure,
  timeline: RunTimeline,
  view: Viewport,
): Drawing {
  const axis = new TimeAxis(timeline, view);
  const names = rows.map(({ label }) => shortName(label));
  const isTight = rows.length > MOST_ROOMY_ROWS && names.every((label) => label.length <= 3);
  const rowPx = isTight ? 6.5 : 13;
  const [top, bottom] = [6, 6 + (rows.length + 1) * rowPx];
  const yOf = (i: number): number => top + (i + 1) * rowPx;
  const labelX = (i: number): number => axis.left - 4 - (isTight && i % 2 === 0 ? 26 : 0);
  const barsOf = (spansS: readonly number[], colour: string, i: number): string => {
    let path = '';
    for (let at = 0; at < spansS.length; at += 2) {
      const x = axis.x(spansS[at]);
      path += `M${point(x, yOf(i))}h${px(Math.max(1, axis.x(spansS[at + 1]) - x))}`;
    }
    return path && `<path d="${path}" stroke="${colour}" stroke-width="${isTight ? 4.5 : 8}"/>`;
  };
  const bars = rows.flatMap(({ passesS, colour, overlaysS = [] }, i) => [
    barsOf(passesS, colour, i),
    ...overlaysS.map((spansS, level) => barsOf(spansS, legend[level + 1].colour, i)),
  ]);
  const guides = rows.map((_, i) => `M${point(labelX(i) + 1, yOf(i))}H${axis.right}`).join('');
  const [labels, heightPx] = axis.draw(bottom);
  const markup = [
    `<path d="${guides}" stroke="#ccc" stroke-width=".5"/>`,
    plot(name, { left: axis.left, right: axis.right, top, bottom }, axis.ticksPx, [], bars.join('')),
    ...names.map((label, i) => text(labelX(i) - Math.max(11, widthOf(label) / 2), yOf(i) + 4, label, MIDDLE)),
    labels,
  ];
  return { markup: markup.join('\n'), heightPx, legend };
}
