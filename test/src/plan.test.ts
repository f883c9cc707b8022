import { afterEach, describe, expect, it, vi } from 'vitest';
import { dop, plan } from '../../src/index.js';
import { gnssSelect, readJson, scratch } from '../support/command.js';
import { SAMPLE_PATHS, SAMPLE_SITE } from '../support/station.js';

const NAV = SAMPLE_PATHS.slice(1);

async function planned(options) {
  const epochs = [];
  const base = { site: SAMPLE_SITE, methods: ['all-in-view'], intervalS: 600 };
  const summary = await plan(NAV, { ...base, ...options, onEpoch: (epoch) => epochs.push(epoch) });
  return { summary, epochs };
}

afterEach(() => vi.useRealTimers());

describe('the day of a plan', () => {
  // GPS time was 15 s ahead of UTC in April 2012.
  it.each([
    [{ date: '2012-04-22' }, '2012-04-22T00:00:00', 144],
    [{ date: '2012-113', from: '06:00' }, '2012-04-22T06:00:00', 108],
    [{ date: '2012-04-22', utcOffset: '+05:30' }, '2012-04-21T18:30:15', 144],
    [{ date: '2012-04-22', utcOffset: '-08:00', from: '09:00-08:00', to: '17:00-08:00' }, '2012-04-22T17:00:15', 48],
    [{ date: '2012-04-22', utcOffset: '+10:00', from: '20:00', to: '21:00' }, '2012-04-21T20:00:00', 6],
    [{ date: 'tomorrow' }, '2012-04-21T00:00:00', 144],
    [{ date: 'today', utcOffset: '+05:30' }, '2012-04-20T18:30:15', 144],
    [{ from: '2012-04-20 06:00Z', to: '2012-04-20T12:30+05:30' }, '2012-04-20T06:00:15', 6],
  ])('with %j begins at %s', async (options, first, epochs) => {
    vi.useFakeTimers({ now: Date.UTC(2012, 3, 20, 22), toFake: ['Date'] });
    expect((await planned(options)).summary.span).toMatchObject({ first: `${first}.000`, epochs });
  });

  it('may be days after the orbits, whose age it states, and loses no satellite', async () => {
    const [own, later] = [(await planned({})).summary, (await planned({ date: '2012-04-28', strict: true })).summary];
    expect(later.usable.mean).toBeCloseTo(own.usable.mean, 0);
    expect(later.orbits.map(({ system, maxAgeHours }) => [system, Math.round(maxAgeHours / 24)])).toEqual([
      ['G', 8],
      ['R', 8],
    ]);
    for (const [i, use] of later.orbits.entries())
      expect(use.expectedErrorDeg).toBeGreaterThan(own.orbits[i].expectedErrorDeg);
  });

  it('says so when --max-age thins the sky, or leaves none', async () => {
    const { summary } = await planned({ date: '2012-04-21', maxAgeHours: 12 });
    expect(summary.warnings[0]).toMatchObject({ code: 'no-ephemeris', message: expect.stringMatching(/12 h .*G01/) });
    await expect(planned({ date: '2012-06-01' })).rejects.toThrow(/No orbit is within 720 h.*`maxAgeHours`/);
    await expect(planned({ date: '2012-04-21', from: '2012-04-20T03:00' })).rejects.toThrow(/not on `date`/);
  });
});

it('hides what a block covers, across north too', async () => {
  const { epochs } = await planned({ blocks: ['150-210:40', '350-20:25'] });
  const rows = epochs.flatMap(({ sky }) => sky);
  const limitDeg = (azimuthDeg) =>
    azimuthDeg >= 150 && azimuthDeg <= 210 ? 40 : azimuthDeg >= 350 || azimuthDeg <= 20 ? 25 : 5;
  expect(rows.filter((row) => (row.status === 'usable') !== row.elevationDeg >= limitDeg(row.azimuthDeg))).toEqual([]);
  expect(rows.filter((row) => row.status === 'below-mask' && row.elevationDeg > 5).length).toBeGreaterThan(50);
});

it('lists the hours with the lowest and the highest PDOP', async () => {
  const { summary, epochs } = await planned({ systems: 'G', maskDeg: 15 });
  const pdops = epochs.map(({ sky }) => dop(sky).pdop);
  const hourly = pdops.slice(5).map((_, start) => Math.max(...pdops.slice(start, start + 6)));
  const { best, worst } = summary.windows;
  expect([best[0].maxPdop, worst[0].maxPdop]).toEqual([
    expect.closeTo(Math.min(...hourly), 2),
    expect.closeTo(Math.max(...hourly), 2),
  ]);
  const starts = [...best, ...worst].map(({ from }) => epochs.findIndex(({ time }) => time === from));
  expect([...best, ...worst].map(({ maxPdop }) => maxPdop)).toEqual(
    starts.map((start) => expect.closeTo(hourly[start], 2)),
  );
  expect(starts.sort((a, b) => a - b).filter((start, i) => start - starts[i - 1] < 6)).toEqual([]);
});

it.each([`17°24'N 78°30'E`, '17.4N,78.5E', '17.4 78.5', '17,4;78,5'])(
  'takes the place %s, and prints windows in local time',
  async (site) => {
    const out = scratch()('out');
    const flags = ['--date', '2012-04-23', '--utc-offset', '+05:30', '--interval', '10min', '--no-report', '-o', out];
    const { stdout } = await gnssSelect('plan', ...NAV, '--site', site, ...flags);
    expect(readJson(`${out}/summary.json`).site).toMatchObject({ latitudeDeg: 17.4, longitudeDeg: 78.5 });
    expect(stdout).toMatch(
      /Orbits +broadcast, up to 2.8 days old: typical direction errors.*local time.*best window +2012-04-23 \d\d:\d0 to.*worst window/s,
    );
  },
);
