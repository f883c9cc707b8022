import { describe, expect, it } from 'vitest';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { SAMPLE_DAY_S } from '../../scripts/sample/day.js';
import { toEcefM } from '../../src/base/geodesy.js';
import { sourceOf } from '../support/rinex.js';
import { run, SAMPLE_SITE, simulate, steps } from '../support/station.js';
import { driving, exact, notesOf, positionsOf, SITE_TEXT, worstErrorM } from './simulated.js';

const OPTIONS = { subset: 7, methods: ['best-var'] };
const SITE_M = toEcefM(SAMPLE_SITE);
const { text } = exact();

const list = (...rows) => sourceOf(['station,x_m,y_m,z_m', ...rows].join('\n'), 'stations.csv');

function expectUnmeasured({ summary, epochs }) {
  expect(summary.position.truth).toBeNull();
  expect(summary.methods[0].fixes).toBe(epochs.length);
  expect(positionsOf(epochs).every(({ upErrorM }) => upErrorM === null)).toBe(true);
}

describe('a marker', () => {
  it.each([
    ['option', { truth: SITE_TEXT, site: '17.3001,78.55,500' }],
    ['option', { truth: SITE_M.join() }],
    ['file', { truth: list('ELSE,6378137,0,0', `test,${SITE_M}`) }],
    ['site', { site: SITE_TEXT }],
    ['header', { site: '17.3,78.55' }],
    ['header', {}],
  ])('is taken from the %s', async (source, options) => {
    const { summary, epochs, codes } = await run(text, { ...OPTIONS, ...options });
    expect(summary.position.truth).toMatchObject({ source, kind: 'static', epochs: 20 });
    expect(worstErrorM(epochs)).toBeLessThan(0.02);
    expect(codes).toEqual([]);
  });

  it("gets each file's own antenna offset, and errors are the fix less the truth", async () => {
    const offset = (station, ...metres) =>
      station.text.replace(/.{42}(?= +ANTENNA: DELTA)/, metres.map((value) => value.toFixed(4).padStart(14)).join(''));
    const files = [offset(exact(), 1.5, 0.2, -0.4), offset(exact({ timesS: steps(600, 5, 30) }), 2, 0, 0)];
    const positions = positionsOf((await run(files, { ...OPTIONS, truth: SITE_TEXT })).epochs);
    const errors = ({ eastErrorM, northErrorM, upErrorM }) => [eastErrorM, northErrorM, upErrorM];
    expect(errors(positions[0])).toEqual([-0.2, 0.4, -1.5].map((metres) => expect.closeTo(metres, 1)));
    expect(errors(positions.at(-1))).toEqual([0, 0, -2].map((metres) => expect.closeTo(metres, 1)));
  });

  it.each([
    ['78.55,17.3,500', 'latitude and longitude are swapped'],
    ['17.3,-78.55,500', 'the longitude has the wrong sign'],
    ['-17.3,78.55,500', 'the latitude has the wrong sign'],
    ['17.3,78.55,1640', 'the height is wrong'],
    ['17.35,78.55,500', '5.5 km from the fixes, which centre on 17.30000,78.55000,500'],
    [list('TEST,6378137,0,0', `HYDE,${SITE_M}`), '"HYDE" is where the fixes are'],
  ])('far from the fixes is refused with its cause: %#', async (truth, cause) => {
    const result = await run(text, { ...OPTIONS, truth });
    expect(result.warnings['truth-mismatch'].message).toContain(cause);
    expectUnmeasured(result);
  });

  it('gets a note if the antenna offset is garbled', async () => {
    const garbled = text.replace(/.{14}(?=.{46}ANTENNA: DELTA)/, '        1.5x00');
    expect(notesOf((await run(garbled, OPTIONS)).summary)['antenna-offset']).toMatch(/obs0.12o:\d+ is no number/);
    expect(notesOf((await run(text, OPTIONS)).summary)['antenna-offset']).toBeUndefined();
  });

  it('that the list lacks is named', async () => {
    const result = await run(text, { ...OPTIONS, truth: list('ELSE,6378137,0,0') });
    expect(result.warnings['truth-unused']).toMatchObject({
      first: 'stations.csv',
      message: expect.stringContaining('no station "TEST"'),
    });
    expectUnmeasured(result);
  });

  it('with a height above sea level is used, with a note', async () => {
    const { summary } = await run(text, { ...OPTIONS, truth: '17.3,78.55,577' });
    expect(notesOf(summary)['truth-shifted']).toMatch(/77 m below.*above the ellipsoid/);
    expect(summary.methods[0].vertical_rms_m).toBeCloseTo(77, 1);
  });

  it('from a rough site gives way to the header, and fails no strict run', async () => {
    const { summary } = await run(text, { ...OPTIONS, site: '17.32,78.55,500', strict: true });
    expect(summary.position.truth.source).toBe('header');
    expect(notesOf(summary)['site-not-truth']).toContain('2.2 km');
  });
});

