import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { calendarSeconds } from '../../parsers/gnss/time.js';
import { calendarHtml } from '../../reports/network/calendar.js';
import { assumptionsOf } from '../../reports/network/finding.js';
import { Quantiles } from '../../reports/network/quantiles.js';
import { packSamples, unpackSamples } from '../../reports/network/samples.js';
import { datesOf, stationFacts } from '../../reports/network/station-facts.js';
import { missingFromDay } from '../../src/archive/completeness.js';
import { quantile } from '../../src/base/statistics.js';
import { checkEnd, checkStart } from '../../src/options/values.js';

const wholes = fc.array(fc.oneof(fc.nat(200), fc.nat(3e6), fc.integer({ min: 2 ** 32 - 3, max: 2 ** 45 })));
const ascending = (values) => Float64Array.from(values).sort();

it('finds the quantiles of many lists that sorting them together gives', () => {
  const property = fc.property(fc.array(wholes), (lists) => {
    const fractions = [0, 0.5, 0.95, 1];
    const quantiles = new Quantiles(fractions);
    for (const step of ['count', 'collect']) for (const list of lists) quantiles[step](ascending(list));
    const all = ascending(lists.flat());
    expect(fractions.map((fraction) => quantiles.at(fraction, 1))).toEqual(fractions.map((at) => quantile(all, at)));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('packs samples without loss at their resolution', () => {
  const property = fc.property(fc.array(fc.record({ dops: wholes, horizontalM: wholes })), (methods) => {
    const scaled = (dopParts, metreParts) =>
      methods.map(({ dops, horizontalM }) => ({
        dops: ascending(dops).map((whole) => whole / dopParts),
        horizontalM: ascending(horizontalM).map((whole) => whole / metreParts),
        vplM: ascending(dops.slice(1)).map((whole) => whole / metreParts),
      }));
    expect(unpackSamples(packSamples(scaled(1e6, 1e4)))).toEqual(scaled(1, 1));
  });
  fc.assert(property, { seed: 1 });
});

it('finds packed lists by their names, whichever a release knew', () => {
  const lists = deflateRawSync(Buffer.of(1, 7, 2, 3, 1));
  const unpacked = (heading) => unpackSamples(Buffer.concat([Buffer.from(heading), lists]));
  const [none, one, two] = [[], [7], [3, 4]].map(ascending);
  expect(unpacked('')).toEqual([{ dops: one, horizontalM: two, vplM: none }]);
  expect(unpacked('gnss-select samples: later,dops\n')).toEqual([{ dops: two, horizontalM: none, vplM: none }]);
});

it.each([
  ['a whole day', '20T00:00:00', '20T23:59:30', 0, {}, 0],
  ['a whole day off the round times', '20T00:00:24', '20T23:59:54', 0, {}, 0],
  ['a clock that runs early', '19T23:59:59.999', '20T23:59:29.999', 0, {}, 0],
  ['a day that reaches midnight', '20T00:00:00', '21T00:00:00', 0, {}, 0],
  ['a day without its last epoch', '20T00:00:00', '20T23:59:00', 0, {}, 1],
  ['five minutes', '20T12:00:00', '20T12:04:30', 0, {}, 2870],
  ['a first hour and a gap', '20T01:00:00', '20T23:59:30', 240, {}, 360],
  ['a window', '20T06:00:00', '20T06:49:30', 0, { from: checkStart('06:00'), to: checkEnd('07:00') }, 20],
])('counts the epochs missing from %s', (_, first, last, missingEpochs, window, missing) => {
  const span = { first: `2012-04-${first}`, last: `2012-04-${last}`, intervalS: 30, missingEpochs };
  expect(missingFromDay(span, calendarSeconds(2012, 4, 20), window)).toBe(missing);
});

it.each([
  [
    ['2012-04-29', '2012-05-01', ''],
    ['2012-04-29', '2012-04-30', '2012-05-01'],
  ],
  [
    ['2020-01-01', '2012-04-29'],
    ['2012-04-29', '2020-01-01'],
  ],
  [[''], []],
])('expects of a batch with the dates %j those of %j', (dates, expected) => {
  expect([...datesOf({ days: dates.map((date) => ({ date })) }).keys()]).toEqual(expected);
});

function stationsOf(datesByStation) {
  const stations = Object.entries(datesByStation).map(([station, dates]) => {
    const days = dates.map((date) => ({ station, date, status: 'ok', epochs: 10, missing_epochs: 0 }));
    return { station, days, finished: [], rows: () => [] };
  });
  const dates = datesOf({ days: stations.flatMap(({ days }) => days) });
  return { dates, facts: stationFacts({ stations, overall: [] }, dates) };
}

it.each([
  ['daily files', { stops: ['2020-01-01'], goes: ['2020-01-01', '2020-01-02'], new: ['2020-01-02'] }],
  ['weekly files', { stops: ['2020-01-01'], goes: ['2020-01-01', '2020-01-08'], new: ['2020-01-08'] }],
  ['campaigns', { stops: ['2020-01-01'], goes: ['2020-01-01', '2020-01-02'], new: ['2024-06-01'] }],
])('expects a station of %s until its peers end, and not before it began', (_, datesByStation) => {
  expect(stationsOf(datesByStation).facts).toMatchObject([
    { station: 'stops', completePct: 50, hasStopped: true },
    { station: 'goes', completePct: 100, hasStopped: false },
    { station: 'new', completePct: 100, hasStopped: false },
  ]);
});

it('draws a few days as small marks, one each', () => {
  const { facts, dates } = stationsOf({ one: ['2020-01-01', '2020-01-02'] });
  const calendar = /class="calendar".*/s.exec(calendarHtml(facts, dates, false))[0];
  expect([calendar.match(/M\d 10h/g), /width:(\d+)px/.exec(calendar)[1]]).toEqual([['M0 10h', 'M1 10h'], '32']);
});

it('says when the days differ in their ranges', () => {
  const factsOf = (...kinds) => assumptionsOf(kinds.map((ranges) => ({ result: { ranges } })));
  expect(factsOf('one', undefined, 'one')).toEqual([['Ranges', 'one']]);
  expect(factsOf('two', 'one', 'two').map(([, words]) => words)).toEqual(['on 2 days: two', 'on 1 day: one']);
});
