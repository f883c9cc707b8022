import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { writeAnalysis } from '../../reports/index.js';
import {
  analyze,
  analyzeEpochs,
  InputError,
  OptionError,
  plan,
  planEpochs,
  StrictError,
  selectSatellites,
  sweep,
} from '../../src/index.js';
import { prepareAnalysis } from '../../src/run/job.js';
import { runJob } from '../../src/run/run.js';
import { scratch } from '../support/command.js';
import { sourceOf } from '../support/rinex.js';
import { glonassNav, gpsNav, run, SAMPLE_PATHS, SAMPLE_SITE, simulate } from '../support/station.js';

const DAY = simulate();
const TEXTS = { 'obs.12o': DAY.text, 'nav.12n': gpsNav(), 'nav.12g': glonassNav() };
const FILES = Object.entries(TEXTS).map(([name, text]) => sourceOf(text, name));
const failure = (promise) => promise.then(expect.unreachable, (error) => error);

describe('options', () => {
  it.each([
    [{ mask: 30 }, 'mask', /no option `mask`. Did you mean `maskDeg`/],
    [{ maxAge: 3 }, 'maxAge', /Did you mean `maxAgeHours`/],
    [{ colour: 1 }, 'colour', /The options are subset, /],
    [{ maskDeg: 100 }, 'maskDeg', /^`maskDeg` cannot be "100"/],
    [{ maskDeg: '5' }, 'maskDeg', /degrees from/],
    [{ systems: 7 }, 'systems', /^`systems` cannot be "7"/],
    [{ site: { lat: 1, lon: 2 } }, 'site', /latitude/],
    [{ includeUnhealthy: 'no' }, 'includeUnhealthy', /true or false/],
    [{ methods: ['best-7'], subset: 8 }, 'methods', /does not go with `subset` 8/],
    [{ onEpoch: 3 }, 'onEpoch', /must be a function/],
    [{ signal: new AbortController() }, 'signal', /must be an AbortSignal/],
    [{ date: 'today' }, 'date', /is for plan/],
    [{ truth: '1,2,3', position: false }, 'truth', /no use with `position: false`/],
  ])('refuse %j in the library’s words', async (options, option, message) => {
    const error = await failure(analyze(FILES, options));
    expect(error).toBeInstanceOf(OptionError);
    expect(error).toMatchObject({ option, message: expect.stringMatching(message) });
    expect(error.message).not.toContain('--');
  });

  it('that a call would ignore, or that leave it nothing to do, are refused', async () => {
    for (const options of [{ onEpoch() {} }, { masksDeg: [] }, { systemSets: [] }]) {
      expect(await failure(sweep(FILES, options))).toMatchObject({
        name: 'OptionError',
        option: Object.keys(options)[0],
      });
    }
    expect(await failure(analyzeEpochs(FILES, { onEpoch() {} }).next())).toBeInstanceOf(OptionError);
    expect(await failure(analyze({ name: 'obs', bytes: 'text' }))).toBeInstanceOf(OptionError);
    expect(await failure(writeAnalysis(FILES))).toBeInstanceOf(OptionError);
    expect((await failure(analyze(FILES.slice(1)))).message).toContain('use `plan()` to work');
  });

  it('are named so in errors of the input too, which carry their facts', async () => {
    const error = await failure(analyze(FILES, { subset: 40 }));
    expect(error).toBeInstanceOf(InputError);
    expect([error.reason, error.remedy]).toEqual([
      expect.stringMatching(/^No epoch has 40/),
      expect.stringMatching(/^`subset` \d+ would/),
    ]);
  });

  it('take one value in place of a list', async () => {
    const [short, long] = await Promise.all([
      analyze(FILES, { systems: 'GR', exclude: 'g4', methods: 'best-6' }),
      analyze(FILES, { systems: ['glonass', 'G'], exclude: ['G04'], methods: ['best-n'], subset: 6 }),
    ]);
    expect(short).toEqual(long);
    expect(short.options).toMatchObject({ systems: ['G', 'R'], exclude: ['G04'], subset: 6 });
  });

  it('can be those of a summary', async () => {
    const summary = await analyze(FILES, { maskDeg: 12, holdPct: 3, blocks: '10-80:30', objective: 'hdop' });
    expect(await analyze(FILES, summary.options)).toEqual(summary);
  });

  it('let allowed warnings pass a strict run', async () => {
    const error = await failure(analyze(FILES.slice(0, 2), { strict: true, allow: ['truncated'] }));
    expect(error).toBeInstanceOf(StrictError);
    expect(error.warnings).toMatchObject([{ code: 'missing-navigation' }]);
    const { warnings } = await analyze(FILES.slice(0, 2), { strict: true, allow: ['missing-navigation'] });
    expect(warnings).toEqual(error.warnings);
  });

  it('point out an excluded satellite that never appears, without failing a strict run', async () => {
    const { notes } = await analyze(FILES, { exclude: [DAY.skies[0][0].name, 'E11'], strict: true });
    expect(notes.find(({ code }) => code === 'exclude-unseen').message).toMatch(/nothing for E11,/);
  });
});

