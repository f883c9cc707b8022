import { describe, expect, it } from 'vitest';
import { Geometry } from '../../algorithms/core/geometry.js';
import { Subset } from '../../algorithms/core/subset.js';
import { protectionLevels } from '../../algorithms/index.js';
import { faultModes } from '../../algorithms/integrity/fault-modes.js';
import { LPV_200 } from '../../algorithms/integrity/levels.js';
import { ModeCache } from '../../algorithms/integrity/mode-cache.js';
import { ModelledSky } from '../../algorithms/integrity/modelled-sky.js';
import { tail, tailInverse } from '../../algorithms/integrity/normal-tail.js';
import { LevelScorer } from '../../algorithms/integrity/scorer.js';
import { supportOf } from '../../algorithms/integrity/support.js';
import { expectedRows, hasPublicData } from '../support/public-data.js';
import { judgeLevels, upperTail } from './araim-judge.js';
import { stationSkies } from './araim-skies.js';
import { drawer, named, ring, SHAPES, times, usable } from './skies.js';

const refusal = (count) => new Error(`too many modes for ${count}`);
const open = (count, draw) => times(count, () => [draw(0, 360), draw(5, 89)]);

describe('the normal tail', () => {
  it('equals its integral to twelve digits, and its inverse undoes it', () => {
    for (let x = -3.03; x < 11; x += 0.37) {
      expect(tail(x) / upperTail(x)).toBeCloseTo(1, 11);
      expect(tailInverse(tail(x))).toBeCloseTo(x, 10);
    }
  });
});

