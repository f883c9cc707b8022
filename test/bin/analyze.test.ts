import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { COMMAND, gnssSelect, readJson, scratch, start, tree, writeFiles } from '../support/command.js';
import { readCsv } from '../support/public-data.js';
import { glonassNav, gpsNav, run, SAMPLE_PATHS, simulate } from '../support/station.js';

const DAY = simulate({ alter: (sightings, i) => (i === 2 ? sightings.slice(0, 6) : sightings) });
const FILES = { 'obs.12o': DAY.text, 'nav.12n': gpsNav(), 'nav.12g': glonassNav() };

function station(files = {}) {
  const path = scratch({ ...FILES, ...files });
  const args = ['analyze', ...Object.keys(FILES).map((name) => path(name)), '--out', path('out')];
  return { path, args, analyze: (...more) => gnssSelect(...args, ...more) };
}

describe('a run', () => {
  it("writes the library's results into the contract's columns", async () => {
    const { path, analyze } = station();
    expect((await analyze()).code).toBe(0);
    const { epochs, summary } = await run(DAY.text);
    const headerOf = (name) => readFileSync(path('out', name), 'utf8').split('\n')[0];
    expect(['gdop.csv', 'selections.csv', 'sky.csv', 'summary.csv', 'positions.csv'].map(headerOf)).toEqual([
      'time,usable,all-in-view,best-n,quasi,quasi-el,quasi-elcnr,recursive,recursive-el,recursive-elcnr,highest-elevation,best-var,recursive-var',
      'time,method,satellites,gdop,pdop,hdop,vdop,tdop,weighted_gdop,proven',
      'time,satellite,azimuth_deg,elevation_deg,cn0_dbhz,status,signal,residual_m,sigma_m,postfit_m',
      'method,epochs,min,max,mean,std,p95,mean_excess_pct,max_excess_pct,optimal_pct,switches,fixes,measured_rms_m,horizontal_median_m,horizontal_p95_m,vertical_rms_m,median,handovers,measured_epochs,predicted_rms_m',
      'time,method,latitude_deg,longitude_deg,height_m,east_error_m,north_error_m,up_error_m,predicted_m',
    ]);
    const rowsOf = (name) =>
      readCsv(path('out', name)).map((row) =>
        Object.values(row).map((cell) => (/^-?[\d.]+$/.test(cell) ? +cell : cell)),
      );
    const cells = (...values) =>
      values.map((value) => (typeof value === 'number' ? expect.closeTo(value, 5) : (value ?? '')));
    const inMillimetres = (lengthM) => (lengthM === null ? null : +lengthM.toFixed(3));
    expect(rowsOf('gdop.csv')).toEqual(
      epochs.map(({ time, usable, selections }) => cells(time, usable, ...selections.map(({ gdop }) => gdop))),
    );
    expect(rowsOf('sky.csv')).toEqual(
      epochs.flatMap(({ time, sky }) =>
        sky.map(({ hasRange, ...row }) =>
          cells(
            time,
            ...Object.values({
              ...row,
              residualM: inMillimetres(row.residualM),
              postfitM: inMillimetres(row.postfitM),
            }),
          ),
        ),
      ),
    );
    expect(rowsOf('selections.csv')).toEqual(
      epochs.flatMap(({ time, selections }) =>
        selections.map(({ method, satellites, proven, position, ...dops }) =>
          cells(time, method, satellites.join(' '), ...Object.values(dops), proven && 1),
        ),
      ),
    );
    const fixCells = ({ latitudeDeg, longitudeDeg, ...lengthsM }) => [
      ...[latitudeDeg, longitudeDeg].map((angleDeg) => expect.closeTo(angleDeg, 8)),
      ...cells(...Object.values(lengthsM).map(inMillimetres)),
    ];
    expect(rowsOf('positions.csv')).toEqual(
      epochs.flatMap(({ time, selections }) =>
        selections.map(({ method, position }) => [
          time,
          method,
          ...(position ? fixCells(position) : Array(7).fill('')),
        ]),
      ),
    );
    expect(headerOf('comparisons.csv')).toBe(
      'method,against,measure,epochs,value,against_value,change_pct,low_pct,high_pct,verdict',
    );
    expect(rowsOf('comparisons.csv')).toEqual(summary.comparisons.map((row) => cells(...Object.values(row))));
    expect(rowsOf('summary.csv')).toEqual(summary.methods.map(Object.values));
    expect(readJson(path('out/summary.json'))).toMatchObject({
      formatVersion: 3,
      toolVersion: manifest.version,
      methods: summary.methods,
    });
  });

  it('prints a plain table in 80 columns, and warnings to stderr', async () => {
    const { analyze } = station({ 'obs.12o': DAY.text.replace('TEST     ', 'A\x1b(31mB  ') });
    const { stdout, stderr } = await analyze('--subset', 4, '--uere', 3, '--mask', 25, '--timing');
    expect(stdout).toMatch(
      /^Station +A\\u001b\(31mB \(simulated data\)\n.*\nbest-n +1.42 .*\nfour-step .*µs an epoch.*Warnings +too-few-satellites.*\n\nFinding +On this simulated data/s,
    );
    expect(stderr).toMatch(/^warning: too-few-satellites \(at 2012-04-20T00:01:00.000\)/);
    expect((stdout + stderr).split('\n').filter((line) => line.length > 80 || line.includes('\x1b'))).toEqual([]);
  });

  it("leaves empty the time of a table's subsets, and prints a sweep's times", async () => {
    const { path, args, analyze } = station();
    await analyze('--methods', 'quasi');
    writeFileSync(path('mine.csv'), readFileSync(path('out/selections.csv'), 'utf8').replaceAll(',quasi,', ',mine,'));
    const flags = ['--subset', 7, '--methods', 'quasi', '--selections', path('mine.csv'), '--timing', '--no-report'];
    const { stdout } = await gnssSelect('sweep', ...args.slice(1), ...flags);
    expect(stdout).toMatch(
      /\nTime, µs an epoch +N=7\nquasi +[\d.]+\nmine +-\n.*\nFinding +On this simulated data, at N = 7, mine /s,
    );
    expect(readJson(path('out/timing.json')).methods[1]).toMatchObject({ method: 'mine', microsecondsPerEpoch: null });
  });

  it('gives the same bytes again, for files in any order, timed or not', async () => {
    const { path, args, analyze } = station();
    await analyze('--timing');
    const { 'timing.json': timing, ...first } = tree(path('out'));
    expect(readJson(path('out/timing.json')).methods[1]).toMatchObject({ method: 'best-n', meanExcessPct: 0 });
    await gnssSelect('analyze', ...args.slice(1, 4).reverse(), ...args.slice(4));
    expect([timing !== undefined, tree(path('out'))]).toEqual([true, first]);
  });

  it('prints summary.json for --json, and nothing for --quiet', async () => {
    const { path, analyze } = station();
    expect((await analyze('--json')).stdout).toBe(readFileSync(path('out/summary.json'), 'utf8'));
    expect((await analyze('--quiet')).stdout).toBe('');
  });

  it('takes southern and western values as typed, and names its own folder', async () => {
    const path = scratch();
    const args = [
      'plan',
      resolve(SAMPLE_PATHS[1]),
      '--site',
      '-33.9,-70.6',
      '--utc-offset',
      '-04:00',
      '--systems',
      'Gps',
      '--to',
      '1:00',
    ];
    expect((await start(process.execPath, [COMMAND, ...args], { cwd: path() }).ended).code).toBe(0);
    expect(readJson(path('gnss-select-out/plan_-33.9_-70.6-2012-04-20/summary.json')).site).toMatchObject({
      latitudeDeg: -33.9,
      longitudeDeg: -70.6,
    });
  });

  it('has --version, and --help with examples', async () => {
    expect((await gnssSelect('--version')).stdout).toBe(`${manifest.version}\n`);
    expect(await gnssSelect('analyze', '--help')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/--subset.*Examples:/s),
    });
  });
});

