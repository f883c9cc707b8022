import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { DAY_S } from '../../parsers/gnss/time.js';
import { batch } from '../../reports/main.js';
import { observations } from '../support/archive.js';
import { batchHere } from '../support/batch.js';
import { gnssSelect, readJson, scratch, tree } from '../support/command.js';
import { SAMPLE_ALMANAC, sp3Text, yumaText } from '../support/orbit-files.js';
import { dataPath, hasPublicData, readCsv, readText } from '../support/public-data.js';
import { navHeader } from '../support/rinex.js';
import { glonassNav, gpsNav, navOfDay, simulate, steps } from '../support/station.js';
import { tar, zip } from '../support/zip.js';

async function pairing(...paths) {
  const { pairing: days } = await batch(paths, { dryRun: true, jobs: 1 });
  return days.map((day) =>
    [day.station, day.date, ...[...day.observations, ...day.navigation].map((path) => basename(path))].join(' '),
  );
}

describe('pairing', () => {
  it("goes by the times inside, and prefers the station's own file, else the fullest", async () => {
    const path = scratch({
      'aaaa1110.12o': observations('AAAA', 0),
      'aaaa1110.12n': navOfDay(0),
      'bbbb1110.12o': observations('BBBB', 0),
      'cccc1110.12n': navOfDay(0, 25),
      'merged-x': gpsNav(steps(0, 13, 7200)),
      'misnamed1110.12o': observations('AAAA', 1),
      'merged-a': navOfDay(1),
    });
    expect(await pairing(path())).toEqual([
      'AAAA 2012-04-20 aaaa1110.12o aaaa1110.12n',
      'AAAA 2012-04-21 misnamed1110.12o merged-a',
      'BBBB 2012-04-20 bbbb1110.12o merged-x',
    ]);
  });

  it("takes the files in a station's own folder, and adds a system that they lack", async () => {
    const path = scratch({
      'a/obs': simulate().text,
      'a/near': gpsNav([0]),
      'nav/full': gpsNav(),
      'nav/glonass': glonassNav(),
    });
    expect(await pairing(path())).toEqual(['TEST 2012-04-20 obs near glonass']);
  });

  it("adds a fuller file to a station's own where that lacks tracked satellites or hours", async () => {
    const path = scratch({
      'aaaa1110.12o': observations('AAAA', 0),
      'aaaa1110.12n': navOfDay(0, 29),
      'bbbb1110.12o': observations('BBBB', 0),
      'bbbb1110.12n': gpsNav(steps(0, 8, 7200)),
      'cccc1110.12o': observations('CCCC', 0),
      'cccc1110.12n': navOfDay(0),
      merged: navOfDay(0),
    });
    expect(await pairing(path())).toEqual([
      'AAAA 2012-04-20 aaaa1110.12o aaaa1110.12n merged',
      'BBBB 2012-04-20 bbbb1110.12o bbbb1110.12n merged',
      'CCCC 2012-04-20 cccc1110.12o cccc1110.12n',
    ]);
  });

  it('takes SP3, and then an almanac, only for a day without broadcast orbits', async () => {
    const path = scratch({
      ...Object.fromEntries(
        [0, 3, 6, 60].map((day) => [`in/obs${day}`, observations('AAAA', day, steps(3600, 4, 900))]),
      ),
      'in/nav': gpsNav([3600]),
      'in/first.sp3': sp3Text(),
      'in/later.sp3': sp3Text({ timesS: steps(3 * DAY_S, 12, 900) }),
      'in/yuma': yumaText(),
      'in/yuma.old': yumaText(undefined, 658),
      'in/cut.sp3': sp3Text().slice(0, 70),
    });
    expect(await pairing(path('in'))).toEqual([
      'AAAA 2012-04-20 obs0 nav',
      'AAAA 2012-04-23 obs3 later.sp3',
      'AAAA 2012-04-26 obs6 yuma',
      'AAAA 2012-06-19 obs60',
    ]);
    const { warnings } = await batchHere(path('in'), path('out'));
    expect(warnings.join()).toContain('passed over cut.sp3');
    const kindOf = (date) => readJson(path('out/AAAA', date, 'summary.json')).orbits.map(({ kind }) => kind);
    expect(['2012-04-20', '2012-04-23'].map(kindOf)).toEqual([['broadcast'], ['precise']]);
  });

  it('gives a day with only an almanac nearly the GDOP of its broadcast orbits', async () => {
    const path = scratch({ obs: observations('AAAA', 2), nav: navOfDay(2), yuma: yumaText(SAMPLE_ALMANAC) });
    const summaryWith = async (orbits) => {
      await batchHere([path('obs'), path(orbits)], path(`${orbits}-out`));
      return readJson(path(`${orbits}-out`, 'AAAA/2012-04-22/summary.json'));
    };
    const [broadcast, almanac] = await Promise.all(['nav', 'yuma'].map(summaryWith));
    expect(almanac.orbits).toMatchObject([{ kind: 'almanac' }]);
    expect(almanac.methods[1]).toMatchObject({
      method: 'best-n',
      epochs: broadcast.methods[1].epochs,
      mean: expect.closeTo(broadcast.methods[1].mean, 2),
    });
  });

  it('takes an archive of several stations like a folder, and one of a station day whole', async () => {
    const [a, b] = ['AAAA', 'BBBB'].map((marker) => observations(marker, 0));
    const files = { 'x/a.gz': gzipSync(a), 'x/b': b, brdc: navOfDay(0), 'read me': 'hello' };
    const path = scratch({
      'day.zip': zip(files),
      'day.tgz': gzipSync(tar(files)),
      'cut.tar': tar({ a, b, c: navOfDay(0) }).subarray(0, -100_000),
      'own.zip': zip({ a, nav: navOfDay(0) }),
      'mixed.zip': zip({ a, nav: navOfDay(0), sp3: sp3Text() }),
      ...Object.fromEntries(Object.entries(files).map(([name, content]) => [`loose/${name}`, content])),
    });
    const tables = [];
    for (const name of ['loose', 'day.zip', 'day.tgz']) {
      expect((await batchHere(path(name), path('out', name))).failed).toBe(0);
      tables.push(readCsv(path('out', name, 'summary.csv')));
    }
    expect([tables[0].length, ...tables.slice(1)]).toEqual([22, tables[0], tables[0]]);
    expect(await pairing(path('own.zip'))).toEqual(['AAAA 2012-04-20 own.zip']);
    expect(await pairing(path('mixed.zip'))).toEqual(['AAAA 2012-04-20 a nav']);
    expect((await gnssSelect('batch', path('cut.tar'), '--dry-run')).stdout).toContain('the archive ends early');
  });

  it('takes paths with parentheses and backslashes', async () => {
    const path = scratch({ 'data (1)/o/a.x': observations('AAAA', 0), 'data (1)/n/nav': navOfDay(0) });
    expect(await pairing(path('data (1)/o/*.x'), path('data (1)\\n'))).toEqual(['AAAA 2012-04-20 a.x nav']);
  });

  it('joins hourly pieces, under short or long names, and takes globs', async () => {
    const piece = (marker, hour) => observations(marker, 0, steps(hour * 3600, 4, 900));
    const path = scratch({
      'o/a.x': piece('aaaa', 0),
      'o/b.x': piece('AAAA00IND', 1),
      'o/c.y': piece('CCCC', 0),
      'n/nav': navOfDay(0),
    });
    expect(await pairing(path('o/*.x'), path('n'))).toEqual(['AAAA00IND 2012-04-20 a.x b.x nav']);
  });

  it('splits a file of two days, but not one that just reaches midnight', async () => {
    const path = scratch({
      'in/two': observations('TWO', 0, steps(43_200, 24, 3600)),
      'in/one': observations('ONE', 0, steps(0, 25, 3600)),
      'in/n0': gpsNav(steps(0, 13, 7200)),
      'in/n1': gpsNav(steps(DAY_S, 13, 7200)),
    });
    expect(await pairing(path('in'))).toEqual([
      'ONE 2012-04-20 one n0',
      'TWO 2012-04-20 two n0',
      'TWO 2012-04-21 two n1',
    ]);
    await batchHere(path('in'), path('out'));
    const epochsOf = (day) => readJson(path('out', day, 'summary.json')).span.epochs;
    expect(['ONE/2012-04-20', 'TWO/2012-04-20', 'TWO/2012-04-21'].map(epochsOf)).toEqual([25, 12, 12]);
  });

  it('finds inputs inside --out, and says which files it could not look into', async () => {
    const path = scratch({ 'out/obs': observations('AAAA', 0), nav: navOfDay(0), more: `${'\0'.repeat(257)}ustar` });
    for (const done of ['1 analysed', '1 skipped']) {
      const { code, stdout, stderr } = await gnssSelect('batch', path(), '--out', path('out'));
      expect([code, stdout.includes(done), stderr.match(/^warning.*archive/gm)]).toEqual([
        0,
        true,
        ['warning: passed over more: the archive'],
      ]);
    }
  });

  it('writes nothing in a dry run', async () => {
    const path = scratch({ obs: observations('AAAA', 0), nav: navOfDay(0) });
    const { code, stdout } = await gnssSelect('batch', path(), '--out', path('out'), '--dry-run');
    expect([code, stdout, Object.keys(tree(path()))]).toEqual([
      0,
      expect.stringMatching(/^AAAA 2012-04-20\n {2}obs .*obs\n {2}nav .*nav\n/),
      ['nav', 'obs'],
    ]);
  });
});

