import { existsSync, readdirSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { toEcefM } from '../../src/base/geodesy.js';
import { archive, observations } from '../support/archive.js';
import { gnssSelect, readJson, scratch, tree, writeFiles } from '../support/command.js';
import { readCsv, readText } from '../support/public-data.js';
import { navOfDay, SAMPLE_SITE, steps } from '../support/station.js';

const TABLES = ['days.csv', 'summary.csv', 'overall.csv', 'stations.csv', 'overview.html'];

function network(files = archive(['AAAA', 'BBBB'], 2)) {
  const path = scratch(files);
  const run = (paths, out, ...flags) =>
    gnssSelect('batch', ...paths.map((name) => path(name)), '--out', path(out), '--jobs', 1, ...flags);
  const analysed = async (...flags) => /\d+ analysed/.exec((await run(['in'], 'out', ...flags)).stdout)?.[0];
  const tables = (out) => TABLES.map((name) => tree(path(out))[name]);
  return { path, run, batch: (out, ...flags) => run(['in'], out, ...flags), analysed, tables };
}

function quantileOf(values, fraction) {
  const [sorted, rank] = [values.toSorted((a, b) => a - b), fraction * (values.length - 1)];
  return sorted[Math.floor(rank)] * (1 - (rank % 1)) + sorted[Math.ceil(rank)] * (rank % 1);
}

const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

describe("a network's tables", () => {
  it("pool the days' own epochs and fixes, and are the same from --keep summary", async () => {
    const { path, batch, analysed, tables } = network();
    await batch('out', '--objective', 'hdop');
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

    await batch('lean', '--objective', 'hdop', '--keep', 'summary');
    expect(readdirSync(path('lean/AAAA/2012-04-20'))).toEqual(['summary.csv', 'summary.json']);
    expect(tables('lean')).toEqual(tables('out'));
    expect((await gnssSelect('compare', path('out'), path('lean'))).code).toBe(0);
    expect(await analysed('--objective', 'hdop', '--keep', 'summary')).toBe('0 analysed');
    expect(tree(path('out'))).toEqual(tree(path('lean')));
    expect(await analysed('--objective', 'hdop')).toBe('4 analysed');
  });

  it('count gaps against a whole day, and link only to files that exist', async () => {
    const hours = steps(0, 24, 1).filter((hour) => ![0, 7, 8].includes(hour));
    const { path, batch } = network({
      'in/nav': navOfDay(0),
      'in/short': observations('FIVE', 0, steps(43_200, 10, 30)),
      ...Object.fromEntries(hours.map((h) => [`in/${h}`, observations('HOUR', 0, steps(3600 * h, 2, 1800))])),
    });
    expect((await batch('out', '--keep', 'summary', '--report')).stdout).toContain('2,876 epochs missing on 2 days');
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
    const before = tables('out').slice(0, 4);
    const flags = ['--report', '--timing', '--strict', '--utc-offset', '+01:00'];
    expect((await run(['in/2012/*/0.gz', 'in/nav'], 'out', ...flags)).stdout).toContain('2 analysed');
    expect(tables('out').slice(0, 4)).toEqual(before);
    expect(readText(path('out/AAAA/station.html'))).toContain('href="2012-04-21/report.html"');
    expect([await analysed('--strict'), existsSync(path('out/AAAA/2012-04-21/report.html'))]).toEqual([
      '0 analysed',
      true,
    ]);
  });

  it('say when --subset auto mixes sizes, and pool each apart', async () => {
    const { path, batch } = network({
      'in/nav': navOfDay(0),
      'in/a': observations('AAAA', 0),
      'in/b': observations('BBBB', 0, [0, 30]),
    });
    const { stderr } = await batch('out', '--subset', 'auto');
    const sizes = ['AAAA', 'BBBB'].map((name) => readJson(path('out', name, '2012-04-20/summary.json')).options.subset);
    expect(stderr).toContain(`different subset sizes, N = ${sizes.join(', ')}`);
    expect(readCsv(path('out/subsets.csv')).filter(({ method }) => method === 'best-n')).toMatchObject([
      { subset: `${sizes[0]}`, epochs: '24' },
      { subset: `${sizes[1]}`, epochs: '2' },
    ]);
    expect(readText(path('out/overview.html'))).toContain('Mixed subset sizes');
    expect([(await batch('out')).stderr.includes('sizes'), existsSync(path('out/subsets.csv'))]).toEqual([
      false,
      false,
    ]);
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
  const stationList = (heightM) =>
    `station,x_m,y_m,z_m\nAAAA,${toEcefM(SAMPLE_SITE)}\nBBBB,${toEcefM({ ...SAMPLE_SITE, heightM })}\n`;

  it('reach the workers, and an edit redoes the days', async () => {
    const { path, analysed, batch } = network(archive(['AAAA', 'BBBB'], 1));
    writeFiles(path(), {
      'mine.mjs': byHeight(1),
      'truth.csv': stationList(530),
      'horizon.csv': 'azimuth,elevation\n0,6\n180,6\n',
      'table.csv': 'time,method,satellites\n2012-04-20T23:00:00,listed,G01 G02 G03 G04\n',
    });
    const named = { 'method-file': 'mine.mjs', truth: 'truth.csv', horizon: 'horizon.csv', selections: 'table.csv' };
    const flags = Object.entries(named).flatMap(([flag, name]) => [`--${flag}`, path(name)]);
    const rowOf = (table, wanted) => ({
      ...readCsv(path('out', table)).find(({ method }) => method === wanted),
      method: '',
    });
    expect([await analysed(...flags), await analysed(...flags)]).toEqual(['2 analysed', '0 analysed']);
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
      expect(await analysed(...flags), name).toBe('2 analysed');
    }

    const before = tree(path('out'));
    writeFiles(path(), { 'mine.mjs': 'export default {' });
    expect([(await batch('out', ...flags)).code, tree(path('out'))]).toEqual([1, before]);
    writeFiles(path(), { 'mine.mjs': "export default { id: 'mine', select() { throw new Error('no luck') } }" });
    await batch('out', ...flags);
    expect(readCsv(path('out/days.csv'))[0].message).toMatch(/^method 'mine' at 2012-04-20T00:00.*no luck/);
    expect(existsSync(path('out/AAAA/2012-04-20'))).toBe(false);
  });
});
