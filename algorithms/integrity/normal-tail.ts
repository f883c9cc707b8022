// The upper tail Q of the standard normal distribution, to 13 digits of its own size, and its inverse.

const STEPS_PER_UNIT = 16;
/** Q is below 1e-32 from here on, which is nothing beside any risk that is allotted. */
export const TAIL_END = 12;
const TERMS = 9;

export function density(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

/** Mills's ratio Q / density, the slow way: by its series near 0, and by Laplace's continued fraction further out. */
function millsRatio(x: number): number {
  if (x < 1.5) {
    let sum = 0;
    for (let k = 0, term = x; k < 40; k++, term *= (x * x) / (2 * k + 1)) sum += term;
    return 0.5 / density(x) - sum;
  }
  let fraction = x;
  for (let k = 300; k > 0; k--) fraction = x + k / fraction;
  return 1 / fraction;
}

/** The ratio's Taylor coefficients about each step. They follow from R' = x R - 1. */
const TAYLOR = new Float64Array((TAIL_END * STEPS_PER_UNIT + 1) * TERMS);

/** Done on first use, so that importing the library costs nothing. */
function fillTaylor(): void {
  for (let at = 0; at < TAYLOR.length; at += TERMS) {
    const x = at / TERMS / STEPS_PER_UNIT;
    TAYLOR[at] = millsRatio(x);
    TAYLOR[at + 1] = x * TAYLOR[at] - 1;
    for (let k = 2; k < TERMS; k++) TAYLOR[at + k] = (x * TAYLOR[at + k - 1] + TAYLOR[at + k - 2]) / k;
  }
}

/** Q(x), for a caller who has the density at x already. */
export function tailFrom(x: number, densityAtX: number): number {
  const size = Math.abs(x);
  if (!(size < TAIL_END)) return x < 0 ? 1 : 0;
  if (TAYLOR[0] === 0) fillTaylor();
  const step = (size * STEPS_PER_UNIT + 0.5) | 0;
  const offset = size - step / STEPS_PER_UNIT;
  let ratio = 0;
  for (let at = step * TERMS + TERMS - 1; at >= step * TERMS; at--) ratio = ratio * offset + TAYLOR[at];
  return x < 0 ? 1 - ratio * densityAtX : ratio * densityAtX;
}

export function tail(x: number): number {
  return tailFrom(x, density(x));
}

/** The x at which Q is `chance`. A chance of 1 or more gives minus infinity. */
export function tailInverse(chance: number): number {
  if (chance >= 1) return Number.NEGATIVE_INFINITY;
  if (chance > 0.5) return -tailInverse(1 - chance);
  // log Q is concave and this start is beyond the root, so Newton's steps fall steadily towards it.
  let x = Math.min(Math.sqrt(-2 * Math.log(2 * chance)), TAIL_END - 0.1);
  for (let round = 0; round < 50; round++) {
    const step = (Math.log(tail(x) / chance) * tail(x)) / density(x);
    if (!(step < -1e-15)) break;
    x += step;
  }
  return x;
}
