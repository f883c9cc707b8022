import { expect, it } from 'vitest';
import { checkMutations, keepsShape, MUTATIONS } from '../support/mutation.js';
import { distance, navFile, orbitsOf, positionOf, record } from '../support/navigation.js';
import { glonassNav, gpsNav } from '../support/station.js';

/** 0.01° from the ground. */
const SAME_PLACE_M = 3500;

const firstRecords = (text, lines) => text.replace(new RegExp(`(?<=END OF HEADER\\n(.*\\n){${lines}})[\\s\\S]*`), '');
const RINEX_3 = navFile(['G01', 'R07', 'E02', 'C21', 'J02'].map((name) => record(name, { tgd: 1e-8 })).join(''));

const FILES = {
  'RINEX 2 GPS': gpsNav([0], 3),
  'RINEX 2 GLONASS': firstRecords(glonassNav([900]), 16),
  'RINEX 3': RINEX_3,
  'RINEX 3 out of its columns': RINEX_3.replace(/[ -]\d\.\d{12}e/g, ' $&'),
  'RINEX 4': navFile(['G01 CNAV', 'R07 FDMA', 'J02 CNV2', 'C21 CNV1', 'E02 FNAV'].map((name) => record(name)).join('')),
};

async function read(bytes) {
  const { source, warnings, notes } = await orbitsOf(bytes);
  const records = source.satellites.flatMap((satellite) =>
    source.timesOf(satellite).map((timeS) => {
      const orbit = source.nearest(satellite, timeS);
      const clockS = source.forRange(satellite, timeS)?.rangeStateAt(timeS + 900, new Float64Array(6)) ?? null;
      return { satellite, timeS, isHealthy: orbit.isHealthy, positionM: positionOf(orbit, timeS + 900), clockS };
    }),
  );
  return { records, warnings: [...warnings, ...notes] };
}

/** Whole records may be missing: a file that is cut between two is just a shorter file. */
function difference(clean, { records }) {
  for (const { satellite, timeS, isHealthy, positionM, clockS } of records) {
    const truth = clean.records.find((known) => known.satellite === satellite && known.timeS === timeS);
    if (!truth) return `a new record of satellite ${satellite}`;
    if (distance(truth.positionM, positionM) > SAME_PLACE_M) return `satellite ${satellite} elsewhere`;
    if (truth.isHealthy !== isHealthy) return `satellite ${satellite} another health`;
    if (!(Math.abs(truth.clockS - clockS) < 1e-9)) return `satellite ${satellite} another clock`;
  }
  return undefined;
}

it.each(Object.entries(FILES))('damage to %s never passes for other orbits or clocks', async (name, content) => {
  // Where numbers keep to no columns, a sign may come or go and leave a well-formed file.
  const unsigned = (text) => (name.includes('columns') ? text.replace(/[ +-]/g, '') : text);
  const isUnseeable = (clean, damaged) => keepsShape(clean, damaged) || unsigned(clean) === unsigned(damaged);
  const rounds = 3 * MUTATIONS;
  const { warned, clean, excused } = await checkMutations({ content, read, difference, isUnseeable, rounds });
  expect(Math.min(warned, clean)).toBeGreaterThan(rounds / 20);
  expect(excused).toBeLessThan(rounds / 10);
});
