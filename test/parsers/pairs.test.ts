import { describe, expect, it } from 'vitest';
import { satelliteName, signalName } from '../../parsers/index.js';
import { readInto } from '../../parsers/read.js';
import { Warnings } from '../../parsers/warnings.js';
import { inSequence } from '../../src/observations/sequence.js';
import { ObservationTable } from '../../src/observations/table.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { epoch2, epoch3, FORMATS, headerLine, madeUpEpochs, obsHeader, sourceOf, timeAt } from '../support/rinex.js';

async function tableOf(contents, wantsPairs = true) {
  const table = new ObservationTable(wantsPairs);
  const sink = { wantsPairs, header() {}, passOver() {}, ephemeris() {}, epoch: (epoch) => table.add(epoch) };
  for (const [i, content] of contents.entries()) {
    await readInto(content.includes('\n') ? sourceOf(content, `file${i}`) : content, sink, new Warnings());
  }
  return table;
}

/** By epoch and satellite, each frequency as [code's signal, code, phase, lock], or null. */
async function pairsOf(...contents) {
  return inSequence(await tableOf(contents), new Warnings()).map(({ block, start, end }) => {
    const rows = Array.from({ length: end - start }, (_, i) => start + i);
    const read = (row) =>
      block.pairs.map(({ codeSignal, codeM, phaseCycles, lock }) =>
        codeSignal[row] ? [signalName(codeSignal[row]), codeM[row], phaseCycles[row], lock[row]] : null,
      );
    return Object.fromEntries(rows.map((row) => [satelliteName(block.satellites[row]), read(row)]));
  });
}

const oneEpoch = (types, satellites, extra = '', flag = 0) =>
  obsHeader({ types, extra }) + (Array.isArray(types) ? epoch2 : epoch3)(timeAt(0), satellites, flag);

describe('code and phase on two frequencies', () => {
  it.each(Object.keys(FORMATS))('are read from %s, with their lock flags', async (format) => {
    // More epochs than are held back to judge the C/N0's scale, and satellites out of order.
    const epochs = madeUpEpochs(110, ['G07', 'G02']);
    const lockAt = (k) => (k % 3 === 0 ? 1 : 0);
    for (const [k, [, satellites]] of epochs.entries()) {
      for (const values of Object.values(satellites)) values[2] = k === 4 ? null : [-8e7 - k, 5, lockAt(k) || ' '];
    }
    const expected = epochs.map(([, satellites], k) => {
      const pairOf = ([code, [phase], second, , secondCode]) => [
        ['1C', code, phase, 0],
        second && ['2W', secondCode, second[0], lockAt(k)],
      ];
      return { G02: pairOf(satellites.G02), G07: pairOf(satellites.G07) };
    });
    expect(await pairsOf(FORMATS[format](epochs))).toEqual(expected);
  });

  it('are not kept unless they are asked for, though the header is noted', async () => {
    const table = await tableOf([FORMATS['RINEX 3'](madeUpEpochs(2))], false);
    expect(table.epochs[0].block.pairs).toBeUndefined();
    expect(table.frequencies.map(({ hasPair }) => hasPair)).toEqual([true]);
    const codeOnly = await tableOf([oneEpoch(['C1', 'L1', 'P2'], { G01: [2e7, 1e8, 2e7] })], false);
    expect(codeOnly.frequencies[0].hasPair).toBe(false);
  });

  it('take P(Y) before C/A, and L2 before L5, of those that a row has', async () => {
    const types = { G: ['C5Q', 'L5Q', 'C1C', 'L1C', 'C2L', 'L2L', 'C2W', 'L2W', 'C1W'] };
    const all = [2e7 + 5, 50, 2e7, 10, 2e7 + 2, 20, 2e7 + 3, 30, 2e7 + 1];
    const without = (...columns) => all.map((value, column) => (columns.includes(column) ? null : value));
    expect(await pairsOf(oneEpoch(types, { G01: all, G02: without(6, 7, 8), G03: without(5, 7) }))).toEqual([
      {
        G01: [
          ['1W', 2e7 + 1, 10, 0],
          ['2W', 2e7 + 3, 30, 0],
        ],
        G02: [
          ['1C', 2e7, 10, 0],
          ['2L', 2e7 + 2, 20, 0],
        ],
        G03: [
          ['1W', 2e7 + 1, 10, 0],
          ['5Q', 2e7 + 5, 50, 0],
        ],
      },
    ]);
  });

  const TYPES = { G: ['C1C', 'L1C', 'C2W', 'L2W'], E: ['C1C', 'L1C', 'C5Q', 'L5Q'] };
  const VALUES = [2e7, 1e8, 2e7 + 4, 8e7];
  const FIRST = ['1C', 2e7, 1e8, 0];
  const SECOND = ['2W', 2e7 + 4, 8e7, 0];

  it('are divided by their scale factors', async () => {
    const scale = headerLine('G   10   2 L2W C2W', 'SYS / SCALE FACTOR');
    const [{ G01 }] = await pairsOf(oneEpoch(TYPES, { G01: [2e7, 1e8, 2e8 + 40, 8e8] }, scale));
    expect(G01).toEqual([FIRST, SECOND]);
  });

  it('count as missing where they are garbled', async () => {
    const text = oneEpoch(TYPES, { G01: VALUES, G02: VALUES }).replace('80000000.000', '8000x000.000');
    expect(await pairsOf(text)).toEqual([{ G01: [FIRST, null], G02: [FIRST, SECOND] }]);
  });

  it('have lost lock after a power failure', async () => {
    const [{ G01 }] = await pairsOf(oneEpoch(TYPES, { G01: VALUES }, '', 1));
    expect(G01.map((frequency) => frequency[3])).toEqual([1, 1]);
  });

  it('are gathered from a line for each band', async () => {
    const text = oneEpoch(TYPES, { G01: [2e7, 1e8], G02: [null, null, 2e7 + 4, 8e7] }).replace('G02', 'G01');
    expect(await pairsOf(text)).toEqual([{ G01: [FIRST, SECOND] }]);
  });

  it('are joined from a file for each system', async () => {
    expect(await pairsOf(oneEpoch(TYPES, { E05: VALUES }), oneEpoch(TYPES, { G01: VALUES }))).toEqual([
      { G01: [FIRST, SECOND], E05: [FIRST, ['5Q', ...SECOND.slice(1)]] },
    ]);
  });

  it("come with the header's GLONASS channels", async () => {
    const lines = ['  4 R01  1 R02 -4 R11  0', '    R24 13'].map((text) => headerLine(text, 'GLONASS SLOT / FRQ #'));
    const { frequencies } = await tableOf([oneEpoch(TYPES, { G01: VALUES }, lines.join(''))]);
    const channels = [...frequencies[0].glonassChannels].map(([satellite, channel]) => [
      satelliteName(satellite),
      channel,
    ]);
    expect(Object.fromEntries(channels)).toEqual({ R01: 1, R02: -4, R11: 0, R24: 13 });
  });

  it.skipIf(!hasPublicData).each([
    ['AJAC3550.21D', 'AJAC3550.21O'],
    ['VLNS0010.22D', 'VLNS0010.22O'],
    ['flrs0010.12d', 'flrs0010.12o'],
    ['wsra0010.21d', 'wsra0010.21o'],
  ])('are the same in %s as in its plain twin', async (packed, plain) => {
    const expected = await pairsOf(dataPath('formats/plain', plain));
    expect(Object.values(expected[0]).filter(([first, second]) => first && second).length).toBeGreaterThan(4);
    expect(await pairsOf(dataPath('formats/hatanaka', packed))).toEqual(expected);
  });
});
