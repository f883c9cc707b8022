/** The methods written the slow, obvious way on full matrices. Nothing here comes from `algorithms/`. */

const RAD_PER_DEG = Math.PI / 180;

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function unitVector({ azimuthDeg, elevationDeg }) {
  const [azimuth, elevation] = [azimuthDeg * RAD_PER_DEG, elevationDeg * RAD_PER_DEG];
  return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation)];
}

export const cosine = (a, b) => sum(unitVector(a).map((value, axis) => value * unitVector(b)[axis]));

export const clockOf = ({ satellite }, clock) => (clock === 'common' ? '' : satellite[0].replace('J', 'G'));

/** The diagonal of (HᵀWH)⁻¹ by Gauss–Jordan elimination, or null if there is no inverse. */
export function variances(sky, clock = 'common', weightOf = (_) => 1) {
  const clocks = [...new Set(sky.map((entry) => clockOf(entry, clock)))];
  const size = 3 + clocks.length;
  const table = Array.from({ length: size }, (_, i) => Array.from({ length: 2 * size }, (_, j) => +(j === size + i)));
  for (const entry of sky) {
    const row = [...unitVector(entry), ...clocks.map((name) => +(name === clockOf(entry, clock)))];
    const weight = weightOf(entry);
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) table[i][j] += weight * row[i] * row[j];
  }
  for (let i = 0; i < size; i++) {
    const pivot = table[i][i];
    if (!(pivot > 1e-14)) return null;
    for (let j = 0; j < 2 * size; j++) table[i][j] /= pivot;
    for (let other = 0; other < size; other++) {
      const factor = other === i ? 0 : table[other][i];
      for (let j = 0; j < 2 * size; j++) table[other][j] -= factor * table[i][j];
    }
  }
  return table.map((row, i) => row[size + i]);
}

export function gdopOf(sky, clock = 'common', weightOf = undefined) {
  const gdop = Math.sqrt(sum(variances(sky, clock, weightOf) ?? [Number.POSITIVE_INFINITY]));
  return gdop <= 1e5 ? gdop : Number.POSITIVE_INFINITY;
}

/** Every subset of a size, in dictionary order. */
export function subsetsOf(items, size) {
  if (size === 0) return [[]];
  return items
    .slice(0, Math.max(0, items.length - size + 1))
    .flatMap((item, i) => subsetsOf(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}

/** The first item whose score is least, to within rounding. */
export function firstLeast(items, scoreOf) {
  const scores = items.map(scoreOf);
  const least = Math.min(...scores);
  return items[scores.findIndex((score) => score <= least + 5e-12 * Math.abs(least))];
}

export const enumerateBest = (sky, size, clock = 'common') =>
  firstLeast(subsetsOf(sky, size), (subset) => gdopOf(subset, clock));

export function weigher(sky, method) {
  if (method.endsWith('-el')) return (entry) => Math.cos(entry.elevationDeg * RAD_PER_DEG) ** 2;
  if (!method.endsWith('-elcnr')) return () => 1;
  const levels = sky.flatMap((entry) => entry.cn0DbHz ?? []);
  const highestDeg = Math.max(...sky.map((entry) => entry.elevationDeg));
  return ({ elevationDeg, cn0DbHz = Math.min(...levels) }) => {
    const root = Math.sqrt(10 ** ((51 - cn0DbHz) / 20));
    const alpha = Math.max(0, (root - 1) / (root + 1));
    return (elevationDeg > 0 ? elevationDeg / highestDeg : 0) + ((1 + alpha) * cn0DbHz) / Math.max(...levels);
  };
}

/** Whether some subset of the size has as many satellites as unknowns. */
function hasEnough(sky, size, clock) {
  if (clock === 'common') return true;
  const clocks = sky.map((entry) => clockOf(entry, clock));
  return subsetsOf(clocks, size).some((subset) => new Set(subset).size + 3 <= size);
}

/** `quasi` or `recursive` with any weighting. */
export function dropDownTo(sky, size, method, clock = 'common') {
  const weightOf = weigher(sky, method);
  let left = sky;
  while (left.length > size) {
    const without = (entry) => left.filter((other) => other !== entry);
    const allowed = left.filter((entry) => hasEnough(without(entry), size, clock));
    const score = method.startsWith('quasi')
      ? (entry) =>
          -weightOf(entry) * sum(left.map((other) => Math.cos(2 * Math.acos(Math.min(1, cosine(entry, other))))))
      : (entry) => gdopOf(without(entry), clock, weightOf);
    left = without(firstLeast(allowed.length > 0 ? allowed : left, score));
  }
  return left;
}
