import { describe, expect, it } from 'vitest';
import { NormalMatrix } from '../../algorithms/core/normal-matrix.js';
import { Problem, SkyWork } from '../../algorithms/core/problem.js';
import { Subset } from '../../algorithms/core/subset.js';
import { UNIT_WEIGHTS } from '../../algorithms/core/weights.js';
import { ActiveSet } from '../../algorithms/methods/active-set.js';
import { recursiveOrder } from '../../algorithms/methods/recursive.js';
import { dropDownTo } from './judge.js';
import { drawer, named, namesOf, SHAPES, selectorOptions, usable } from './skies.js';

const sky = named(SHAPES.random(10, drawer(1)));

function loaded() {
  const work = new SkyWork('common');
  work.geometry.load(usable(sky));
  return work;
}

describe('calls out of order', () => {
  it('cannot read the inverse of a normal matrix that has since changed', () => {
    const matrix = new NormalMatrix(loaded().geometry);
    const all = new Subset();
    all.fill(sky.length);
    const reads = [
      () => matrix.trace,
      () => matrix.cost,
      () => matrix.horizontalVariance,
      () => matrix.verticalVariance,
      () => matrix.clockVariance(0),
      () => matrix.gains(),
      () => matrix.leverage(0, 0, 0, 1),
    ];
    for (const change of [() => {}, () => matrix.add(0, 1), () => matrix.build(all.indices, 5, UNIT_WEIGHTS)]) {
      change();
      for (const read of reads) expect(read).toThrow('since it was last inverted');
      matrix.solve(all, UNIT_WEIGHTS);
      for (const read of reads) expect(read).not.toThrow();
    }
  });

  it("cannot use an active set before it is filled, past its drops, or for the last epoch's sky", () => {
    const { geometry } = loaded();
    const active = new ActiveSet(geometry, 1);
    const subset = new Subset();
    expect(() => active.drop(0)).toThrow('present active set');
    active.fill(UNIT_WEIGHTS);
    active.drop(0);
    expect(() => active.drop(active.endOf(0))).toThrow('present active set');
    expect(() => active.listInto(subset, 8)).toThrow('has not had 8');
    expect(() => active.listInto(subset, 11)).toThrow('has not had 11');
    active.listInto(subset);
    expect(subset.indices.subarray(0, subset.count).join()).toBe('1,2,3,4,5,6,7,8,9');
    geometry.load(usable(sky));
    expect(() => active.listInto(subset)).toThrow('present sky');
    expect(() => active.drop(0)).toThrow('present active set');
  });

  it('may ask the recursive method for sizes in any order', () => {
    const order = recursiveOrder(new Problem(loaded(), selectorOptions({ methods: [], subset: 4 })), 'none');
    const subset = new Subset();
    for (const size of [7, 9, 4, 10, 7]) {
      order.keep(size, subset);
      const kept = Array.from(subset.indices.subarray(0, subset.count), (i) => sky[i].satellite);
      expect(kept).toEqual(namesOf(dropDownTo(sky, size, 'recursive')));
    }
  });
});
