import { describe, expect, it } from 'vitest';
import { Araim } from '../../algorithms/integrity/araim.js';
import { LPV_200 } from '../../algorithms/integrity/levels.js';
import { BUILT_IN_METHODS, METHOD_IDS, methodOf } from '../../algorithms/method-table.js';
import { SelectionLog } from '../../algorithms/selection-log.js';
import { SelectorGroup } from '../../algorithms/selector.js';
import { drawer, epochsOf, named, SHAPES, selectorOptions, usable } from './skies.js';

const snapshot = ({ selections }) =>
  selections
    .flat()
    .map(({ indices, count, levels, ...rest }) => ({ ...rest, ...levels, chosen: [...indices.subarray(0, count)] }));

/** Runs the skies whole, and again with each epoch as a chunk that knows only the sky before it. */
function expectSameInChunks(skies, members) {
  const group = (keeps) =>
    new SelectorGroup(members.map((member) => ({ ...member, methods: member.methods.filter(keeps) })));
  const [whole, joined] = [group(() => true), group(() => true)];
  const results = skies.map((sky, epoch) => {
    const chunk = group(({ memory }) => memory !== 'history');
    if (epoch > 0) chunk.select(usable(skies[epoch - 1], 30 * (epoch - 1)));
    chunk.select(usable(sky, 30 * epoch));
    const log = new SelectionLog();
    chunk.record(log);
    joined.select(usable(sky, 30 * epoch), new SelectionLog(structuredClone(log.take())));
    whole.select(usable(sky, 30 * epoch));
    expect(snapshot(joined)).toEqual(snapshot(whole));
    return snapshot(whole);
  });
  return results.flat();
}

describe('a chunk of epochs', () => {
  const skies = epochsOf(named(SHAPES.random(26, drawer(6)), 'GREC'), 16).map((sky, epoch) =>
    epoch % 7 === 5 ? sky.slice(0, 5) : sky,
  );
  const methods = [...METHOD_IDS.filter((id) => !methodOf(id).onlySubset), 'best-var@2min'];

  it.each([
    ['common', 'gdop', 50_000],
    ['per-system', 'gdop', 50_000],
    ['per-system', 'hdop', 50_000],
    ['per-system', 'gdop', 6],
  ])(
    'gives all that a whole run does, nodes included, with %s clocks, %s and %i nodes',
    (clock, objective, maxNodes) => {
      const members = [6, 11].map((subset) => selectorOptions({ methods, subset, clock, objective, maxNodes }));
      expect(expectSameInChunks(skies, members).some(({ proven }) => !proven)).toBe(maxNodes === 6);
    },
  );

  it('gives the same protection levels', () => {
    const integrity = new Araim({ limits: LPV_200, support: [] });
    const member = selectorOptions({ methods: ['best-n', 'steady', 'best-araim'], subset: 9, integrity });
    const few = epochsOf(named(SHAPES.random(13, drawer(2)), 'GE'), 4);
    expect(expectSameInChunks(few, [member]).every(({ vplM }) => vplM > 0)).toBe(true);
  });

  it('finds each of its methods by the id', () => {
    for (const method of BUILT_IN_METHODS) expect(methodOf(method.id)).toBe(method);
  });
});
