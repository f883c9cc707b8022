import { cpSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { sampleLog, sentence } from '../../scripts/sample/nmea-log.js';
import { analyze, dop, plan, sweep } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { checkMutations, MUTATIONS, otherSky } from '../support/mutation.js';
import { dataPath, hasPublicData, readText } from '../support/public-data.js';
import { apartDeg, named, namesIn, said, withEpochs } from '../support/skies.js';
import { SAMPLE_PATHS, SAMPLE_SITE } from '../support/station.js';

const SAMPLE_LOG = 'sample-data/simulated.nmea';
const PLACE = '4807.038,N,01131.000,E';

const clock = (second) => `1200${String(second).padStart(2, '0')}.00`;
const rmc = (second) => `GNRMC,${clock(second)},A,${PLACE},0.0,,050324,,,A`;
const gga = (second, count = '') => `GNGGA,${clock(second)},${PLACE},1,${count},,545.4,M,46.9,M,,`;
const gsa = (talker, numbers, systemId = []) =>
  [`${talker}GSA,A,3`, ...Array.from({ length: 12 }, (_, at) => numbers[at] ?? ''), '2.0,1.0,1.7', systemId]
    .flat()
    .join();

/** A direction that a number keeps, whatever hundred a maker adds to it. */
const seen = (number, cn0 = 40) => [number, 10 + (((number % 100) * 17) % 75), ((number % 100) * 67) % 360, cn0];

function gsv(talker, satellites, ending = []) {
  const listed = satellites.map((one) => (Array.isArray(one) ? one : seen(one)));
  const parts = Math.ceil(listed.length / 4);
  return Array.from({ length: parts }, (_, part) =>
    [`${talker}GSV`, parts, part + 1, listed.length, ...listed.slice(4 * part, 4 * part + 4), ending].flat().join(),
  );
}

const GPS = [1, 2, 3, 4, 5, 6];
const GPS_NAMES = GPS.map((number) => `G0${number}`);
const textOf = (bodies) => bodies.flat(3).map(sentence).join('');
const read = (text, options = {}) => withEpochs(analyze, [named('log.nmea', text)], options);
const chosenAt = ({ selections }, method = 'receiver') =>
  Object.values(selections).find((one) => one.method === method);
const usedAt = (epoch) => chosenAt(epoch).satellites;
/** One fix with GPS, and whatever else. */
const fixWith = (...more) => textOf([rmc(0), gsa('GP', GPS), gsv('GP', GPS), more]);

describe("a satellite's number", () => {
  it('is given as the cause where it leaves the receiver no choice', async () => {
    const text = fixWith(gsa('GN', [166]), gsv('BD', [166]));
    await expect(read(text, { subset: 5, methods: ['receiver'] })).rejects.toThrow(/numbers are known.*166/);
    expect(said((await read(text, { subset: 5 })).summary, 'no-receiver').message).toContain('numbers are known');
  });

  it.each([
    ['GL', [65, 88], ['R01', 'R24']],
    ['GL', [1, 24], ['R01', 'R24']],
    ['GA', [1, 36], ['E01', 'E36']],
    ['GA', [101, 133], ['E01', 'E33']],
    ['GA', [301, 336], ['E01', 'E36']],
    ['GB', [1, 37, 60], ['C01', 'C37', 'C60']],
    ['BD', [201, 214], ['C01', 'C14']],
    ['GB', [101, 145], ['C01', 'C45']],
    ['GB', [401, 437], ['C01', 'C37']],
    ['GQ', [2, 7], ['J02', 'J07']],
    ['QZ', [193, 199], ['J01', 'J07']],
    ['GI', [3], ['I03']],
    ['PQ', [1, 16], ['C01', 'C16']],
    ['GN', [70, 194, 305, 409], ['R06', 'E05', 'C09', 'J02']],
    ['GN', [105, 125], ['E05', 'E25']],
    ['GN', [193, 201, 207], ['C01', 'C07', 'J01']],
    ['GN', [40, 125, 138, 185], []],
  ])('under %s, %j is %j', async (talker, numbers, names) => {
    const { epochs, warnings } = await read(fixWith(gsv(talker, numbers), gsa(talker, numbers)));
    expect(warnings).toEqual([]);
    expect(namesIn(epochs[0])).toEqual([...GPS_NAMES, ...names]);
    expect(usedAt(epochs[0])).toEqual([...GPS_NAMES, ...names]);
  });

  it("is of the system that Qualcomm's last field names", async () => {
    const { epochs } = await read(fixWith(gsv('PQ', [2], [0, 4]), gsv('PQ', [[2, 70, 10, 30]], [0, 5])));
    expect(namesIn(epochs[0]).slice(6)).toEqual(['C02', 'J02']);
  });

  it.each([
    [gsv('GN', [201]), /201 \(QZSS or BeiDou\)/],
    [gsv('GN', [131]), /131 \(Galileo or SBAS\)/],
    [gsv('GA', [777]), /777 \(no known numbering/],
    [[gsv('GN', [9]), gsv('GN', [[9, 80, 10, 30]])], /9 \(it has two directions/],
  ])('with two readings or none is reported and left out: %j', async (sentences, message) => {
    const { epochs, warnings } = await read(fixWith(sentences));
    expect(warnings).toMatchObject([
      { code: 'ambiguous-satellite', message: expect.stringMatching(message), first: 'log.nmea:5' },
    ]);
    expect(namesIn(epochs[0])).toEqual(GPS_NAMES);
  });

  it('in a GSA that does not say its system is settled by GSV, or not at all', async () => {
    const fix = (...lists) => textOf([rmc(0), lists, gsv('GP', GPS), gsv('GA', [2, 3, 11])]);
    const settled = await read(fix(gsa('GN', [1, 2, 4, 5]), gsa('GN', [2, 3])));
    expect(usedAt(settled.epochs[0])).toEqual(['G01', 'G02', 'G04', 'G05', 'E02', 'E03']);
    const unclear = await read(fix(gsa('GN', [1, 2, 4, 5, 11])));
    expect(said(unclear.summary, 'ambiguous-satellite').message).toMatch(/2 \(GSA does not say/);
    const labelled = await read(fix(gsa('GN', [2, 3, 4, 5], 1), gsa('GN', [2, 3], 3)));
    expect(usedAt(labelled.epochs[0])).toEqual(['G02', 'G03', 'G04', 'G05', 'E02', 'E03']);
  });
});

describe('the sky of a log', () => {
  it("has each satellite once, with its first band's C/N0", async () => {
    const galileo = [gsv('GA', [seen(7, 30), seen(8, 31)], 1), gsv('GA', [seen(7, 44)], 7)];
    const { epochs } = await read(textOf([rmc(0), gsv('GP', [seen(1, 25)], 8), gsv('GP', GPS, 1), galileo]));
    expect(epochs[0].sky.map(({ cn0DbHz }) => cn0DbHz)).toEqual([40, 40, 40, 40, 40, 40, 44, 31]);
  });

  it('has as usable those with a direction and a C/N0', async () => {
    const odd = [
      [65, '00', '000', 35],
      [66, '', '', 35],
      [67, 40, 100, ''],
      [68, 40, 100, '00'],
      ['', 0, 0, 30],
      [69, 40, 360, 30],
    ];
    const { epochs } = await read(fixWith(gsv('GL', odd)), { maskDeg: -5 });
    expect(epochs[0].sky.slice(6)).toMatchObject([
      { satellite: 'R01', status: 'no-ephemeris' },
      { satellite: 'R02', status: 'no-ephemeris' },
      { satellite: 'R05', status: 'usable', azimuthDeg: 0 },
    ]);
  });

  const skyAt = (second) => GPS.map((number) => seen(number, 30 + second));
  const cn0s = ({ epochs }) => epochs.map(({ sky }) => sky.at(-1).cn0DbHz);
  const SECONDS = [0, 1, 2, 3, 4, 5];
  const usedIn = (second) => GPS.slice(second % 3);
  const timed = (second) => [rmc(second), gga(second, usedIn(second).length)];
  const untimed = (second) => [gsv('GP', skyAt(second)), gsa('GP', usedIn(second))];

  it.each([
    ['after the times', (second) => [timed(second), untimed(second)], 0],
    ['before them', (second) => [untimed(second), timed(second)], 0],
    ['between them', (second) => [rmc(second), untimed(second), gga(second)], 0],
    ['before them, in a log that begins with a time', (second) => [untimed(second), timed(second)], 3],
    ['before them, in a log that begins in a set', (second) => [untimed(second), timed(second)], 1],
    ['after them, in a log that begins with GSV', (second) => [timed(second), untimed(second)], 2],
  ])('is that of its own fix where GSV and GSA come %s', async (_, cycle, cut) => {
    const result = await read(textOf(SECONDS.map(cycle).flat(3).slice(cut)));
    const seconds = SECONDS.slice(cut > 0 ? 1 : 0);
    // GPS time is 18 s ahead of UTC.
    expect(result.epochs.map(({ time }) => time)).toEqual(
      seconds.map((second) => `2024-03-05T12:00:${18 + second}.000`),
    );
    expect(cn0s(result)).toEqual(seconds.map((second) => 30 + second));
    expect(result.epochs.map((epoch) => usedAt(epoch).length)).toEqual(seconds.map((second) => usedIn(second).length));
    expect(result.warnings).toEqual([]);
  });

  it('is held where GSV is rarer than fixes, or spread over them', async () => {
    const rare = SECONDS.map((second) => [
      rmc(second),
      gsa('GP', GPS),
      second % 3 === 0 ? gsv('GP', skyAt(second)) : [],
    ]);
    expect(cn0s(await read(textOf(rare)))).toEqual([30, 30, 30, 33, 33, 33]);
    const spread = await read(
      textOf(SECONDS.map((second) => [rmc(second), gsa('GP', GPS), gsv('GP', skyAt(second))[second % 2]])),
    );
    expect(spread.epochs.map(({ sky }) => sky.length)).toEqual([6, 6, 6, 6, 6]);
    const inTurn = SECONDS.map((second) => [rmc(second), second % 2 === 0 ? gsv('GP', GPS) : gsv('GL', [70])]);
    expect((await read(textOf(inTurn))).epochs.map(({ sky }) => sky.length)).toEqual([6, 7, 7, 7, 7, 7]);
  });

  it('loses a system whose sentences stop, and is not held for minutes', async () => {
    const cycles = SECONDS.map((second) => [
      rmc(second),
      gsa('GP', GPS),
      gsv('GP', GPS),
      second < 2 ? gsv('GQ', [1]) : [],
    ]);
    const { epochs } = await read(textOf([cycles, rmc(0).replace('1200', '1205'), gsa('GP', GPS)]));
    expect(epochs.map(({ sky }) => sky.length)).toEqual([7, 7, 6, 6, 6, 6]);
  });

  it('survives a damaged GSV, and gives no choice where a GSA is damaged', async () => {
    const lines = textOf(
      SECONDS.map((second) => [rmc(second), gsa('GP', GPS), gsa('GL', [70]), gsv('GP', GPS), gsv('GL', [70])]),
    ).split('\n');
    for (const at of [9, 14]) lines[at] = lines[at].replace(/,(1|70),/, ',9,');
    const { epochs, summary } = await read(lines.join('\n'));
    expect(said(summary, 'bad-checksum')).toMatchObject({ count: 2, first: 'log.nmea:10' });
    expect(epochs.map(({ sky }) => sky.length)).toEqual([7, 7, 7, 7, 7, 7]);
    expect(epochs.map((epoch) => usedAt(epoch).length)).toEqual([7, 7, 0, 7, 7, 7]);
  });

  const bare = textOf(SECONDS.map((second) => [untimed(second), timed(second)]));
  it.each([
    [
      "GnssLogger's wrapping",
      `# Header Description:\n${'# Raw,utcTimeMillis\n'.repeat(90)}${bare.replace(/.+/g, 'NMEA,$&,1709640000000\nRaw,1,2')}`,
    ],
    ['no checksums', bare.replace(/\*../g, '')],
    ['binary messages between', bare.replace(/^/gm, '\xb5\x62\x01\x07\x00$\xff')],
  ])('is the same with %s', async (_, text) => {
    expect((await read(text)).epochs).toEqual((await read(bare)).epochs);
  });

  it('is refused without GSV, and by plan, with what to do', async () => {
    await expect(read(textOf([rmc(0), gga(0), gsa('GP', GPS)]))).rejects.toThrow(/Turn on GSV/);
    await expect(read(textOf(gsv('GP', GPS)))).rejects.toThrow(/GGA or RMC/);
    await expect(plan(SAMPLE_LOG, { site: '0,0' })).rejects.toThrow(/NMEA log.*analyze/);
    await expect(analyze(SAMPLE_PATHS, { methods: 'receiver', to: '00:02' })).rejects.toThrow(/Give an NMEA log/);
  });
});

describe("the receiver's choice", () => {
  it('is scored against the best of as many, whatever the subset', async () => {
    const { epochs, summary } = await read(textOf([rmc(0), gsa('GP', [1, 2, 3, 4, 5]), gsv('GP', GPS)]));
    const gdopsOfFive = GPS.map((_, out) => dop(epochs[0].sky.toSpliced(out, 1)).gdop);
    const row = summary.methods.find(({ method }) => method === 'receiver');
    expect(row.mean_excess_pct).toBeCloseTo(100 * (gdopsOfFive[5] / Math.min(...gdopsOfFive) - 1), 3);
    expect(row.mean_excess_pct).toBeGreaterThan(1);
  });

  it.each([
    ['a whole PDOP', 'GNGSA,A,3,1,2,3,4,5,,,,,,,,6,1.0,1.7,1'],
    ['no PDOP', 'GPGSA,A,2,1,2,3,4,5,,,,,,,,,1.0,'],
    ['no empty places', 'GPGSA,A,3,1,2,3,4,5,2.0,1.0,1.7'],
    ['24 places', `GPGSA,A,3,1,2,3,4,${','.repeat(19)}5,2.0,1.0,1.7`],
  ])('is read from a GSA with %s', async (_, body) => {
    const { epochs, warnings } = await read(textOf([rmc(0), body, gsv('GP', GPS), 'GLGSV,1,1,1,70,20,100']));
    expect([warnings, usedAt(epochs[0])]).toEqual([[], GPS_NAMES.slice(0, 5)]);
  });

  it('is said to fall short where GSA has no room for it', async () => {
    const many = Array.from({ length: 15 }, (_, at) => at + 1);
    const short = await read(textOf([rmc(0), gga(0, 15), gsa('GP', many), gsv('GP', many)]));
    expect(short.warnings).toMatchObject([
      { code: 'receiver-list-short', message: expect.stringMatching(/about 12 .* used 15/) },
    ]);
    const capped = await read(textOf([rmc(0), gga(0, 12), gsa('GP', many), gsv('GP', many)]));
    expect(said(capped.summary, 'receiver-list-full')).toBeDefined();
    const continued = await read(
      textOf([rmc(0), gga(0, 15), gsa('GP', many), gsa('GP', many.slice(12)), gsv('GP', many)]),
    );
    expect([continued.warnings, usedAt(continued.epochs[0]).length]).toEqual([[], 15]);
  });
});

describe('the simulated log of the sample day', async () => {
  const options = { to: '00:30', truth: SAMPLE_SITE, methods: ['best-n'], subset: 12 };
  const alone = await withEpochs(analyze, SAMPLE_LOG, { ...options, truth: undefined });
  const beside = await withEpochs(analyze, SAMPLE_PATHS, { ...options, selections: SAMPLE_LOG });
  const text = readFileSync(SAMPLE_LOG, 'latin1');

  it('is what its generator writes, and says that it is simulated', () => {
    expect(text === sampleLog()).toBe(true);
    expect(alone.summary).toMatchObject({ isSimulated: true, warnings: [], site: { ...SAMPLE_SITE, source: 'log' } });
  });

  it("has the RINEX day's times and skies, to whole degrees, which move a DOP by about 0.3%", () => {
    const changes = alone.epochs.map((epoch, at) => {
      const { time, sky } = beside.epochs[at];
      expect([epoch.time, namesIn(epoch)]).toEqual([time, namesIn({ sky })]);
      expect(Math.max(...sky.map((one, row) => apartDeg(one, epoch.sky[row])))).toBeLessThan(0.72);
      return Math.abs(chosenAt(epoch).gdop / chosenAt(beside.epochs[at]).gdop - 1);
    });
    const meanPct = (100 * changes.reduce((sum, change) => sum + change)) / changes.length;
    expect(meanPct).toBeGreaterThan(0.15);
    expect(meanPct).toBeLessThan(0.6);
  });

  it('beside RINEX has the error that a table of the same satellites has', async () => {
    const rows = alone.epochs.map((epoch) => `${epoch.time},copy,${usedAt(epoch).join(' ')}\n`);
    const table = named('copy.csv', `time,method,satellites\n${rows.join('')}`);
    const [, copy] = (await analyze(SAMPLE_PATHS, { ...options, selections: table })).methods;
    expect(copy.measured_rms_m).toBeGreaterThan(0.5);
    expect(beside.summary.methods[1]).toEqual({ ...copy, method: 'receiver' });
  });

  it('is matched by its time of day if it has no date, and refused if it is of another', async () => {
    const undated = named('log.nmea', text.replace(/^\$GNRMC.*\n/gm, ''));
    expect((await analyze(SAMPLE_PATHS, { ...options, selections: undated })).methods).toEqual(beside.summary.methods);
    const other = { ...options, selections: named('log.nmea', fixWith()) };
    await expect(analyze(SAMPLE_PATHS, other)).rejects.toThrow(/no fix at any epoch of the run: it spans 2024-03-05/);
  });

  it("names the receiver's satellites that the run lacks", async () => {
    const { summary, epochs } = await withEpochs(analyze, SAMPLE_PATHS, {
      to: '00:02',
      systems: 'G',
      selections: SAMPLE_LOG,
    });
    expect(usedAt(epochs[0])).toEqual(usedAt(alone.epochs[0]).filter((name) => name[0] === 'G'));
    expect(said(summary, 'receiver-unusable').message).toMatch(/At 2 of 2 epochs.*R07/);
  });

  it('changes nothing by lying in a folder of RINEX files', async () => {
    const path = scratch();
    cpSync('sample-data', path('day'), { recursive: true });
    const [folder, files] = await Promise.all(
      [path('day'), SAMPLE_PATHS].map((sources) => analyze(sources, { to: '00:02', strict: true })),
    );
    expect({ ...folder, notes: folder.notes.filter(({ code }) => code !== 'log-unused') }).toEqual(files);
  });

  it('says in one sweep what a cap costs', async () => {
    const { rows } = await sweep(SAMPLE_LOG, { subsets: '12,16', methods: ['all-in-view', 'best-n'], to: '00:30' });
    const meanOf = (method, subset) => rows.find((row) => row.method === method && row.subset === subset).mean;
    expect(meanOf('best-n', 12)).toBe(alone.summary.methods[0].mean);
    expect(meanOf('best-n', 16)).toBeGreaterThan(meanOf('all-in-view', 16));
  });

  it('when damaged gives the clean directions, a warning or a refusal', async () => {
    const content = textOf(
      [0, 1, 2, 3, 4].map((second) => [
        rmc(second),
        gga(second, 8),
        gsa('GN', GPS, 1),
        gsa('GN', [70, 71], 2),
        gsv('GP', GPS, 1),
        gsv('GL', [70, 71], 1),
      ]),
    );
    const readBytes = async (bytes) => {
      const { warnings, epochs } = await read(bytes.toString('latin1'));
      return { warnings, epochs };
    };
    const difference = (clean, { epochs }) =>
      otherSky(clean.epochs, epochs, { mayLoseSatellites: true }) ??
      epochs.find((epoch) => chosenAt(epoch) && ![0, 8].includes(usedAt(epoch).length))?.time;
    const counts = await checkMutations({ content, read: readBytes, difference, isUnseeable: () => false });
    expect(counts.warned).toBeGreaterThan(0.5 * MUTATIONS);
    expect(counts.refused).toBeLessThan(0.1 * MUTATIONS);
  });
});

describe.skipIf(!hasPublicData)('public logs', () => {
  it("a phone's GSA sentences each reach their own fix", async () => {
    const path = dataPath('nmea', 'phone.nmea');
    const { epochs, summary } = await withEpochs(analyze, path, { maskDeg: 0 });
    const listedCounts = readText(path)
      .split('$GNGGA')
      .slice(0, -1)
      .map(
        (cycle) => [...cycle.matchAll(/\$GNGSA,A,3,([\d,]*),\d\./g)].flatMap(([, list]) => list.match(/\d+/g)).length,
      );
    const lost = epochs.map((epoch, at) => listedCounts[at] - usedAt(epoch).length);
    // Three times a listed satellite has no C/N0.
    expect(lost.filter((count) => count !== 0)).toEqual([1, 1, 1]);
    expect(summary).toMatchObject({
      span: { first: '2024-04-13T16:52:20.000', epochs: 57 },
      options: { systems: ['G', 'R', 'E', 'C'] },
    });
    expect(summary.warnings).toMatchObject([{ code: 'receiver-list-short', count: 57 }]);
  });

  it("a u-blox's PDOP shows that it uses more than it lists", async () => {
    const { summary } = await withEpochs(analyze, dataPath('nmea', 'ublox-m8t.nmea.gz'), { to: '02:40' });
    expect(summary.options.systems).toEqual(['G']);
    expect(said(summary, 'receiver-uses-more')).toBeDefined();
  });
});
