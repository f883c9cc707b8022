import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { listMembers } from '../../parsers/io/containers/unpack.js';
import { scratch } from '../support/command.js';
import {
  FORMATS,
  HEADER_3,
  headerLine,
  madeUpEpochs,
  navHeader,
  obsHeader,
  read,
  readContent,
  truthOf,
} from '../support/rinex.js';
import { tar, zip } from '../support/zip.js';

const EPOCHS = madeUpEpochs(120);
const TEXT = FORMATS['RINEX 3'](EPOCHS);
const fixture = (name) => readFileSync(`test/fixtures/made-up.${name}`);
const flipped = (bytes, at) =>
  Buffer.from(bytes).fill(
    bytes.at(at) ^ 0x10,
    (bytes.length + at) % bytes.length,
    ((bytes.length + at) % bytes.length) + 1,
  );
const named = (bytes) =>
  Buffer.concat([bytes.subarray(0, 10), Buffer.from('\x02\0xya.rnx\0'), bytes.subarray(10)]).fill(12, 3, 4);

describe('containers, told by content', () => {
  it.each([
    ['gzip', gzipSync(TEXT)],
    ['gzip in two members', Buffer.concat([gzipSync(TEXT.slice(0, 999)), gzipSync(TEXT.slice(999))])],
    ['.Z', fixture('16-bit.Z')],
    ['.Z that clears its table', fixture('10-bit.Z')],
    ['bzip2 in two streams', fixture('bz2')],
    ['zip', zip({ 'day/a.rnx': TEXT })],
    ['Hatanaka in gzip in zip in gzip', gzipSync(zip({ a: gzipSync(FORMATS['Hatanaka 3'](EPOCHS)) }))],
    ['gzip with a name and an extra field', named(gzipSync(TEXT))],
    ['tar', tar({ 'day/a.rnx': TEXT, 'day/._a.rnx': 'x' })],
    ['gzip in tar in gzip', gzipSync(tar({ a: gzipSync(TEXT) }))],
    ['.Z in gzip', gzipSync(fixture('16-bit.Z'))],
  ])('%s gives the plain epochs, from memory and from a misnamed file', async (_, bytes) => {
    expect(await readContent(bytes)).toMatchObject({ epochs: truthOf(EPOCHS), codes: [] });
    expect(await read(scratch({ 'x.txt': bytes })('x.txt'))).toMatchObject({ epochs: truthOf(EPOCHS), codes: [] });
  });

  it.each([zip, tar])('reads every RINEX file in an archive, and counts the others (%#)', async (pack) => {
    const [early, late] = [EPOCHS.slice(0, 2), EPOCHS.slice(2, 4)];
    const result = await readContent(
      pack({ a: FORMATS['RINEX 2'](early), 'readme.txt': 'hello', b: FORMATS['RINEX 3'](late) }),
    );
    expect(result.epochs).toEqual(truthOf(EPOCHS.slice(0, 4)));
    expect(result.warnings).toMatchObject([{ code: 'skipped-member', first: 'test.rnx/readme.txt' }]);
  });

  it.each([
    ['gzip', flipped(gzipSync(TEXT), -6)],
    ['bzip2', flipped(fixture('bz2'), 11)],
    ['zip', zip({ a: TEXT }, () => 1)],
  ])('refuses %s with a wrong checksum', async (format, bytes) => {
    await expect(readContent(bytes)).rejects.toThrow(`test.rnx: the ${format} data is damaged`);
  });

  it.each([
    ['gzip', gzipSync(TEXT)],
    ['bzip2', fixture('bz2')],
    ['.Z', fixture('16-bit.Z')],
    ['tar', tar({ a: TEXT })],
  ])('keeps the whole epochs of a cut-off %s download, and warns', async (_, bytes) => {
    const { epochs, codes } = await readContent(bytes.subarray(0, Math.floor(0.8 * bytes.length)));
    expect(epochs.length).toBeGreaterThan(40);
    expect(epochs).toEqual(truthOf(EPOCHS.slice(0, epochs.length)));
    expect(codes.some((code) => ['truncated', 'damaged-epoch', 'skipped-lines'].includes(code))).toBe(true);
  });

  it.each([zip, tar, (files) => gzipSync(tar(files))])('lists members, and reads one alone (%#)', async (pack) => {
    const members = { 'x/a': FORMATS['RINEX 2'](EPOCHS.slice(0, 2)), empty: '', 'x/b': gzipSync(TEXT), c: 'hello' };
    const at = scratch({ archive: pack(members), plain: gzipSync(TEXT) });
    const path = at('archive');
    expect(await listMembers(path)).toEqual(Object.keys(members));
    expect(await listMembers(at('plain'))).toBeUndefined();
    const { epochs, stations, codes } = await read({ path, member: 'x/b' });
    expect({ epochs, codes, file: stations[0].file }).toEqual({
      epochs: truthOf(EPOCHS),
      codes: [],
      file: 'archive/x/b',
    });
    await expect(read({ path, member: 'c' })).rejects.toThrow(/archive\/c: this is not a RINEX file/);
    await expect(read({ path, member: 'b' })).rejects.toThrow('no archive with a member "b"');
    await expect(read({ path: at('plain'), member: 'b' })).rejects.toThrow('no archive with a member "b"');
  });

  it('refuses a tar archive with a garbled header', async () => {
    await expect(readContent(flipped(tar({ a: TEXT }), 101))).rejects.toThrow('the tar data is damaged');
  });

  it.each(['\0'.repeat(512), '\n', '\x1f', '<html>Thank you</html>'])(
    'warns of bytes after gzip data (%#)',
    async (tail) => {
      const result = await readContent(Buffer.concat([gzipSync(TEXT), Buffer.from(tail)]));
      expect(result).toMatchObject({ epochs: truthOf(EPOCHS), codes: ['trailing-bytes'] });
    },
  );
});

