import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DAY_S } from '../../parsers/gnss/time.js';
import { SAMPLE_DAY_S } from '../../scripts/sample/day.js';
import { epochText, glonassNavigation, gpsNavigation } from '../../scripts/sample/rinex-text.js';
import { distanceM, toEcefM } from '../../src/base/geodesy.js';
import { analyze } from '../../src/index.js';
import { GLONASS, GPS } from '../support/orbit-files.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { angleBetweenDeg, glonassNav, gpsNav, run, SAMPLE_SITE, simulate, steps } from '../support/station.js';

const MILLISECOND_M = 299_792.458;
const QUICK = { subset: 4, methods: ['all-in-view'], position: false };
const NO_HEADER = { headerM: [0, 0, 0] };
const STATION = simulate();
const SEEN = STATION.skies[0].filter(({ elevationDeg }) => elevationDeg > 10).map(({ name }) => name);
const [FIRST] = SEEN;

/** The satellite as a record would have it whose time is wrong. */
const late = (satellite, byS) =>
  Object.assign(Object.create(satellite), { meanAnomalyRad: (timeS) => satellite.meanAnomalyRad(timeS - byS) });

const gpsNavWith = (isWrong, byS, timesS = [0, 7200]) =>
  gpsNavigation(
    GPS.map((satellite, i) => (isWrong(satellite.name) ? late(satellite, byS * (1 + i / 100)) : satellite)),
    SAMPLE_DAY_S,
    timesS,
  );

const adding = (errorM) => (sightings, i) =>
  sightings.map((seen) => ({ ...seen, pseudorangeM: seen.pseudorangeM + errorM(seen.name, i) }));

/** The satellites of the first epoch that have no direction. Every direction there is must be right. */
function leftOut({ epochs }, { skies } = STATION) {
  for (const [i, { sky }] of epochs.entries()) {
    for (const seen of sky.filter(({ status }) => status === 'usable')) {
      const truth = skies[i].find(({ name }) => name === seen.satellite);
      expect(angleBetweenDeg(truth, seen), seen.satellite).toBeLessThan(0.01);
    }
  }
  const hasDirection = (name) => epochs[0].sky.some((it) => it.satellite === name && it.status !== 'no-ephemeris');
  return skies[0].map(({ name }) => name).filter((name) => !hasDirection(name));
}

const ofSystem = (letter) => STATION.skies[0].map(({ name }) => name).filter((name) => name[0] === letter);

describe('a record that keeps missing its pseudoranges', () => {
  it.each([60, 5000])('by %i s of its orbit is rejected and named', async (byS) => {
    const result = await run(STATION.text, QUICK, [gpsNavWith((name) => name === FIRST, byS), glonassNav()]);
    expect(leftOut(result)).toEqual([FIRST]);
    expect(result.warnings['contradicted-orbit']).toMatchObject({
      first: expect.stringMatching(/nav0.12n:\d+/),
      message: expect.stringMatching(`of ${FIRST} miss their pseudoranges by [\\d.]+ km.*leaves out ${FIRST}`),
    });
  });

  it.each([-3000, 3000])('gives way to a sound twin (%i s)', async (byS) => {
    const navigation = [gpsNavWith((name) => name === FIRST, byS, [0]), gpsNav([0]), glonassNav()];
    const result = await run(STATION.text, QUICK, navigation);
    expect(leftOut(result)).toEqual([]);
    expect(result.codes).not.toContain('conflicting-orbit');
  });

  it('gives way to a sound neighbour, however briefly it serves', async () => {
    const station = simulate({ timesS: steps(0, 240, 30) });
    const navigation = [gpsNavWith((name) => name === FIRST, 3000, [0]), gpsNav([600]), glonassNav()];
    expect(leftOut(await run(station.text, QUICK, navigation), station)).toEqual([]);
  });

  it('does not give way to a record so old that its own fault cannot show', async () => {
    const navigation = [gpsNavWith((name) => name === FIRST, 10, [0, 82_800]), glonassNav()];
    const result = await run(STATION.text, QUICK, navigation);
    expect(leftOut(result)).toEqual([FIRST]);
  });

  it("of a system's only satellite does not give way to one that cannot be checked", async () => {
    const [lone] = SEEN.filter((name) => name[0] === 'R');
    const station = simulate({
      alter: (sightings) => sightings.filter(({ name }) => name[0] === 'G' || name === lone),
    });
    const navigation = [gpsNav(), glonassNavigation(GLONASS, SAMPLE_DAY_S - 900, [900, 81_900])];
    expect(leftOut(await run(station.text, QUICK, navigation), station)).toEqual([lone]);
  });

  it('is found though it puts a GLONASS satellite just under the horizon', async () => {
    const { name } = STATION.skies[0]
      .filter((it) => it.name[0] === 'R')
      .toSorted((a, b) => a.elevationDeg - b.elevationDeg)[0];
    const [wrong, sound] = [true, false].map((is) => GLONASS.filter((satellite) => (satellite.name === name) === is));
    const navigation = [
      gpsNav(),
      glonassNavigation(sound, SAMPLE_DAY_S, [900]),
      glonassNavigation(wrong, SAMPLE_DAY_S + 3600, [-2700]),
    ];
    const result = await run(simulate({ timesS: steps(0, 4, 30) }).text, QUICK, navigation);
    expect(result.warnings['contradicted-orbit']?.message).toContain(name);
  });

  it('is found among five such, with no position known', async () => {
    const wrong = SEEN.filter((name) => name[0] === 'G').slice(0, 5);
    const navigation = [gpsNavWith((name) => wrong.includes(name), 300), glonassNav()];
    const result = await run(simulate(NO_HEADER).text, QUICK, navigation);
    expect(leftOut(result)).toEqual(wrong);
    expect(distanceM(toEcefM(result.summary.site), toEcefM(SAMPLE_SITE))).toBeLessThan(50);
  });

  it('is found with one system and no position known', async () => {
    const wrong = SEEN.slice(0, 2);
    const result = await run(simulate(NO_HEADER).text, { ...QUICK, systems: ['G'] }, [
      gpsNavWith((name) => wrong.includes(name), 300),
    ]);
    expect(leftOut(result)).toEqual([...wrong, ...ofSystem('R')]);
  });

  it('is not warned of if its satellite is excluded, or its system not asked for', async () => {
    const navigation = [gpsNavWith((name) => name === FIRST, 5000), glonassNav()];
    for (const options of [{ exclude: [FIRST] }, { systems: ['R'] }]) {
      expect((await run(STATION.text, { ...QUICK, ...options }, navigation)).codes).toEqual([]);
    }
  });
});

