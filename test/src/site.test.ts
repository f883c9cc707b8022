import { describe, expect, it } from 'vitest';
import { distanceM, toEcefM, toSite } from '../../src/base/geodesy.js';
import { headerLine } from '../support/rinex.js';
import { run, SAMPLE_SITE, simulate, steps, worstErrorDeg } from '../support/station.js';

const TRUE_M = toEcefM(SAMPLE_SITE);
const north = (km) => ({ ...SAMPLE_SITE, latitudeDeg: SAMPLE_SITE.latitudeDeg + km / 110.68 });
const positionLine = (site) =>
  headerLine(
    toEcefM(site)
      .map((value) => value.toFixed(4).padStart(14))
      .join(''),
    'APPROX POSITION XYZ',
  );
const offM = ({ summary }) => distanceM(toEcefM(summary.site), TRUE_M);
const withoutRanges = (sightings) => sightings.map((sighting) => ({ ...sighting, pseudorangeM: 0 }));
const withBadRanges =
  (...errorsM) =>
  (sightings) =>
    sightings.map((sighting, i) => ({ ...sighting, pseudorangeM: sighting.pseudorangeM + (errorsM[i] ?? 0) }));

it('converts between WGS 84 coordinates, at the poles too', () => {
  expect(toEcefM({ latitudeDeg: 0, longitudeDeg: 90, heightM: 100 })[1]).toBeCloseTo(6_378_237, 6);
  expect(toSite([0, 0, -6_356_752.3142])).toMatchObject({ latitudeDeg: -90, heightM: expect.closeTo(0, 3) });
  expect(toSite(TRUE_M)).toEqual({
    latitudeDeg: expect.closeTo(17.3, 9),
    longitudeDeg: expect.closeTo(78.55, 9),
    heightM: expect.closeTo(500, 4),
  });
});

