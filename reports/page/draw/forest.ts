// Forest plots: changes against a reference, each with its 95% interval, on a scale where a halving and a doubling are equally long.
import { type AxisScale, scaleOf } from './axes.js';
import {
  BOLD,
  END,
  FAINT,
  LINE_PX,
  linesOf,
  MIDDLE,
  plot,
  point,
  px,
  rect,
  text,
  textLines,
  tickLabel,
  widthOf,
} from './ink.js';
import type { Drawing, Estimate, ForestFigure, ForestPanel, Viewport } from './model.js';

const GAP_PX = 14;
const PAD_PX = 7;
const LEAST_PLOT_PX = 110;
/** Beyond a twentieth and twenty times, the size of a change no longer matters, and the axis ends. */
const FURTHEST = Math.log(20);
/** In the order in which they claim room. */
const WIDE_TICKS_PCT: readonly number[] = [0, 100, -50, 400, -80, 900, -90, 200, 50, -25, 25];
const MOST_NARROW_PCT = 70;

const logOf = (changePct: number): number => Math.log(1 + changePct / 100);
const percentOf = (logRatio: number): number => 100 * Math.expm1(logRatio);

function changeText({ figures }: Estimate, hasInterval: boolean): string {
  return [figures?.change, hasInterval && figures?.interval].filter(Boolean).join(' ');
}

/** The logarithms of the ratios at the axis's ends. An interval may reach only so far past the estimates. */
function reachOf(estimates: readonly Estimate[]): [number, number] {
  const within = (limit: number, changesPct: readonly number[]): number[] =>
    changesPct.map((changePct) => Math.max(-limit, Math.min(limit, logOf(changePct))));
  const centres = within(
    FURTHEST,
    estimates.flatMap(({ changePct, partsPct = [] }) => [changePct, ...partsPct]),
  );
  const ends = within(
    Math.min(FURTHEST, Math.max(Math.log(3), ...centres.map((centre) => 1.5 * Math.abs(centre)))),
    estimates.flatMap(({ intervalPct = [] }) => intervalPct),
  );
  const [least, most] = [Math.min(0, ...centres, ...ends), Math.max(0, ...centres, ...ends)];
  const length = Math.max(most - least, 0.01);
  return [Math.min(least - 0.05 * length, -0.12 * length), Math.max(most + 0.05 * length, 0.12 * length)];
}

function changeScale([least, most]: readonly [number, number], left: number, right: number): AxisScale {
  const at = (changePct: number): number => {
    const share = (logOf(changePct) - least) / (most - least);
    return left + Math.max(-1, Math.min(2, share)) * (right - left);
  };
  const [leastPct, mostPct] = [percentOf(least), percentOf(most)];
  const even = scaleOf({ least: leastPct, most: mostPct }, left, right, 64).ticks;
  const wanted = mostPct - leastPct < MOST_NARROW_PCT ? even.map(([, label]) => Number(label.replace('−', '-'))) : [];
  const ticks: [number, string][] = [];
  for (const tickPct of wanted.length > 0 ? [0, ...wanted] : WIDE_TICKS_PCT) {
    const label = tickPct === 0 ? '0' : `${tickPct < 0 ? '−' : '+'}${Math.abs(tickPct)}`;
    const isClear = ticks.every(([x, other]) => Math.abs(x - at(tickPct)) > widthOf(label + other) / 2 + 7);
    if (isClear && at(tickPct) >= left + 4 && at(tickPct) <= right - 8) ticks.push([at(tickPct), label]);
  }
  return { at, ticks };
}

function markOf({ intervalPct, isClear, isPooled, colour }: Estimate, x: number, y: number): string {
  if (!intervalPct) {
    const reach = isPooled ? 3.8 : 2.8;
    const cross = `M${point(x - reach, y - reach)}l${2 * reach},${2 * reach}m0,${-2 * reach}l${-2 * reach},${2 * reach}`;
    return `<path class="untested" d="${cross}" stroke="${colour}" stroke-width="${isPooled ? 2 : 1.4}"/>`;
  }
  const shape = isPooled ? 'm0,-5.2l5.2,5.2l-5.2,5.2l-5.2,-5.2z' : 'm-3,-3h6v6h-6z';
  const paint = isClear
    ? `fill="${colour}" stroke="#222" stroke-width=".7"`
    : `fill="#fff" stroke="${colour}" stroke-width="1.3"`;
  return `<path class="${isClear ? 'clear' : 'unclear'}" d="M${point(x, y)}${shape}" ${paint}/>`;
}

