// Files as phones, drones and software receivers write them: each gives what the clean file gives.
import { describe, expect, it } from 'vitest';
import { ForeignFileError } from '../../parsers/errors.js';
import {
  epoch2,
  epoch3,
  FORMATS,
  HEADER_2,
  HEADER_3,
  hatanaka,
  headerLine,
  madeUpEpochs,
  navHeader,
  obsHeader,
  readContent,
  timeAt,
  truthOf,
} from '../support/rinex.js';

const NAMES = Array.from({ length: 14 }, (_, i) => `${i < 10 ? 'G' : 'R'}${String(i + 1).padStart(2, '0')}`);
const EPOCHS = madeUpEpochs(6, NAMES);
const TRUTH = truthOf(EPOCHS);
const T0 = timeAt(0);
const PLAIN = ['RINEX 2', 'RINEX 3', 'RINEX 4'];
const EPOCH_LINE = /^(> 20| )21 01 01 .*/gm;

/** A file whose every epoch line is altered. */
function withEpochLines(format, alter) {
  if (PLAIN.includes(format)) return FORMATS[format](EPOCHS).replace(EPOCH_LINE, alter);
  return hatanaka(format === 'Hatanaka 1' ? HEADER_2 : HEADER_3, EPOCHS, alter);
}

/** A file in which the values of each line of a record are altered. */
const withValues = (format, alter) =>
  FORMATS[format](EPOCHS).replace(
    /^([GR]\d\d|)( +-?\d+\.\d{3}(?!\d{3}).*)/gm,
    (_, name, values) => name + alter(values),
  );

const without = (epoch, name) => {
  const rest = (values) => Object.fromEntries(Object.entries(values).filter(([key]) => key !== name));
  return { time: epoch.time, cn0: rest(epoch.cn0), range: rest(epoch.range) };
};

async function expectRead(text, epochs, codes) {
  const result = await readContent(text);
  expect(result.epochs).toEqual(epochs);
  expect(result.codes).toEqual(codes);
  return result;
}

