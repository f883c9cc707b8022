// The methods that give each satellite a score of its own, and keep the N with the highest.

import type { Choose } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import type { Subset } from '../core/subset.js';

/** Sets `subset` to the `size` of `count` satellites with the highest scores. Of equals, it takes the first. */
export function keepHighest(scores: Float64Array, count: number, size: number, subset: Subset): void {
  subset.reserve(size + 1);
  const { indices } = subset;
  for (let i = 0; i < count; i++) {
    let k = Math.min(i, size);
    for (; k > 0 && scores[indices[k - 1]] < scores[i]; k--) indices[k] = indices[k - 1];
    indices[k] = i;
  }
  // Each insertion writes only over entries that have been read.
  subset.count = 0;
  for (let k = 0; k < size; k++) subset.insert(indices[k]);
}

export function highestElevation(problem: Problem): Choose {
  return (selection) => {
    const { count, elevationDeg } = problem.geometry.sky;
    keepHighest(elevationDeg, count, problem.size, selection);
  };
}

/** By C/N0. A satellite without one comes last. */
export function strongest(problem: Problem): Choose {
  let scores: Float64Array = new Float64Array(0);
  return (selection) => {
    const { count, cn0DbHz } = problem.geometry.sky;
    scores = problem.geometry.fit(scores);
    let hasCn0 = false;
    for (let i = 0; i < count; i++) {
      scores[i] = cn0DbHz[i] || 0;
      hasCn0 ||= scores[i] > 0;
    }
    if (hasCn0) keepHighest(scores, count, problem.size, selection);
    else selection.outcome = 'no-cn0';
  };
}

/** Stirs a number into a 32-bit hash, so that each bit of either changes about half the bits of the result. */
function stir(hash: number, value: number): number {
  let bits = hash + value + 0x9e3779b9;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/**
 * Each N-subset is equally likely. A satellite's lot is a hash of the epoch and its name, so it does not depend on the
 * other satellites or on where the run began. Without times the skies are counted, and without names the satellites.
 */
export function random(problem: Problem): Choose {
  let lots: Float64Array = new Float64Array(0);
  return (selection) => {
    const { sky, revision } = problem.geometry;
    const timeMs = Number.isNaN(sky.gpsSeconds) ? revision : Math.round(sky.gpsSeconds * 1000);
    const seed = stir(stir(0, Math.floor(timeMs / 2 ** 32)), timeMs % 2 ** 32);
    lots = problem.geometry.fit(lots);
    for (let i = 0; i < sky.count; i++) {
      const name = sky.names[sky.id[i]] ?? String(sky.id[i]);
      let lot = seed;
      for (let k = 0; k < name.length; k++) lot = stir(lot, name.charCodeAt(k));
      lots[i] = lot;
    }
    keepHighest(lots, sky.count, problem.size, selection);
  };
}