describe('days.csv', () => {
  it('records each failure with its reason, passes over other files, and notes two sets for one day', async () => {
    const path = scratch({
      'in/nav': navOfDay(0),
      'in/good': observations('GOOD', 0),
      'in/again/good': observations('GOOD', 0),
      'in/late': observations('LATE', 9),
      'in/=cmd1110.12o.gz': '<html>Please log in</html>',
      'in/good1110.12m': navHeader('2.11', 'METEOROLOGICAL DATA'),
      'in/notes.txt': 'hello',
    });
    const { code, stderr } = await gnssSelect('batch', path('in'), '--out', path('out'));
    expect([code, stderr.trimEnd().split('\n').length]).toEqual([1, 3]);
    expect(readCsv(path('out/days.csv'))).toMatchObject([
      {
        station: 'GOOD',
        date: '2012-04-20',
        status: 'ok',
        epochs: '24',
        missing_epochs: '0',
        message: expect.stringMatching(/more than one set.*duplicate-epoch x24/),
      },
      { station: 'LATE', date: '2012-04-29', status: 'failed', message: expect.stringContaining('no navigation file') },
      {
        station: expect.stringMatching(/^_CMD1110/),
        date: '',
        status: 'failed',
        message: expect.stringMatching(/^'=cmd1110.12o.gz: this is a web page/),
      },
    ]);
  });

  it('keeps hostile station names apart, inside --out, and as text', async () => {
    const markers = [
      '../../up',
      '/etc/x',
      '..',
      '=HYPERLINK("x")',
      '<img src=x>',
      'a/b',
      'a_b',
      'a?b',
      'days.csv',
      '.batch',
      '\x1b[2J',
    ];
    const path = scratch({
      'in/nav': navOfDay(0),
      ...Object.fromEntries(markers.map((marker, i) => [`in/${i}`, observations(marker, 0)])),
    });
    const { code, stdout, stderr } = await gnssSelect('batch', path('in'), '--out', path('deep/er/out'));
    expect([code, (stdout + stderr).includes('\x1b')]).toEqual([0, false]);
    expect(Object.keys(tree(path())).filter((name) => !/^(in|deep\/er\/out)\//.test(name))).toEqual([]);
    const rows = readCsv(path('deep/er/out/days.csv'));
    expect(rows.filter(({ station }) => !/^\w[\w-]*$/.test(station))).toEqual([]);
    expect(
      rows.map(({ station, date }) => readJson(path('deep/er/out', station, date, 'summary.json')).station).sort(),
    ).toEqual(markers.sort());
    const page = readText(path('deep/er/out/overview.html'));
    expect([page.includes('<img'), page.includes('&#60;img src=x&#62;')]).toEqual([false, true]);
  });
});

it.skipIf(!hasPublicData)('pairs the public station days with their own navigation files', async () => {
  const days = await pairing(dataPath());
  expect(days).toEqual(
    expect.arrayContaining([
      'CN00 2021-01-01 cn000010.21o brdc0010.21n',
      'DELFT-16 2021-01-01 delf0010.21d delf0010.21o.gz cbw10010.21n dlf10010.21g',
      'DGAR 2024-01-10 dgar0100.24o.gz BRDC00IGS_R_20240100000_01D_MN.rnx.gz',
      'COM3_190428_124409 2019-04-28 COM3_190428_124409.obs hksc1180.19b hksc1180.19n',
      'BREF0001 2018-08-30 base.obs base.nav',
    ]),
  );
});
