// The axis of time, which every figure over time places alike, so that a moment lines up down the page.
import { LINE_PX, MIDDLE, text, textLines, widthOf } from './ink.js';
import type { RunTimeline, Viewport } from './model.js';

const DAY_S = 86_400;
const TIME_STEPS_S: readonly number[] = [
  ...[0.01, 0.1, 0.5, 1, 2, 5, 10, 15, 30],
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * 60),
  ...[1, 2, 3, 6, 12].map((hours) => hours * 3600),
  ...[1, 2, 7, 14, 28, 91, 364].map((days) => days * DAY_S),
];

/** `2020-06-25 00:00:30`, with milliseconds where there are any. `timeS` counts from 1970. */
export function formatMoment(timeS: number): string {
  return new Date(Math.round(timeS * 1000))
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z/, '');
}

function timeTicks(fromS: number, toS: number, most: number): number[] {
  const stepS = TIME_STEPS_S.find((candidate) => (toS - fromS) / candidate <= most) ?? toS - fromS;
  const first = Math.ceil(fromS / stepS);
  return Array.from({ length: Math.floor(toS / stepS) - first + 1 }, (_, i) => (first + i) * stepS);
}

/** TimeScale times, with the date on a second line under the first tick and wherever it changes. */
function timeTickLabels(ticksS: readonly number[]): string[] {
  const hasSeconds = ticksS.some((tickS) => tickS % 60 !== 0);
  const isDaily = ticksS.length > 1 && ticksS.every((tickS) => tickS % DAY_S === 0);
  return ticksS.map((tickS, i) => {
    const [date, clock] = formatMoment(tickS).split(' ');
    const isNewDay = i === 0 || Math.floor(tickS / DAY_S) !== Math.floor(ticksS[i - 1] / DAY_S);
    return isDaily ? date : `${hasSeconds ? clock : clock.slice(0, 5)}${isNewDay ? `\n${date}` : ''}`;
  });
}

/** A single epoch still needs an axis with some length. */
export function wholeSpanS({ timesS }: RunTimeline): [number, number] {
  const [firstS, lastS] = [timesS[0], timesS[timesS.length - 1]];
  return lastS > firstS ? [firstS, lastS] : [firstS - 30, lastS + 30];
}

/** The index of the first value that is at least `wanted`, or the count if there is none. */
export function firstFrom(ascending: ArrayLike<number>, wanted: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class TimeAxis {
  readonly left: number = 54;
  readonly right: number;
  readonly fromS: number;
  readonly toS: number;
  readonly ticksPx: readonly number[];
  private readonly ticksS: readonly number[];
  private readonly label: string;

  constructor(timeline: RunTimeline, { widthPx, spanS }: Viewport) {
    this.right = widthPx - 12;
    [this.fromS, this.toS] = spanS ?? wholeSpanS(timeline);
    this.ticksS = timeTicks(this.fromS, this.toS, Math.max(3, (this.right - this.left) / 68));
    this.ticksPx = this.ticksS.map((tickS) => this.x(tickS));
    this.label = timeline.timeLabel;
  }

  x(timeS: number): number {
    return this.left + ((timeS - this.fromS) / (this.toS - this.fromS)) * (this.right - this.left);
  }

  timeS(x: number): number {
    return this.fromS + ((x - this.left) / (this.right - this.left)) * (this.toS - this.fromS);
  }

  /** The labels under a plot that ends at `bottom`, and where they end. */
  draw(bottom: number): [markup: string, end: number] {
    const labels = timeTickLabels(this.ticksS).map((label, i) => {
      const lines = label.split('\n');
      const x = Math.min(this.ticksPx[i], this.right + 12 - Math.max(...lines.map((line) => widthOf(line))) / 2);
      return textLines(x, bottom + 15, lines, MIDDLE);
    });
    const end = bottom + 15 + 2 * LINE_PX;
    return [labels.join('') + text((this.left + this.right) / 2, end, this.label, MIDDLE), end + 5];
  }
}