describe('files', () => {
  it('may be one path', async () => {
    expect((await plan(SAMPLE_PATHS[1], { site: SAMPLE_SITE, to: '00:10' })).inputs).toMatchObject([
      { name: 'nav.12n' },
    ]);
  });

  it.each([
    ['a folder', (path) => path('day (1)')],
    ['a glob', (path) => path('day (1)', '*.12?')],
    ['a glob with backslashes', (path) => `${path()}\\day (1)\\*`],
  ])('may be %s', async (_, pattern) => {
    const path = scratch(Object.fromEntries(Object.entries(TEXTS).map(([name, text]) => [`day (1)/${name}`, text])));
    expect(await analyze(pattern(path))).toEqual(await analyze(FILES));
  });

  it('that are spare are named and passed over, unless nothing else serves', async () => {
    const spare = [sourceOf('', 'empty.12n'), sourceOf('Notes of the day\n', 'notes.txt')];
    const summary = await analyze([...FILES, ...spare]);
    expect(summary.methods).toEqual((await analyze(FILES)).methods);
    expect(summary.warnings).toMatchObject([
      { code: 'skipped-file', count: 2, message: expect.stringMatching(/empty.12n.*notes.txt/) },
    ]);
    await expect(analyze([FILES[0], spare[0]])).rejects.toThrow(/^empty.12n: /);
    await expect(analyze([FILES[1], spare[1]])).rejects.toThrow(/^notes.txt: /);
  });

  it('of a folder that an option names are no spare ones', async () => {
    const path = scratch({ ...TEXTS, 'skyline.csv': 'azimuth,elevation\n0,10\n180,10\n' });
    expect((await analyze(path(), { horizon: path('skyline.csv') })).warnings).toEqual([]);
  });
});

describe('epochs', () => {
  it('wait for an async onEpoch, and fail with it', async () => {
    const log = [];
    await analyze(FILES, {
      to: '00:01',
      onEpoch: async ({ time }) => {
        log.push(`start ${time.slice(17, 19)}`);
        await sleep(2);
        log.push('end');
      },
    });
    expect(log).toEqual(['start 00', 'end', 'start 30', 'end']);
    await expect(analyze(FILES, { onEpoch: () => Promise.reject(new Error('mine')) })).rejects.toThrow('mine');
  });

  it('come from an iterator, which returns the summary', async () => {
    const { epochs } = await run(DAY.text);
    const iterator = analyzeEpochs(FILES);
    for (const epoch of epochs) expect((await iterator.next()).value).toEqual(epoch);
    expect(await iterator.next()).toEqual({ done: true, value: await analyze(FILES) });
    await expect(analyzeEpochs(FILES, { mask: 1 }).next()).rejects.toThrow(OptionError);
  });

  it('have skies that go straight into selectSatellites', async () => {
    let count = 0;
    for await (const { sky, selections } of planEpochs(FILES.slice(1), {
      site: SAMPLE_SITE,
      maskDeg: 20,
      to: '00:05',
    })) {
      for (const { method, satellites } of selections)
        expect(selectSatellites(sky, { method, subset: 7 }).satellites).toEqual(satellites);
      count++;
    }
    expect(count).toBe(10);
  });

  it('that gaps would hold are counted', async () => {
    const { span } = (await run(DAY.header + DAY.epochs.toSpliced(12, 1).toSpliced(3, 4).join(''))).summary;
    expect(span).toMatchObject({ epochs: 15, intervalS: 30, missingEpochs: 5 });
  });
});

it.each(['--mask', '--strict.rnx', 'day --subset 7/obs.12o'])(
  'leaves the file name %s as it is in an error',
  async (name) => {
    expect((await failure(analyze([name]))).message).toContain(`${name}: `);
    expect((await failure(analyze(FILES, { horizon: name }))).message).toContain(`${name}: `);
  },
);

it('gives the same result each time that a job is run', async () => {
  const job = await prepareAnalysis(FILES, { maskDeg: 35, holdPct: 5, subset: 6 });
  const first = await runJob(job, []);
  expect(await runJob(job, [])).toEqual(first);
});

it('has a manual that names every flag and column', async () => {
  const { flagOf, OPTION_ROWS } = await import('../../src/options/table.js');
  const { COLUMN_NAMES } = await import('../../src/results/columns.js');
  const [commands, library, outputs] = ['commands', 'library', 'outputs'].map((name) =>
    readFileSync(`docs/${name}.md`, 'utf8'),
  );
  expect(OPTION_ROWS.map(([name]) => flagOf(name)).filter((flag) => !commands.includes(`\`${flag}`))).toEqual([]);
  expect(OPTION_ROWS.filter(([name]) => !(commands + library).includes(`\`${name}`)).map(([name]) => name)).toEqual([]);
  expect(COLUMN_NAMES.filter((name) => !outputs.includes(`\`${name}\``))).toEqual([]);
});
