// Axis rules that the page and the print figures share.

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

export function timeTicks(fromS: number, toS: number, most: number): number[] {
  const stepS = TIME_STEPS_S.find((candidate) => (toS - fromS) / candidate <= most) ?? toS - fromS;
  const first = Math.ceil(fromS / stepS);
  return Array.from({ length: Math.floor(toS / stepS) - first + 1 }, (_, i) => (first + i) * stepS);
}

/** Clock times, with the date on a second line under the first tick and wherever it changes. */
export function timeTickLabels(ticksS: readonly number[]): string[] {
  const hasSeconds = ticksS.some((tickS) => tickS % 60 !== 0);
  const isDaily = ticksS.length > 1 && ticksS.every((tickS) => tickS % DAY_S === 0);
  return ticksS.map((tickS, i) => {
    const [date, clock] = formatMoment(tickS).split(' ');
    const isNewDay = i === 0 || Math.floor(tickS / DAY_S) !== Math.floor(ticksS[i - 1] / DAY_S);
    return isDaily ? date : `${hasSeconds ? clock : clock.slice(0, 5)}${isNewDay ? `\n${date}` : ''}`;
  });
}

/** A single epoch still needs an axis with some length. */
export function timeRange(firstS: number, lastS: number): [number, number] {
  return lastS > firstS ? [firstS, lastS] : [firstS - 30, lastS + 30];
}

type Values = ArrayLike<number | null>;

/** The least and greatest GDOP, and the most that any series usually reaches. `highest` is 0 if there are no values. */
function gdopLevels(
  columns: readonly Values[],
  from: number,
  to: number,
): Record<'lowest' | 'usual' | 'highest', number> {
  let lowest = Number.POSITIVE_INFINITY;
  let highest = 0;
  let usual = 0;
  for (const column of columns) {
    const values = new Float64Array(to - from);
    let count = 0;
    for (let i = from; i < to; i++) if ((column[i] ?? 0) > 0) values[count++] = column[i] ?? 0;
    if (count === 0) continue;
    const sorted = values.subarray(0, count).sort();
    lowest = Math.min(lowest, sorted[0]);
    highest = Math.max(highest, sorted[count - 1]);
    usual = Math.max(usual, Math.min(sorted[Math.floor(0.95 * (count - 1))], 4 * sorted[(count - 1) >> 1]));
  }
  return { lowest, usual, highest };
}

/** Whether one method is so much worse than another throughout that a linear axis would flatten the better. */
export function needsLogAxis(columns: readonly Values[]): boolean {
  const { lowest, usual } = gdopLevels(columns, 0, columns[0].length);
  return usual > 6 * lowest;
}

export function decadesOf(values: readonly number[]): number[] {
  return values.filter((value) => /^[0.]*10*$/.test(String(value)));
}

export function logTicks(least: number, most: number): number[] {
  const digits = most > 3000 * least ? [1] : most > 6 * least ? [1, 2, 5] : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
  const ticks = [0.1, 1, 10, 100, 1e3, 1e4, 1e5].flatMap((power) =>
    digits.map((digit) => Number((digit * power).toPrecision(2))),
  );
  return ticks.filter((tick) => tick >= least && tick <= most);
}

/** The GDOP axis. A linear one stops short of a few values that would flatten the rest, and `findSpikes` marks them. */
export function gdopRange(columns: readonly Values[], from: number, to: number, isLog: boolean): [number, number] {
  const { lowest, usual, highest } = gdopLevels(columns, from, to);
  if (highest === 0) return [1, 2];
  if (isLog) return [lowest / 1.2, highest * 1.2];
  const top = highest > 2.5 * usual ? 1.8 * usual : highest;
  const margin = 0.05 * Math.max(top - lowest, 0.02 * top);
  return [Math.max(0, lowest - margin), top + margin];
}

/** The axis of a count, with room above the greatest. */
export function countRange(most: number): [number, number] {
  return [0, Math.ceil(most * 1.05 + 0.5)];
}

export interface Spike {
  readonly series: number;
  readonly row: number;
  readonly value: number;
}

/** The peak of each run of values above the axis, highest first. */
export function findSpikes(columns: readonly Values[], from: number, to: number, top: number): Spike[] {
  const spikes: Spike[] = [];
  for (const [series, column] of columns.entries()) {
    let isInRun = false;
    for (let row = from; row < to; row++) {
      const value = column[row] ?? 0;
      if (value > top && !isInRun) spikes.push({ series, row, value });
      else if (value > top && value > spikes[spikes.length - 1].value)
        spikes[spikes.length - 1] = { series, row, value };
      isInRun = value > top;
    }
  }
  return spikes.sort((a, b) => b.value - a.value);
}

/** Places spikes' markers, highest first. A marker or label is left out where a higher one stands. */
export function placeSpikes(
  spikes: readonly Spike[],
  xOf: (row: number) => number,
): (Spike & { x: number; label: string })[] {
  const placed: (Spike & { x: number; label: string })[] = [];
  for (const spike of spikes) {
    const x = xOf(spike.row);
    if (placed.some((other) => Math.abs(other.x - x) < 4)) continue;
    const hasRoom = !placed.some((other) => other.label !== '' && Math.abs(other.x - x) < 38);
    placed.push({ ...spike, x, label: hasRoom ? spike.value.toFixed(spike.value < 100 ? 1 : 0) : '' });
  }
  return placed.reverse();
}

/** A polar plot's point: the zenith at the centre, the horizon at `radius`, north up and east to the right. */
export function skyPoint(azimuthDeg: number, elevationDeg: number, radius: number): [number, number] {
  const distance = (radius * (90 - elevationDeg)) / 90;
  const angleRad = (azimuthDeg * Math.PI) / 180;
  return [distance * Math.sin(angleRad), -distance * Math.cos(angleRad)];
}

/** The rings, spokes, labels and mask of a polar plot centred on the origin, as SVG. */
export function skyGrid(radius: number, maskDeg: number): string {
  const ring = (elevationDeg: number, style: string): string =>
    `<circle r="${((radius * (90 - elevationDeg)) / 90).toFixed(1)}" fill="none" ${style}/>`;
  const at = (azimuthDeg: number, elevationDeg: number): string[] =>
    skyPoint(azimuthDeg, elevationDeg, radius).map((coordinate) => coordinate.toFixed(1));
  const label = (text: string, [x, y]: string[], size: number): string =>
    `<text x="${x}" y="${y}" dy=".35em" text-anchor="middle" font-size="${size}" fill="#555">${text}</text>`;
  const outsideDeg = (-13 * 90) / radius;
  return [
    `<path d="${[0, 30, 60, 90, 120, 150].map((azimuth) => `M${at(azimuth, 0)}L${at(azimuth + 180, 0)}`).join('')}" stroke="#e4e4e4"/>`,
    ring(0, 'stroke="#777"'),
    ...[30, 60].map((elevation) => ring(elevation, 'stroke="#d4d4d4"') + label(`${elevation}°`, at(0, elevation), 10)),
    maskDeg > 0 ? ring(maskDeg, 'stroke="#777" stroke-dasharray="2 3"') : '',
    ...['N', 'E', 'S', 'W'].map((name, quarter) => label(name, at(90 * quarter, outsideDeg), 12)),
  ].join('');
}
