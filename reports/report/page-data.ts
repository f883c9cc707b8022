import { STATUSES } from '../../src/sky.js';
import { methodColour } from '../colours.js';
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
  let end = 0;
  const ends = Int32Array.from(skies, ({ rows }) => {
    end += rows.length;
    return end;
  });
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
    gdops: base64(Float32Array.from(skies.flatMap(({ epoch }) => gdops.map((column) => column[epoch])))),
    ends: base64(ends),
    rows: base64(...skies.map(({ rows }) => rows)),
  };
}

export function pageData(content: Content): PageData {
  const { timesS, columns, gapS, timeLabel, charts, excess } = content;
  const rows = rowsToDraw(timesS, [...columns.values()], gapS, MOST_PAGE_ROWS);
  return {
    timeLabel,
    times: base64(Float64Array.from(timesAt(timesS, rows))),
    columns: Object.fromEntries(
      [...columns].map(([label, column]) => [label, base64(Float32Array.from(valuesAt(column, rows)))]),
    ),
    charts,
    excess,
    sky: skyData(content),
  };
}