describe.each([
  ['a header', {}],
  ['no position', NO_HEADER],
])('a whole system that is wrong, with %s', (_, header) => {
  const { text } = simulate(header);
  it.each([
    ['GLONASS', 'R', [gpsNav(), glonassNavigation(GLONASS, SAMPLE_DAY_S - DAY_S, [900, 4500])]],
    ['GPS', 'G', [gpsNavWith(() => true, 14), glonassNav()]],
  ])('is left out, also where a satellite fits by chance: %s', async (name, letter, navigation) => {
    const result = await run(text, QUICK, navigation);
    expect(leftOut(result)).toEqual(ofSystem(letter));
    expect(result.warnings['contradicted-orbit'].message).toContain(`leaves out ${name}`);
  });
});

it('a system that is wrong, and the only one asked for, is an error that says why', async () => {
  const navigation = [gpsNavWith(() => true, 14), glonassNav()];
  await expect(run(STATION.text, { ...QUICK, systems: ['G'] }, navigation)).rejects.toThrow(
    /contradict all the orbits of GPS/,
  );
});

describe('no fault of the orbit', () => {
  it.each([
    ['an offset that a system shares', (name) => (name[0] === 'R' ? 123_456 : 0)],
    ['whole milliseconds', (name) => (Number(name.slice(1)) % 4) * MILLISECOND_M],
    ['a jump of the receiver clock', (_, i) => (i < 10 ? 0 : 40_000)],
    ['a lone blunder', (name, i) => (name === FIRST && i === 0 ? 50_000 : 0)],
    ['a blunder in every epoch', (name, i) => (name === SEEN[i % SEEN.length] ? 50_000 : 0)],
    ['a range that is 500 m long', (name) => (name === FIRST ? 500 : 0)],
  ])('is %s', async (_, errorM) => {
    const result = await run(simulate({ alter: adding(errorM) }).text, QUICK);
    expect([result.codes, leftOut(result)]).toEqual([[], []]);
  });

  it("is the offset of a system's only satellite", async () => {
    const [lone] = SEEN.filter((name) => name[0] === 'R');
    const keep = (sightings) => sightings.filter(({ name }) => name[0] === 'G' || name === lone);
    const alter = (sightings) => adding((name) => (name === lone ? 123_456 : 0))(keep(sightings));
    expect((await run(simulate({ alter }).text, QUICK)).codes).toEqual([]);
  });

  it('is a false lock that lasts as long as a record, if another record agrees with that one', async () => {
    const alter = adding((name, i) => (name === FIRST && i < 10 ? 50_000 : 0));
    expect((await run(simulate({ alter }).text, QUICK, [gpsNav([0, 600]), glonassNav()])).codes).toEqual([]);
  });
});

