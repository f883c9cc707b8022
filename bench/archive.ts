import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DAY_S } from '../parsers/gnss/time.js';
import { seededRandom, simulateConstellation } from '../scripts/sample/constellation.js';
import { SAMPLE_DAY_S, SAMPLE_SITE, steps } from '../scripts/sample/day.js';
import { track } from '../scripts/sample/receiver.js';
import { epochText, gpsNavigation, observationHeader } from '../scripts/sample/rinex-text.js';
import { toEcefM } from '../src/base/geodesy.js';
import { type Measurement, ours, printTable, type Row, ratio } from './measure.js';

const DAYS = 40;
const FEW_STATIONS = 50;
const MANY_STATIONS = 500;
const EPOCHS = 8;
const INTERVAL_S = 30;

/** A simulated network, a folder a day. Each day has a merged navigation file, and every fourth station its own. */
function writeNetwork(folder: string, stations: number): void {
  const { gps } = simulateConstellation();
  const random = seededRandom(1);
  for (let day = 0; day < DAYS; day++) {
    const timesS = steps(day * DAY_S + DAY_S / 2, EPOCHS, INTERVAL_S);
    const body = timesS
      .map((timeS) => epochText(SAMPLE_DAY_S + timeS, track(gps, SAMPLE_SITE, timeS, random)))
      .join('');
    const navigation = gzipSync(gpsNavigation(gps, SAMPLE_DAY_S, [timesS[0]]));
    const pathOf = (name: string, kind: string): string =>
      join(folder, `${111 + day}`, `${name}${111 + day}0.12${kind}.gz`);
    mkdirSync(join(folder, `${111 + day}`), { recursive: true });
    writeFileSync(pathOf('brdc', 'n'), navigation);
    for (let station = 0; station < stations; station++) {
      const name = `s${String(station).padStart(3, '0')}`;
      const header = observationHeader(name, toEcefM(SAMPLE_SITE), SAMPLE_DAY_S + timesS[0], INTERVAL_S);
      writeFileSync(pathOf(name, 'o'), gzipSync(header + body));
      if (station % 4 === 0) writeFileSync(pathOf(name, 'n'), navigation);
    }
  }
}

function measureSteps(folder: string, stations: number): Map<string, Measurement> {
  const [archive, out] = [join(folder, 'archive'), join(folder, 'out')];
  for (const old of [archive, out]) rmSync(old, { recursive: true, force: true });
  writeNetwork(archive, stations);
  const batch = (...flags: string[]): Measurement =>
    ours(folder, 'batch', archive, '--out', out, '--keep', 'summary', '--jobs', '2', '--quiet', ...flags)();
  return new Map([
    ['pairing', batch('--pair-only')],
    ['first run', batch()],
    ['resuming', batch()],
    ['merge', ours(folder, 'merge', out)()],
  ]);
}

/** How the work around the days grows with their number. */
export function benchArchive(folder: string): void {
  const [few, many] = [FEW_STATIONS, MANY_STATIONS].map((stations) => measureSteps(folder, stations));
  const rows = [...few].flatMap(([step, small]): Row[] => {
    const large = many.get(step) ?? small;
    return [
      [`${step}, ${FEW_STATIONS * DAYS} days`, small],
      [`${step}, ${MANY_STATIONS * DAYS} days`, large, ratio(large, small, `that of ${FEW_STATIONS * DAYS}`)],
    ];
  });
  printTable(`Simulated station days of ${EPOCHS} epochs`, rows);
}
