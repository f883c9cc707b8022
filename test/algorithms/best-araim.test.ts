import { describe, expect, it } from 'vitest';
import { Geometry } from '../../algorithms/core/geometry.js';
import { Subset } from '../../algorithms/core/subset.js';
import { createSelector, METHOD_IDS, selectSatellites } from '../../algorithms/index.js';
import { givenIntegrity } from '../../algorithms/integrity/given.js';
import { LeastRatio } from '../../algorithms/integrity/least-ratio.js';
import { LPV_200, noLevels, worstRatio } from '../../algorithms/integrity/levels.js';
import { ModeCache } from '../../algorithms/integrity/mode-cache.js';
import { ModelledSky } from '../../algorithms/integrity/modelled-sky.js';
import { Proof } from '../../algorithms/integrity/proof.js';
import { Splits } from '../../algorithms/integrity/splits.js';
import { whyNot } from '../../algorithms/method-table.js';
import { expectedRows, hasPublicData } from '../support/public-data.js';
import { choose } from './araim-judge.js';
import { stationSkies } from './araim-skies.js';
import { drawer, epochsOf, named, namesOf, SHAPES, times, usable } from './skies.js';

const ROUNDS = 40;
const open = (count, draw) => times(count, () => [draw(0, 360), draw(5, 89), draw(25, 55)]);
const araim = (sky, options) => selectSatellites(sky, { method: 'best-araim', integrity: 'lpv-200', ...options });
const ratioOf = (result, limits = LPV_200) => (result?.levels ? worstRatio(result.levels, limits) : Infinity);

/** Scores every subset in full, in dictionary order. Undefined if none has a level. */
function enumerate(sky, { subset, ...options }) {
  const geometry = new Geometry('common');
  geometry.load(usable(sky));
  const score = givenIntegrity(options).scorer(geometry);
  const [candidate, levels] = [new Subset(), noLevels()];
  const scored = choose([...sky.keys()], subset).map((indices) => {
    candidate.count = 0;
    for (const i of indices) candidate.insert(i);
    score(candidate, levels);
    return { indices, ratio: worstRatio(levels, options.integrity) || Infinity };
  });
  const least = scored.reduce((ratio, other) => Math.min(ratio, other.ratio), Infinity);
  return least < Infinity ? scored.find(({ ratio }) => ratio <= least * (1 + 1e-10)) : undefined;
}

/** The proof alone, told the optimum's ratio. Its bounds are then at their tightest, and no local search covers for them. */
function proveAt(ratio, sky, { subset, ...options }) {
  const geometry = new Geometry('common');
  geometry.load(usable(sky));
  const { limits, support } = givenIntegrity(options).settings;
  const modelled = new ModelledSky(geometry, support, new ModeCache(expect.unreachable));
  modelled.update();
  const [search, splits] = [new LeastRatio(modelled, limits), new Splits(modelled)];
  search.ratio = ratio * (1 + 1e-9);
  search.leastInformation = search.informationFor(search.ratio);
  search.budget.allow(Infinity);
  splits.reset(subset);
  splits.walk(new Proof(search, Infinity), search.budget);
  return [...search.best.indices.subarray(0, search.best.count)];
}

/** Limits of which any one may bind, and support values that differ by system. */
function drawOptions(draw, count) {
  const pick = (values) => values[Math.floor(draw(0, values.length))];
  const integrity = Object.fromEntries(Object.entries(LPV_200).map(([name, m]) => [name, m * pick([1, 1, 0.3, 20])]));
  const row = (system) => ({
    system,
    sigmaUraM: draw(0.2, 3),
    sigmaUreM: draw(0.2, 2),
    biasM: draw(0, 1.5),
    pSatellite: pick([0, 1e-5, 1e-4]),
    pSystem: pick([0, 1e-8, 1e-4]),
  });
  const ism = pick([[], [{ system: 'G', pSystem: 1e-4 }], [...'GREC'].map(row)]);
  return { subset: Math.floor(draw(5, count + 0.5)), integrity, ism };
}