describe('observations that fit no position', () => {
  const tagged = (byS, { header, skies } = STATION, fromIndex = 0) =>
    header + skies.map((sky, i) => epochText(SAMPLE_DAY_S + 30 * i + (i < fromIndex ? 0 : byS), sky)).join('');

  it.each([
    [0.5, '0.5 s earlier'],
    [-1, '1 s later'],
    [2, '2 s earlier'],
    [-15, '15 s later'],
    [1740, '29 min earlier'],
    [19_800, '5 h 30 min earlier'],
  ])('with times %i s off get a warning that says so, and no record is blamed', async (byS, advice) => {
    const { warnings, codes } = await run(tagged(byS), { ...QUICK, maskDeg: -30 });
    expect(warnings['ranges-contradict-orbits'].message).toMatch(new RegExp(`contradict each other.*made ${advice}`));
    expect(codes.filter((code) => /^(contradicted-orbit|position-|receiver-)/.test(code))).toEqual([]);
  });

  it('are not those of a receiver some hundred metres from its header, though a shift of time mimics that', async () => {
    const siteM = toEcefM(SAMPLE_SITE);
    for (const system of 'GR') {
      for (const offM of [300, -300, 500, -500].flatMap((m) => [
        [m, 0, 0],
        [0, m, 0],
        [0, 0, m],
      ])) {
        const alter = (sightings) => sightings.filter(({ name }) => name[0] === system);
        const { text } = simulate({ alter, timesS: steps(0, 4, 30), headerM: siteM.map((m, i) => m + offM[i]) });
        expect((await run(text, QUICK)).codes, `${system} ${offM}`).toEqual([]);
      }
    }
  });

  it('give no positions', async () => {
    const { summary } = await run(tagged(1), { ...QUICK, position: true });
    expect([summary.position, summary.notes[0].code]).toEqual([null, 'no-positions']);
  });

  it('get it too if only the last part is wrong', async () => {
    const { warnings } = await run(tagged(100, simulate({ timesS: steps(0, 60, 30) }), 38), QUICK);
    expect(warnings['ranges-contradict-orbits'].message).toMatch(/from 2012-04-20T00:2.*1 min 40 s earlier/);
  });

  it('are refused, with the usual causes, if no position is stated', async () => {
    await expect(run(tagged(1740, simulate(NO_HEADER)), QUICK)).rejects.toThrow(/contradict each other.*UTC or local/);
  });
});

describe.skipIf(!hasPublicData)('the public cases', () => {
  const analyzeCase = async (folder, ...files) => {
    const epochs = [];
    const paths = files.map((file) => dataPath('..', 'cases', folder, file));
    const summary = await analyze(paths, { ...QUICK, onEpoch: (epoch) => epochs.push(epoch) });
    const usable = epochs.flatMap(({ time, sky }) =>
      sky.filter(({ status }) => status === 'usable').map((seen) => [`${time} ${seen.satellite}`, seen]),
    );
    return { summary, usable: new Map(usable), messages: summary.warnings.map(({ message }) => message).join('\n') };
  };

  it.each([
    ['glonass-a-day-early', 'obs.rnx', 'odd.nav', ' R', /leaves out GLONASS/],
    ['beidou-toe-late', 'obs.rnx', 'odd.nav', ' C', /leaves out BeiDou/],
    ['beidou-toe-late', 'obs-no-position.rnx', 'odd.nav', ' C', /leaves out BeiDou/],
    ['records-disagree', 'obs.rnx', 'odd.nav', 'none', /C19/],
    ['records-disagree', 'obs.rnx', 'only-wrong.nav', ' C19', /leaves out C19/],
  ])('%s, %s with %s, is as clean but for what is named', async (folder, observations, navigation, lost, message) => {
    const clean = await analyzeCase(folder, 'obs.rnx', 'clean.nav');
    const odd = await analyzeCase(folder, observations, navigation);
    expect([...odd.usable.keys()]).toEqual([...clean.usable.keys()].filter((key) => !key.includes(lost)));
    for (const [key, seen] of odd.usable) expect(angleBetweenDeg(seen, clean.usable.get(key))).toBeLessThan(0.01);
    expect(odd.messages).toMatch(message);
    expect(clean.messages).not.toMatch(/pseudoranges/);
  });

  it.each([
    ['five-bad-orbits', { latitudeDeg: expect.closeTo(30, 3), longitudeDeg: expect.closeTo(95, 3) }, /C01.*C05 miss/],
    ['receiver-in-orbit', { heightM: expect.closeTo(480_000, -5) }, /receiver moves/],
  ])('%s gives its place', async (folder, site, message) => {
    const { summary, messages } = await analyzeCase(folder, ...readdirSync(dataPath('..', 'cases', folder)));
    expect([summary.site, messages]).toMatchObject([site, expect.stringMatching(message)]);
  });

  it('time-tags-wrong says by how much', async () => {
    expect((await analyzeCase('time-tags-wrong', 'odd.rnx', 'gps.nav')).messages).toMatch(/28 min 40 s earlier/);
  });
});
