import { describe, expect, it } from 'vitest';
import {
  epoch2,
  epoch3,
  FORMATS,
  HEADER_2,
  HEADER_3,
  hatanaka,
  headerLine,
  madeUpEpochs,
  obsHeader,
  readContent,
  timeAt,
  truthOf,
  typeLines,
} from '../support/rinex.js';

const EPOCHS = madeUpEpochs(6);
const TRUTH = truthOf(EPOCHS);
const T0 = timeAt(0);

async function cn0Of(types, satellites, options = {}) {
  const epoch = Array.isArray(types) ? epoch2 : epoch3;
  const { epochs, codes } = await readContent(obsHeader({ types, ...options }) + epoch(T0, satellites));
  return { cn0: epochs[0].cn0, codes };
}

describe.each(Object.entries(FORMATS))('%s', (format, write) => {
  const text = write(EPOCHS);
  const withMarker = (name) => text.replace(/(?<=RINEX VERSION \/ TYPE\n)/, name);

  it.each([
    ['as written', text],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['lone CR', text.replaceAll('\n', '\r')],
    ['a byte-order mark', `\uFEFF${text}`],
    ['UTF-16 LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 BE without a mark', Buffer.from(text, 'utf16le').swap16()],
    ['padded lines', text.replace(/.*\n/g, (line) => `${line.trimEnd().padEnd(120)}\n`)],
    ['no-break spaces', text.replaceAll(' ', '\u00a0')],
    ['no-break spaces in Latin-1', Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1')],
    ['colour codes', text.replace(/.+/g, '\x1b[32m$&\x1b[0m')],
    ['a NUL after the first line', text.replace('\n', '\0\n')],
    ['a blank first line', `\n${text}`],
    ['blank lines and ^Z at the end', `${text}\n\n\r\n\x1a`],
  ])('gives the same epochs: %s', async (_, content) => {
    expect(await readContent(content)).toMatchObject({ epochs: TRUTH, codes: [] });
  });

  it.each([
    ['Latin-1', Buffer.from(withMarker(headerLine('Ålesund Sør', 'MARKER NAME')), 'latin1')],
    ['UTF-8, padded by characters', withMarker(headerLine('Ålesund Sør', 'MARKER NAME'))],
    ['UTF-8, padded by bytes', withMarker(`${'Ålesund Sør'.padEnd(58)}MARKER NAME\n`)],
  ])('reads a name in %s', async (_, content) => {
    expect((await readContent(content)).stations[0].marker).toBe('Ålesund Sør');
  });

  it('reads more than 12 satellites, and satellites that vanish and return', async () => {
    const names = Array.from({ length: 26 }, (_, i) => `G${String(i + 1).padStart(2, '0')}`);
    const epochs = madeUpEpochs(7, names);
    delete epochs[3][1].G02;
    epochs[4][1].G05[3] = null;
    expect(await readContent(write(epochs))).toMatchObject({ epochs: truthOf(epochs), codes: [] });
  });

  it('reads files joined end to end, of different formats', async () => {
    const joined = write(EPOCHS.slice(0, 3)) + FORMATS['Hatanaka 3'](EPOCHS.slice(3, 5)) + write(EPOCHS.slice(5));
    expect(await readContent(joined)).toMatchObject({ epochs: TRUTH, codes: [] });
  });

  it('cut anywhere in its last epoch, keeps the others and never misreads', async () => {
    const start = write(EPOCHS.slice(0, 5)).length;
    for (let end = start + 1; end < text.length - 1; end++) {
      const { epochs, warnings } = await readContent(text.slice(0, end));
      expect(epochs, `cut at ${end}`).toEqual(TRUTH.slice(0, 5));
      if (text.slice(start, end).trim() !== '') expect(warnings[0].first).toMatch(/^test.rnx:\d+$/);
    }
  });

  it('with any one line lost or repeated, gives only true values and says what it lost', async () => {
    const lines = text.split(/(?<=\n)/);
    for (let at = write([]).split('\n').length - 1; at < lines.length - 1; at++) {
      for (const changed of [lines.toSpliced(at, 1), lines.toSpliced(at, 0, lines[at])]) {
        const { epochs, codes } = await readContent(changed.join(''));
        for (const epoch of epochs)
          expect(
            TRUTH.find(({ time }) => time === epoch.time),
            `line ${at + 1}`,
          ).toMatchObject(epoch);
        expect(codes, `line ${at + 1}`).not.toEqual([]);
        if (format.startsWith('RINEX')) expect(epochs.length).toBeGreaterThanOrEqual(5);
      }
    }
  });
});

describe.each(['RINEX 2', 'RINEX 3'])('damage in %s', (format) => {
  const text = FORMATS[format](EPOCHS);
  const third = FORMATS[format](EPOCHS.slice(0, 2)).length;
  const line = text.slice(0, third).split('\n').length;
  const WITHOUT_THIRD = TRUTH.toSpliced(2, 1);

  it('resumes after a run of NULs, however long', async () => {
    const { epochs, warnings } = await readContent(
      text.slice(0, third + 60) + '\0'.repeat(600_000) + text.slice(third + 150),
    );
    expect(epochs).toEqual(WITHOUT_THIRD);
    expect(warnings[0]).toMatchObject({ code: 'damaged-epoch', count: 1, first: `test.rnx:${line + 1}` });
  });

  it('drops only the epoch whose first line is garbled', async () => {
    const { epochs, warnings } = await readContent(`${text.slice(0, third + 7)}#?${text.slice(third + 9)}`);
    expect(epochs).toEqual(WITHOUT_THIRD);
    expect(warnings).toMatchObject([{ code: 'skipped-lines', first: `test.rnx:${line}` }]);
  });

  it('does not use a number that has lost a digit, and keeps the rest of its line', async () => {
    const { epochs, codes } = await readContent(text.replace('20000070.000', '2000070.000'));
    expect(epochs).toEqual(TRUTH.with(2, { ...TRUTH[2], range: { ...TRUTH[2].range, G01: 2.1e7 } }));
    expect(codes).toEqual(['unreadable-value']);
  });

  it('takes a value that is no number as missing, not as its first digits', async () => {
    const { epochs, codes } = await readContent(
      text.replace('  20000000.000', '**************').replace('  31.000', '  3x.000'),
    );
    expect(epochs[0]).toMatchObject({ range: { G01: 2.1e7 }, cn0: { G02: 45 } });
    expect(codes).toEqual(['unreadable-value', 'cn0-coarse']);
  });

  it('needs no line end after the last line', async () => {
    expect(await readContent(text.trimEnd())).toMatchObject({ epochs: TRUTH, codes: [] });
  });

  it('uses the satellites that an epoch has when its count is too low', async () => {
    expect(await readContent(text.replace('  0  3', '  0  2'))).toMatchObject({
      epochs: TRUTH,
      codes: ['satellite-count'],
    });
  });
});

describe('RINEX 3 by name', () => {
  const text = FORMATS['RINEX 3'](EPOCHS);

  it('keeps an epoch whose count is too high', async () => {
    expect(await readContent(text.replace(/(01 {2}0.0000000 {2}0) {2}3/, '$1  4'))).toMatchObject({
      epochs: TRUTH,
      codes: ['satellite-count'],
    });
    expect((await readContent(text.replaceAll('  0  3', '  0  5'))).epochs).toEqual(TRUTH);
  });

  it('uses the first record of a satellite that is listed twice', async () => {
    const twice = text.replace('  0  3', '  0  4').replace('\nR03', '\nG01  21111111.000\nR03');
    expect(await readContent(twice)).toMatchObject({ epochs: TRUTH, codes: ['skipped-satellite'] });
  });
});

describe('RINEX 2 by column', () => {
  it('does not let a blank line at the end make up for a lost one', async () => {
    const start = obsHeader({ types: ['C1'] }) + epoch2(T0, { G01: [2.1e7], G02: [2.2e7], G03: [2.3e7] });
    const next = epoch2(timeAt(1), { G01: [2.101e7], G02: [2.201e7], G03: [2.301e7] });
    const lost = await readContent(`${start}${next.replace(/.*21010000.000\n/, '')}\n`);
    expect(lost).toMatchObject({ epochs: [{ time: T0 }], codes: ['damaged-epoch'] });
    const blank = await readContent(start + next.replace('23010000.000', ''));
    expect(blank).toMatchObject({ epochs: [{ time: T0 }, { range: { G02: 2.201e7 } }], codes: [] });
  });

  it('reads a blank system letter, `G 5`, wholly blank lines and a count that is too high', async () => {
    const record = (cn0) => [null, null, null, null, null, cn0];
    const epoch = epoch2(T0, {
      ' 12': record(41),
      'G 5': record(42),
      R07: [2e7, null, null, null, null, null],
      S24: record(44),
    });
    const { epochs, codes } = await readContent(HEADER_2 + epoch.replace('  0  4', '  0  5'));
    expect(epochs[0].cn0).toEqual({ G12: 41, G05: 42, R07: Number.NaN });
    expect(codes).toEqual(['satellite-count']);
  });

  it('gives a blank letter the system of a GLONASS file, whose times are UTC', async () => {
    const { epochs } = await readContent(obsHeader({ types: ['S1'], system: 'R' }) + epoch2(T0, { ' 12': [41] }));
    expect(epochs).toMatchObject([{ time: '2021-01-01T00:00:18.000', cn0: { R12: 41 } }]);
  });
});

describe('headers', () => {
  it('trusts a type list over several lines against its count', async () => {
    const types = { G: [...Array(14).fill('L1C'), 'S1C'] };
    const text = obsHeader({ types }).replace('G   15', 'G   13') + epoch3(T0, { G01: [...Array(14).fill(1), 47] });
    expect(await readContent(text)).toMatchObject({ epochs: [{ cn0: { G01: 47 } }], codes: ['header'] });
  });

  it('passes over unknown, cut and blank lines, and labels named in comments', async () => {
    const extra = `${headerLine('x', 'SOMETHING NEW')}  3582105.2\n\n${headerLine('END OF HEADER', 'COMMENT')}`;
    expect(await cn0Of(['S1'], { G01: [40] }, { extra })).toEqual({ cn0: { G01: 40 }, codes: [] });
  });

  it('applies scale factors to the types and system that they name', async () => {
    const extra = headerLine('G   10   1 S1C', 'SYS / SCALE FACTOR') + headerLine('E  100', 'SYS / SCALE FACTOR');
    const types = { G: ['S1C'], R: ['S1C'], E: ['S1C'] };
    expect((await cn0Of(types, { G01: [455], R01: [45], E01: [4525] }, { extra })).cn0).toEqual({
      G01: 45.5,
      R01: 45,
      E01: 45.25,
    });
    const extra2 = headerLine('    10     1    S1', 'OBS SCALE FACTOR');
    expect((await cn0Of(['S1'], { G01: [455] }, { extra: extra2 })).cn0).toEqual({ G01: 45.5 });
  });
});

describe('events', () => {
  const position = headerLine('  3000000.0000  1000000.0000  5000000.0000', 'APPROX POSITION XYZ');
  const event2 = `${' '.repeat(28)}4  2\n${typeLines(['S1', 'C1'])}${position}`;
  const event3 = `> 2021 01 01 00 00 45.0000000  3  2\n${typeLines({ G: ['S1C', 'C1C'] })}${position}`;
  const before = EPOCHS.slice(0, 2);
  const after = [timeAt(2), { G01: [48, 2.2e7] }];

  it.each([
    ['RINEX 2, without a date', FORMATS['RINEX 2'](before) + event2 + epoch2(...after)],
    ['RINEX 2, with a wrong count', FORMATS['RINEX 2'](before) + event2.replace('4  2', '4  5') + epoch2(...after)],
    ['RINEX 3', FORMATS['RINEX 3'](before) + event3 + epoch3(...after)],
    ['Hatanaka 1', hatanaka(HEADER_2, [...before, event2, after])],
    ['Hatanaka 3', hatanaka(HEADER_3, [...before, event3, after])],
  ])('%s: new types and a new position apply from there on', async (_, text) => {
    const { epochs, stations, codes } = await readContent(text);
    expect(epochs).toEqual([...truthOf(before), { time: timeAt(2), cn0: { G01: 48 }, range: { G01: 2.2e7 } }]);
    expect(stations.map(({ positionsEcefM }) => positionsEcefM)).toEqual([[], [], [[3e6, 1e6, 5e6]]]);
    expect(codes).toEqual([]);
  });

  it.each([
    [HEADER_2, epoch2],
    [HEADER_3, epoch3],
  ])('flags 2, 5 and 6 give no epoch, and flag 1 does (%#)', async (header, epoch) => {
    const events = epoch(T0, {}, 2) + epoch(T0, {}, 5) + epoch(...EPOCHS[0], 6);
    const text = header + epoch(...EPOCHS[0]) + events + epoch(...EPOCHS[1], 1);
    expect(await readContent(text)).toMatchObject({ epochs: TRUTH.slice(0, 2), codes: [] });
  });
});

describe('Hatanaka', () => {
  it('reads past clock offsets', async () => {
    const items = EPOCHS.map((epoch, i) => [...epoch, ['3&-123456', '78', '', '3&0', '-5', '1'][i]]);
    expect(await readContent(hatanaka(HEADER_3, items))).toMatchObject({ epochs: TRUTH, codes: [] });
  });

  it('reads an epoch that repeats the time before it', async () => {
    const epochs = EPOCHS.toSpliced(2, 0, EPOCHS[1]);
    expect(await readContent(hatanaka(HEADER_3, epochs))).toMatchObject({ epochs: truthOf(epochs), codes: [] });
  });

  it('after a lost line, skips to the next fresh start', async () => {
    const text = hatanaka(HEADER_3, [...EPOCHS.slice(0, 4), `>${' '.repeat(30)}4  0\n`, ...EPOCHS.slice(4)]);
    const { epochs, codes } = await readContent(text.replace(/\n17500 9000.*/, ''));
    expect(epochs).toEqual([TRUTH[0], ...TRUTH.slice(4)]);
    expect(codes).toEqual(expect.arrayContaining(['damaged-epoch', 'skipped-lines']));
  });
});

describe('times', () => {
  it.each([
    ['1995-01-01T11:00:00', 'GPS', '1995-01-01T11:00:00.000'],
    ['1980-01-06T00:00:00', 'GPS', '1980-01-06T00:00:00.000'],
    ['2020-12-31T23:59:60', 'GPS', '2021-01-01T00:00:00.000'],
    ['2021-01-01T00:00:14.996', 'GAL', '2021-01-01T00:00:14.996'],
    ['2021-01-01T00:00:00', 'BDT', '2021-01-01T00:00:14.000'],
    ['2012-06-30T23:59:00', 'GLO', '2012-06-30T23:59:15.000'],
    ['2012-07-01T00:00:00', 'GLO', '2012-07-01T00:00:16.000'],
  ])('%s in %s time is %s', async (time, scale, gpsTime) => {
    const extra = headerLine(`  2021     1     1     0     0    0.0000000     ${scale}`, 'TIME OF FIRST OBS');
    const { epochs } = await readContent(obsHeader({ types: ['S1'], extra }) + epoch2(time, { G01: [40] }));
    expect(epochs[0].time).toBe(gpsTime);
  });

  it('takes no impossible date', async () => {
    const text = obsHeader({ types: ['S1'] }) + epoch2('2021-02-30T00:00:00', { G01: [40] });
    expect(await readContent(text)).toMatchObject({ epochs: [], codes: ['skipped-lines'] });
  });
});

describe('tracking and C/N0', () => {
  it('tracks a satellite that has any value other than blank or zero', async () => {
    const { cn0 } = await cn0Of(['C1', 'D1', 'S1'], {
      G01: [0, null, 0],
      G02: [null, -3, null],
      G03: [null, null, null],
    });
    expect(cn0).toEqual({ G02: Number.NaN });
  });

  it("takes the main band's civil signal, else the satellite's other S values", async () => {
    const types = { G: ['S2W', 'S1W', 'S1C'], C: ['S1P', 'S7I', 'S2I'], I: ['S9A', 'S5A'] };
    const satellites = { G01: [20, 30, 40], G02: [20, 30, null], G03: [20, 0, null], C01: [21, 31, 41], I01: [22, 42] };
    expect(await cn0Of(types, satellites)).toEqual({ cn0: { G01: 40, G02: 30, G03: 20, C01: 41, I01: 42 }, codes: [] });
  });

  it('knows B1I as 1I in version 3.02, and 1X as B1C later', async () => {
    expect((await cn0Of({ C: ['S7I', 'S1I'] }, { C01: [30, 40] }, { version: '3.02' })).cn0).toEqual({ C01: 40 });
    expect((await cn0Of({ C: ['S1X', 'S2X'] }, { C01: [30, 40] })).cn0).toEqual({ C01: 40 });
  });

  it('without S values uses 6d + 3, and with no digit has none', async () => {
    expect(
      await cn0Of(['L2', 'L1'], {
        G01: [
          [1, 4],
          [1, 7],
        ],
        G02: [[1, 5], null],
        G03: [1, 1],
      }),
    ).toEqual({
      cn0: { G01: 45, G02: 33, G03: Number.NaN },
      codes: ['cn0-coarse'],
    });
  });

  it('knows the 1 to 9 scale in S columns from a few weak signals', async () => {
    const weak = { G01: [8], G02: [5], G03: [9], G04: [4] };
    expect(await cn0Of(['S1'], weak)).toEqual({ cn0: { G01: 51, G02: 33, G03: 57, G04: 27 }, codes: ['cn0-coarse'] });
    expect(await cn0Of(['S1'], { ...weak, G05: [35] })).toMatchObject({ cn0: { G01: 8, G05: 35 }, codes: [] });
  });

  it('does not use S values out of range', async () => {
    expect(await cn0Of(['S1', 'S2'], { G01: [255, 38], G02: [-4, null] })).toEqual({
      cn0: { G01: 38, G02: Number.NaN },
      codes: ['cn0-out-of-range'],
    });
  });

  it('counts satellites of a system that has no types', async () => {
    expect(await cn0Of({ G: ['S1C'] }, { G01: [40], E01: [41] })).toEqual({
      cn0: { G01: 40 },
      codes: ['skipped-satellite'],
    });
  });
});