describe.each(Object.keys(FORMATS))('%s', (format) => {
  it.each([
    ['one blank before the flag', (line) => line.replace('  0 14', ' 0 14')],
    ['three blanks before the flag', (line) => line.replace('  0 14', '   0 14')],
    ['three decimals', (line) => line.replace('.0000000', '.000')],
    ['nine decimals', (line) => line.replace('.0000000', '.000000000')],
    ['no padding', (line) => line.replace(/ 0(\d)/g, ' $1').replace(/ {2}(?=\d)/g, ' ')],
    ['tabs', (line) => line.replace('  0 14', '\t0\t14')],
    ['the other length of year', (line) => line.replace(/^> 20|^ /, (start) => (start === ' ' ? ' 20' : '> '))],
  ])('reads epoch lines with %s', async (_, alter) => {
    await expectRead(withEpochLines(format, alter), TRUTH, ['irregular-format']);
  });

  it.each([16, 13, 0, 40])('uses the 14 satellites of epochs that announce %i', async (count) => {
    const text = withEpochLines(format, (line) => line.replace('  0 14', `  0${String(count).padStart(3)}`));
    await expectRead(text, TRUTH, ['satellite-count']);
  });

  it('reads decimal commas', async () => {
    await expectRead(FORMATS[format](EPOCHS).replaceAll('.', ','), TRUTH, []);
  });

  const withStrengths = (strengthOf, hasDigits = true) =>
    madeUpEpochs(30, NAMES).map(([time, satellites], k) => [
      time,
      Object.fromEntries(
        Object.entries(satellites).map(([name, values], i) => [
          name,
          values.with(1, hasDigits ? [1e8, 3 + (i >> 1)] : 1e8).with(5, strengthOf(i, k)),
        ]),
      ),
    ]);

  it('takes all C/N0 from the digits if S is not in dB-Hz, even where a first epoch could be', async () => {
    const { epochs, warnings } = await readContent(
      FORMATS[format](withStrengths((i, k) => 10 + i * (k === 0 ? 4 : 18))),
    );
    for (const { cn0 } of epochs) expect(Object.values(cn0)).toEqual(NAMES.map((_, i) => 21 + 6 * (i >> 1)));
    expect(warnings).toMatchObject([
      { code: 'cn0-scale', count: 420, message: expect.stringMatching(/reach 244.*G01, .* 9 more/) },
    ]);
  });

  it('without digits, models C/N0 from such S values as from amplitudes, and says so', async () => {
    const { epochs, warnings } = await readContent(FORMATS[format](withStrengths((i) => 20 * (i + 1), false)));
    for (const { cn0 } of epochs) {
      expect(cn0.R14).toBe(50);
      expect(cn0.G07).toBeCloseTo(50 - 6.02, 2);
    }
    expect(warnings).toMatchObject([{ code: 'cn0-scale', message: expect.stringContaining('modelled') }]);
  });

  it.each([
    ['a scale that ends in the seventies', (i, k) => 58 + i + (k % 3)],
    ['amplitudes under 20', (i) => 5 + i],
    ['amplitudes under 32 beside strong digits', (i) => 4 + 2 * i],
  ])('does not take %s for dB-Hz', async (_, strengthOf) => {
    const { epochs, codes } = await readContent(FORMATS[format](withStrengths(strengthOf)));
    expect([epochs[0].cn0.G01, epochs[0].cn0.R14, codes]).toEqual([21, 57, ['cn0-scale']]);
  });

  it('keeps a weak sky in dB-Hz', async () => {
    const { epochs, codes } = await readContent(FORMATS[format](withStrengths((i) => 12 + i, false)));
    expect([epochs[0].cn0.R14, codes]).toEqual([25, []]);
  });

  it.each([1, -1, 99_999_999.999, 9_999_999_999.999])('takes a range of %d for "none"', async (mark) => {
    const marked = EPOCHS.map(([time, satellites]) => [time, { ...satellites, G02: satellites.G02.with(0, mark) }]);
    const { epochs, codes } = await readContent(FORMATS[format](marked));
    expect([epochs.map(({ range }) => range.G02), codes]).toEqual([EPOCHS.map(() => 2.1e7), []]);
  });

  it('reads a file whose END OF HEADER is missing', async () => {
    await expectRead(FORMATS[format](EPOCHS).replace(/.*END OF HEADER\n/, ''), TRUTH, ['header']);
  });

  it('does not take counts of observations in the header for an epoch', async () => {
    const counts = headerLine('          12     1     5     7     9    12     0    12', 'PRN / # OF OBS');
    await expectRead(FORMATS[format](EPOCHS).replace(/.*END OF HEADER/, `${counts}$&`), TRUTH, []);
  });

  it("keeps negative ranges only where the receiver's clock is far behind", async () => {
    const withRanges = (change) =>
      EPOCHS.map(([time, satellites]) => [
        time,
        Object.fromEntries(
          Object.entries(satellites).map(([name, values]) => [
            name,
            values.with(0, change(values[0], name)).with(4, null),
          ]),
        ),
      ]);
    const behind = withRanges((rangeM) => rangeM - 20_550_000);
    await expectRead(FORMATS[format](behind), truthOf(behind), []);
    const lone = await readContent(FORMATS[format](withRanges((rangeM, name) => (name === 'G02' ? -rangeM : rangeM))));
    expect(lone.epochs[0].range).toEqual({ ...TRUTH[0].range, G02: Number.NaN });
  });

  it('keeps a file in dB-Hz so, through marks for "none" and an epoch of weak signals', async () => {
    const { epochs, codes } = await readContent(
      FORMATS[format](withStrengths((i, k) => (k === 20 ? 8 : i < 5 ? 255 : 40), false)),
    );
    expect(epochs[0].cn0).toMatchObject({ G01: Number.NaN, G06: 40 });
    expect(epochs[20].cn0.G06).toBe(8);
    expect(codes).toEqual(['cn0-out-of-range']);
  });
});

