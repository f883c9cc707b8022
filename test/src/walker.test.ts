import { describe, expect, it } from 'vitest';
import { toEcefM } from '../../parsers/gnss/coordinates.js';
import { LocalFrame } from '../../src/base/geodesy.js';
import { dop, plan, sweep } from '../../src/index.js';
import { preparePlan } from '../../src/run/job.js';
import { elementSet, ommJson } from '../support/elements.js';
import { apartDeg, named, namesIn, withEpochs } from '../support/skies.js';
import { SAMPLE_PATHS, SAMPLE_SITE } from '../support/station.js';

const DATE = '2024-03-05';
const [EQUATOR_KM, POLE_KM] = [6378.137, 6356.7523];
const DEG = Math.PI / 180;
const shell = (walker, options) => withEpochs(plan, [], { walker, date: DATE, ...options });

describe('a Walker shell', () => {
  it('is seen from the pole as its pattern and Kepler say', async () => {
    const [inclination, total, planes, phasing, radiusKm] = [80 * DEG, 120, 6, 5, EQUATOR_KM + 1500];
    const { epochs, summary } = await shell('80:120/6/5@1500', { site: '89.999999,0', maskDeg: 0, intervalS: 7777 });
    expect(summary.options).toMatchObject({ walker: ['80:120/6/5@1500'], systems: ['WALKER'] });
    for (const [step, { sky }] of epochs.entries()) {
      const timeS = 7777 * step;
      const expected = Array.from({ length: total }, (_, index) => {
        const plane = Math.floor(index / 20);
        const along = 18 * index * DEG + 3 * plane * phasing * DEG + timeS * Math.sqrt(398_600.4418 / radiusKm ** 3);
        const latitude = Math.asin(Math.sin(inclination) * Math.sin(along));
        const fromNode = Math.atan2(Math.cos(inclination) * Math.sin(along), Math.cos(along));
        const longitudeDeg = (360 * plane) / planes + fromNode / DEG - (360 * timeS) / 86_164.0905;
        const elevation = Math.atan2(radiusKm * Math.sin(latitude) - POLE_KM, radiusKm * Math.cos(latitude));
        return { satellite: `WALKER#${index + 1}`, azimuthDeg: 180 - longitudeDeg, elevationDeg: elevation / DEG };
      }).filter(({ elevationDeg }) => elevationDeg > 0);
      expect(namesIn({ sky })).toEqual(namesIn({ sky: expected }));
      // Light time moves a low satellite by 0.0015°.
      expect(Math.max(...sky.map((seen, at) => apartDeg(seen, expected[at])))).toBeLessThan(0.002);
    }
  });

  it("on the equator has as many in view as its arc's share of the ring", async () => {
    const { skies } = await preparePlan([], { walker: '0:360/1/0@2000', date: DATE, site: '0,30', maskDeg: 10 });
    const halfArcDeg = Math.acos((EQUATOR_KM * Math.cos(10 * DEG)) / (EQUATOR_KM + 2000)) / DEG - 10;
    const counts = Array.from({ length: 500 }, (_, index) => skies.skyAt(index).usable.count);
    expect(counts.reduce((sum, count) => sum + count) / counts.length).toBeCloseTo(2 * halfArcDeg, 1);
  });

  it.each([
    ['53:100/7/1@550', /planes that divides/],
    ['53:100/10/10@550', /phasing from 0 to 9/],
    ['53:100/10/1@6', /height from 100/],
    ['53:100/10/1', /such as 53:1584\/72\/1@550/],
    ['53:200000/10/1@550', /limit of 100000/],
    ['GPS=55:24/6/1@20180', /another name/],
    [['53:60000/10/1@550', '70:60000/10/1@550'], /120000 satellites, more than the limit of 100000/],
    ['53:15000/100/1@20000', /limit of 4096 satellites are usable/],
  ])('%s is refused', (walker, message) => expect(shell(walker, { site: '0,0' })).rejects.toThrow(message));

  it('needs a day, and a plan without one needs a file', async () => {
    await expect(plan([], { site: '0,0', walker: '53:100/10/1@550' })).rejects.toThrow(/needs a day/);
    await expect(plan([], { site: '0,0' })).rejects.toThrow(/No file was given/);
  });

  it('may have ids past 65,535', async () => {
    const walker = ['FAR=0:66000/1/0@200', 'NEAR=88:300/10/1@1200'];
    const options = { site: '80,0', to: '00:02', methods: ['best-n'] };
    const [both, alone] = [await shell(walker, options), await shell(walker[1], options)];
    expect(both.epochs).toEqual(alone.epochs);
    expect(both.summary.methods).toEqual(alone.summary.methods);
  });
});