describe('best-araim', () => {
  it.each(['random', 'clustered', 'symmetric', 'repeated'])('equals plain enumeration on %s skies', (shape) => {
    const draw = drawer(shape.length);
    let withLevel = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const count = Math.floor(draw(8, 13));
      const sky = named(SHAPES[shape](count, draw), ['G', 'GE', 'GGE', 'GRE', 'GGGEERC'][round % 5]);
      const options = drawOptions(draw, count);
      const [found, expected] = [araim(sky, options), enumerate(sky, options)];
      const fallback = selectSatellites(sky, { subset: options.subset });
      expect(found?.indices, `round ${round}`).toEqual((expected ?? fallback)?.indices);
      expect(found?.proven ?? true).toBe(true);
      if (!expected) continue;
      withLevel++;
      expect(proveAt(expected.ratio, sky, options), `round ${round}`).toEqual(expected.indices);
    }
    expect(withLevel).toBeGreaterThan(ROUNDS / 5);
  });

  it('says that it is proven only where it has the optimum, however small its budget', () => {
    const draw = drawer(9);
    const proofs = times(8, () => {
      const sky = named(open(12, draw), 'GE');
      const options = { ...drawOptions(draw, 9), ism: [] };
      const expected = enumerate(sky, options);
      return [1, 30, 100, 200, 300, 500, 1000, 3000].map((maxNodes) => {
        const found = araim(sky, { ...options, maxNodes });
        if (found.proven) expect(found.indices).toEqual(expected.indices);
        return found.proven;
      });
    });
    expect(new Set(proofs.flat())).toEqual(new Set([true, false]));
  });

  it('is no worse than another built-in method, even with no budget', () => {
    const draw = drawer(11);
    for (const subset of [7, 9, 12]) {
      const sky = named(open(24, draw), 'GGER');
      const options = { subset, maxNodes: 1, integrity: 'lpv-200' };
      const others = METHOD_IDS.filter((id) => !['all-in-view', 'steady'].includes(id) && !whyNot(id, subset));
      const least = Math.min(...others.map((method) => ratioOf(selectSatellites(sky, { ...options, method }))));
      expect(least).toBeLessThan(Infinity);
      expect(ratioOf(araim(sky, options))).toBeLessThanOrEqual(least);
    }
  });

  it.each([300, 50_000])('gives a sky the same subset whatever came before, within %s nodes', (maxNodes) => {
    const options = { method: 'best-araim', integrity: 'lpv-200', subset: 9, maxNodes };
    const skies = epochsOf(named(open(26, drawer(13)), 'GREC'), 8);
    const inTurn = skies.map(createSelector(options).select);
    expect(inTurn).toEqual(skies.map((sky) => selectSatellites(sky, options)));
    expect(inTurn.every(({ proven }) => proven)).toBe(maxNodes > 300);
  });

  it("takes best-n's subset where none has a level", () => {
    const sky = named(open(12, drawer(2)), 'E');
    const expected = { ...selectSatellites(sky, { subset: 7, objective: 'vdop' }), levels: null };
    expect(araim(sky, { subset: 7, objective: 'vdop' })).toEqual(expected);
  });

  it('finds the few satellites that a level needs among hundreds that cannot give one', () => {
    const draw = drawer(17);
    const gps = named(open(9, draw), 'G');
    const lowOrbit = open(300, draw).map(([azimuthDeg, elevationDeg], i) => ({
      satellite: `L${i}`,
      azimuthDeg,
      elevationDeg,
    }));
    const found = araim([...gps, ...lowOrbit], { subset: 10 });
    const amongFew = araim([...gps, ...lowOrbit.slice(0, 14)], { subset: 10 });
    expect(amongFew.proven).toBe(true);
    expect(ratioOf(found)).toBeLessThan(ratioOf(amongFew));
    expect(found.satellites.filter((name) => namesOf(gps).includes(name)).length).toBeGreaterThanOrEqual(4);
  });

  it.each([['lpv-250'], [[35, 40, 15]], [[35, 40, 15, 0]], [{ vplM: 35 }], [undefined]])(
    'refuses the limits %j',
    (integrity) => {
      expect(() => araim(named(open(9, drawer(1))), { subset: 6, integrity })).toThrow(/integrity/);
    },
  );

  it.skipIf(!hasPublicData)(
    "is available, and proven no worse than the reference or else close to it, on a station's day",
    () => {
      const skies = stationSkies();
      const rows = expectedRows('protection-levels.csv.gz').filter(
        ({ method, systems, time }) => method === 'swaps-all-limits' && (systems === 'GE' || time.endsWith(':00:00')),
      );
      for (const row of rows) {
        const ism = row.ism === 'equal' ? [{ system: 'G', pSystem: 1e-4 }] : [];
        const sky = skies.get(row.time).filter(({ satellite }) => row.systems.includes(satellite[0]));
        const found = araim(sky, { subset: Number(row.subset), ism });
        const theirs = Math.max(row.vpl_m / 35, row.hpl_m / 40, row.emt_m / 15, row.sigma_acc_m / 1.87);
        expect(ratioOf(found)).toBeLessThan(Math.min(1, found.proven ? theirs + 1e-4 : 1.05 * theirs));
        if (row.systems === 'GE') expect(found.proven).toBe(true);
      }
      expect(rows.length).toBeGreaterThan(600);
    },
  );
});
