import { STATUSES } from '../../src/sky/sky.js';
import { methodColour } from './colours.js';
import type { Content } from './content.js';
import type { PageData } from './model.js';
import type { KeptSky } from './recording.js';
import { rowsToDraw, timesAt, valuesAt } from './reduce.js';

/** Keeps the page small and quick: a 1 Hz day has three times as many epochs. */
export const MOST_PAGE_ROWS = 30_000;

function base64(...arrays: readonly ArrayBufferView[]): string {
  return Buffer.concat(arrays.map((array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength))).toString(
    'base64',
  );
}

function skyData({ summary: { options }, recording, timesS, featuredMethod }: Content): PageData['sky'] {
  const { evenSkies, worstSkies, gdops } = recording;
  const skies = [...new Set([...evenSkies, ...worstSkies])]
    .filter((sky): sky is KeptSky => sky !== undefined)
    .sort((a, b) => a.epoch - b.epoch);
  const allRows = new Int16Array(skies.reduce((length, { rows }) => length + rows.length, 0));
  const ends = new Int32Array(skies.length);
  for (const [i, { rows }] of skies.entries()) {
    ends[i] = (ends[i - 1] ?? 0) + rows.length;
    allRows.set(rows, ends[i] - rows.length);
  }
  return {
    maskDeg: options.maskDeg,
    statuses: STATUSES,
    methods: options.methods.map((method, i) => ({
      label: method,
      colour: methodColour(method),
      worstSky: Math.max(0, skies.indexOf(worstSkies[i] ?? skies[0])),
    })),
    firstMethod: featuredMethod,
    times: base64(Float64Array.from(skies, ({ epoch }) => timesS[epoch])),
    gdops: base64(...gdops.map((column) => new Float32Array(skies.map(({ epoch }) => column[epoch])))),
    ends: base64(ends),
    rows: base64(allRows),
  };
}

export function pageData(content: Content): PageData {
  const { timesS, columns, gapS, timeLabel, charts, excess } = content;
  const rows = rowsToDraw(timesS, [...columns.values()], gapS, MOST_PAGE_ROWS);
  return {
    timeLabel,
    times: base64(new Float64Array(timesAt(timesS, rows))),
    columns: Object.fromEntries(
      [...columns].map(([label, column]) => [label, base64(new Float32Array(valuesAt(column, rows)))]),
    ),
    charts,
    excess,
    sky: skyData(content),
  };
}
