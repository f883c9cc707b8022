import { describe, expect, it } from 'vitest';
import { solvePositiveDefinite } from '../../src/base/cholesky.js';
import { toEcefM } from '../../src/base/geodesy.js';
import { glonassNav, gpsNav, run, SAMPLE_SITE, simulate, steps } from '../support/station.js';
import { errorM, exact, lengthen, notesOf, positionsOf, SITE_TEXT, worstErrorM } from './simulated.js';

const OPTIONS = { subset: 7, truth: SITE_TEXT };
const MILLISECOND_M = 299_792.458;

describe('a noise-free simulation', () => {
  it.each([
    ['common', 2e-7],
    ['common', 1e-3],
    ['per-system', -0.02],
  ])('gives centimetres with the %s clock, %d s ahead', async (clock, clockS) => {
    const { text } = exact({ clockS, offsetsM: { R: -22 }, timesS: steps(0, 20, 300) });
    const { summary, epochs, codes } = await run(text, { ...OPTIONS, clock });
    expect(codes).toEqual([]);
    expect(Object.keys(notesOf(summary)).filter((code) => code !== 'recursive-per-system')).toEqual([]);
    expect(summary.position.clockOffsetsM.R).toBeCloseTo(-22, 1);
    for (const row of summary.methods) expect(row.measured_rms_m, row.method).toBeLessThan(0.05);
    expect(worstErrorM(epochs, 'best-var')).toBeLessThan(0.02);
    const residualsM = epochs.flatMap(({ sky }) => sky.map(({ residualM }) => Math.abs(residualM ?? Number.NaN)));
    expect(Math.max(...residualsM)).toBeLessThan(0.02);
  });

  it('is metres off if it has no atmosphere to correct for', async () => {
    const { epochs } = await run(exact({ hasAtmosphere: false }).text, OPTIONS);
    expect(worstErrorM(epochs, 'best-var')).toBeGreaterThan(3);
  });

  it('gives the same from a header that is 800 m off', async () => {
    const headerM = toEcefM({ ...SAMPLE_SITE, heightM: 1300 });
    expect(worstErrorM((await run(exact({ headerM }).text, OPTIONS)).epochs, 'best-var')).toBeLessThan(0.02);
  });
});

describe('a fix', () => {
  const { text } = simulate();

  it.each(['standard', 'elevation', 'equal'])('has the predicted error of its rows under %s noise', async (noise) => {
    const [{ sky, selections }] = (await run(text, { ...OPTIONS, noise })).epochs;
    for (const { satellites, position } of selections) {
      const normal = new Float64Array(16);
      for (const { azimuthDeg, elevationDeg, sigmaM } of sky.filter(({ satellite }) =>
        satellites.includes(satellite),
      )) {
        const [azimuth, elevation] = [azimuthDeg, elevationDeg].map((degrees) => (degrees * Math.PI) / 180);
        const row = [
          Math.cos(elevation) * Math.sin(azimuth),
          Math.cos(elevation) * Math.cos(azimuth),
          Math.sin(elevation),
          1,
        ];
        for (let k = 0; k < 16; k++) normal[k] += (row[k >> 2] * row[k & 3]) / sigmaM ** 2;
      }
      const inverse = solvePositiveDefinite(
        normal,
        [0, 1, 2].map((axis) => [0, 1, 2, 3].map((k) => Number(k === axis))),
      );
      expect(position.predictedM / Math.sqrt(inverse[0][0] + inverse[1][1] + inverse[2][2])).toBeCloseTo(1, 3);
    }
  });

  it('does not change with the truth', async () => {
    const fixesWith = async (truth) =>
      positionsOf((await run(text, { subset: 7, truth })).epochs).map(
        ({ latitudeDeg, longitudeDeg, heightM, predictedM }) => [latitudeDeg, longitudeDeg, heightM, predictedM],
      );
    const plain = await fixesWith(undefined);
    for (const truth of [SITE_TEXT, '17.303,78.55,700', '-40,10,0']) expect(await fixesWith(truth)).toEqual(plain);
  });

  it('is the same in a part of the day as in the whole', async () => {
    const whole = await run(text, OPTIONS);
    const part = await run(text, { ...OPTIONS, from: '00:05' });
    expect(positionsOf(part.epochs)).toEqual(positionsOf(whole.epochs.slice(10)));
  });

  it('keeps a blunder in its subset, and feels none outside it', async () => {
    const alter = lengthen((_, index, place) => (index === 4 && place === 3 ? 50_000 : 0));
    const { epochs, summary } = await run(exact({ alter }).text, OPTIONS);
    const bad = epochs[4].sky.toSorted((a, b) => b.elevationDeg - a.elevationDeg)[3].satellite;
    const hasBad = epochs[4].selections.map(({ satellites }) => satellites.includes(bad));
    expect(new Set(hasBad).size).toBe(2);
    for (const [i, { position }] of epochs[4].selections.entries()) {
      if (hasBad[i]) expect(errorM(position)).toBeGreaterThan(1000);
      else expect(errorM(position)).toBeLessThan(0.1);
    }
    expect(notesOf(summary)['range-blunders']).toContain(`${bad}, at 2012-04-20T00:02:00`);
  });

  it.each(['common', 'per-system'])(
    'puts right a range that is whole milliseconds off, with the %s clock',
    async (clock) => {
      const alter = lengthen((_, index, place) => (index % 9 === 4 && place === 0 ? (index - 14) * MILLISECOND_M : 0));
      const { epochs, summary } = await run(exact({ alter }).text, { ...OPTIONS, clock });
      expect(worstErrorM(epochs, 'all-in-view')).toBeLessThan(0.02);
      expect(notesOf(summary)['range-slips']).toContain('at 2 epochs from 2012-04-20T00:02:00');
    },
  );

  it('is from the rest of a subset that has a satellite without a range', async () => {
    const alter = (sightings) =>
      sightings.map((sighting, i) => (i === 0 ? { ...sighting, pseudorangeM: 0 } : sighting));
    const { epochs, summary } = await run(exact({ alter }).text, OPTIONS);
    expect(epochs[0].sky[0]).toMatchObject({ hasRange: false, residualM: null });
    expect(worstErrorM(epochs, 'all-in-view')).toBeLessThan(0.02);
    expect(summary.notes.map(({ message }) => message).join()).toContain('no usable pseudorange');
  });
});