describe.each(PLAIN)('values in %s', (format) => {
  const text = FORMATS[format](EPOCHS);

  it.each([
    ['a trailing zero dropped', (values) => values.replace(/0$/, '')],
    ['all trailing zeros dropped', (values) => values.replace(/0+$/, '')],
    ['flag columns missing after one field', (values) => values.replace('-500.250  ', '-500.250').replace(/0$/, '')],
    ['every field a column late', (values) => ` ${values}`],
    ['every field a column early', (values) => values.slice(1)],
    ['four decimals', (values) => values.replace(/ (\d+\.\d{3})(?! \d)/g, '$10')],
    ['whole numbers without a point', (values) => values.replace(/(\d+)\.000(?! \d)/g, '    $1')],
  ])('reads lines with %s', async (_, alter) => {
    await expectRead(withValues(format, alter), TRUTH, ['irregular-format']);
  });

  it('reads plus signs', async () => {
    await expectRead(
      withValues(format, (values) => values.replace(/ (?=\d+\.)/g, '+')),
      TRUTH,
      [],
    );
  });

  it('loses only a phase that overflows its field', async () => {
    const odd = text.replaceAll('7                      -500.250', '7-12345678901.250        -500.250');
    expect(odd).not.toBe(text);
    await expectRead(odd, TRUTH, ['unreadable-value']);
  });

  it('reads blanks in place of trailing zeros', async () => {
    await expectRead(text.replaceAll('20000017.500', '20000017.5  '), TRUTH, []);
  });

  it.each([
    ['junk', '  2000x017.500'],
    ['a blank inside', '  2000 017.500'],
    ['a digit too many', '  200000017.500'],
    ['two digits too few', '  200017.500'],
    ['an exponent', '   2.00000E+07'],
  ])('loses only the value that has %s', async (_, value) => {
    const second = { ...TRUTH[1], range: { ...TRUTH[1].range, G01: 2.1e7 } };
    const { warnings } = await expectRead(text.replace('  20000017.500', value), TRUTH.with(1, second), [
      'unreadable-value',
    ]);
    expect(warnings[0].message).toContain('G01');
  });

  it('does not use a number that stands halfway between two columns', async () => {
    const { epochs } = await readContent(
      text.replace('  20000017.500', `${' '.repeat(10)}20000017.500`).replace(/(17\.500.*?) {8}/, '$1'),
    );
    expect(epochs[1].range.G01).not.toBe(20000017.5);
    expect(epochs[1].range.G02).toBe(TRUTH[1].range.G02);
  });

  it('does not use half a number, though its line has an end', async () => {
    const { epochs, codes } = await readContent(text.replace('31.125\n', '3\n'));
    expect(epochs[1].cn0).toEqual({ ...TRUTH[1].cn0, G02: 45 });
    expect(codes).toEqual(['unreadable-value', 'cn0-coarse']);
  });

  it.each([2, 3, 4, 5, 6])(
    'drops a last epoch that is cut %i bytes short, with or without a line end',
    async (bytes) => {
      for (const end of ['', '\n'])
        await expectRead(
          text.slice(0, -bytes) + end,
          TRUTH.slice(0, 5),
          end ? expect.arrayContaining(['damaged-epoch']) : ['damaged-epoch'],
        );
    },
  );

  it('does not take an epoch line that has lost a digit for one of odd spacing', async () => {
    const { epochs, codes } = await readContent(text.replace(' 01 30.0000000', ' 01 3.0000000'));
    expect(epochs).toEqual(TRUTH.toSpliced(3, 1));
    expect(codes).toEqual(['skipped-lines']);
  });

  it('loses only the satellite whose name is garbled', async () => {
    const { epochs, codes } = await readContent(text.replace(/(?<!#.*)G02/, 'G?2'));
    expect(epochs).toEqual(TRUTH.with(0, without(TRUTH[0], 'G02')));
    expect(codes).toHaveLength(1);
  });
});

describe('records by name', () => {
  it.each([14, 15])('reads fields that are all %i columns wide, across blank ones', async (width) => {
    const header = obsHeader({ types: { G: 'C1C L1C L2W L2L L5Q D2W D2L D5Q S1C S2W'.split(' ') } });
    const values = [2.1e7, 1.1e8, null, null, null, null, null, null, 44.25, 31.5];
    const line = values.map((value) => (value?.toFixed(3) ?? '').padStart(14).padEnd(width)).join('');
    const text = header + epoch3(T0, { G01: [] }).replace('G01', `G01${line}`) + epoch3(timeAt(1), { G01: values });
    expect((await readContent(text)).epochs[0]).toEqual({ time: T0, cn0: { G01: 44.25 }, range: { G01: 2.1e7 } });
  });

  const text = FORMATS['RINEX 3'](EPOCHS);
  const repeated = (count) =>
    text.replace(/ 14\n((?:G.*\n){4})((?:[GR].*\n)+)/g, (_, first, rest) => ` ${count}\n${first}${rest}${first}`);

  it.each([14, 18])('counts satellites that are listed again once, where the count is %i', async (count) => {
    const { warnings } = await expectRead(repeated(count), TRUTH, ['skipped-satellite']);
    expect(warnings[0].message).toContain('G01, G02, G03 and G04');
  });

  it("takes the main band's values from a satellite's second line", async () => {
    const header = obsHeader({ types: { G: ['C1C', 'S1C', 'C5Q', 'S5Q'] } });
    const lines = epoch3(T0, { G01: [null, null, 2.0001e7, 30], G02: [2e7, 40] }).replace('G02', 'G01');
    await expectRead(header + lines, [{ time: T0, cn0: { G01: 40 }, range: { G01: 2e7 } }], ['skipped-satellite']);
  });

  it('loses only the satellite whose line is lost', async () => {
    await expectRead(text.replace(/G02 {2}20100070.*\n/, ''), TRUTH.with(2, without(TRUTH[2], 'G02')), [
      'satellite-count',
    ]);
  });

  it('does not give a satellite the values of a line joined to its own', async () => {
    const header = obsHeader({ types: { G: ['C1C', 'C2W', 'S1C'] } });
    const lines = epoch3(T0, { G01: [2e7], G02: [2.1e7, 45] }).replace('\nG02', 'G02');
    const { epochs } = await readContent(header + lines + epoch3(timeAt(1), { G01: [2e7] }));
    expect(epochs[0].range).toEqual({});
  });

  it('does not join two epochs whose lines have run together', async () => {
    const { epochs } = await readContent(text.replace(/G08 {2}20700070[^>]*>.*\n/, ''));
    expect(epochs).toEqual(TRUTH.toSpliced(2, 2));
  });

  it('begins an epoch where a logger wrote on after a cut', async () => {
    const { epochs } = await readContent(text.replace(/(G08 {2}2070)0070[^>]*/, '$1'));
    expect(epochs).toEqual(TRUTH.toSpliced(2, 1));
  });

  it('reads values parted by single blanks if there is one for every type', async () => {
    const header = obsHeader({ types: { G: ['C1C', 'L1C', 'S1C'] } });
    const lines = (values) =>
      [0, 1].map((k) => epoch3(timeAt(k), { G01: values }).replace(/(?<=G01.*) +/g, ' ')).join('');
    expect((await readContent(header + lines([2e7, [1e8, 7], 41]))).epochs[1]).toMatchObject({ cn0: { G01: 41 } });
    expect((await readContent(header + lines([2e7, null, 41]))).epochs[0].cn0.G01).not.toBe(41);
  });
});

describe('lists of satellites', () => {
  it('counts a satellite that RINEX 2 or Hatanaka lists twice once', async () => {
    const epochs = EPOCHS.map(([time, satellites]) => [time, { ...satellites, G31: satellites.G01 }]);
    for (const format of ['RINEX 2', 'Hatanaka 1', 'Hatanaka 3']) {
      await expectRead(FORMATS[format](epochs).replaceAll('G31', 'G01'), TRUTH, ['skipped-satellite']);
    }
  });

  it('reads a clock offset that touches a full list, but no name that has gained a digit', async () => {
    const text = FORMATS['RINEX 2'](EPOCHS);
    await expectRead(text.replaceAll('R12\n', 'R12-0.000123456\n'), TRUTH, []);
    expect((await readContent(text.replace('R12\n', 'R312\n'))).epochs).toEqual(TRUTH.slice(1));
  });

  it('reads names with blanks between them, before a clock offset', async () => {
    const text =
      obsHeader({ types: ['S1'] }) + epoch2(T0, { G01: [40], R02: [41] }).replace('G01R02', ' G01 R02  -0.000123456');
    expect((await readContent(text)).epochs[0].cn0).toEqual({ G01: 40, R02: 41 });
  });

  it.each(['RINEX 2', 'Hatanaka 1'])('takes numbers 93 to 97 in %s for QZSS', async (format) => {
    const { epochs } = await readContent(FORMATS[format](madeUpEpochs(2, ['G93', ' 97', 'G32'])));
    expect(Object.keys(epochs[1].cn0)).toEqual(['J01', 'J05', 'G32']);
  });
});

describe.each([HEADER_2, HEADER_3])('a garbled Hatanaka line (%#)', (header) => {
  it('costs its satellite until its values start afresh', async () => {
    const epochs = structuredClone(EPOCHS);
    delete epochs[3][1].G01;
    const truth = truthOf(epochs).map((epoch, k) => (k === 1 || k === 2 ? without(epoch, 'G01') : epoch));
    await expectRead(hatanaka(header, epochs).replace('\n17500 9000', '\n17x00 9000'), truth, ['unreadable-value']);
  });
});

describe('headers', () => {
  it.each(['RINEX 3', 'Hatanaka 3'])('in %s that list no types for a system lose it with a warning', async (format) => {
    const { epochs, codes } = await readContent(FORMATS[format](EPOCHS).replace(/^R {4}6.{54}/m, 'R'.padEnd(60)));
    expect([Object.keys(epochs[0].cn0), codes]).toEqual([NAMES.slice(0, 10), ['skipped-satellite']]);
  });

  const firstObs = (scale) =>
    headerLine(`  2021     1     1     0     0    0.0000000     ${scale}`, 'TIME OF FIRST OBS');
  const cn0Of = async (header) => {
    const { epochs, codes } = await readContent(
      header + (header.includes('SYS / #') ? epoch3 : epoch2)(T0, { G01: [40] }),
    );
    return [epochs[0].time, epochs[0].cn0.G01, ...codes];
  };
  const types = { G: ['S1C'] };

  it.each([
    ['a time system that is nonsense', obsHeader({ types, extra: firstObs('XXX') }), ['header']],
    ['a scale factor of 0', obsHeader({ types, extra: headerLine('G    0', 'SYS / SCALE FACTOR') }), ['header']],
    [
      'a blank scale factor',
      obsHeader({
        types,
        extra: headerLine('R   10', 'SYS / SCALE FACTOR') + headerLine('G        1 S1C', 'SYS / SCALE FACTOR'),
      }),
      [],
    ],
    ['a blank count of types', obsHeader({ types: ['S1'] }).replace('     1    S1', '          S1'), ['header']],
    ['a blank letter before the types', obsHeader({ types, system: 'G' }).replace('G    1', '     1'), []],
    ['a system that is nonsense', obsHeader({ types: ['S1'], system: '?' }), []],
    ['a stray letter before the type', obsHeader({ types }).replace('3.04   ', '3.04  N'), []],
    ['a label pushed aside', obsHeader({ types: ['S1'] }).replace('# / TYPES', '-# / TYPES'), []],
  ])('uses the default for %s', async (_, header, codes) => {
    expect(await cn0Of(header)).toEqual([T0, 40, ...codes]);
  });

  it('refuses a time system or factor for which the default would be wrong', async () => {
    await expect(cn0Of(obsHeader({ types, extra: firstObs('TAI') }))).rejects.toThrow(/:2: the time system "TAI"/);
    const extra = headerLine('G  1x0', 'SYS / SCALE FACTOR');
    await expect(cn0Of(obsHeader({ types, extra }))).rejects.toThrow(/:2: the scale factor "1x0"/);
  });

  it.each([
    ['COMMENT', 'Simulated data from nominal orbits', true],
    ['COMMENT', 'Not measured: simulated', true],
    ['MARKER NAME', 'SIMULATED_01', true],
    ['REC # / TYPE / VERS', '0                   GNSS SIMULATOR', true],
    ['COMMENT', 'These data are not simulated', false],
    ['COMMENT', 'real, non-simulated; no data were simulated; unsimulated', false],
    ['COMMENT', 'SIMULATION: NO', false],
    ['OBSERVER / AGENCY', 'Simulation lab', false],
  ])('%s "%s" marks the data as simulated: %s', async (label, text, isSimulated) => {
    const header = obsHeader({ types, extra: headerLine(text, label) });
    expect((await readContent(header + epoch3(T0, { G01: [40] }))).stations[0]).toMatchObject({ isSimulated });
  });

  it("reads the antenna's offset in RINEX's order: up, east, north", async () => {
    const extra = headerLine('        1,5000        0,2000       -0,3000', 'ANTENNA: DELTA H/E/N');
    const { stations } = await readContent(obsHeader({ types, extra }) + epoch3(T0, { G01: [40] }));
    expect(stations[0].antennaOffsetM).toEqual({ up: 1.5, east: 0.2, north: -0.3 });
  });

  it('does not count a channel number as tracking', async () => {
    const text = obsHeader({ types: { G: ['X1', 'C1C'] } }) + epoch3(T0, { G01: [7], G02: [8, 2e7] });
    expect((await readContent(text)).epochs[0].range).toEqual({ G02: 2e7 });
  });
});

describe('spare files', () => {
  const SPARE = [
    navHeader('2.11', 'METEOROLOGICAL DATA'),
    navHeader('2.11', 'H: GEO NAV MSG DATA'),
    navHeader('3.04', 'N: GNSS NAV DATA    S: SBAS'),
    obsHeader({ types: ['C1'], system: 'S' }) + epoch2(T0, { S20: [3.8e7] }),
    obsHeader({ types: { S: ['C1C'] } }) + epoch3(T0, { S20: [3.8e7] }),
  ];

  it.each(['', '\r\n', ...SPARE])('tells file %# from a damaged one', async (text) => {
    await expect(readContent(text)).rejects.toThrow(ForeignFileError);
  });

  it.each(SPARE)('passes over file %# between two others that it is joined to', async (spare) => {
    const write = FORMATS['RINEX 3'];
    await expectRead(write(EPOCHS.slice(0, 2)) + spare + write(EPOCHS.slice(2)), TRUTH, ['skipped-member']);
  });
});
