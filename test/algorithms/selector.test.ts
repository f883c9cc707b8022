import { describe, expect, it } from 'vitest';
import { METHOD_IDS, methodOf, whyNot } from '../../algorithms/method-table.js';
import { Selector, SelectorGroup } from '../../algorithms/selector.js';
import {
  CLOCKS,
  cases,
  check,
  drawer,
  epochsOf,
  methodsFor,
  named,
  namesOf,
  ring,
  SHAPES,
  selectorOptions,
  stepper,
  usable,
} from './skies.js';

const outcomesOf = (results) => Object.values(results).map((selection) => selection.outcome);

describe('the table of methods', () => {
  it('offers kihara and four-step at 4 only', () => {
    expect(methodsFor(4)).toEqual(METHOD_IDS.filter((method) => !methodOf(method).isOptional));
    expect(methodsFor(4).filter((method) => !methodsFor(5).includes(method))).toEqual(['kihara', 'four-step']);
    expect(whyNot('kihara', 5)).toBe('kihara picks exactly 4 satellites, so it cannot choose 5');
  });
});

describe('Selector', () => {
  const sky = named(SHAPES.random(12, drawer(1)), 'GR');

  it('leaves nothing of the last epoch in a selection that has no result', () => {
    const next = stepper({ methods: METHOD_IDS, subset: 4 });
    const empty = { satellites: [], gdop: Number.NaN, weightedGdop: Number.NaN };
    const failures = { 'too-few': sky.slice(0, 3), singular: named(ring(8, 30).map((entry) => [...entry, 40])) };
    for (const [outcome, badSky] of Object.entries(failures)) {
      expect(outcomesOf(next(sky))).toEqual(METHOD_IDS.map(() => 'selected'));
      for (const selection of Object.values(next(badSky))) expect(selection).toMatchObject({ outcome, ...empty });
    }
  });

  it('gives the elcnr methods no result at an epoch without any C/N0', () => {
    const next = stepper({ methods: METHOD_IDS, subset: 4 });
    const silent = sky.map((entry) => ({ ...entry, cn0DbHz: undefined }));
    expect(outcomesOf(next(silent))).toEqual(
      METHOD_IDS.map((id) => (/elcnr|strongest/.test(id) ? 'no-cn0' : 'selected')),
    );
    expect(outcomesOf(next(sky))).not.toContain('no-cn0');
  });

  it.each(CLOCKS)('gives results that depend on no other method, epoch or timing, with the %s clock', (clock) => {
    for (const shape of ['random', 'repeated']) {
      check(10, cases(shape, 8, 16), ({ sky, subset }) => {
        const methods = methodsFor(subset);
        const together = stepper({ methods, subset, clock });
        const timed = stepper({ methods: methods.toReversed(), subset, clock, timed: true });
        for (const epoch of [sky, sky, ...epochsOf(sky, 3), sky]) {
          const results = together(epoch);
          expect(timed(epoch)).toEqual(results);
          for (const method of epoch.length < subset ? methods.slice(1) : methods) {
            const alone = stepper({ methods: [method], subset, clock })(epoch)[method];
            expect({ ...alone, nodes: 0 }).toEqual({ ...results[method], nodes: 0 });
          }
        }
      });
    }
  });

  it('needs only four satellites for all-in-view alone', () => {
    const outcomes = (methods, count) => outcomesOf(stepper({ methods, subset: 8 })(sky.slice(0, count)));
    expect(outcomes(['all-in-view'], 4)).toEqual(['selected']);
    expect(outcomes(['all-in-view'], 3)).toEqual(['too-few']);
    expect(outcomes(['all-in-view', 'quasi'], 7)).toEqual(['too-few', 'too-few']);
  });

  it.each(CLOCKS)('under a budget uses all of a short sky, and changes no other, with the %s clock', (clock) => {
    const options = { methods: [...methodsFor(8), 'steady'], subset: 8, clock };
    const next = stepper({ ...options, isBudget: true });
    expect(next(sky)).toEqual(stepper(options)(sky));
    const short = sky.slice(3, 9);
    for (const { satellites } of Object.values(next(short))) expect(satellites).toEqual(namesOf(short));
    expect(new Set(outcomesOf(next(sky.slice(0, 3))))).toEqual(new Set(['too-few']));
    expect(next(sky).steady.satellites).toHaveLength(8);
  });

  it.each(CLOCKS)('gives in a group what it gives alone, with the %s clock', (clock) => {
    const members = [9, 4, 12, 5, 7, 6].map((subset, k) =>
      selectorOptions({
        methods: [...methodsFor(subset), 'steady'],
        subset,
        clock,
        objective: k === 4 ? 'hdop' : 'gdop',
      }),
    );
    const group = new SelectorGroup(members);
    const singles = members.map((options) => new Selector(options));
    const facts = (selections) =>
      selections.map(({ indices, ...rest }) => [indices.subarray(0, rest.count).join(), rest]);
    check(12, cases('random', 10, 20), ({ sky }) => {
      for (const epoch of epochsOf(sky, 3)) {
        const given = usable(epoch.map((entry, i) => ({ ...entry, sigmaM: 1 + (i % 3), hasRange: i % 4 > 0 })));
        for (const selector of [group, ...singles]) selector.select(given);
        expect(group.selections.map(facts)).toEqual(singles.map(({ selections }) => facts(selections)));
      }
    });
  });

  it.each([true, false])('keeps time only when asked (timed: %s)', (timed) => {
    const selector = new Selector(selectorOptions({ methods: ['best-n'], subset: 6, timed }));
    selector.select(usable(sky));
    expect(selector.selections[0].elapsedMs > 0).toBe(timed);
  });
});