function drawEstimate(estimate: Estimate, y: number, scale: AxisScale, left: number, right: number): string {
  const { changePct, intervalPct, partsPct = [], isReference, colour } = estimate;
  if (isReference) return `<circle cx="${px(scale.at(0))}" cy="${px(y)}" r="3" fill="${colour}"/>`;
  const x = scale.at(changePct);
  const [low, high] = intervalPct ? intervalPct.map(scale.at) : [x, x];
  const parts = partsPct.map((partPct) => `M${point(scale.at(partPct), y)}h0`).join('');
  const arrows = [
    low < left ? `M${point(left, y)}l6,-3.2v6.4z` : '',
    high > right ? `M${point(right, y)}l-6,-3.2v6.4z` : '',
  ].join('');
  return [
    parts && `<path class="parts" d="${parts}" stroke="#b5b5b5" stroke-width="5.5" stroke-linecap="round"/>`,
    intervalPct ? `<path class="interval" d="M${point(low, y)}H${px(high)}" stroke="#222" stroke-width="1.3"/>` : '',
    arrows && `<path class="beyond" d="${arrows}" fill="#222"/>`,
    x < left || x > right ? '' : markOf(estimate, x, y),
  ].join('');
}

/** What stands on each side of a panel's plot. */
interface Margins {
  readonly valuePx: number;
  readonly changePx: number;
  readonly hasIntervals: boolean;
}

/** As much of the figures as leaves room for a plot. */
function marginsFor(estimates: readonly Estimate[], roomPx: number): Margins {
  const widest = (texts: string[]): number => PAD_PX + Math.max(...texts.map((words) => widthOf(words)));
  const valuePx = PAD_PX + widest(estimates.map(({ figures }) => figures?.value ?? ''));
  const [fullPx, briefPx] = [true, false].map((isFull) => widest(estimates.map((one) => changeText(one, isFull))));
  const choices: Margins[] = [
    { valuePx, changePx: fullPx, hasIntervals: true },
    { valuePx, changePx: briefPx, hasIntervals: false },
  ];
  const fits = ({ valuePx, changePx }: Margins): boolean => roomPx - valuePx - changePx >= LEAST_PLOT_PX;
  return choices.find(fits) ?? { valuePx, changePx: 0, hasIntervals: false };
}

function remarksOn(estimates: readonly Estimate[], markup: string): string[] {
  const compared = estimates.filter(({ isReference }) => !isReference);
  const hasIntervals = compared.some(({ intervalPct }) => intervalPct);
  return [
    hasIntervals && 'Lines are 95% intervals; a mark is filled where its interval excludes zero.',
    compared.some(({ intervalPct }) => !intervalPct) &&
      'A cross has too few data for an interval, so it decides nothing.',
    markup.includes('class="beyond"') && 'An arrow points past the axis.',
  ].filter((remark) => remark !== false);
}

