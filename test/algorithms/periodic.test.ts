import { describe, expect, it } from 'vitest';
import { createSelector } from '../../algorithms/index.js';
import { methodNamed } from '../../algorithms/method-names.js';
import { methodOf } from '../../algorithms/method-table.js';
import { ownMethod } from '../../algorithms/methods/own.js';
import { receiverMethod } from '../../algorithms/methods/receiver.js';
import { Selector } from '../../algorithms/selector.js';
import { enumerateBest, gdopOf } from './judge.js';
import { CLOCKS, drawer, epochsOf, named, namesOf, SHAPES, selectorOptions, stepper, usable } from './skies.js';

const SKY = named(SHAPES.random(12, drawer(4)), 'GE');

describe('a method with a period', () => {
  it.each(['best-n', 'quasi', 'random'])(
    'chooses as %s does at multiples of it and at losses, and else holds',
    (id) => {
      const next = stepper({ methods: [id, `${id}@2min`], subset: 6 });
      let held = [];
      let differences = 0;
      for (const [epoch, sky] of epochsOf(SKY, 60).entries()) {
        const results = next(sky, 1000 + 20 * epoch);
        const isDue = epoch === 0 || (1000 + 20 * epoch) % 120 === 0;
        if (isDue || !held.every((name) => namesOf(sky).includes(name))) held = results[id].satellites;
        expect(results[`${id}@2min`].satellites).toEqual(held);
        differences += Number(held.join() !== results[id].satellites.join());
      }
      expect(differences).toBeGreaterThan(3);
    },
  );

  it('asks a user’s method only then, also after a gap, no answer, or an epoch with too few', () => {
    const asked = [];
    const select = ({ satellites, time }) => {
      asked.push(time);
      return time === 'second 60' ? null : namesOf(satellites).slice(0, 5);
    };
    const next = stepper({ methods: [methodNamed('Mine@1MIN', [ownMethod({ id: 'mine', select })])], subset: 5 });
    for (const timeS of [0, 30, 60, 70, 80, 90, 100, 110, 250, 260]) next(timeS === 90 ? SKY.slice(0, 4) : SKY, timeS);
    expect(asked).toEqual([0, 60, 70, 100, 250].map((timeS) => `second ${timeS}`));
  });

  it('counts a lost pseudorange as a lost satellite if it chooses by variance', () => {
    const next = stepper({ methods: ['best-var@1h', 'best-n@1h'], subset: 6 });
    const first = next(SKY, 0);
    const lost = first['best-var@1h'].satellites.find((name) => first['best-n@1h'].satellites.includes(name));
    const second = next(
      SKY.map((one) => ({ ...one, hasRange: one.satellite !== lost })),
      30,
    );
    expect(Object.values(second).map(({ satellites }) => satellites.includes(lost))).toEqual([false, true]);
  });

  it('has its period read in any usual unit, and is no optimum', () => {
    const periodsS = ['30s', '90', '15min', '15m', '1h30min', '0.5s', '1d'].map(
      (text) => methodOf(`best-n@${text}`).periodS,
    );
    expect(periodsS).toEqual([30, 90, 900, 900, 5400, 0.5, 86_400]);
    expect(methodOf('best-n@1h')).toMatchObject({ role: undefined, isExact: false, memory: 'history' });
    for (const text of ['', '0s', '-5s', 'min', '5 min', '5x', '1h@1h', '1.2.3s', '500ms']) {
      expect(methodOf(`best-n@${text}`)).toBeUndefined();
    }
  });

  it('needs the times of a selector’s skies', () => {
    const selector = createSelector({ subset: 6, method: 'highest-elevation@1min' });
    const sunk = SKY.map((one) => ({ ...one, elevationDeg: 85 - one.elevationDeg }));
    const first = selector.select(SKY, '2020-06-25T00:00:10').satellites;
    expect(selector.select(sunk, '2020-06-25T00:00:59.000').satellites).toEqual(first);
    expect(selector.select(sunk, '2020-06-25T00:01:00Z').satellites).not.toEqual(first);
    expect(() => selector.select(SKY)).toThrow("needs each sky's time");
  });
});

describe.each(CLOCKS)('receiver with the %s clock', (clock) => {
  it('keeps the usable ones of those listed, whatever N is, and is held against the best of as many', () => {
    const lists = [5, 9, 6, 3].map((count) => [...namesOf(SKY).slice(1, count + 1), 'C40']);
    const methods = ['best-n', 'quasi', receiverMethod((timeS) => lists[timeS])];
    const selector = new Selector(selectorOptions({ methods, subset: 7, clock }));
    const [best, quasi, receiver] = selector.selections;
    for (const [timeS, count] of [5, 9, 6].entries()) {
      selector.select(usable(SKY, timeS));
      expect([receiver.count, quasi.optimumDop]).toEqual([count, best.dop]);
      expect(receiver.dop).toBeCloseTo(gdopOf(SKY.slice(1, count + 1), clock), 8);
      expect(receiver.optimumDop).toBeCloseTo(gdopOf(enumerateBest(SKY, count, clock), clock), 10);
    }
    const outcomeAt = (timeS, sky = SKY) => {
      selector.select(usable(sky, timeS));
      return receiver.outcome;
    };
    expect([outcomeAt(3), outcomeAt(4), outcomeAt(0, SKY.slice(0, 6)), best.outcome]).toEqual([
      'singular',
      'absent',
      'selected',
      'too-few',
    ]);
  });
});
