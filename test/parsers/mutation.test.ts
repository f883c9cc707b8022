import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { analyze } from '../../src/index.js';
import { checkMutations, MUTATIONS, otherSky } from '../support/mutation.js';
import {
  epoch3,
  FORMATS,
  hatanaka,
  headerLine,
  madeUpEpochs,
  navHeader,
  obsHeader,
  readContent,
  sourceOf,
  truthOf,
} from '../support/rinex.js';
import { glonassNav, gpsNav, simulate, steps } from '../support/station.js';
import { tar, zip } from '../support/zip.js';

const { text: RINEX_2, header, skies } = simulate({ timesS: steps(0, 4, 30) });
const EPOCHS = skies.map((sky, i) => [
  `2012-04-20T00:0${i >> 1}:${30 * (i & 1)}`,
  Object.fromEntries(sky.map(({ name, pseudorangeM, cn0DbHz }) => [name, [[pseudorangeM, 7], cn0DbHz]])),
]);
const position = headerLine(/.{60}(?=APPROX)/.exec(header)[0], 'APPROX POSITION XYZ');
const HEADER_3 = obsHeader({ types: { G: ['C1C', 'S1C'], R: ['C1C', 'S1C'] }, extra: position });
const RINEX_3 = HEADER_3 + EPOCHS.map((epoch) => epoch3(...epoch)).join('');
const [GPS_NAV, GLONASS_NAV] = [gpsNav([0]), glonassNav([900])];

/** A RINEX 2 navigation file's records as later versions write them. */
const modernRecords = (text, letter, heading) =>
  text
    .slice(text.indexOf('END OF HEADER'))
    .replace(/.*\n/, '')
    .replace(/^ {3}/gm, '    ')
    .replace(/^([ \d]\d) (\d\d(?: [ \d]\d){4}) ([ \d]\d)\.0/gm, (_, number, date, second) => {
      const name = letter + number.replace(' ', '0');
      return `${heading ? `> EPH ${name} ${heading}\n` : ''}${name} 20${`${date} ${second}`.replaceAll('  ', ' 0')}`;
    });
const modernNav = (version, ...headings) =>
  navHeader(version, 'N                   M') +
  modernRecords(GPS_NAV, 'G', headings[0]) +
  modernRecords(GLONASS_NAV, 'R', headings[1]);

const NAV = [GPS_NAV, GLONASS_NAV];
const OBSERVATIONS = [
  ['RINEX 2', RINEX_2],
  ['RINEX 3', RINEX_3],
  ['Hatanaka 1', hatanaka(header, EPOCHS)],
  ['Hatanaka 3', hatanaka(HEADER_3, EPOCHS)],
  ['RINEX 2 with decimal commas', RINEX_2.replaceAll('.', ',')],
];

const CASES = [
  ...OBSERVATIONS.map(([name, content]) => [name, content, NAV]),
  ['GPS navigation', GPS_NAV, [RINEX_2]],
  ['GLONASS navigation', GLONASS_NAV, [RINEX_2]],
  ['RINEX 3 navigation', modernNav('3.04'), [RINEX_2]],
  ['RINEX 4 navigation', modernNav('4.00', 'LNAV', 'FDMA'), [RINEX_2]],
  ['gzip', gzipSync(RINEX_2), [GPS_NAV]],
  ['zip', zip({ a: RINEX_2, b: GPS_NAV }), []],
  ['tar', tar({ a: RINEX_2, b: GPS_NAV }), []],
];

it.each(CASES)('mutated %s gives the clean directions, a warning or a refusal', async (_, content, companions) => {
  const others = companions.map((text, i) => sourceOf(text, `other${i}`));
  const counts = await checkMutations({
    content,
    read: async (bytes) => {
      const epochs = [];
      const onEpoch = (epoch) => epochs.push(epoch);
      const summary = await analyze([sourceOf(bytes), ...others], {
        subset: 4,
        methods: ['recursive'],
        onEpoch,
      });
      return { ...summary, epochs };
    },
    difference: (clean, damaged) => otherSky(clean.epochs, damaged.epochs),
  });
  // Mutated text must often get as far as a result, or the later stages would go untested.
  if (typeof content === 'string') expect(counts.refused).toBeLessThan(0.85 * MUTATIONS);
});

it.each(['10-bit.Z', 'bz2'])('a mutated %s file gives the clean values, a warning or a refusal', async (name) => {
  const counts = await checkMutations({
    content: readFileSync(`test/fixtures/made-up.${name}`),
    read: async (bytes) => {
      const { epochs, warnings } = await readContent(bytes);
      return { warnings, epochs: epochs.map((epoch) => JSON.stringify(epoch)) };
    },
    difference: (clean, damaged) => damaged.epochs.find((epoch) => !clean.epochs.includes(epoch)),
    // A .Z file has no checksum, so a changed bit may change just a digit.
    isUnseeable: () => name.endsWith('.Z'),
    rounds: MUTATIONS / 4,
  });
  expect(counts.refused + counts.warned).toBeGreaterThan(MUTATIONS / 8);
});

// A warning does not excuse a wrong value: what is used of a line that has lost or gained bytes is what was written.
it.each([
  ['RINEX 2', FORMATS['RINEX 2'], (text) => text],
  ['RINEX 3', FORMATS['RINEX 3'], (text) => text],
  ['RINEX 3 with flag columns missing', FORMATS['RINEX 3'], (text) => text.replaceAll('-500.250  ', '-500.250')],
])('%s never takes a shifted number for another', async (_, write, alter) => {
  const epochs = madeUpEpochs(3);
  const text = alter(write(epochs));
  const [from, to] = [1, 2].map((count) => alter(write(epochs.slice(0, count))).length);
  const truth = truthOf(epochs)[1];
  for (let at = text.indexOf('\n', from) + 1; at < to; at++) {
    for (const [length, by] of [
      [1, ''],
      [2, ''],
      [3, ''],
      [0, '7'],
      [0, ' '],
      [0, '\n'],
    ]) {
      const damaged = text.slice(0, at) + by + text.slice(at + length);
      const epoch = (await readContent(damaged)).epochs.find(({ time }) => time === truth.time);
      for (const [name, rangeM] of Object.entries(epoch?.range ?? {})) {
        // The other code and the strength digit may stand in, and decimals may be lost.
        const isAmong = (value, ...written) => Number.isNaN(value) || written.some((one) => Math.abs(value - one) < 1);
        const label = `${name} in\n${damaged.slice(from, to)}`;
        expect(isAmong(rangeM, truth.range[name], 2.1e7), label).toBe(true);
        expect(isAmong(epoch.cn0[name], truth.cn0[name], 45), label).toBe(true);
      }
    }
  }
});
