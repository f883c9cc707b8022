import { existsSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { diagnosticOf } from '../../parsers/diagnostics.js';
import { DAY_S, formatGpsTime } from '../../parsers/gnss/time.js';
import { compareResults } from '../../reports/index.js';
import { InputError, merge } from '../../reports/main.js';
import { SAMPLE_DAY_S } from '../../scripts/sample/day.js';
import { toEcefM } from '../../src/base/geodesy.js';
import { archive, observations } from '../support/archive.js';
import { batchHere } from '../support/batch.js';
import { COMMAND, gnssSelect, readJson, scratch, start, tree, writeFiles } from '../support/command.js';
import { readCsv, readText } from '../support/public-data.js';
import { navOfDay, SAMPLE_SITE, steps } from '../support/station.js';

const TABLES = ['days.csv', 'summary.csv', 'overall.csv', 'stations.csv', 'comparisons.csv', 'overview.html'];

function network(files = archive(['AAAA', 'BBBB'], 2)) {
  const path = scratch(files);
  const run = (paths, out, options) =>
    batchHere(
      paths.map((name) => path(name)),
      path(out),
      options,
    );
  const analysed = async (options) => (await run(['in'], 'out', options)).analysed;
  const tables = (out) => TABLES.map((name) => tree(path(out))[name]);
  return { path, run, batch: (out, options) => run(['in'], out, options), analysed, tables };
}

function quantileOf(values, fraction) {
  const [sorted, rank] = [values.toSorted((a, b) => a - b), fraction * (values.length - 1)];
  return sorted[Math.floor(rank)] * (1 - (rank % 1)) + sorted[Math.ceil(rank)] * (rank % 1);
}

const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

const stationList = (heightM) =>
  `station,x_m,y_m,z_m\nAAAA,${toEcefM(SAMPLE_SITE)}\nBBBB,${toEcefM({ ...SAMPLE_SITE, heightM })}\n`;

describe("a network's tables", () => {
  it("pool the days' own epochs and fixes, and are the same from --keep summary", async () => {
    const { path, batch, analysed, tables } = network();
    await batch('out', { objective: 'hdop' });
    const days = readCsv(path('out/days.csv'));
    const rows = [...readCsv(path('out/overall.csv')), ...readCsv(path('out/stations.csv'))];
    expect(rows).toHaveLength(3 * 11);
    for (const row of rows) {
      const own = days.filter(({ station }) => station === (row.station ?? station));
      const read = (name) => own.flatMap(({ station, date }) => readCsv(path('out', station, date, name)));
      const dops = read('hdop.csv').flatMap((epoch) => +epoch[row.method] || []);
      const fixes = read('positions.csv').filter((fix) => fix.method === row.method && fix.up_error_m !== '');
      const horizontals = fixes.map((fix) => Math.hypot(fix.east_error_m, fix.north_error_m));
      const vertical = rms(fixes.map((fix) => +fix.up_error_m));
      expect([+row.epochs, +row.fixes]).toEqual([dops.length, fixes.length]);
      expect(+row.median).toBeCloseTo(quantileOf(dops, 0.5), 5);
      expect(+row.p95).toBeCloseTo(quantileOf(dops, 0.95), 5);
      expect(+row.horizontal_median_m).toBeCloseTo(quantileOf(horizontals, 0.5), 2);
      expect(+row.horizontal_p95_m).toBeCloseTo(quantileOf(horizontals, 0.95), 2);
      expect(+row.vertical_rms_m).toBeCloseTo(vertical, 2);
      expect(+row.measured_rms_m).toBeCloseTo(Math.hypot(rms(horizontals), vertical), 2);
    }

    await batch('lean', { objective: 'hdop', keep: 'summary' });
    expect(readdirSync(path('lean/AAAA/2012-04-20'))).toEqual(['comparisons.csv', 'summary.csv', 'summary.json']);
    expect(tables('lean')).toEqual(tables('out'));
    expect((await compareResults(path('out'), path('lean'))).differences).toEqual([]);
    expect(await analysed({ objective: 'hdop', keep: 'summary' })).toBe(0);
    expect(tree(path('out'))).toEqual(tree(path('lean')));
    expect(await analysed({ objective: 'hdop' })).toBe(4);
  });

  it('weight an RMS by the fixes that have a truth, and not by the epochs', async () => {
    const timesS = steps(0, 24, 30);
    const { latitudeDeg, longitudeDeg, heightM } = SAMPLE_SITE;
    // The first day has a truth at a quarter of its epochs, and that is 20 m too high.
    const row = (timeS, upM) =>
      `${formatGpsTime(SAMPLE_DAY_S + timeS)},${latitudeDeg},${longitudeDeg},${heightM + upM}\n`;
    const rows = [
      ...timesS.slice(0, 6).map((timeS) => row(timeS, 20)),
      ...timesS.map((timeS) => row(DAY_S + timeS, 0)),
    ];
    const { path, batch } = network({
      ...Object.fromEntries(
        [0, 1].flatMap((day) => [
          [`in/obs${day}`, observations('AAAA', day, timesS)],
          [`in/nav${day}`, navOfDay(day)],
        ]),
      ),
      'track.csv': `time,latitude_deg,longitude_deg,height_m\n${rows.join('')}`,
    });
    const { overall } = await batch('out', { truth: path('track.csv'), methods: 'best-n' });
    const upsM = ['2012-04-20', '2012-04-21'].map((date) =>
      readCsv(path('out/AAAA', date, 'positions.csv')).flatMap(({ up_error_m }) =>
        up_error_m === '' ? [] : +up_error_m,
      ),
    );
    expect([overall[0].epochs, ...upsM.map(({ length }) => length)]).toEqual([48, 6, 24]);
    expect(overall[0].vertical_rms_m).toBeCloseTo(rms(upsM.flat()), 2);
  });

  it('count gaps against a whole day, and link only to files that exist', async () => {
    const hours = steps(0, 24, 1).filter((hour) => ![0, 7, 8].includes(hour));
    const { path } = network({
      'in/nav': navOfDay(0),
      'in/short': observations('FIVE', 0, steps(43_200, 10, 30)),
      ...Object.fromEntries(hours.map((h) => [`in/${h}`, observations('HOUR', 0, steps(3600 * h, 2, 1800))])),
    });
    const flags = ['--out', path('out'), '--keep', 'summary', '--report'];
    expect((await gnssSelect('batch', path('in'), ...flags)).stdout).toContain('2,876 epochs missing on 2 days');
    expect(readCsv(path('out/days.csv'))).toMatchObject([
      { station: 'FIVE', epochs: '10', missing_epochs: '2870' },
      { station: 'HOUR', epochs: '42', missing_epochs: '6' },
    ]);
    for (const [folder, page] of [
      ['out', 'overview.html'],
      ['out/HOUR', 'station.html'],
      ['out/HOUR/2012-04-20', 'report.html'],
    ]) {
      const html = readText(path(folder, page)).replace(/<script>.*/s, '');
      const links = [...html.matchAll(/<a href="([^#"]+)"/g)].map(([, link]) => link);
      expect([html.includes('>87.5<'), links.length > 0]).toEqual([page !== 'report.html', true]);
      expect(links.filter((link) => !statSync(path(folder, link)).isFile())).toEqual([]);
    }
  });

  it('stay whole when one station is rerun with options that change no number', async () => {
    const { path, run, analysed, tables } = network();
    await analysed();
    const before = tables('out').slice(0, 5);
    const options = { report: true, timing: true, strict: true, utcOffset: '+01:00' };
    expect((await run(['in/2012/*/0.gz', 'in/nav'], 'out', options)).analysed).toBe(2);
    expect(tables('out').slice(0, 5)).toEqual(before);
    expect(readText(path('out/AAAA/station.html'))).toContain('href="2012-04-21/report.html"');
    expect([await analysed({ strict: true }), existsSync(path('out/AAAA/2012-04-21/report.html'))]).toEqual([0, true]);
  });

  it('say when --subset auto mixes sizes, and pool each apart', async () => {
    const { path, batch } = network({
      'in/nav': navOfDay(0),
      'in/a': observations('AAAA', 0),
      'in/b': observations('BBBB', 0, [0, 30]),
    });
    const { warnings } = await batch('out', { subset: 'auto' });
    const sizes = ['AAAA', 'BBBB'].map((name) => readJson(path('out', name, '2012-04-20/summary.json')).options.subset);
    expect(warnings[0]).toContain(`different subset sizes, N = ${sizes.join(', ')}`);
    expect(readCsv(path('out/subsets.csv')).filter(({ method }) => method === 'best-n')).toMatchObject([
      { subset: `${sizes[0]}`, epochs: '24' },
      { subset: `${sizes[1]}`, epochs: '2' },
    ]);
    expect(readText(path('out/overview.html'))).toContain('Mixed subset sizes');
    expect([(await batch('out')).warnings.length > 0, existsSync(path('out/subsets.csv'))]).toEqual([false, false]);
  });

  it('count a shared midnight once, in whichever order the days came', async () => {
    const { path, run, batch, tables } = network({
      'in/nav/0': navOfDay(0),
      'in/nav/1': navOfDay(1),
      'in/first': observations('AAAA', 0, steps(0, 25, 3600)),
      'in/second': observations('AAAA', 1, steps(0, 25, 3600)),
    });
    const epochs = (out) => readCsv(path(out, 'days.csv')).map((day) => `${day.epochs}+${day.missing_epochs}`);
    await batch('once');
    expect([epochs('once'), readCsv(path('once/overall.csv'))[0].epochs]).toEqual([['24+0', '25+0'], '49']);
    await run(['in/first', 'in/nav'], 'out');
    expect(epochs('out')).toEqual(['25+0']);
    await run(['in/second', 'in/nav'], 'out');
    expect(tables('out')).toEqual(tables('once'));
  });
});

describe('files that options name', () => {
  const byHeight = (order) => `export default { id: 'mine', select: ({ satellites, subset }) =>
    satellites.toSorted((a, b) => ${order} * (b.elevationDeg - a.elevationDeg)).slice(0, subset).map((s) => s.satellite) };`;

  it('reach the workers, and an edit redoes the days', async () => {
    const { path, analysed, batch } = network(archive(['AAAA', 'BBBB'], 1));
    writeFiles(path(), {
      'mine.mjs': byHeight(1),
      'truth.csv': stationList(530),
      'horizon.csv': 'azimuth,elevation\n0,6\n180,6\n',
      'table.csv': 'time,method,satellites\n2012-04-20T23:00:00,listed,G01 G02 G03 G04\n',
    });
    const named = { methodFiles: 'mine.mjs', truth: 'truth.csv', horizon: 'horizon.csv', selections: 'table.csv' };
    const options = { ...Object.fromEntries(Object.entries(named).map(([key, name]) => [key, path(name)])), jobs: 2 };
    const rowOf = (table, wanted) => ({
      ...readCsv(path('out', table)).find(({ method }) => method === wanted),
      method: '',
    });
    expect([await analysed(options), await analysed(options)]).toEqual([2, 0]);
    expect(rowOf('overall.csv', 'mine')).toEqual(rowOf('overall.csv', 'highest-elevation'));
    expect(rowOf('overall.csv', 'listed').epochs).toBe('0');
    const verticals = readCsv(path('out/stations.csv')).filter(({ method }) => method === 'all-in-view');
    expect(verticals.map((row) => Math.round(row.vertical_rms_m / 10))).toEqual([0, 3]);

    for (const [name, text] of [
      ['mine.mjs', byHeight(-1)],
      ['truth.csv', stationList(540)],
      ['horizon.csv', 'azimuth,elevation\n0,7\n180,7\n'],
      ['table.csv', 'time,method,satellites\n2012-04-20T23:00:00,listed,G01 G02 G03 G05\n'],
    ]) {
      writeFiles(path(), { [name]: text });
      expect(await analysed(options), name).toBe(2);
    }

    const before = tree(path('out'));
    writeFiles(path(), { 'mine.mjs': 'export default {' });
    await expect(batch('out', options)).rejects.toThrow(InputError);
    expect(tree(path('out'))).toEqual(before);
    writeFiles(path(), { 'mine.mjs': "export default { id: 'mine', select() { throw new Error('no luck') } }" });
    await batch('out', options);
    expect(readCsv(path('out/days.csv'))[0].message).toMatch(/^method 'mine' at 2012-04-20T00:00.*no luck/);
  });

  it.each(['selections', 'truth'])(
    "are refused as %s if they are a day's own tables, through a link too",
    async (name) => {
      const { path, batch } = network(archive(['AAAA'], 1));
      await batch('out');
      const before = tree(path('out'));
      symlinkSync(path('out/AAAA/2012-04-20', name === 'truth' ? 'positions.csv' : 'selections.csv'), path('link.csv'));
      await expect(batch('out', { [name]: path('link.csv') })).rejects.toThrow('the run reads this file');
      expect(tree(path('out'))).toEqual(before);
    },
  );
});

describe("a network's comparisons", () => {
  const errorsOf = (path, { station, date }, method) =>
    readCsv(path('out', station, date, 'positions.csv'))
      .filter((fix) => fix.method === method)
      .map((fix) => Math.hypot(fix.east_error_m, fix.north_error_m, fix.up_error_m));

  it.each([
    ['station', archive(['AAAA', 'BBBB', 'CCCC'], 2)],
    ['date', archive(['AAAA'], 3)],
  ])('count each %s once, in a t interval on logarithms', async (unit, files) => {
    const { path, batch } = network(files);
    const { days, comparisons } = await batch('out', { methods: 'best-n,best-var' });
    const logRatios = [...new Set(days.map((day) => day[unit]))].map((name) => {
      const errors = (method) => days.filter((day) => day[unit] === name).flatMap((day) => errorsOf(path, day, method));
      return Math.log(rms(errors('best-n')) / rms(errors('best-var')));
    });
    const mean = logRatios.reduce((sum, value) => sum + value) / 3;
    // Student's t for 95% and two degrees of freedom.
    const halfWidth = (4.303 * rms(logRatios.map((value) => value - mean))) / Math.sqrt(2);
    const [change_pct, low_pct, high_pct] = [0, -1, 1].map((side) =>
      expect.closeTo(100 * Math.expm1(mean + side * halfWidth), 0),
    );
    const row = comparisons.find(({ measure }) => measure === 'measured_rms_m');
    expect(row).toMatchObject({ method: 'best-n', against: 'best-var', change_pct, low_pct, high_pct });
    expect(+readCsv(path('out/comparisons.csv'))[1].low_pct).toBe(row.low_pct);
  });

  it('take another reference with no day redone, from a rerun or from merge', async () => {
    const { path, batch } = network();
    const referenceIn = () => [...new Set(readCsv(path('out/comparisons.csv')).map(({ against }) => against))];
    await batch('out');
    expect([(await batch('out', { against: 'quasi' })).skipped, referenceIn()]).toEqual([4, ['quasi']]);
    expect((await merge(path('out'))).against).toBe('quasi');
    const { stdout } = await gnssSelect('merge', path('out'), '--against', 'recursive');
    expect([stdout.replace(/\s+/g, ' '), referenceIn()]).toEqual([
      expect.stringMatching(/Finding .*ver 2 stations/),
      ['recursive'],
    ]);
  });
});

describe("a network's pages", () => {
  const textOf = (file) =>
    readText(file)
      .replace(/<(script|style).*?<\/\1>|<[^>]+>/gs, '')
      .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

  it('name the worst station, and one that stopped sending, and say what a warning means', async () => {
    const { 'in/2012/112/1.gz': _second, 'in/2012/113/1.gz': _third, ...files } = archive(['AAAA', 'BBBB'], 3);
    const { path } = network({
      ...files,
      'in/2012/111/1.gz': observations('BBBB', 0),
      'in/again': files['in/2012/111/0.gz'],
    });
    writeFiles(path(), { 'truth.csv': stationList(540) });
    const { stdout } = await gnssSelect('batch', path('in'), '--out', path('out'), '--truth', path('truth.csv'));
    for (const text of [stdout.replace(/\s+/g, ' '), textOf(path('out/overview.html'))]) {
      expect(text).toMatch(/BBBB has the largest 3-D RMS error.*BBBB is the least complete \(33\.3%\)/);
      expect(text).toContain('no files from BBBB after 2012-04-20');
    }
    expect(textOf(path('out/BBBB/station.html'))).toContain('1 of 3 days with a result; 33.3% complete');
    const { meaning, remedy } = diagnosticOf('duplicate-epoch');
    for (const page of ['overview.html', 'AAAA/station.html'])
      expect(textOf(path('out', page))).toContain(meaning + remedy);
  });

  it("link a day's files, and give a command that makes its page with the same numbers", async () => {
    const { path, batch } = network({
      "in/it's two days": observations('TWO', 0, steps(43_200, 24, 3600)),
      'in/nav/0': navOfDay(0),
      'in/nav/1': navOfDay(1),
    });
    await batch('out', { subset: 5, maskDeg: 12, position: false, methods: ['best-n', 'quasi'], keep: 'summary' });
    const html = readText(path('out/TWO/station.html'));
    expect([html.includes('href="2012-04-21/summary.csv"'), html.includes('sky.csv')]).toEqual([true, false]);
    const [command] = /gnss-select analyze .*TWO-2012-04-21/.exec(textOf(path('out/TWO/station.html')));
    const script = command.replace('gnss-select', `"${process.execPath}" "${COMMAND}"`);
    expect((await start('sh', ['-c', script], { cwd: path() }).ended).code).toBe(0);
    expect(existsSync(path('TWO-2012-04-21/report.html'))).toBe(true);
    expect(readText(path('TWO-2012-04-21/summary.csv'))).toBe(readText(path('out/TWO/2012-04-21/summary.csv')));
  });
});