describe("the receiver's position", () => {
  it.each([
    ['right', {}, 0, []],
    ['300 m off', { headerM: toEcefM(north(0.3)) }, 300, []],
    ['right, though one satellite is bad', { alter: withBadRanges(3e5) }, 0, ['range-fault']],
  ])("is the header's when that is %s", async (_, station, expectedM, codes) => {
    const result = await run(simulate(station).text);
    expect([result.summary.site.source, result.codes]).toEqual(['header', codes]);
    expect(offM(result)).toBeCloseTo(expectedM, 0);
  });

  it.each([
    ['3 km off', { headerM: toEcefM(north(3)) }, 'position-wrong'],
    ['207 km off', { headerM: toEcefM(north(207)) }, 'position-wrong'],
    ['in kilometres', { headerM: TRUE_M.map((value) => value / 1000) }, 'position-wrong'],
    ['zero', { headerM: [0, 0, 0] }, 'position-missing'],
    ['blank', { headerM: [] }, 'position-missing'],
    [
      'zero, and two ranges of every epoch are bad',
      { headerM: [0, 0, 0], alter: (sightings, i) => withBadRanges(...Array(i % 6).fill(0), 8e6, -2500)(sightings) },
      'position-missing',
    ],
  ])("is the fix when the header's is %s", async (_, station, code) => {
    const { text, skies } = simulate(station);
    const result = await run(text);
    expect([result.summary.site.source, result.codes]).toEqual(['pseudoranges', [code]]);
    expect(offM(result)).toBeLessThan(30);
    expect(worstErrorDeg(result.epochs, skies)).toBeLessThan(3e-4);
  });

  it.each([
    [SAMPLE_SITE, north(26)],
    [north(26), SAMPLE_SITE],
  ])('is the one of two in the header that fits (%#)', async (first, second) => {
    const result = await run(
      simulate().text.replace(/.*APPROX POSITION XYZ\n/, positionLine(first) + positionLine(second)),
    );
    expect(offM(result)).toBeLessThan(0.1);
    expect(result.codes).toEqual(['position-ambiguous']);
  });

  it('follows a receiver that drives out and back', async () => {
    const { text, skies } = simulate({
      timesS: steps(0, 120, 30),
      siteAt: (timeS) => north(50 * Math.sin((Math.PI * timeS) / 3570)),
    });
    const { summary, epochs, codes } = await run(text);
    expect([summary.site.source, codes]).toEqual(['track', ['receiver-moving']]);
    expect(worstErrorDeg(epochs, skies)).toBeLessThan(1e-3);
  });

  it.each([450, 700, 950])(
    'keeps directions within 0.01° when the header is %i m off, with no warning',
    async (offM) => {
      const { text, skies } = simulate({ headerM: toEcefM(north(offM / 1000)) });
      const { epochs, codes } = await run(text);
      expect(codes).toEqual([]);
      expect(worstErrorDeg(epochs, skies)).toBeLessThan(0.006);
    },
  );

  it.each([
    ['strolls 1.1 km from a header that is 0.2 km off', (timeS) => north(0.2 + timeS / 8000), []],
    ['leaves for four minutes', (timeS) => north(Math.max(0, 2 - Math.abs(timeS - 3750) / 60)), ['receiver-moving']],
  ])('follows a receiver that %s', async (_, siteAt, expected) => {
    const { text, skies } = simulate({ timesS: steps(0, 240, 30), headerM: TRUE_M, siteAt });
    const { epochs, codes } = await run(text, { methods: ['all-in-view'] });
    expect(codes).toEqual(expected);
    expect(worstErrorDeg(epochs, skies)).toBeLessThan(0.006);
  });

  describe('in orbit', () => {
    const siteAt = (timeS) => ({ latitudeDeg: 0, longitudeDeg: timeS * 0.06 - 100, heightM: 480_000 });
    const inOrbit = (alter) =>
      simulate({ timesS: steps(0, 100, 30), headerM: [0, 0, 0], siteAt, hasAtmosphere: false, alter });

    it('is a point on the track, which is followed even with five satellites', async () => {
      const { text, skies } = inOrbit((sightings, i) => (i % 10 === 5 ? sightings.slice(0, 5) : sightings));
      const { summary, epochs, codes } = await run(text, { subset: 4, maskDeg: 0, methods: ['all-in-view'] });
      expect([codes, summary.site.heightM / 1000]).toEqual([['receiver-moving'], expect.closeTo(480, 0)]);
      expect(worstErrorDeg(epochs, skies)).toBeLessThan(0.005);
    });

    it('is said to be in doubt where fixes are missing', async () => {
      const { text } = inOrbit((sightings, i) => (i === 50 || i === 51 ? withoutRanges(sightings) : sightings));
      const { warnings } = await run(text, { methods: ['all-in-view'] });
      expect(warnings['position-unchecked']).toMatchObject({
        count: 2,
        message: expect.stringMatching(/without a fix/),
      });
    });
  });

  it("blames an event, not the header, for the event's wrong position", async () => {
    const { header, epochs } = simulate();
    const { warnings } = await run(
      header + epochs.toSpliced(10, 0, `${' '.repeat(28)}3  1\n${positionLine(north(80))}`).join(''),
    );
    expect(warnings['position-wrong'].message).toMatch(/^The position that an event .* 80 km off/);
    expect(warnings['position-wrong'].first).toMatch(/obs0.12o:\d+/);
  });

  it("changes at an event's new position", async () => {
    const { header, epochs, skies } = simulate({ siteAt: (timeS) => north(timeS < 300 ? 0 : 80) });
    const result = await run(
      header + epochs.toSpliced(10, 0, `${' '.repeat(28)}3  1\n${positionLine(north(80))}`).join(''),
    );
    expect(result.codes).toEqual([]);
    expect(worstErrorDeg(result.epochs, skies)).toBeLessThan(1e-5);
  });

  it('is not doubted for a GLONASS satellite logged under its antipodal twin', async () => {
    const twinOf = (name) => `R${String(((name.slice(1) - 1) ^ 4) + 1).padStart(2, '0')}`;
    const highest = simulate()
      .skies[0].filter(({ name }) => name[0] === 'R')
      .sort((a, b) => b.elevationDeg - a.elevationDeg)[0].name;
    const alter = (sightings) =>
      sightings.map((sighting) => (sighting.name === highest ? { ...sighting, name: twinOf(highest) } : sighting));
    const { epochs, codes } = await run(simulate({ alter }).text);
    const twin = epochs[0].sky.find(({ satellite }) => satellite === twinOf(highest));
    expect([twin.status, twin.elevationDeg < -30, codes]).toEqual(['below-mask', true, []]);
  });

  it('is said to be unchecked without pseudoranges, and doubted if the sky is underfoot', async () => {
    expect((await run(simulate({ alter: withoutRanges }).text)).codes).toEqual(['position-unchecked']);
    const { codes } = await run(simulate({ alter: withoutRanges, headerM: toEcefM(north(7000)) }).text, { subset: 4 });
    expect(codes).toContain('implausible-sky');
  });

  it("is the header's, unchecked, when the fixes cannot be trusted", async () => {
    const four = simulate({ alter: (sightings) => withBadRanges(1500)(sightings.slice(0, 4)) }).text;
    const seven = simulate({ timesS: steps(0, 60, 120), alter: (sightings) => sightings.slice(0, 7) }).text;
    for (const [text, code] of [
      [four, 'position-unchecked'],
      [seven.replaceAll(' 0.0000000  0', '18.0000000  0'), 'ranges-contradict-orbits'],
    ]) {
      const result = await run(text, { subset: 4, maskDeg: 0, methods: ['all-in-view'] });
      expect([result.codes, offM(result) < 0.1]).toEqual([[code], true]);
    }
  });

  it('tells two stations of one name apart', async () => {
    const pair = (km) => [simulate().text, simulate({ timesS: steps(600, 20, 30), siteAt: () => north(km) }).text];
    expect((await run(pair(20))).codes).toEqual(['position-changes']);
    await expect(run(pair(500))).rejects.toThrow(/500 km .* two stations.*batch/);
  });

  it('is asked for when there is none to be had', async () => {
    const { text } = simulate({ alter: withoutRanges, headerM: [0, 0, 0] });
    await expect(run(text)).rejects.toThrow(/position is unknown.*`site`/);
    expect(await run(text, { site: SAMPLE_SITE })).toMatchObject({
      summary: { site: { source: 'option' } },
      codes: [],
    });
  });

  it('is --site even against the pseudoranges, with a warning', async () => {
    const result = await run(simulate().text, { site: north(40) });
    expect(offM(result) / 1000).toBeCloseTo(40, 1);
    expect(result.warnings['site-mismatch'].message).toContain('40 km');
  });
});