describe('failures', () => {
  it.each([
    [['--subset', 3], 2, /--subset cannot be "3"/],
    [['--subset', 'many'], 2, /--subset.*many/],
    [['--mask', '5x'], 2, /--mask.*Give a number/],
    [['--systems', 'G,X'], 2, /--systems cannot be/],
    [['--methods', 'best'], 2, /some of all-in-view, best-n/],
    [['--methods', 'kihara'], 2, /exactly 4 satellites.*--subset 4/],
    [['--clock', 'own'], 2, /common or per-system/],
    [['--site', '95,0'], 2, /latitude/],
    [['--from', '25:00'], 2, /--from cannot be/],
    [['--from', '06:00', '--to', '05:00'], 2, /after --from/],
    [['--exclude', 'G'], 2, /G04,R10/],
    [['--utc-offset', 'IST'], 2, /\+05:30/],
    [['--nonsense'], 2, /unknown option/],
    [['no-such.12n'], 1, /no-such.12n: no such file/],
    [['--subset', '4-12'], 2, /gnss-select sweep/],
    [['--interval', '5:00'], 2, /hours and minutes, or minutes and seconds/],
    [['--truth', '17.3,78.55'], 2, /height/],
    [['--allow', 'everything'], 2, /some of truncated/],
    [['--subset', 40], 1, /--subset \d+ would work/],
    [['--strict'], 1, /too-few-satellites.*--strict/s],
  ])('%j exits with %i, one message and no folder', async (flags, code, message) => {
    const { path, analyze } = station();
    const result = await analyze(...flags);
    expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr.match(/^error:|^ {4}at /gm)).toEqual(['error:']);
    expect(existsSync(path('out'))).toBe(false);
  });
});

