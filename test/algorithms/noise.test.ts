import { expect, it } from 'vitest';
import { SYSTEM_LETTERS } from '../../algorithms/core/sky.js';
import { selectSatellites } from '../../algorithms/index.js';
import { SYSTEMS } from '../../parsers/gnss/satellites.js';

const ORBIT_AND_CLOCK_M = { G: 0.6, R: 2, E: 0.3, C: 0.8, J: 0.8, I: 2, L: 0.6 };

it('numbers the systems as the parsers do', () => {
  expect(SYSTEM_LETTERS).toEqual(SYSTEMS);
});

it.each(Object.entries(ORBIT_AND_CLOCK_M))('gives %s an orbit and clock error of %f m', (system, errorM) => {
  let given = [];
  const select = ({ satellites }) => {
    given = satellites;
    return null;
  };
  const sky = [1, 2, 3, 4].map((prn) => ({
    satellite: `${system}0${prn}`,
    azimuthDeg: 0,
    elevationDeg: 30,
    cn0DbHz: 47,
  }));
  selectSatellites(sky, { subset: 4, method: { id: 'probe', select } });
  // The receiver's 0.3 m, 0.25 m over the sine of 30°, and tracking 5 dB above the C/N0 at which it is 1 m.
  expect(given[0].sigmaM).toBeCloseTo(Math.hypot(errorM, 0.3, 0.5, Math.sqrt(0.1)), 12);
});
