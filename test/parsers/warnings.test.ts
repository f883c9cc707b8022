import { describe, expect, it } from 'vitest';
import { satelliteFromText } from '../../parsers/gnss/satellites.js';
import { calendarSeconds, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import { Warnings } from '../../parsers/warnings.js';

describe('warnings about satellites', () => {
  function about(...names) {
    const warnings = new Warnings();
    for (const name of names) warnings.addFor(satelliteFromText(name), 'damaged-record', `${name} is odd.`, name);
    return warnings;
  }

  it('name them all, or the first few and a count', () => {
    const messageOf = (...names) => about(...names).list()[0].message;
    expect(messageOf('G02', 'G02')).toBe('G02 is odd.');
    expect(messageOf('R01', 'G02')).toBe('R01 is odd. This concerns G02 and R01.');
    expect(messageOf(...Array.from({ length: 9 }, (_, i) => `E0${i + 1}`))).toMatch(
      /E01, E02, E03, E04, E05 and 4 more\.$/,
    );
  });

  it('stay quiet about systems that were not asked for', () => {
    const all = new Warnings().absorb(about('R01', 'G02', 'G02'));
    expect(all.limitTo(['G']).list()).toEqual([
      { code: 'damaged-record', count: 2, first: 'G02', message: 'G02 is odd.' },
    ]);
    expect(all.limitTo(['E']).list()).toEqual([]);
  });
});

it("takes a file's leap seconds only past the table's end, and only if they are a few more", () => {
  const leapS = (year, stated) => utcToGpsSeconds(calendarSeconds(year, 6, 1), stated) - calendarSeconds(year, 6, 1);
  expect([leapS(2020, 19), leapS(2030, 15), leapS(2030, 19), leapS(2030, 37)]).toEqual([18, 18, 19, 18]);
});
