import { describe, expect, it } from 'vitest';
import { signalOf } from '../../parsers/gnss/signals.js';
import { exact, notesOf } from '../position/simulated.js';
import { orbitsOf, record } from '../support/navigation.js';
import { run } from '../support/station.js';

const signal = (name) => signalOf(Number(name[0]), name.slice(1));
const delayNs = (orbit, name) => Number((orbit.groupDelayS(signal(name)) * 1e9).toFixed(4));

describe('a legacy record beside modern ones', () => {
  it.each([
    [
      'C21',
      [
        ['D1', { tgd1: 40e-9, tgd2: 9e-9 }],
        ['CNV1', { tgdB1C: 41e-9, tgdB2a: -3e-9, iscB1Cd: 0.5e-9 }],
        ['CNV2', { tgdB1C: 41e-9, tgdB2a: -3e-9, iscB2ad: 0.25e-9 }],
        ['CNV3', { tgdB2b: -2e-9 }],
      ],
      { '2I': 40, '7I': 9, '6I': 0, '1P': 41, '1D': 41.5, '5P': -3, '5D': -2.75, '7D': -2 },
    ],
    [
      'G01',
      [
        ['LNAV', { tgd: -10e-9 }],
        ['CNAV', { tgd: -10e-9, iscCA: 1e-9, iscL2C: 2e-9, iscL5I: 3e-9, iscL5Q: 4e-9 }],
      ],
      { '1C': -10, '1W': -10, '2L': -12, '5I': -13, '5Q': -14 },
    ],
  ])("of %s keeps its orbit, and borrows the other signals' delays", async (name, messages, expectedNs) => {
    const text = messages.map(([message, delays], hour) => record(`${name} ${message}`, { ...delays, hour })).join('');
    const orbit = (await orbitsOf(text)).forRange(name);
    expect(orbit.record.message).toBe(messages[0][0]);
    for (const [code, ns] of Object.entries(expectedNs)) {
      expect([code, delayNs(orbit, code), orbit.lacksDelay(signal(code))]).toEqual([code, ns, false]);
    }
  });

  it('borrows from the nearest, and from none that is days away', async () => {
    const cnav = (hour, iscL5Q) => record('G01 CNAV', { hour, iscL5Q });
    const near = await orbitsOf(record('G01 LNAV') + cnav(-6, 1e-9) + cnav(2, 2e-9) + cnav(8, 3e-9));
    expect(delayNs(near.forRange('G01'), '5Q')).toBe(-2);
    const far = await orbitsOf(record('G01 LNAV') + cnav(-60, 1e-9));
    expect(far.forRange('G01').lacksDelay(signal('5Q'))).toBe(true);
  });
});

it("F/NAV has no delay for E5b unless I/NAV lends it, and nothing has E6's", async () => {
  const fnav = record('E02 FNAV', { bgdA: 7e-9 });
  const alone = (await orbitsOf(fnav)).forRange('E02');
  expect(['1C', '5Q', '7Q', '6C'].map((code) => alone.lacksDelay(signal(code)))).toEqual([false, false, true, true]);
  const lent = (await orbitsOf(fnav + record('E02 INAV', { hour: 5, bgdA: 7e-9, bgdB: 8e-9 }))).forRange('E02');
  expect([lent.record.message, lent.lacksDelay(signal('7Q'))]).toEqual(['FNAV', false]);
  expect(delayNs(lent, '7Q')).toBeCloseTo(7 + 8 * ((154 / 118) ** 2 - 1), 3);
});

describe('a delay that its field cannot hold', () => {
  it.each([
    ['G01', { tgd: (256 - 20) * 2 ** -31 }, '1C', -20 * 2 ** -31],
    ['E02', { bgdB: (1024 - 9) * 2 ** -32 }, '1C', -9 * 2 ** -32],
    ['C21', { tgd1: (1024 - 55) * 1e-10 }, '2I', -55e-10],
    ['G01 CNAV', { tgd: (8192 - 300) * 2 ** -35 }, '1W', -300 * 2 ** -35],
  ])('in %s is read as negative where it was written unsigned', async (heading, delays, code, expectedS) => {
    const { forRange, warnings } = await orbitsOf(record(heading, delays));
    expect(forRange(heading.slice(0, 3)).groupDelayS(signal(code)) / expectedS).toBeCloseTo(1, 9);
    expect(warnings).toMatchObject([{ code: 'impossible-delay', message: expect.stringContaining('unsigned') }]);
  });

  it("is otherwise replaced by the next record's, and every satellite is named", async () => {
    const text =
      record('G01', { tgd: -3e-7 }) + record('G01', { hour: 2, tgd: 5e-9 }) + record('G02', { along: 1, tgd: 2e-7 });
    const { forRange, warnings } = await orbitsOf(text);
    expect([delayNs(forRange('G01'), '1C'), forRange('G02').lacksDelay(signal('1C'))]).toEqual([5, true]);
    expect(warnings).toMatchObject([{ first: 'test.rnx:9', message: expect.stringMatching(/-89.9 m.*G01 and G02/) }]);
  });

  it('is none of the largest that it can, nor the code for "not available"', async () => {
    const { forRange, codes } = await orbitsOf(
      record('G01', { tgd: 127 * 2 ** -31 }) + record('J02', { tgd: -128 * 2 ** -31 }),
    );
    expect([codes, delayNs(forRange('G01'), '1C'), delayNs(forRange('J02'), '1C')]).toEqual([[], 59.139, 0]);
  });
});

it('a run names the signals in use that have no delay', async () => {
  const { text } = exact();
  const noteOf = async (observations) =>
    notesOf((await run(observations, { subset: 5, systems: 'G' })).summary)['delay-missing'];
  expect(await noteOf(text)).toBeUndefined();
  const onL5 = text.replace(/.*(?=# \/ TYPES OF OBSERV)/, (types) => types.replace(/(?<=[A-Z])1/g, '5'));
  expect(await noteOf(onL5)).toMatch(/no group delay for GPS 5\w? \(G\d\d/);
});
