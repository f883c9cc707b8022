import { describe, expect, it } from 'vitest';
import { DAY_S } from '../../parsers/gnss/time.js';
import { Ionosphere } from '../../src/ranges/atmosphere/ionosphere.js';
import { Klobuchar } from '../../src/ranges/atmosphere/klobuchar.js';
import { dryMapping, Troposphere, wetMapping } from '../../src/ranges/atmosphere/troposphere.js';

const LIGHT = 299_792_458;
const sinDeg = (degrees) => Math.sin((degrees * Math.PI) / 180);
const at = (latitudeDeg, longitudeDeg = 0, heightM = 0) => ({ latitudeDeg, longitudeDeg, heightM });
const set = (system, amplitudeS, more = {}) => ({
  system,
  alpha: [amplitudeS, 0, 0, 0],
  beta: [86_400, 0, 0, 0],
  ...more,
});
const zenithM = (model, site, seconds) => model.delayM(site, seconds, 0, 0, 1);

describe('the ionosphere', () => {
  it('is 5 ns at night, and peaks at 14:00 local time', () => {
    const model = new Klobuchar(set('G', 2e-8));
    expect(zenithM(model, at(0), 2 * 3600)).toBeCloseTo(5e-9 * LIGHT, 2);
    expect(zenithM(model, at(0, 90), 8 * 3600)).toBeCloseTo(25e-9 * LIGHT, 2);
  });

  it("follows BeiDou's variant: B1I, a true cosine, and the same in both hemispheres", () => {
    const model = new Klobuchar({ system: 'C', alpha: [1e-8, 6e-8, 0, 0], beta: [86_400, 0, 0, 0] });
    // At 30° the amplitude is 1e-8 + 6e-8 / 6, and four hours after the peak the cosine is a half.
    const expectedM = (5e-9 + 2e-8 / 2) * LIGHT * (1561.098 / 1575.42) ** 2;
    for (const latitudeDeg of [30, -30])
      expect(zenithM(model, at(latitudeDeg), 18 * 3600 + 14)).toBeCloseTo(expectedM, 6);
    const slant = model.delayM(at(0), 0, 1, 0, 0) / zenithM(model, at(0), 0);
    expect(slant).toBeCloseTo(1 / Math.sqrt(1 - (6378 / 6753) ** 2), 6);
  });

  it("takes NavIC's coefficients as those of L5", () => {
    const atL5M = zenithM(new Klobuchar(set('I', 2e-8)), at(0, 90), 8 * 3600) * (154 / 115) ** 2;
    expect(atL5M).toBeCloseTo(25e-9 * LIGHT, 2);
  });

  it('is not applied above itself', () => {
    expect(zenithM(new Klobuchar(set('G', 2e-8)), at(0, 0, 700_000), 0)).toBe(0);
  });

  const peakNs = (sets, day) => {
    const seconds = day * DAY_S + 50_400;
    return Math.round((1e9 * zenithM(new Ionosphere(sets).at(seconds), at(0), seconds)) / LIGHT) - 5;
  };

  it("prefers GPS's set, and takes each day's own in any order", () => {
    const sets = [
      set('C', 9e-8),
      set('G', 1e-8, { fileMiddleS: 0.5 * DAY_S }),
      set('G', 3e-8, { fileMiddleS: 1.5 * DAY_S }),
      set('G', 5e-8, { gpsSeconds: 2.5 * DAY_S }),
    ];
    for (const order of [sets, sets.toReversed()])
      expect([0, 1, 2].map((day) => peakNs(order, day))).toEqual([10, 30, 50]);
  });

  it.each([
    ['none', []],
    ['zeros', [{ system: 'G', alpha: [0, 0, 0, 0], beta: [0, 0, 0, 0] }]],
    ['more than can be broadcast', [set('G', 1e-3)]],
  ])('falls back on the typical set, given %s', (_, sets) => {
    expect(new Ionosphere(sets).summary.source).toBe('typical');
  });
});

describe('the troposphere', () => {
  it('has the textbook zenith delay at sea level, and none in orbit', () => {
    expect(new Troposphere(at(45)).dryM).toBeCloseTo(2.307, 3);
    expect(new Troposphere(at(45, 0, 400_000))).toMatchObject({ dryM: 0, wetM: 0 });
  });

  // A straight ray through an exponential layer round a sphere. Bending, left out, adds 1% at 5°.
  function tracedMapping(elevationDeg, scaleM) {
    const radiusM = 6_371_000;
    let sum = 0;
    for (let alongM = 50; alongM < 1e6; alongM += 100) {
      const heightM = Math.sqrt(radiusM ** 2 + alongM ** 2 + 2 * radiusM * alongM * sinDeg(elevationDeg)) - radiusM;
      sum += (100 * Math.exp(-heightM / scaleM)) / scaleM;
    }
    return sum;
  }

  it.each([5, 10, 30, 90])('maps to %d° as a traced ray does', (elevationDeg) => {
    expect(Math.abs(dryMapping(sinDeg(elevationDeg)) / tracedMapping(elevationDeg, 7500) - 1)).toBeLessThan(0.015);
    expect(Math.abs(wetMapping(sinDeg(elevationDeg)) / tracedMapping(elevationDeg, 2500) - 1)).toBeLessThan(0.03);
  });
});