describe("the header's position", () => {
  it('serves with noisy ranges', async () => {
    expect((await run(simulate().text, OPTIONS)).summary.position.truth.source).toBe('header');
  });

  it.each([
    ['30 m too high', { headerM: toEcefM({ ...SAMPLE_SITE, heightM: 530 }) }, '30 m from the fixes'],
    ['6 m aside', { headerM: toEcefM(driving(6)(1)) }, '6.0 m from the fixes'],
    ['zero', { headerM: [0, 0, 0] }, 'states no position'],
    ['where a walk begins, late', { siteAt: (timeS) => driving(1)(Math.max(0, timeS - 450)) }, 'the receiver moves'],
  ])('does not serve if it is %s', async (_, station, cause) => {
    const result = await run(exact(station).text, OPTIONS);
    expect(notesOf(result.summary)['no-truth']).toContain(cause);
    expectUnmeasured(result);
    // The residuals are then from the all-in-view fix.
    expect(
      Math.max(...result.epochs.at(-1).sky.map(({ residualM }) => Math.abs(residualM ?? Number.NaN))),
    ).toBeLessThan(0.02);
  });
});

describe('a track', () => {
  const siteAt = driving(20);
  const drive = exact({ siteAt, timesS: steps(100, 60, 2) }).text;
  const measure = (timesS, { lateS = 0, at = siteAt } = {}) => {
    const rows = timesS.map((timeS) =>
      [formatGpsTime(SAMPLE_DAY_S + timeS + lateS), ...Object.values(at(timeS))].join(),
    );
    return run(drive, {
      ...OPTIONS,
      truth: sourceOf(['time,latitude_deg,longitude_deg,height_m', ...rows].join('\n'), 'track.csv'),
    });
  };

  it.each([
    ['matched', steps(100, 60, 2)],
    ['interpolated', steps(99.3, 125, 1)],
  ])('is %s to centimetres', async (_, timesS) => {
    const { summary, epochs, codes } = await measure(timesS);
    expect(summary.position.truth).toMatchObject({ kind: 'track', epochs: 60 });
    expect(worstErrorM(epochs)).toBeLessThan(0.02);
    expect(codes.filter((code) => code.startsWith('truth'))).toEqual([]);
  });

  it('is matched within milliseconds, but not carried across a long gap', async () => {
    const { epochs, warnings } = await measure(steps(100.004, 12, 10));
    expect(positionsOf(epochs).map(({ upErrorM }) => upErrorM !== null)).toEqual(epochs.map((_, i) => i % 5 === 0));
    expect(warnings['truth-incomplete'].count).toBe(48);
  });

  it.each([
    ['truth-unused', { lateS: 86_400 }, /another day.*2012-04-21.*2012-04-20/],
    ['truth-mismatch', { lateS: -15 }, /15 s early, as UTC is/],
    ['truth-mismatch', { lateS: 15 }, /15 s late/],
    ['truth-mismatch', { at: (timeS) => siteAt(timeS + 200) }, /4\.0 km from the fixes/],
  ])("that is not this drive's gives %s: %#", async (code, fault, cause) => {
    const result = await measure(steps(60, 200, 1), fault);
    expect(result.warnings[code].message).toMatch(cause);
    expectUnmeasured(result);
  });

  it('whose times are some seconds off is used, with a note', async () => {
    const noteAt = async (lateS) => notesOf((await measure(steps(60, 200, 1), { lateS })).summary)['truth-shifted'];
    expect(await noteAt(-2)).toMatch(/about 2 s early/);
    expect(await noteAt(0)).toBeUndefined();
  });

  it('is asked for where a moving receiver is given one place', async () => {
    const { warnings } = await run(drive, { ...OPTIONS, truth: Object.values(siteAt(160)).join() });
    expect(warnings['truth-mismatch'].message).toContain('seems to move');
  });
});
