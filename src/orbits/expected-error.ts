import type { System } from '../../parsers/gnss/satellites.js';
import { DAY_S } from '../../parsers/gnss/time.js';
import type { OrbitKind } from './orbit.js';

/** The median error at `REFERENCE_AGE_S`, and the power of the age that it grows with. */
type Drift = readonly [errorDeg: number, power: number];

// `docs/planning.md` sets these beside what was measured.
const REFERENCE_AGE_S: number = 8.5 * DAY_S;
const MEDIUM_ORBIT: Drift = [0.03, 1.5];
const BROADCAST: Readonly<Record<System, Drift>> = {
  G: MEDIUM_ORBIT,
  R: [0.05, 1],
  E: MEDIUM_ORBIT,
  C: MEDIUM_ORBIT,
  J: [0.2, 1],
  I: [0.2, 1.5],
};
/** An almanac leaves out swings of a kilometre or two. */
const FRESH_ALMANAC_DEG = 0.005;

/** The median error of a direction from an orbit of this age: a model, which knows of no manoeuvre. */
export function expectedErrorDeg(kind: OrbitKind, system: System, ageS: number): number {
  const [errorDeg, power] = kind === 'precise' ? MEDIUM_ORBIT : BROADCAST[system];
  return (kind === 'almanac' ? FRESH_ALMANAC_DEG : 0) + errorDeg * (ageS / REFERENCE_AGE_S) ** power;
}