export function drawForest(figure: ForestFigure, { widthPx }: Viewport): Drawing {
  const { name, rows, panels, against } = figure;
  const estimates = panels.flatMap((panel) => panel.estimates).filter((estimate) => estimate !== null);
  const hasFigures = estimates.some(({ figures }) => figures);
  const reach = reachOf(estimates);
  const labelPx = Math.min(0.32 * widthPx, Math.max(...rows.map(({ label, isBold }) => widthOf(label, isBold)))) + 0.1;
  const roomPx = widthPx - labelPx - 8;
  const most = Math.max(1, Math.floor(roomPx / (hasFigures ? 330 : LEAST_PLOT_PX + GAP_PX)));
  const columns = Math.ceil(panels.length / Math.ceil(panels.length / most));
  const panelPx = roomPx / columns - (hasFigures && columns === 1 ? 0 : GAP_PX);
  const none = { valuePx: 0, changePx: 0, hasIntervals: false };
  const { valuePx, changePx, hasIntervals } = hasFigures ? marginsFor(estimates, panelPx) : none;
  const labels = rows.map(({ label, isBold }) => linesOf(label, labelPx, isBold));
  const heights = labels.map((lines, i) => LINE_PX * lines.length + (hasFigures ? 6 : rows[i].isBold ? 5 : 1));
  const parts: string[] = [];
  let bottom = -22;

  const drawPanel = (panel: ForestPanel, start: number, top: number, middles: readonly number[]): string => {
    const [left, right] = [start + valuePx, start + panelPx - changePx];
    const scale = changeScale(reach, left, right);
    const each = (draw: (estimate: Estimate, y: number) => string): string =>
      panel.estimates.map((estimate, i) => (estimate ? draw(estimate, middles[i]) : '')).join('');
    const zero = `<path d="M${point(scale.at(0), top)}V${px(bottom)}" stroke="#333" stroke-width=".9"/>`;
    const marks = each((estimate, y) => drawEstimate(estimate, y, scale, left, right));
    const ticksPx = scale.ticks.map(([atPx]) => atPx);
    return [
      plot(name, { left, top, right, bottom }, ticksPx, [], zero + marks),
      ...scale.ticks.map(([atPx, label]) => tickLabel(atPx, bottom + 14, label, left, right)),
      hasFigures ? text(start + PAD_PX + 2, top - 6, panel.measure ?? '', `fill="${FAINT}"`) : '',
      hasIntervals && panel.estimates.some((one) => one?.intervalPct)
        ? text(start + panelPx, top - 6, 'Change (95% interval)', `${END} fill="${FAINT}"`)
        : '',
      valuePx > 0 ? each(({ figures }, y) => text(left - 5, y + 4, figures?.value ?? '', END)) : '',
      changePx > 0
        ? each((one, y) => text(right + 5, y + 4, changeText(one, hasIntervals), one.isClear ? '' : `fill="${FAINT}"`))
        : '',
    ].join('');
  };

  for (let first = 0; first < panels.length; first += columns) {
    const band = panels.slice(first, first + columns);
    const headings = band.map(({ heading }) => linesOf(heading, panelPx - PAD_PX, true));
    const measuresPx = hasFigures ? LINE_PX + 1 : 0;
    const top = bottom + 30 + measuresPx + LINE_PX * Math.max(...headings.map((lines) => lines.length));
    bottom = top;
    const middles = rows.map(({ isBold, isShaded }, i) => {
      if (isShaded)
        parts.push(rect(0, bottom, labelPx + 4 + band.length * (roomPx / columns), heights[i], 'fill="#f1f1f1"'));
      const middle = bottom + heights[i] / 2;
      const baseline = middle + 4 - (LINE_PX * (labels[i].length - 1)) / 2;
      parts.push(textLines(labelPx + 3, baseline, labels[i], isBold ? `${END} ${BOLD}` : END));
      bottom += heights[i];
      return middle;
    });
    for (const [i, panel] of band.entries()) {
      const start = labelPx + 4 + (i + 1) * (roomPx / columns) - panelPx;
      parts.push(
        textLines(
          start + (hasFigures ? PAD_PX + 2 : 0),
          top - 6 - measuresPx - LINE_PX * (headings[i].length - 1),
          headings[i],
          BOLD,
        ),
      );
      parts.push(drawPanel(panel, start, top, middles));
    }
  }
  const title = linesOf(`Change against ${against}, % (log scale; left is better)`, widthPx - 8);
  const halfPx = Math.max(...title.map((line) => widthOf(line))) / 2;
  const middle = labelPx + 4 + (columns > 1 ? roomPx : roomPx + valuePx - changePx) / 2;
  parts.push(textLines(Math.min(widthPx - halfPx - 2, Math.max(halfPx + 2, middle)), bottom + 31, title, MIDDLE));
  const markup = parts.join('\n');
  return { markup, heightPx: bottom + 23 + LINE_PX * title.length, remarks: remarksOn(estimates, markup) };
}
