import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { seededRandom } from '../../scripts/sample/constellation.js';
import { analyze, InputError } from '../../src/index.js';
import {
  epoch3,
  GLONASS_VALUES,
  hatanaka,
  headerLine,
  keplerValues,
  navHeader,
  navRecord,
  obsHeader,
  sourceOf,
} from '../support/rinex.js';
import { glonassNav, gpsNav, simulate, steps } from '../support/station.js';
import { zip } from '../support/zip.js';

// A longer campaign: MUTATIONS=20000 npx vitest run test/parsers/mutation --testTimeout 0
const MUTATIONS = Number(process.env.MUTATIONS ?? 120);

const { text: RINEX_2, header, skies } = simulate({ timesS: steps(0, 4, 30) });
const EPOCHS = skies.map((sky, i) => [
  `2012-04-20T00:0${i >> 1}:${30 * (i & 1)}`,
  Object.fromEntries(sky.map(({ name, pseudorangeM, cn0DbHz }) => [name, [[pseudorangeM, 7], cn0DbHz]])),
]);
const position = headerLine(/.{60}(?=APPROX)/.exec(header)[0], 'APPROX POSITION XYZ');
const HEADER_3 = obsHeader({ types: { G: ['C1C', 'S1C'], R: ['C1C', 'S1C'] }, extra: position });
const RINEX_3 = HEADER_3 + EPOCHS.map((epoch) => epoch3(...epoch)).join('');
const [GPS_NAV, GLONASS_NAV] = [gpsNav([0]), glonassNav([900])];
const DATE = '2012-04-20T00:00:00';
const RECORDS = [
  ['G01 LNAV', keplerValues()],
  ['G02 CNAV', [...keplerValues({ 7: 1 }), 0, 0, 0, 0]],
  ['R01 FDMA', GLONASS_VALUES],
];
const nav4 = RECORDS.map(([heading, values]) => `> EPH ${heading}\n${navRecord(heading.slice(0, 3), DATE, values)}`);
const NAV_4 = navHeader('4.00', 'N                   M') + nav4.join('');
const NAV_3 = NAV_4.replace('4.00', '3.05').replace(/^>.*\n/gm, '');
// The packed fixtures are from 2021, so they get a sky of their own.
const navOf2021 = GPS_NAV.replaceAll(' 12  4 20', ' 21  1  1');
const PACKED = { site: { latitudeDeg: 0, longitudeDeg: 0 } };

const CASES = [
  ['RINEX 2', RINEX_2, [GPS_NAV, GLONASS_NAV]],
  ['RINEX 3', RINEX_3, [GPS_NAV, GLONASS_NAV]],
  ['Hatanaka 1', hatanaka(header, EPOCHS), [GPS_NAV, GLONASS_NAV]],
  ['Hatanaka 3', hatanaka(HEADER_3, EPOCHS), [GPS_NAV, GLONASS_NAV]],
  ['GPS navigation', GPS_NAV, [RINEX_2]],
  ['GLONASS navigation', GLONASS_NAV, [RINEX_2]],
  ['RINEX 3 navigation', NAV_3, [RINEX_2, GLONASS_NAV]],
  ['RINEX 4 navigation', NAV_4, [RINEX_2, GLONASS_NAV]],
  ['gzip', gzipSync(RINEX_2), [GPS_NAV]],
  ['zip', zip({ a: RINEX_2, b: GPS_NAV }), []],
  ['.Z', readFileSync('test/fixtures/made-up.10-bit.Z'), [navOf2021], PACKED],
  ['bzip2', readFileSync('test/fixtures/made-up.bz2'), [navOf2021], PACKED],
];

function mutate(text, random) {
  const below = (count) => Math.floor(random() * count);
  const at = below(text.length);
  const lines = text.split(/(?<=\n)/);
  const line = below(lines.length);
  const replace = (length, by) => text.slice(0, at) + by + text.slice(at + length);
  return [
    () => text.slice(0, at),
    () => replace(1, String.fromCharCode(text.charCodeAt(at) ^ (1 << below(8)))),
    () => replace(1, '0123456789 -.&>DE'[below(17)]),
    () => replace(1 + below(200), ''),
    () => replace(below(50), '\0'.repeat(1 + below(50))),
    () => lines.toSpliced(line, 1).join(''),
    () => lines.toSpliced(below(lines.length), 0, lines[line] ?? '').join(''),
  ][below(7)]();
}

function hasBadNumber(value) {
  if (typeof value === 'number') return !Number.isFinite(value);
  if (typeof value === 'string') return /\b(NaN|Infinity|undefined)\b/.test(value);
  return (
    value === undefined || (value !== null && typeof value === 'object' && Object.values(value).some(hasBadNumber))
  );
}

it.each(CASES)('mutated %s ends in a result or a clear error', async (name, content, companions, options = {}) => {
  const random = seededRandom(name.length + content.length);
  const others = companions.map((text, i) => sourceOf(text, `other${i}`));
  let clearErrors = 0;
  for (let round = 0; round < MUTATIONS; round++) {
    let text = Buffer.from(content).toString('latin1');
    for (let count = 1 + (round % 3); count > 0; count--) text = mutate(text, random);
    const epochs = [];
    const sources = [sourceOf(Buffer.from(text, 'latin1')), ...others];
    const outcome = await analyze(sources, { subset: 4, ...options, onEpoch: (epoch) => epochs.push(epoch) }).catch(
      (error) => error,
    );
    if (outcome instanceof Error && !(outcome instanceof InputError)) throw outcome;
    if (outcome instanceof InputError) clearErrors++;
    expect(hasBadNumber([outcome.message ?? outcome, epochs]), `round ${round}`).toBe(false);
  }
  // Mutated text must often get as far as a result, or the later stages would go untested.
  if (typeof content === 'string') expect(clearErrors).toBeLessThan(0.85 * MUTATIONS);
});
