/** Every subset's cost by inverting its full normal matrix. Nothing here comes from `algorithms/`. */
import { clockOf, unitVector } from './judge.js';

const WIDTH = 12;
const table = new Float64Array(WIDTH * WIDTH);

/** Each objective's trace for some rows, by Gauss–Jordan elimination in place. Null if there is no inverse. */
function tracesOf(rows, chosen, isWeighted) {
  const clocks = [];
  table.fill(0);
  for (const index of chosen) {
    const { direction, clock, weight } = rows[index];
    if (!clocks.includes(clock)) clocks.push(clock);
    const column = 3 + clocks.indexOf(clock);
    const w = isWeighted ? weight : 1;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) table[i * WIDTH + j] += w * direction[i] * direction[j];
      table[i * WIDTH + column] += w * direction[i];
      table[column * WIDTH + i] += w * direction[i];
    }
    table[column * WIDTH + column] += w;
  }
  const size = 3 + clocks.length;
  if (size > chosen.length) return null;
  for (let i = 0; i < size; i++) {
    const pivot = table[i * WIDTH + i];
    if (!(pivot > 1e-14)) return null;
    table[i * WIDTH + i] = 1;
    for (let j = 0; j < size; j++) table[i * WIDTH + j] /= pivot;
    for (let other = 0; other < size; other++) {
      if (other === i) continue;
      const factor = table[other * WIDTH + i];
      table[other * WIDTH + i] = 0;
      for (let j = 0; j < size; j++) table[other * WIDTH + j] -= factor * table[i * WIDTH + j];
    }
  }
  const hdop = table[0] + table[WIDTH + 1];
  const vdop = table[2 * WIDTH + 2];
  let gdop = 0;
  for (let i = 0; i < size; i++) gdop += table[i * WIDTH + i];
  return { gdop, pdop: hdop + vdop, hdop, vdop };
}

/** A function from positions in the sky to their traces, plain and under weights 1/σ². Null if they are singular. */
export function scorer(sky, clock) {
  const rows = sky.map((entry) => ({
    direction: unitVector(entry),
    clock: clockOf(entry, clock),
    weight: (entry.sigmaM ?? 1) ** -2,
  }));
  return (chosen) => {
    const plain = tracesOf(rows, chosen, false);
    const weighted = plain && plain.gdop <= 1e10 && tracesOf(rows, chosen, true);
    return weighted ? { chosen: [...chosen], plain, weighted } : null;
  };
}

/** The scores of all subsets of a size that are not singular, in dictionary order. */
export function scoreAll(sky, size, clock) {
  const score = scorer(sky, clock);
  const scores = [];
  const chosen = [];
  const extend = (from) => {
    if (chosen.length === size) scores.push(score(chosen));
    for (let i = from; chosen.length < size && i <= sky.length - size + chosen.length; i++) {
      chosen.push(i);
      extend(i + 1);
      chosen.pop();
    }
  };
  extend(0);
  return scores.filter(Boolean);
}
