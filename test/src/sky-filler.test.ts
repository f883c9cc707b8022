import { describe, expect, it } from 'vitest';
import { SAMPLE_DAY_S } from '../../scripts/sample/day.js';
import { gpsNavigation } from '../../scripts/sample/rinex-text.js';
import { analyze, plan } from '../../src/index.js';
import { RINEX_REGISTER, registerOf } from '../../src/orbits/register.js';
import { Sighting, SkyFiller } from '../../src/sky/filler.js';
import { GPS, sp3Text } from '../support/orbit-files.js';
import { named, said } from '../support/skies.js';
import { SAMPLE_PATHS, SAMPLE_SITE, steps } from '../support/station.js';

const RULES = {
  systems: ['G', 'R'],
  maskDeg: 5,
  horizon: undefined,
  exclude: [],
  includeUnhealthy: false,
  noise: 'standard' as const,
};

function skyOf(sightings) {
  const filler = new SkyFiller(RINEX_REGISTER, RULES);
  filler.begin(0);
  for (const { elevationDeg = 30, ...facts } of sightings) {
    const sighting = Object.assign(new Sighting(), facts);
    sighting.pointAt(100, elevationDeg);
    filler.add(sighting);
  }
  return filler.sky;
}

it("a coarse C/N0 is shown, but the range's σ is that of a satellite with none", () => {
  const { sigmaM, cn0DbHz } = skyOf([
    { satellite: 1, cn0DbHz: 33, isCn0Coarse: true },
    { satellite: 2 },
    { satellite: 3, cn0DbHz: 33 },
  ]);
  expect(cn0DbHz[0]).toBe(33);
  expect(sigmaM[0]).toBe(sigmaM[1]);
  expect(sigmaM[2]).toBeGreaterThan(3 * sigmaM[1]);
});

it('a narrowed sky keeps all that is known of its ranges', () => {
  const wide = skyOf([
    { satellite: 1, elevationDeg: 10 },
    { satellite: 2, hasRange: false, sigmaM: 3 },
    { satellite: 3, postfitM: -1.5, robustWeight: 0.25, sigmaM: 2 },
    { satellite: 101 },
  ]);
  const sky = new SkyFiller(RINEX_REGISTER, { ...RULES, systems: ['G'], maskDeg: 15 }).narrow(wide);
  const column = (values) => [...values.subarray(0, sky.usable.count)];
  const { id, hasRange, sigmaM, postfitM } = sky.usable;
  expect([id, hasRange, sigmaM, postfitM].map(column)).toEqual([
    [2, 3],
    [0, 1],
    [3, 2],
    [Number.NaN, -1.5],
  ]);
  expect(sky.robustWeight[sky.usableRow[1]]).toBe(0.25);
});

it('QZSS keeps the clock of GPS in every register, and is a system of its own', () => {
  const clockOf = (register, name) => register.clockOf[register.names.indexOf(name)];
  for (const register of [RINEX_REGISTER, registerOf(['G01', 'E01', 'J01'], ['G', 'E', 'J'])]) {
    expect(clockOf(register, 'J01')).toBe(clockOf(register, 'G01'));
    expect(clockOf(register, 'E01')).not.toBe(clockOf(register, 'G01'));
    expect(register.groups[register.groupOf[register.names.indexOf('J01')]]).toBe('J');
  }
});

describe('a plan at a site where no epoch has seven satellites', () => {
  const options = { site: SAMPLE_SITE, maskDeg: 45, intervalS: 600, to: '02:00' };
  const NAV = SAMPLE_PATHS.slice(1);

  it('takes a size that fits, and says so', async () => {
    const summary = await plan(NAV, options);
    expect(summary.usable.max).toBeLessThan(7);
    expect(said(summary, 'subset-lowered')).toBeDefined();
    expect(summary.methods).toEqual((await plan(NAV, { ...options, subset: 'auto' })).methods);
  });

  it('is refused if seven were asked for', async () => {
    await expect(plan(NAV, { ...options, subset: 7 })).rejects.toThrow(/No epoch has 7/);
    await expect(plan(NAV, { ...options, methods: ['best-7'] })).rejects.toThrow(/No epoch has 7/);
  });

  it('keeps seven if a single epoch has them', async () => {
    const summary = await plan(NAV, { ...options, maskDeg: 40 });
    expect([summary.usable.min < 7, summary.options.subset]).toEqual([true, 7]);
  });
});

it('an SP3 file that broadcast orbits leave no use for is noted', async () => {
  const sp3 = named('a.sp3', sp3Text({ satellites: GPS, timesS: steps(0, 13, 900) }));
  const options = { from: '01:00', to: '01:02', systems: 'G' };
  const beside = await analyze([...SAMPLE_PATHS, sp3], options);
  expect(said(beside, 'sp3-unused').message).toMatch(/leave out the navigation files/);
  expect(said(await analyze([SAMPLE_PATHS[0], sp3], options), 'sp3-unused')).toBeUndefined();
  // Records three hours away still give directions, but no ranges.
  const early = named('a.12n', gpsNavigation(GPS, SAMPLE_DAY_S, [-7200]));
  expect(said(await analyze([SAMPLE_PATHS[0], early, sp3], options), 'sp3-unused')).toBeUndefined();
  const directionsOnly = await analyze([SAMPLE_PATHS[0], early, sp3], { ...options, position: false });
  expect(said(directionsOnly, 'sp3-unused')).toBeDefined();
});