describe('protection levels', () => {
  // The ARAIM working group's Algorithm Description Document 3.1, appendix D: east, north, up and the bounding variance.
  const EXAMPLE = [
    [0.0225, 0.9951, -0.0966, 3.2899],
    [0.675, -0.69, -0.2612, 1.2792],
    [0.0723, -0.6601, -0.7477, 0.7901],
    // biome-ignore lint/suspicious/noApproximativeNumericConstant: a published variance
    [-0.9398, 0.2553, -0.2269, 1.443],
    [-0.5907, -0.7539, -0.2877, 1.1847],
    [-0.3236, -0.0354, -0.9455, 0.7737],
    [-0.6748, 0.4356, -0.5957, 0.8233],
    [0.0938, -0.7004, -0.7075, 0.7962],
    [0.5571, 0.3088, -0.7709, 0.7871],
    [0.6622, 0.6958, -0.278, 1.2166],
  ];
  const support = ['G', 'E'].map((system) => ({ ...supportOf([], system), biasM: 0.5, pSystem: 1e-4 }));

  it('reproduce the published example', () => {
    const geometry = new Geometry('common');
    geometry.load(usable(named(ring(10, 30), 'GE')));
    const sky = new ModelledSky(geometry, support, new ModeCache(refusal));
    sky.update();
    for (const [i, [east, north, up, boundingM2]] of EXAMPLE.entries()) {
      [sky.east[i], sky.north[i], sky.up[i]] = [east, north, up];
      [sky.weight[i], sky.accuracyM2[i]] = [1 / boundingM2, boundingM2 - 0.3125];
    }
    const all = new Subset();
    all.fill(10);
    const scorer = new LevelScorer(sky, LPV_200);
    scorer.ratioOf(all);
    expect(Math.abs(scorer.levels.vplM - 18.3)).toBeLessThan(0.05);
    expect(Math.abs(scorer.levels.hplM - 13.45)).toBeLessThan(0.05);
    expect(scorer.levels.emtM).toBeCloseTo(7.2998, 3);
    expect(scorer.levels.accuracyM).toBeCloseTo(1.3694, 4);
    const shares = support.map((row) => ({ ...row, count: 5 }));
    expect(faultModes(shares, refusal).verticalK).toBeCloseTo(5.1083, 4);
  });

  it('equal those worked out the long way, with pairs and triples of faults, merged modes and dropped ones', () => {
    const draw = drawer(24);
    const pick = (values) => values[Math.floor(draw(0, values.length))];
    const outcomes = times(60, () => {
      const sky = named(open(pick([6, 8, 10, 11]), draw), pick(['G', 'GE', 'GGGE', 'GRE', 'GGEER', 'GREC']));
      const ism = [...'GREC'].map((system) => ({
        system,
        sigmaUraM: draw(0.3, 4),
        sigmaUreM: draw(0.2, 2),
        biasM: draw(0, 1),
        pSatellite: pick([0, 1e-6, 1e-5, 1e-5, 2e-4, 2e-3]),
        pSystem: system === 'G' ? pick([0, 1e-8, 1e-8, 1e-4]) : pick([1e-8, 6e-5, 1e-4, 2e-3]),
      }));
      const [levels, expected] = [protectionLevels(sky, { ism }), judgeLevels(sky, ism)];
      expect(levels === null).toBe(expected === null);
      for (const name in expected) expect((1 + levels[name]) / (1 + expected[name])).toBeCloseTo(1, 5);
      return expected;
    });
    expect(outcomes.filter((levels) => levels === null).length).toBeGreaterThan(5);
    expect(outcomes.filter((levels) => levels !== null).length).toBeGreaterThan(20);
  });

  it('do not depend on the order of the satellites, and are those of the chosen ones', () => {
    const sky = named(open(14, drawer(3)), 'GRE');
    const chosen = sky.slice(0, 12);
    expect(protectionLevels(sky.toReversed())).toEqual(protectionLevels(sky));
    expect(
      protectionLevels(
        sky,
        chosen.map(({ satellite }) => satellite),
      ),
    ).toEqual(protectionLevels(chosen));
    expect(protectionLevels(chosen)).not.toEqual(protectionLevels(sky));
  });

  it('are none where a likely fault leaves no fix, by count or by geometry', () => {
    const directions = open(9, drawer(5));
    expect(protectionLevels(named(directions, 'G')).emtM).toBe(0);
    expect(protectionLevels(named(directions, 'E'))).toBeNull();
    expect(protectionLevels(named(directions.slice(0, 4), 'G'))).toBeNull();
    expect(protectionLevels(named([...ring(7, 20), [0, 90]], 'G'))).toBeNull();
    expect(protectionLevels([])).toBeNull();
  });

  it('know a system by its letter and by its name', () => {
    const sky = named(open(9, drawer(5)), 'G');
    const spelled = sky.map((entry) => ({ ...entry, satellite: entry.satellite.replace('G', 'GPS#') }));
    expect(protectionLevels(spelled)).toEqual(protectionLevels(sky));
    expect(protectionLevels(spelled, { ism: [{ system: 'G', pSystem: 1e-4 }] })).toBeNull();
    expect(protectionLevels(sky, { ism: [{ system: 'GPS', pSystem: 1e-4 }] })).toBeNull();
  });

  it('are found for hundreds in view', () => {
    const lowOrbit = open(400, drawer(7)).map(([azimuthDeg, elevationDeg], i) => ({
      satellite: `L${i}`,
      azimuthDeg,
      elevationDeg,
    }));
    const gps = named(SHAPES.random(10, drawer(8)), 'G');
    expect(protectionLevels(lowOrbit)).toBeNull();
    expect(protectionLevels([...gps, ...lowOrbit]).accuracyM).toBeLessThan(protectionLevels(gps).accuracyM / 4);
  });

  it.each([0.01, 0.5])('refuse a chance of %s, which needs too many fault modes', (pSatellite) => {
    const ism = [...'GREC'].map((system) => ({ system, pSatellite }));
    const sky = named(open(40, drawer(1)), 'GREC');
    expect(() => protectionLevels(sky, { ism })).toThrow(/limit of 20000 fault modes for 40 satellites/);
  });

  it.each([
    [{ ism: 'ism.csv' }, /ism must be an array/],
    [{ ism: [null] }, /ism\[0\].system must be a string/],
    [{ ism: [{ system: 'G', pSystem: 2 }] }, /ism\[0\].pSystem must be from 0 to 0.5/],
    [{ ism: [{ system: 'G', biasM: '1' }] }, /ism\[0\].biasM must be a number/],
    [{ ism: [{ system: 'G', pConst: 0 }] }, /pConst.* is not an option/],
    [{ ism: [{ system: 'G' }, { system: 'gps' }] }, /ism\[1\].system must be a system that has no row yet/],
  ])('refuse %j', (options, message) => {
    expect(() => protectionLevels(named(ring(8, 30)), options)).toThrow(message);
  });

  it.skipIf(!hasPublicData)("equal the reference's on a station's day", () => {
    const skies = stationSkies();
    const rows = expectedRows('protection-levels.csv.gz');
    let worstM = 0;
    for (const row of rows) {
      const ism = row.ism === 'equal' ? [{ system: 'G', pSystem: 1e-4 }] : [];
      const names = row.satellites.split(' ');
      const levels = protectionLevels(
        skies.get(row.time).filter(({ satellite }) => names.includes(satellite)),
        { ism },
      );
      const expected = [row.vpl_m, row.hpl_m, row.emt_m, row.sigma_acc_m].map(Number.parseFloat);
      expect(levels === null).toBe(!Number.isFinite(expected[0]));
      worstM = Math.max(worstM, ...Object.values(levels ?? {}).map((levelM, at) => Math.abs(levelM - expected[at])));
    }
    expect(rows.length).toBeGreaterThan(3000);
    expect(worstM).toBeLessThan(0.02);
  });
});
