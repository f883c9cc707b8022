/** ARAIM the long way: every set of events listed, and a full matrix for each mode. Nothing comes from `algorithms/`. */
import { unitVector } from './judge.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** The normal distribution's upper tail, by Craig's integral, on which the midpoint rule converges fast. */
export function upperTail(x) {
  const steps = Math.abs(x) < 1 ? 4000 : 100;
  let total = 0;
  for (let k = 0; k < steps; k++) total += Math.exp((-x * x) / 2 / Math.sin(((k + 0.5) * Math.PI) / 2 / steps) ** 2);
  return x < 0 ? 1 - total / (2 * steps) : total / (2 * steps);
}

/** Where a falling function passes `value`. */
function root(falling, value) {
  let [low, high] = [0, 1];
  while (falling(high) > value) [low, high] = [high, 2 * high];
  for (let round = 0; round < 30; round++) {
    if (falling((low + high) / 2) > value) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high;
}

export function choose(items, size) {
  if (size === 0) return [[]];
  return items.flatMap((item, at) => choose(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
}

function inverse(matrix) {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (const i of rows.keys()) {
    rows[i] = rows[i].map((value, _, row) => value / row[i]);
    for (const k of rows.keys()) if (k !== i) rows[k] = rows[k].map((value, j, row) => value - row[i] * rows[i][j]);
  }
  return rows.map((row) => row.slice(rows.length));
}

const systemsOf = (ranges) => [...new Set(ranges.map(({ system }) => system))];

/** For each axis, each range's gain in the solution from those kept. */
function gains(ranges, kept) {
  const rowOf = ({ direction, system }) => [...direction, ...systemsOf(kept).map((other) => Number(other === system))];
  const columns = [...rowOf(kept[0]).keys()];
  const normal = columns.map((i) => columns.map((j) => sum(kept.map((r) => (rowOf(r)[i] * rowOf(r)[j]) / r.bounding))));
  return inverse(normal)
    .slice(0, 3)
    .map((line) => ranges.map((r) => (kept.includes(r) ? sum(rowOf(r).map((g, j) => g * line[j])) / r.bounding : 0)));
}

function modesOf(ranges) {
  const ofSystem = (system) => ranges.filter((range) => range.system === system);
  const events = [
    ...ranges.map((range) => ({ p: range.pSatellite, removed: [range] })),
    ...systemsOf(ranges).map((system) => ({ p: ofSystem(system)[0].pSystem, removed: ofSystem(system), system })),
  ].filter(({ p }) => p > 0);
  const noFault = Math.exp(sum(events.map(({ p }) => Math.log1p(-p))));
  let unmonitored = 1 - noFault;
  let modes = [];
  for (let size = 1; unmonitored > 8e-8; size++) {
    const sets = choose(events, size).map((set) => ({
      chance: set.reduce((chance, { p }) => (chance * p) / (1 - p), noFault),
      removed: set.flatMap(({ removed }) => removed),
      system: size === 1 ? set[0].system : undefined,
    }));
    for (const mode of sets.sort((a, b) => b.chance - a.chance)) {
      if (unmonitored <= 8e-8 && mode.chance < modes.at(-1).chance * (1 - 1e-9)) break;
      unmonitored -= mode.chance;
      modes.push(mode);
    }
  }
  for (const own of modes.filter(({ system }) => system)) {
    const merged = modes.filter((m) => m.chance < 0.01 * own.chance && m.removed.every((r) => r.system === own.system));
    modes = modes.filter((mode) => !merged.includes(mode));
    own.chance += sum(merged.map(({ chance }) => chance));
  }
  for (const mode of modes) mode.kept = ranges.filter((range) => !mode.removed.includes(range));
  const dropped = modes.filter(({ kept }) => kept.length < 3 + systemsOf(kept).length);
  unmonitored += sum(dropped.map(({ chance }) => chance));
  return { modes: modes.filter((mode) => !dropped.includes(mode)), share: 1 - unmonitored / 1e-7 };
}

export function localVarianceM2(elevationDeg) {
  const gain = (1575.42 ** 4 + 1176.45 ** 4) / (1575.42 ** 2 - 1176.45 ** 2) ** 2;
  const troposphereM = (0.12 * 1.001) / Math.sqrt(0.002001 + Math.sin((elevationDeg * Math.PI) / 180) ** 2);
  const userM = Math.hypot(0.13 + 0.53 * Math.exp(-elevationDeg / 10), 0.15 + 0.43 * Math.exp(-elevationDeg / 6.9));
  return troposphereM ** 2 + gain * userM ** 2;
}

/** Null where there is no level. `ism` has a whole row for each system. */
export function judgeLevels(satellites, ism) {
  const ranges = satellites.map((satellite) => {
    const support = ism.find(({ system }) => system === satellite.satellite[0]);
    const localM2 = localVarianceM2(satellite.elevationDeg);
    const [bounding, typical] = [support.sigmaUraM ** 2 + localM2, support.sigmaUreM ** 2 + localM2];
    return { ...support, direction: unitVector(satellite), bounding, typical };
  });
  const { modes, share } = modesOf(ranges);
  if (share <= 0 || ranges.length < 3 + systemsOf(ranges).length) return null;
  const sigma = (line, kind) => Math.sqrt(sum(line.map((gain, i) => gain ** 2 * ranges[i][kind])));
  const bias = (line) => sum(line.map((gain, i) => Math.abs(gain) * ranges[i].biasM));
  const free = gains(ranges, ranges);
  const solutions = modes.map(({ kept }) => gains(ranges, kept));
  const axisOf = (axis, falseAlarm, risk) => {
    const k = root(upperTail, falseAlarm / modes.length);
    const terms = modes.map(({ chance }, m) => {
      const line = solutions[m][axis];
      const apart = line.map((gain, i) => gain - free[axis][i]);
      return { chance, line, thresholdM: k * sigma(apart, 'typical') };
    });
    const all = [{ chance: 2, line: free[axis], thresholdM: 0 }, ...terms].map(({ chance, line, thresholdM }) => [
      chance,
      thresholdM + bias(line),
      sigma(line, 'bounding'),
    ]);
    const riskAt = (levelM) => sum(all.map(([p, offsetM, sigmaM]) => p * upperTail((levelM - offsetM) / sigmaM)));
    return { terms, levelM: root(riskAt, share * risk) };
  };
  const up = axisOf(2, 3.9e-6 / 2, 9.8e-8);
  return {
    vplM: up.levelM,
    hplM: Math.hypot(...[0, 1].map((axis) => axisOf(axis, 9e-8 / 4, 1e-9).levelM)),
    emtM: Math.max(0, ...up.terms.filter(({ chance }) => chance >= 1e-5).map(({ thresholdM }) => thresholdM)),
    accuracyM: sigma(free[2], 'typical'),
  };
}
