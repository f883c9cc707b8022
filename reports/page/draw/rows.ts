// Figures with a row for each method.
import { padded, scaleOf, sortedFinite } from './axes.js';
import { BOLD, END, LINE_PX, linesOf, plot, point, px, rect, text, textLines, tickLabel, widthOf } from './ink.js';
import type { BarFigure, BoxFigure, Drawing, Look, Viewport } from './model.js';

const GAP_PX = 12;

interface RowLayout {
  /** The names of the rows, and the headings of the columns. */
  readonly markup: string;
  readonly middles: readonly number[];
  readonly lefts: readonly number[];
  readonly columnPx: number;
  readonly top: number;
  readonly bottom: number;
}

function layOut(rows: readonly Look[], headings: readonly string[], widthPx: number): RowLayout {
  const labelPx = Math.min(0.36 * widthPx, Math.max(...rows.map(({ label }) => widthOf(label)))) + 0.1;
  const columnPx = (widthPx - labelPx - 8) / headings.length - GAP_PX;
  const lefts = headings.map((_, i) => labelPx + GAP_PX + i * (columnPx + GAP_PX));
  const headingLines = headings.map((heading) => linesOf(heading, columnPx, true));
  const top = 6 + LINE_PX * Math.max(...headingLines.map((lines) => lines.length));
  const parts = headingLines.map((lines, i) =>
    textLines(lefts[i], top - 8 - LINE_PX * (lines.length - 1), lines, BOLD),
  );
  let bottom = top;
  const middles = rows.map(({ label }) => {
    const lines = linesOf(label, labelPx);
    const rowPx = 7 + LINE_PX * lines.length;
    parts.push(textLines(labelPx + 4, bottom + 14.5, lines, END));
    bottom += rowPx;
    return bottom - rowPx / 2;
  });
  return { markup: parts.join(''), middles, lefts, columnPx, top, bottom };
}

/** A bar more than this many times the middle one is cut short. */
const LONGEST = 3;

export function drawBars({ rows, columns }: BarFigure, { widthPx }: Viewport): Drawing {
  const headings = columns.map(({ heading }) => heading);
  const { markup, middles, lefts, columnPx, top, bottom } = layOut(rows, headings, widthPx);
  let isCut = false;
  const parts = columns.flatMap(({ bars }, column) => {
    const sorted = sortedFinite(bars.map(({ value }) => value ?? Number.NaN));
    const whole = sorted.filter((value) => value <= LONGEST * sorted[(sorted.length - 1) >> 1]);
    const most = (whole[whole.length - 1] || 1) * (whole.length < sorted.length ? 1.2 : 1.001);
    const roomPx = columnPx - Math.max(...bars.map((bar) => widthOf(bar.text)));
    const left = lefts[column];
    const marks = bars.map(({ value, text: shown }, row) => {
      const lengthPx = roomPx * Math.min(1, (value ?? 0) / most);
      const isShort = (value ?? 0) > most;
      isCut ||= isShort;
      return [
        rect(left, middles[row] - 6, lengthPx, 12, `fill="${rows[row].colour}"`),
        isShort
          ? `<path d="M${point(left + lengthPx - 11, middles[row] + 8)}l5,-16" stroke="#fff" stroke-width="3"/>`
          : '',
        text(left + lengthPx + 4, middles[row] + 4, shown),
      ].join('');
    });
    return [...marks, `<path d="M${point(left, top)}V${px(bottom)}" stroke="#888" stroke-width=".7"/>`];
  });
  return {
    markup: [markup, ...parts].join('\n'),
    heightPx: bottom + 4,
    remarks: isCut ? ['A broken bar is cut short.'] : [],
  };
}

/** Smaller errors stand at the axis's end, as a logarithmic one has no zero. */
const SMALLEST = 1e-3;

export function drawBoxes({ name, rows, columns }: BoxFigure, { widthPx }: Viewport): Drawing {
  const headings = columns.map(({ heading }) => heading);
  const { markup, middles, lefts, columnPx, top, bottom } = layOut(rows, headings, widthPx);
  const parts = columns.map(({ boxes }, column) => {
    const values = boxes.flat().map((value) => Math.max(SMALLEST, value));
    const [left, right] = [lefts[column], lefts[column] + columnPx];
    const scale = scaleOf(padded(Math.min(...values), Math.max(...values), true), left, right, 40);
    const marks = boxes.map((box, row) => {
      if (box.length === 0) return '';
      const [low, first, median, third, high] = box.map((value) => scale.at(Math.max(SMALLEST, value)));
      const [y, { colour }] = [middles[row], rows[row]];
      return [
        `<path d="M${point(low, y)}H${px(first)}M${point(third, y)}H${px(high)}" stroke="#333"/>`,
        rect(first, y - 5.5, third - first, 11, `fill="${colour}" fill-opacity=".45" stroke="#333" stroke-width=".7"`),
        `<path d="M${point(median, y - 7)}v14" stroke="#000" stroke-width="1.8"/>`,
      ].join('');
    });
    const ticksPx = scale.ticks.map(([atPx]) => atPx);
    const labels = scale.ticks.map(([atPx, label]) => tickLabel(atPx, bottom + 15, label, left, right));
    return plot(name, { left, top, right, bottom }, ticksPx, [], marks.join('')) + labels.join('');
  });
  return { markup: [markup, ...parts].join('\n'), heightPx: bottom + 22 };
}