describe('the output folder', () => {
  it('keeps the previous result whole when a run fails, or the disk fills', async () => {
    const { path, args, analyze } = station();
    await analyze();
    const before = tree(path('out'));
    expect((await analyze('--subset', 40)).code).toBe(1);
    const limited = [
      '-c',
      'trap "" XFSZ; ulimit -f 8; exec "$@"',
      'sh',
      process.execPath,
      COMMAND,
      ...args,
      '--subset',
      5,
    ];
    expect(await start('sh', limited).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('cannot be written'),
    });
    expect(tree(path('out'))).toEqual(before);
  });

  it.each(['SIGINT', 'SIGKILL'])('keeps it whole after %s, and the next run tidies up', async (signal) => {
    const { path, analyze } = station();
    await analyze();
    const before = tree(path('out'));
    const long = start(process.execPath, [
      COMMAND,
      'plan',
      SAMPLE_PATHS[1],
      '--site',
      '0,0',
      '--interval',
      0.2,
      '--out',
      path('out'),
    ]);
    await vi.waitUntil(() => readdirSync(path('out')).some((name) => name.startsWith('.')), {
      timeout: 60_000,
      interval: 5,
    });
    long.child.kill(signal);
    expect(await long.ended).toMatchObject(signal === 'SIGINT' ? { code: 130 } : { signal });
    expect(
      Object.fromEntries(Object.entries(tree(path('out'))).filter(([name]) => !name.endsWith('.partial'))),
    ).toEqual(before);
    await analyze();
    expect(tree(path('out'))).toEqual(before);
  });

  it("removes its own stale report, and nothing of the user's", async () => {
    const { path, analyze } = station({ 'out/notes.txt': 'mine', 'out/figures/mine.svg': 'mine' });
    await analyze();
    writeFiles(path('out'), { 'figures/excess.svg': 'redrawn by the user' });
    await analyze('--no-report');
    expect(Object.keys(tree(path('out'))).filter((name) => !/\.(csv|json)$/.test(name))).toEqual([
      'figures/excess.svg',
      'figures/mine.svg',
      'notes.txt',
    ]);
  });

  it('does not overwrite a file that it did not write', async () => {
    const { path, analyze } = station({ 'out/summary.csv': 'my own table' });
    expect(await analyze()).toMatchObject({ code: 1, stderr: expect.stringContaining('not overwritten') });
    expect(readFileSync(path('out/summary.csv'), 'utf8')).toBe('my own table');
  });
});