describe('files of other kinds', () => {
  it.each([
    ['', /is empty/],
    [gzipSync(''), /is empty/],
    ['\n<!DOCTYPE html><html><title>Earthdata Login</title>', /web page.*Log in/],
    ['#cP2021  1  1  0  0  0.00000000      96 ORBIT IGb14 HLM  IGS\n', /SP3.*only RINEX is read here/],
    [navHeader('2.11', 'METEOROLOGICAL DATA'), /:1: .*meteorological.*observation file/],
    [navHeader('3.00', 'CLOCK DATA'), /clock file/],
    [navHeader('5.00', 'OBSERVATION DATA'), /version "5.00" is not read/],
    ['time,value\n1,2\n', /not a RINEX file/],
    [HEADER_3.slice(0, 170), /ends before END OF HEADER/],
    [obsHeader({ types: [] }), /no observation types/],
    [zip({}), /archive is empty/],
  ])('says what file %# is', async (content, message) => {
    await expect(readContent(content)).rejects.toThrow(message);
  });
});

describe('limits', () => {
  const manyTypes = Array.from({ length: 300 }, () => 'C1C');
  const nested = Array.from({ length: 8 }).reduce((bytes) => gzipSync(bytes), Buffer.from(TEXT));
  const blanks = gzipSync(`${' '.repeat(999)}\n`.repeat(4000));
  it.each([
    ['a 50 MB line', () => HEADER_3 + 'x'.repeat(5e7), /:5: the line is longer than the limit of 65536/],
    [
      'a header that never ends',
      () => HEADER_3.slice(0, 81) + headerLine('', 'COMMENT').repeat(20_000),
      /limit of 10000 lines/,
    ],
    ['too many types', () => obsHeader({ types: { G: manyTypes } }), /limit of 256 observation types/],
    ['too many satellites', () => `${HEADER_3}> 2021 01 01 00 00  0.0000000  0999\n`, /:5: .*limit of 256 satellites/],
    [
      'a small archive without end',
      () => gzipSync(Buffer.concat([gzipSync(HEADER_3), ...Array(5000).fill(blanks)])),
      /200 times its size/,
    ],
    ['archives nested too deep', () => nested, /nested deeper than the limit/],
  ])('refuses %s', async (_, make, message) => {
    await expect(readContent(make())).rejects.toThrow(message);
  });
});