describe('beside GNSS orbits', () => {
  const options = { site: SAMPLE_SITE, intervalS: 10_800, walker: ['53:400/20/1@1200', '88:100/10/1@1200'] };
  const NAV = SAMPLE_PATHS.slice(1);

  it('shells add their satellites to the same sky, with a clock of their own', async () => {
    const both = await withEpochs(plan, NAV, { ...options, clock: 'per-system' });
    const gnss = await withEpochs(plan, NAV, { ...options, walker: undefined });
    const low = await shell(options.walker, { ...options, date: '2012-04-20' });
    expect(both.summary.options.systems).toEqual(['G', 'R', 'WALKER']);
    for (const [at, { sky, selections }] of both.epochs.entries()) {
      expect(sky).toEqual([...gnss.epochs[at].sky, ...low.epochs[at].sky]);
      expect(Object.values(selections)[0].gdop).toBeCloseTo(dop(sky, { clock: 'per-system' }).gdop, 9);
    }
  });

  it('a sweep shows what they add', async () => {
    const { rows } = await sweep(NAV, { ...options, subsets: 8, methods: ['best-n'], systemSets: ['G', 'G,walker'] });
    expect(rows.map(({ systems }) => systems)).toEqual(['G', 'G WALKER']);
    expect(rows[1].mean).toBeLessThan(rows[0].mean);
  });
});

describe('passing over satellites that cannot rise soon', () => {
  const KINDS = [
    { motion: 15.5 },
    { motion: 15.9, drag: 0.003 },
    { motion: 15.2, drag: -0.05 },
    { motion: 14, inclination: 144 },
    { motion: 12, eccentricity: 0.15 },
    { motion: 2.006, eccentricity: 0.72, inclination: 63.4 },
    { motion: 2.25, eccentricity: 0.73, inclination: 7 },
    { motion: 1.0027, inclination: 0.05 },
    { motion: 0.25, eccentricity: 0.9 },
  ];
  const sets = Array.from({ length: 12 * KINDS.length }, (_, at) => elementSet(1 + at, KINDS[at % KINDS.length]));

  it.each([
    [{ latitudeDeg: 45, longitudeDeg: 10, heightM: 0 }, 5],
    [{ latitudeDeg: -89, longitudeDeg: 100, heightM: 3000 }, 0],
    [{ latitudeDeg: 0, longitudeDeg: -60, heightM: 400_000 }, -20],
    [{ latitudeDeg: 30, longitudeDeg: 170, heightM: 2_500_000 }, -30],
  ])('loses none from %j above %d°, in any order of epochs', async (site, maskDeg) => {
    const options = { site, maskDeg, subset: 4, intervalS: 60, to: '08:00', walker: '97:24/4/1@350' };
    const { skies, catalogue } = await preparePlan([named('sets', ommJson(sets))], options);
    const [frame, state, direction] = [new LocalFrame(toEcefM(site)), new Float64Array(6), new Float64Array(3)];
    const inOrder = Array.from({ length: skies.epochCount }, (_, index) => index);
    const everyOneTried = inOrder.map((index) =>
      catalogue.satellites
        .filter((satellite) => {
          const orbit = catalogue.orbitAt(satellite, skies.timeAt(index));
          orbit?.stateAt(skies.timeAt(index), state);
          frame.lookAt(state, direction);
          return orbit && direction[2] >= Math.sin(Math.min(0, maskDeg) * DEG);
        })
        .join(),
    );
    let propagations = 0;
    for (const orbit of catalogue.satellites.map((satellite) => catalogue.orbitAt(satellite, skies.timeAt(0)))) {
      const stateAt = orbit?.stateAt.bind(orbit);
      Object.assign(orbit ?? {}, { stateAt: (timeS, into) => stateAt(timeS, into) ?? propagations++ });
    }
    const jumping = inOrder.map((index) => (index * 271) % skies.epochCount);
    for (const order of [inOrder, inOrder.toReversed(), jumping]) {
      propagations = 0;
      const wrong = order.filter((index) => {
        const { satellites, count } = skies.skyAt(index);
        return satellites.subarray(0, count).join() !== everyOneTried[index];
      });
      expect(wrong).toEqual([]);
      if (order === inOrder) expect(propagations).toBeLessThan(0.8 * catalogue.satellites.length * skies.epochCount);
    }
  });
});
