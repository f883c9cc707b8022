// Faults of known satellite, span and size, put into a simulated station.

import { describe, expect, it } from 'vitest';
import { SAMPLE_DAY_S } from '../../scripts/sample/day.js';
import { epochText, glonassNavigation } from '../../scripts/sample/rinex-text.js';
import { analyze } from '../../src/index.js';
import { prepareAnalysis } from '../../src/run/job.js';
import { runJob } from '../../src/run/run.js';
import { GLONASS } from '../support/orbit-files.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { gpsNav, run, simulate, steps } from '../support/station.js';
import { driving, exact, lengthen, notesOf, SITE_TEXT, worstErrorM } from './simulated.js';

const OPTIONS = { subset: 7, truth: SITE_TEXT, methods: ['all-in-view'] };
const HOUR = { timesS: steps(0, 60, 60) };
const SOUND = simulate(HOUR);
const [HIGH, NEXT] = SOUND.skies[30].toSorted((a, b) => b.elevationDeg - a.elevationDeg).map(({ name }) => name);
const faulty = (sizeM, names = [HIGH], last = 39) =>
  simulate({
    ...HOUR,
    alter: lengthen((name, index) => (names.includes(name) && index >= 20 && index <= last ? sizeM : 0)),
  }).text;

describe('a faulty satellite', () => {
  it.each([30, 300, -300])('is named with its span and its size of %d m', async (sizeM) => {
    const { warnings, codes } = await run(faulty(sizeM), OPTIONS);
    expect(codes).toEqual(['range-fault']);
    const [, name, foundM, way] = /^(\w+)'s pseudoranges are about (\d+) m too (\w+)/.exec(
      warnings['range-fault'].message,
    );
    expect([name, way]).toEqual([HIGH, sizeM > 0 ? 'long' : 'short']);
    expect(Math.abs(foundM - Math.abs(sizeM))).toBeLessThan(4);
    expect(warnings['range-fault'].message).toContain('at 20 epochs from 2012-04-20T00:20:00 to 2012-04-20T00:39:00');
  });

  it('is named beside another, with no truth, and under either clock', async () => {
    for (const clock of ['common', 'per-system']) {
      const { message } = (await run(faulty(200, [HIGH, NEXT]), { ...OPTIONS, clock, truth: undefined })).warnings[
        'range-fault'
      ];
      expect(message.match(/\w+(?='s pseudoranges are about 200 m)/g).toSorted()).toEqual([HIGH, NEXT].toSorted());
    }
  });

  it('may be a whole system, which a clock for each system takes up', async () => {
    const text = faulty(
      50,
      SOUND.skies.flat().flatMap(({ name }) => (name[0] === 'R' ? name : [])),
    );
    expect((await run(text, OPTIONS)).warnings['range-fault'].message).toMatch(
      /^GLONASS's pseudoranges are about (49|50|51) m too long at 20 epochs from 2012-04-20T00:20:00/,
    );
    expect((await run(text, { ...OPTIONS, clock: 'per-system' })).codes).toEqual([]);
  });

  it.skipIf(!hasPublicData)('is not taken for a part of the delay that SP3 lacks', async () => {
    const filter = (epochs) => {
      for (const { block, start, end } of epochs.slice(1200, 1320)) {
        for (let row = start; row < end; row++) if (block.satellites[row] === satellite) block.pseudorangeM[row] += 50;
      }
      return epochs;
    };
    const files = ['cn000010.21o', 'igs21385.sp3'].map((name) => dataPath('cn00-2021', name));
    const options = { methods: ['all-in-view'], intervalS: 120 };
    const { skies } = await prepareAnalysis(files, { ...options, position: false });
    const { usable } = skies.skyAt(315);
    const satellite = usable.id[usable.up.indexOf(Math.max(...usable.up.subarray(0, usable.count)))];
    const { summary } = await runJob(await prepareAnalysis(files, options, {}, { filter }), []);
    expect(summary.warnings.find(({ code }) => code === 'range-fault').message).toMatch(
      new RegExp(
        `^G0?${satellite}'s pseudoranges are about (4[7-9]|5[0-3]) m too long at 30 epochs from 2021-01-01T10:00:00`,
      ),
    );
  });

  it('is only a note if it passes at once', async () => {
    const { summary, codes } = await run(faulty(300, [HIGH], 20), OPTIONS);
    expect(codes).toEqual([]);
    expect(notesOf(summary)['range-fault']).toContain(
      `${HIGH}'s pseudoranges are about 300 m too long at 2012-04-20T00:20:00.`,
    );
  });

  it('is not made of a wrong truth', async () => {
    for (const truth of [SITE_TEXT, '17.305,78.55,500']) {
      const { summary, codes } = await run(SOUND.text, { ...OPTIONS, truth });
      expect([...codes, ...Object.keys(notesOf(summary))].filter((code) => code.startsWith('range'))).toEqual([]);
    }
  });
});

describe('time tags', () => {
  const tagged = (lateS, isLate = (_index) => true, { header, skies } = SOUND) =>
    header + skies.map((sky, i) => epochText(SAMPLE_DAY_S + 60 * i + (isLate(i) ? lateS : 0), sky)).join('');

  it.each([
    [0.1, '0.1 s late'],
    [-0.2, '0.2 s early'],
  ])('that are %d s off are named, and neither the truth nor a satellite is blamed', async (lateS, words) => {
    const { warnings, codes, summary } = await run(tagged(lateS), OPTIONS);
    expect(codes).toEqual(['time-tags-shifted']);
    expect(warnings['time-tags-shifted'].message).toContain(`about ${words},`);
    expect(notesOf(summary)).toEqual({});
  });

  it('that are off hide no faulty satellite', async () => {
    const station = simulate({
      ...HOUR,
      alter: lengthen((name, index) => (name === HIGH && index >= 20 && index < 40 ? 300 : 0)),
    });
    const { warnings } = await run(tagged(0.008, undefined, station), OPTIONS);
    expect(Object.keys(warnings)).toEqual(['range-fault', 'time-tags-shifted']);
    expect(warnings['range-fault'].message).toContain(HIGH);
  });

  it('that are 4 ms off show among quiet ranges, and 1 ms does not count', async () => {
    const quiet = exact(HOUR);
    expect((await run(tagged(0.004, undefined, quiet), OPTIONS)).warnings['time-tags-shifted'].message).toContain(
      '0.004 s late',
    );
    expect((await run(tagged(0.001, undefined, quiet), OPTIONS)).codes).toEqual([]);
  });

  it('that are off for a while are named with the span', async () => {
    const { warnings } = await run(
      tagged(0.05, (index) => index >= 30 && index < 45),
      OPTIONS,
    );
    expect(warnings['time-tags-shifted'].message).toContain(
      '0.05 s late from 2012-04-20T00:30:00 to 2012-04-20T00:44:00',
    );
  });

  it('are not blamed where the receiver moves', async () => {
    const { codes } = await run(simulate({ ...HOUR, siteAt: driving(20) }).text, { ...OPTIONS, truth: undefined });
    expect(codes).toEqual(['receiver-moving']);
  });
});

it('suggests --atmosphere none for ranges that crossed none, which then give millimetres', async () => {
  const { text } = exact({ hasAtmosphere: false });
  expect(notesOf((await run(text, OPTIONS)).summary)['no-atmosphere']).toContain('--atmosphere none');
  const { epochs, summary } = await run(text, { ...OPTIONS, atmosphere: 'none' });
  expect(worstErrorM(epochs, 'all-in-view')).toBeLessThan(0.01);
  expect([notesOf(summary), summary.position.ionosphere.source]).toEqual([{}, 'none']);
});

it('says that a system has lost all its ranges, and why', async () => {
  const without = (changeM) =>
    run(
      simulate({
        alter: (sky) => sky.map((it) => (it.name[0] === 'R' ? { ...it, pseudorangeM: changeM(it.pseudorangeM) } : it)),
      }).text,
      OPTIONS,
    );
  const { warnings } = await without((rangeM) => rangeM + 18 * 299_792_458);
  expect(warnings['system-loses-ranges'].message).toMatch(/^All GLONASS ranges are lost.* 18 s of light time/);
  const { summary, codes } = await without(() => 0);
  expect(codes).toEqual([]);
  expect(notesOf(summary)['system-loses-ranges']).toMatch(/^All GLONASS ranges are lost.* no pseudorange/);
});

describe('a record in the wrong time scale', () => {
  it("is rejected though it is of a system's only satellite, whose miss could pass for the system's offset", async () => {
    const lone = SOUND.skies[0].find(
      ({ name, elevationDeg }) => name[0] === 'R' && elevationDeg > 15 && elevationDeg < 45,
    ).name;
    const { text } = simulate({
      timesS: steps(0, 13, 10),
      alter: (sky) => sky.filter(({ name }) => name[0] === 'G' || name === lone),
    });
    const codesWith = async (lateS) =>
      (await run(text, OPTIONS, [gpsNav(), glonassNavigation(GLONASS, SAMPLE_DAY_S + lateS, [900 - lateS])])).codes;
    expect(await codesWith(0)).toEqual([]);
    expect(await codesWith(15)).toContain('contradicted-orbit');
  });

  it.skipIf(!hasPublicData)('is rejected where slow QZSS makes it miss by under a kilometre', async () => {
    const files = ['base/tokyo.obs.gz', 'qzss-lone-record-late/late.nav.gz'].map((name) => dataPath('../cases', name));
    const { warnings, methods } = await analyze(files, {
      methods: ['all-in-view'],
      truth: dataPath('../cases/base/tokyo.csv'),
    });
    expect(warnings.find(({ code }) => code === 'contradicted-orbit').message).toContain('J03');
    expect(methods[0].measured_rms_m).toBeCloseTo(37.7, 1);
  });
});
