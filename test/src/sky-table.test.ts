import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { writeAnalysis, writePlan } from '../../reports/index.js';
import { seededRandom } from '../../scripts/sample/constellation.js';
import { analyze, InputError } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { readCsv } from '../support/public-data.js';
import { SAMPLE_PATHS, SAMPLE_SITE } from '../support/station.js';

const SKY = [
  ['L1', 0, 90],
  ['L2', 0, 0],
  ['L10', 120, 0],
  ['Leo-B/7', 240, 0],
  ['G5', 45.5, 40.25],
];
const ROWS = ['00', '30'].flatMap((second) => SKY.map((row) => [`2024-01-13T10:00:${second}`, ...row]));
const HEADER = ['time', 'satellite', 'azimuth_deg', 'elevation_deg'];
const csv = (rows, delimiter = ',', end = '\n') => rows.map((row) => row.join(delimiter) + end).join('');
const CLEAN = csv([HEADER, ...ROWS]);

async function read(content, options = {}) {
  const epochs = [];
  const onEpoch = (epoch) => epochs.push(epoch);
  const base = { subset: 4, maskDeg: 0, methods: ['best-n'], onEpoch };
  return { summary: await analyze({ name: 'sky.csv', bytes: Buffer.from(content) }, { ...base, ...options }), epochs };
}

describe('a sky table', () => {
  it("warns of an own method's null as that", async () => {
    const { summary } = await read(CLEAN, { methods: ['best-n', { id: 'mine', select: () => null }] });
    expect(summary.warnings).toMatchObject([
      { code: 'singular-geometry', message: expect.stringMatching(/for mine: the answer was null.*is meant/) },
    ]);
  });

  it('gives the closed form, under names of any system', async () => {
    const { summary, epochs } = await read(CLEAN);
    expect(epochs[1].selections[0]).toMatchObject({
      satellites: ['L1', 'L2', 'L10', 'Leo-B/7'],
      gdop: expect.closeTo(Math.sqrt(3), 9),
    });
    expect(summary).toMatchObject({
      options: { systems: ['G', 'L', 'LEO'] },
      site: { source: 'none' },
      position: null,
      warnings: [],
    });
    expect(epochs[0].sky[0]).toMatchObject({ satellite: 'G05', azimuthDeg: 45.5, elevationDeg: 40.25 });
  });

  it('obeys systems, exclusions and a clock for each run of letters', async () => {
    const statuses = async (options) =>
      (await read(CLEAN, options)).epochs[0].sky.map((row) => `${row.satellite} ${row.status}`);
    expect(await statuses({ systems: 'l,leo' })).toEqual(['L1 usable', 'L2 usable', 'L10 usable', 'Leo-B/7 usable']);
    expect(await statuses({ exclude: 'leo-b/7' })).toContain('Leo-B/7 excluded');
    await expect(read(CLEAN, { clock: 'per-system' })).rejects.toThrow(/always singular/);
    await expect(read(CLEAN, { systems: 'E' })).rejects.toThrow(/those in sky.csv: G, L, LEO/);
  });

  it.each([
    ['semicolons and decimal commas', csv([HEADER, ...ROWS], ';', '\r\n').replaceAll('.', ',')],
    ['a byte-order mark, a title and blank rows', `\uFEFFSimulated sky,,,\n,,,\n${CLEAN.replaceAll('\n', '\n\n')}`],
    ['UTF-16 and tabs', Buffer.from(`\uFEFF${csv([HEADER, ...ROWS], '\t')}`, 'utf16le')],
    [
      'quotes, other headings and rows in any order',
      csv(
        [['GPS time', 'PRN', 'Azimuth (deg)', 'Elevation [°]'], ...ROWS.toReversed()].map((row) =>
          row.map((cell) => `"${cell}"`),
        ),
      ),
    ],
    ['times in UTC', CLEAN.replaceAll('10:00:00', '09:59:42Z').replaceAll('10:00:30', '15:30:12+05:30')],
    ['gzip', gzipSync(CLEAN)],
  ])('reads the same with %s', async (_, content) => {
    expect((await read(content)).epochs).toEqual((await read(CLEAN)).epochs);
  });

  it.each([
    [CLEAN.replace('L2', '=HYPERLINK("x")'), /^sky.csv:3: .*cannot be a satellite's name/],
    [CLEAN.replace('L2', '<b>'), /^sky.csv:3: .*cannot be a satellite's name/],
    [CLEAN.replace('L2', 'L1'), /^sky.csv:3: L1 is listed at .* on line 2 too/],
    [CLEAN.replace('40.25', '140'), /^sky.csv:6: elevation_deg "140" is not from -90 to 90/],
    [CLEAN.replace('elevation_deg', 'x'), /^sky.csv:1: the header lacks elevation_deg/],
    [CLEAN.replaceAll('2024-01-13T', '01/02/2024 '), /^sky.csv:2: the date .* may be 2024-02-01 or 2024-01-02/],
    [CLEAN.replace(/:[03]0,/g, ','), /no seconds/],
    [CLEAN.replace(/,(90|40.25)\n/g, ',1.5\n'), /radians/],
  ])('refuses what is unsafe or has two readings (%#)', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it('with a byte lost or spoiled is refused, or differs in that row alone', async () => {
    const rowsOf = ({ epochs }) =>
      epochs.flatMap(({ time, sky }) =>
        sky.map((row) => JSON.stringify([time, row.satellite, row.azimuthDeg, row.elevationDeg])),
      );
    const clean = rowsOf(await read(CLEAN));
    const random = seededRandom(3);
    let refusals = 0;
    for (let trial = 0; trial < 300; trial++) {
      const at = Math.floor(random() * CLEAN.length);
      const damaged = CLEAN.slice(0, at) + ['', '\0', 'x', ',', '"', '\n'][trial % 6] + CLEAN.slice(at + 1);
      const outcome = await read(damaged).catch((error) => error);
      if (outcome instanceof Error) expect(outcome, `refusal ${++refusals}`).toBeInstanceOf(InputError);
      else
        expect(
          [rowsOf(outcome).length, rowsOf(outcome).filter((row) => !clean.includes(row)).length <= 1],
          damaged,
        ).toEqual([10, true]);
    }
    expect(refusals).toBeGreaterThan(200);
  });

  it.each([
    ['analyze', (folder, options) => writeAnalysis(SAMPLE_PATHS, folder, options)],
    ['plan', (folder, options) => writePlan(SAMPLE_PATHS.slice(1), folder, { ...options, site: SAMPLE_SITE })],
  ])('that %s wrote gives the same selections', async (_, write) => {
    const path = scratch();
    const first = await write(path('a'), { report: false, intervalS: 900, blocks: '100-200:30', exclude: 'G04' });
    const second = await writeAnalysis(path('a/sky.csv'), path('b'), { report: false });
    const [before, after] = ['a', 'b'].map((name) => readCsv(path(name, 'selections.csv')));
    expect(after.map(({ satellites }) => satellites)).toEqual(before.map(({ satellites }) => satellites));
    expect(second.methods.map(({ mean }) => mean)).toEqual(first.methods.map(({ mean }) => expect.closeTo(mean, 5)));
    expect(second.cn0Source === 'modelled').toBe(first.cn0Source === 'modelled');
  });
});
