import type { System } from '../../parsers/gnss/satellites.js';
import { DAY_S } from '../../parsers/gnss/time.js';
import type { OrbitKind } from './orbit.js';

/** The median error at `REFERENCE_AGE_S`. `docs/planning.md` says how each was found. */
const DRIFT_DEG: Readonly<Record<OrbitKind, Readonly<Record<System, number>>>> = {
  broadcast: { G: 0.03, R: 0.05, E: 0.03, C: 0.03, J: 0.2, I: 0.2 },
  precise: { G: 0.03, R: 0.03, E: 0.03, C: 0.03, J: 0.03, I: 0.03 },
  almanac: { G: 0.03, R: 0.03, E: 0.03, C: 0.03, J: 0.2, I: 0.2 },
};
const REFERENCE_AGE_S: number = 8.5 * DAY_S;
const GROWTH_POWER = 1.3;
const FRESH_DEG: Readonly<Record<OrbitKind, number>> = { broadcast: 0, precise: 0, almanac: 0.005 };

/** The median error of a direction from an orbit of this age: a model, which knows of no manoeuvre. */
export function expectedErrorDeg(kind: OrbitKind, system: System, ageS: number): number {
  return FRESH_DEG[kind] + DRIFT_DEG[kind][system] * (ageS / REFERENCE_AGE_S) ** GROWTH_POWER;
}