describe("the systems' clock offsets", () => {
  it('withstand a satellite that is always wrong', async () => {
    const alter = lengthen((_name, _index, place) => (place === 1 ? 150 : 0));
    expect((await run(exact({ alter }).text, OPTIONS)).summary.position.clockOffsetsM.R).toBeCloseTo(6, 1);
  });

  it('are found for a system that is in few epochs', async () => {
    const alter = (sightings, index) => sightings.filter(({ name }) => name[0] === 'G' || index === 1);
    const { summary } = await run(exact({ alter, timesS: steps(0, 600, 1) }).text, {
      ...OPTIONS,
      methods: ['all-in-view'],
    });
    expect(summary.position.clockOffsetsM.R).toBeCloseTo(6, 1);
  });

  it.each([
    [200, true],
    [299_792.458, false],
  ])('that jump by %d m in a few epochs are noted unless put right', async (jumpM, isNoted) => {
    const alter = lengthen((name, index) => (name[0] === 'R' && index >= (isNoted ? 17 : 14) ? jumpM : 0));
    const keep = (sightings) => sightings.filter(({ name }, i) => name[0] === 'G' || i >= sightings.length - 4);
    const { summary } = await run(exact({ alter: (sightings, i) => alter(keep(sightings), i) }).text, OPTIONS);
    expect('clock-offset-unsteady' in notesOf(summary)).toBe(isNoted);
  });

  it.each(['common', 'per-system'])('of 100 ms do not move the satellites, with the %s clock', async (clock) => {
    const { text } = exact({ alter: lengthen((name) => (name[0] === 'R' ? 100 * MILLISECOND_M : 0)) });
    const { summary, epochs } = await run(text, { ...OPTIONS, clock });
    expect(summary.position.clockOffsetsM.R).toBeCloseTo(100 * MILLISECOND_M + 6, 1);
    expect(worstErrorM(epochs, 'all-in-view')).toBeLessThan(0.02);
  });

  it('are said to be unsteady where one drifts, which a clock a system absorbs', async () => {
    const { text } = exact({ alter: lengthen((name, index) => (name[0] === 'R' ? 20 * index : 0)) });
    expect(notesOf((await run(text, OPTIONS)).summary)['clock-offset-unsteady']).toContain('GLONASS');
    const own = await run(text, { ...OPTIONS, clock: 'per-system' });
    expect(notesOf(own.summary)).not.toHaveProperty('clock-offset-unsteady');
    expect(worstErrorM(own.epochs, 'all-in-view')).toBeLessThan(0.02);
  });
});

describe('the GDOP results', () => {
  const gdops = ({ epochs }) =>
    epochs.map(({ selections }) => selections.find(({ method }) => method === 'best-n').gdop);

  it('stand with no pseudoranges', async () => {
    const alter = (sightings) => sightings.map((sighting) => ({ ...sighting, pseudorangeM: 0 }));
    const bare = await run(simulate({ alter }).text, OPTIONS);
    expect(gdops(bare)).toEqual(gdops(await run(simulate().text, OPTIONS)));
    expect(bare.summary.position).toBeNull();
    expect(bare.warnings['truth-unused'].message).toContain('no epoch has four pseudoranges');
    expect(bare.warnings['truth-unused'].count).toBe(1);
  });

  it('stand with orbits too old for ranges', async () => {
    const stale = await run(simulate({ timesS: steps(40_000, 5, 30) }).text, { subset: 7 });
    expect(gdops(stale).every((gdop) => gdop > 1)).toBe(true);
    expect(notesOf(stale.summary)['no-positions']).toContain('fit interval');
  });

  it('stand with wrong time tags, which are not blamed on the truth', async () => {
    const late = simulate().text.replace(/^( 12 {2}4 20) {2}0/gm, '$1  1');
    const { summary, warnings } = await run(late, OPTIONS);
    expect(summary.position).toBeNull();
    expect(warnings['truth-unused'].message).toContain('agree on no position');
  });

  it('stand with no ionosphere, and strictly so', async () => {
    const nav = gpsNav().replace(/.*ION (ALPHA|BETA).*\n/g, '');
    const { summary } = await run(simulate().text, { subset: 7, strict: true }, [nav, glonassNav()]);
    expect(summary.position.ionosphere.source).toBe('typical');
    expect(notesOf(summary)['ionosphere-typical']).toContain('typical coefficients');
  });
});

it('a satellite whose ranges keep missing by less than an orbit check can see is named in a note', async () => {
  const { text, skies } = exact({
    alter: lengthen((_, __, place) => (place === 0 ? 200 : 0)),
    timesS: steps(0, 12, 1),
  });
  const [highest] = skies[0].toSorted((a, b) => b.elevationDeg - a.elevationDeg);
  expect(notesOf((await run(text, OPTIONS)).summary)['range-biases']).toContain(`of ${highest.name} mostly miss`);
  expect(notesOf((await run(simulate().text, OPTIONS)).summary)['range-biases']).toBeUndefined();
});
