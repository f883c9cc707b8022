import { describe, expect, it } from 'vitest';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { parseBlock } from '../../parsers/typed/block.js';
import { parseMoment } from '../../parsers/typed/moment.js';
import { parseDurationS } from '../../parsers/typed/numbers.js';
import { checkPlace, checkTruth } from '../../src/options/values.js';

describe('a place', () => {
  it.each([
    ['-17.4,-78.5,12', -17.4, -78.5, 12],
    ['−17.4, −78.5', -17.4, -78.5, 0],
    [`17°24'N 78°30'E`, 17.4, 78.5, 0],
    ['17°24′36″S, 78°30′0″W 500m', -17.41, -78.5, 500],
    ['N 17 24 E 78 30', 17.4, 78.5, 0],
    ['78.5E 17.4N', 17.4, 78.5, 0],
    ['17,4;78,5;3,5', 17.4, 78.5, 3.5],
    ['17.4 281.5', 17.4, -78.5, 0],
    ['17,4', 17, 4, 0],
    ['0,6378237,0', 0, 90, 100],
  ])('may be typed as %s', (text, ...expected) => {
    expect(Object.values(checkPlace(text).site)).toEqual(expected.map((value) => expect.closeTo(value, 7)));
  });

  it.each([
    ['17,4,78,5', /4 numbers/],
    ['-17.4S,78.5E', /minus sign with S may mean either/],
    ['17.4N,78.5N', /One coordinate needs N or S/],
    [`17°64'N 78°30'E`, /under 60/],
    ['1200,6000,1900', /deep inside the Earth/],
    ['Hyderabad', /^Give LAT,LON/],
  ])('is not %s', (text, message) => {
    expect(() => checkPlace(text)).toThrow(message);
  });

  it('is told from a file’s name', () => {
    const kinds = [
      '1,2,3',
      '17.4N 78.5E 5',
      '3582105.3 532589.7 5232754.8',
      '3.5821053E+06 5.325897E+05 5.2327548e6',
      '2020.177.csv',
      'day 1 2.pos',
      '20200625',
    ].map((text) => Object.keys(checkTruth(text))[0]);
    expect(kinds).toEqual(['site', 'site', 'site', 'site', 'source', 'source', 'source']);
  });
});

describe('a time', () => {
  // GPS time was 18 s ahead of UTC in 2024.
  it.each([
    ['2024-02-10 06:00', '06:00:00.000'],
    ['2024-041T06:00:30.5', '06:00:30.500'],
    ['2024/02/10', '00:00:00.000'],
    ['10 Feb 2024 6:00 pm', '18:00:00.000'],
    ['2024-02-10T06:00Z', '06:00:18.000'],
    ['2024-02-09T22:00-08:00', '06:00:18.000'],
  ])('may be typed as %s', (text, clock) => {
    expect(formatGpsTime(parseMoment(text).seconds)).toBe(`2024-02-10T${clock}`);
  });

  it.each([
    ['02/10/2024', /may be 2024-10-02 or 2024-02-10/],
    ['2024-10', /a month or a day of the year/],
    ['2023-366', /^Give a GPS time/],
    ['2024-02-30', /^Give a GPS time/],
  ])('is not %s', (text, message) => {
    expect(() => parseMoment(text)).toThrow(message);
  });
});

it('reads durations', () => {
  expect(
    ['30', '30s', '5min', '1h30min', '0,5', '00:05:00', '10Hz', '2 d'].map((text) => parseDurationS(text)),
  ).toEqual([30, 30, 300, 5400, 0.5, 300, 0.1, 172_800]);
  expect(() => parseDurationS('1,000')).toThrow(/thousands or decimals/);
});

it('reads blocks', () => {
  expect(['150-210:40', '-10-10:25°', '0-360:5'].map((text) => Object.values(parseBlock(text)))).toEqual([
    [150, 210, 40],
    [350, 10, 25],
    [0, 360, 5],
  ]);
  expect(() => parseBlock('90-90:10')).toThrow(/no sky or all of it/);
});
