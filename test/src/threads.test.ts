// The threads load the built worker, so these need a build.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { analyze, plan, sweep } from '../../src/index.js';
import { Pool } from '../../src/workers/pool.js';
import { lengthen } from '../position/simulated.js';
import { sourceOf } from '../support/rinex.js';
import { glonassNav, gpsNav, SAMPLE_SITE, simulate, steps } from '../support/station.js';

/** Reflections come and go, and stretches have too few satellites, so that chunks begin in every state. */
const reflected = lengthen((_, index, place) => ((index + place) % 5 === 0 ? 40 : 0));
const { text } = simulate({
  timesS: steps(0, 120, 30),
  alter: (sky, index) => reflected(sky, index).slice(0, index % 23 < 4 ? 5 : 99),
});
const FILES = [text, gpsNav(), glonassNav()].map((content, i) => sourceOf(content, `file${i}`));

async function alone(call, options) {
  const epochs = [];
  const summary = await call({ ...options, ...(options.subsets ? {} : { onEpoch: (epoch) => epochs.push(epoch) }) });
  return { summary, epochs };
}

async function expectSame(call, optionsOf) {
  const chunks = vi.spyOn(Pool.prototype, 'run');
  const one = await alone(call, { ...optionsOf(), jobs: 1 });
  expect(chunks).not.toHaveBeenCalled();
  expect(await alone(call, { ...optionsOf(), jobs: 3 })).toEqual(one);
  expect(chunks.mock.calls.length).toBeGreaterThan(3);
}

afterEach(() => vi.restoreAllMocks());

describe('the results do not depend on the jobs', () => {
  it('in a run with robust weights and methods that keep state', async () => {
    const counting = () => {
      let calls = 0;
      return {
        id: 'mine',
        select: ({ satellites, subset }) =>
          satellites
            .slice(calls++ % 2)
            .slice(0, subset)
            .map(({ satellite }) => satellite),
      };
    };
    const methods = ['all-in-view', 'best-n', 'best-var', 'recursive-el', 'random', 'steady', 'best-var@5min'];
    await expectSame(
      (options) => analyze(FILES, options),
      () => ({ robust: true, clock: 'per-system', methods: [...methods, counting()] }),
    );
  });

  it('in a sweep over skies and sizes, with searches that run out of nodes', async () => {
    await expectSame(
      (options) => sweep(FILES, options),
      () => ({ subsets: '4,6,9', systemSets: ['G', 'GR'], masksDeg: [5, 20], maxNodes: 3, targetDop: 3, robust: true }),
    );
  });

  it('in a plan with protection levels', async () => {
    await expectSame(
      (options) => plan(FILES.slice(1), options),
      () => ({ site: SAMPLE_SITE, to: '02:00', intervalS: 60, integrity: 'lpv-200', subset: 8 }),
    );
  });
});

it('stops its threads when the run is aborted', async () => {
  const controller = new AbortController();
  let epochs = 0;
  const onEpoch = () => ++epochs === 30 && controller.abort(new Error('enough'));
  await expect(analyze(FILES, { jobs: 2, signal: controller.signal, onEpoch })).rejects.toThrow('enough');
  expect(epochs).toBeLessThan(120);
});
