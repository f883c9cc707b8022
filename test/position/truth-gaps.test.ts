import { describe, expect, it } from 'vitest';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { SAMPLE_DAY_S } from '../../scripts/sample/day.js';
import { sourceOf } from '../support/rinex.js';
import { run, SAMPLE_SITE, steps } from '../support/station.js';
import { driving, errorM, exact, lengthen, notesOf, positionsOf, SITE_TEXT, worstErrorM } from './simulated.js';

const OPTIONS = { subset: 7, methods: ['best-var'] };
const DRIVE_S = steps(100, 40, 1);
const onRoad = driving(20);
const drive = exact({ siteAt: onRoad, timesS: DRIVE_S }).text;
const station = exact().text;

const track = (timesS, siteAt, name = 'track.csv') => {
  const rows = timesS.map((timeS, at) =>
    [formatGpsTime(SAMPLE_DAY_S + timeS), ...Object.values(siteAt(timeS, at))].join(),
  );
  return sourceOf(['time,latitude_deg,longitude_deg,height_m', ...rows].join('\n'), name);
};
const aside = (site, metres) => ({ ...site, longitudeDeg: site.longitudeDeg + metres / 106_300 });
const measured = (epochs) =>
  positionsOf(epochs)
    .map(errorM)
    .filter((metres) => !Number.isNaN(metres));
const unexpected = (codes) => codes.filter((code) => code !== 'receiver-moving' && code !== 'truth-incomplete');

describe('a track that jumps', () => {
  it.each([
    ['aside for one row', (at) => (at === 20 ? 60 : 0), 1],
    ['aside for a while', (at) => (at >= 10 && at < 18 ? 30 : 0), 8],
    ['aside twice', (at) => (at === 10 || at === 20 ? 60 : 0), 2],
    ['in its first row', (at) => (at === 0 ? 500 : 0), 1],
    ['for good', (at) => (at >= 10 ? 80 : 0), 30],
    ['all over the Earth', (at) => (at >= 10 && at < 13 ? 4e5 * (at - 9) ** 2 : 0), 3],
  ])('%s has a gap there, and no satellite is blamed', async (_, offM, count) => {
    const truth = track(DRIVE_S, (timeS, at) => aside(onRoad(timeS), offM(at)));
    const { epochs, warnings, codes } = await run(drive, { ...OPTIONS, truth });
    expect(unexpected(codes)).toEqual(['truth-rows-skipped']);
    expect(warnings['truth-rows-skipped']).toMatchObject({ count, message: expect.stringContaining('jumps away') });
    expect(Math.max(...measured(epochs))).toBeLessThan(0.05);
    expect(measured(epochs).length).toBeGreaterThanOrEqual(DRIVE_S.length - count);
  });

  it('no faster than a car could is told from one by the fixes', async () => {
    const timesS = steps(0, 20, 30);
    const trip = (_, at) => aside(SAMPLE_SITE, at === 7 ? 400 : 0);
    const truth = track(timesS, trip);
    const stayed = await run(station, { ...OPTIONS, truth });
    expect([stayed.warnings['truth-rows-skipped'].count, measured(stayed.epochs).length]).toEqual([1, 19]);
    const went = await run(exact({ siteAt: (timeS) => trip(timeS, timeS / 30) }).text, { ...OPTIONS, truth });
    expect([went.warnings['truth-rows-skipped'], measured(went.epochs).length]).toEqual([undefined, 20]);
  });

  it('is not made of a sound one by a bad fix', async () => {
    const alter = lengthen((_, index, place) => (index === 20 && place < 6 ? 300 : 0));
    const { summary, codes } = await run(exact({ siteAt: onRoad, timesS: DRIVE_S, alter }).text, {
      ...OPTIONS,
      truth: track(DRIVE_S, onRoad),
    });
    expect([summary.position.truth.epochs, codes.includes('truth-rows-skipped')]).toEqual([40, false]);
  });
});

it('a solution of one row is the place of a static receiver at all epochs, whatever its time', async () => {
  const { summary, epochs, codes } = await run(station, { ...OPTIONS, truth: track([-86_400], () => SAMPLE_SITE) });
  expect([summary.position.truth, codes]).toMatchObject([{ kind: 'static', epochs: 20 }, []]);
  expect(worstErrorM(epochs)).toBeLessThan(0.02);
});

it("Google's heights of 2021 are warned of where they are too large", async () => {
  const rows = DRIVE_S.map((timeS) => [
    (SAMPLE_DAY_S + timeS) * 1000,
    ...Object.values({ ...onRoad(timeS), heightM: 561 }),
  ]);
  const truth = sourceOf(
    ['millisSinceGpsEpoch,latDeg,lngDeg,heightAboveWgs84EllipsoidM', ...rows].join('\n'),
    'gt.csv',
  );
  const { warnings } = await run(drive, { ...OPTIONS, truth });
  expect(warnings['truth-mismatch'].message).toMatch(/61 m above the fixes.*Google/);
});

describe('of several truths', () => {
  const road = track(DRIVE_S, onRoad, 'road.csv');
  const otherDay = track(steps(-86_400, 10, 1), onRoad, 'other.csv');
  const unreadable = sourceOf('Dear colleague', 'letter.txt');

  it.each([
    ['a station', station, [unreadable, '17.3,78.55,505', SITE_TEXT, otherDay, '48,11,500'], '17.30000,78.55000,500'],
    ['a drive, though a place is near it', drive, [road, otherDay, '17.32,78.55,500'], 'road.csv'],
  ])('the last that serves is taken for %s, with no word against the others', async (_, text, truth, name) => {
    const { summary, epochs, codes } = await run(text, { ...OPTIONS, truth });
    expect(codes.filter((code) => code !== 'receiver-moving')).toEqual([]);
    expect(notesOf(summary)['truth-chosen']).toContain(`${name} is taken`);
    expect(worstErrorM(epochs)).toBeLessThan(0.05);
  });

  it('each is given its cause if none serves', async () => {
    const { summary, warnings } = await run(station, { ...OPTIONS, truth: [otherDay, '48,11,500'] });
    expect(summary.position.truth).toBeNull();
    expect(warnings['truth-mismatch'].message).toMatch(
      /other.csv: The track is for another day.*48.00000,11.00000,500: The true/,
    );
  });

  it('one that cannot be read stops the run when its turn comes', async () => {
    await expect(run(station, { ...OPTIONS, truth: [unreadable, otherDay] })).rejects.toThrow(/^letter.txt/);
  });
});
