import { LastSubset } from '../core/last-subset.js';
import type { Choose, Method } from '../core/method.js';
import { NormalMatrix, SINGULAR_TRACE } from '../core/normal-matrix.js';
import type { Problem } from '../core/problem.js';
import type { Subset } from '../core/subset.js';
import { UNIT_WEIGHTS } from '../core/weights.js';

const UNITS_S: Readonly<Record<string, number>> = { s: 1, sec: 1, m: 60, min: 60, h: 3600, d: 86_400 };
const PERIOD_PART = /(\d+(?:\.\d+)?)(sec|s|min|m|h|d)/g;

export const PERIOD_FORM = 'a period such as 30s, 15min or 1h30min after the @';

/** `30s`, `15min` or `1h30min` in whole milliseconds; a bare number is in seconds. NaN if it is none of those. */
function periodMsOf(text: string): number {
  const spelled = /^[\d.]+$/.test(text) ? `${text}s` : text;
  if (spelled.replace(PERIOD_PART, '') !== '') return Number.NaN;
  let totalS = 0;
  for (const [, amount, unit] of spelled.matchAll(PERIOD_PART)) totalS += Number(amount) * UNITS_S[unit];
  return Math.round(1000 * totalS);
}

/** The two parts of `best-var@15min`. An id without an @ has no period. */
export function splitPeriod(id: string): readonly [base: string, period: string | undefined] {
  const at = id.indexOf('@');
  return at < 0 ? [id, undefined] : [id.slice(0, at), id.slice(at + 1).toLowerCase()];
}

function startPeriodic(base: Method, periodMs: number, problem: Problem): Choose {
  const { geometry } = problem;
  const choose = base.start(problem, base.weighting);
  const matrix = new NormalMatrix(geometry);
  const last = new LastSubset();
  let heldPeriod = Number.NaN;
  let heldRanges = 0;
  let isProven = true;

  /** To a method that chooses for the fix, a satellite that has lost its pseudorange is lost. */
  function rangesOf({ count, indices }: Subset): number {
    let ranges = 0;
    if (base.weighting === 'variance') for (let k = 0; k < count; k++) ranges += geometry.sky.hasRange[indices[k]];
    return ranges;
  }

  function canKeep(subset: Subset): boolean {
    if (!last.isOfSkyBefore(geometry) || last.count === 0) return false;
    last.recall(geometry, subset);
    if (subset.count < last.count || rangesOf(subset) < heldRanges) return false;
    matrix.solve(subset, UNIT_WEIGHTS);
    return matrix.trace <= SINGULAR_TRACE;
  }

  return (selection) => {
    const period = Math.floor(Math.round(geometry.sky.gpsSeconds * 1000) / periodMs);
    if (period !== heldPeriod || !canKeep(selection)) {
      selection.count = 0;
      choose(selection);
      heldPeriod = selection.outcome === 'selected' ? period : Number.NaN;
      isProven = selection.proven;
    }
    selection.proven = isProven;
    // The count would depend on whether the method itself runs too, and so shares its search.
    selection.nodes = 0;
    heldRanges = rangesOf(selection);
    last.remember(geometry, selection);
  };
}

/**
 * The method, but choosing anew only when GPS time passes a multiple of the period, or when it loses a satellite.
 * Undefined if the period cannot be read.
 */
export function withPeriod(base: Method, period: string): Method | undefined {
  const periodMs = periodMsOf(period);
  if (!(periodMs > 0 && periodMs <= Number.MAX_SAFE_INTEGER)) return undefined;
  const wrap = (method: Method): Method => ({
    ...method,
    id: `${method.id}@${period}`,
    description: `${method.id}, choosing anew every ${period} or when it loses a satellite`,
    role: undefined,
    isExact: false,
    memory: 'history',
    periodS: periodMs / 1000,
    start: (problem) => startPeriodic(method, periodMs, problem),
    at: (trial) => wrap(method.at?.(trial) ?? method),
  });
  return wrap(base);
}
