// A made-up network of any size, for the pages: one simulated day's summary, scaled from station to station.
import { DAY_S, formatGpsDate } from '../../parsers/gnss/time.js';
import { DayResult } from '../../reports/network/day-result.js';
import { poolNetwork } from '../../reports/network/pooled.js';
import { wholeSamples } from '../../reports/network/samples.js';
import { seededRandom } from '../../scripts/sample/constellation.js';
import { SAMPLE_DAY_S } from '../../scripts/sample/day.js';
import { run, simulate } from './station.js';

const SCALED = ['min', 'max', 'mean', 'median', 'p95'];

/** Every seventh station has gaps, and every thirteenth an outage and failed days. */
export async function madeUpNetwork(stationCount, dayCount) {
  const { summary } = await run(simulate().text);
  const random = seededRandom(3);
  const days = [];
  for (let i = 0; i < stationCount; i++) {
    const station = `S${String(i).padStart(3, '0')}00SIM`;
    const [dopScale, errorScale] = [1 + random() ** 4, 1 + 3 * random() ** 6];
    const methods = summary.methods.map((row) => ({
      ...row,
      ...Object.fromEntries(SCALED.map((name) => [name, row[name] * dopScale])),
      measured_rms_m: row.measured_rms_m * errorScale,
    }));
    for (let day = 0; day < dayCount; day++) {
      const date = formatGpsDate(SAMPLE_DAY_S + day * DAY_S);
      const none = { station, date, epochs: null, missing_epochs: null };
      if (i % 13 === 1 && Math.abs(day - (i % dayCount)) < dayCount / 12) continue;
      if (i % 13 === 1 && random() < 0.1) {
        days.push({ ...none, status: 'failed', message: `${station}.crx.gz: the gzip data is damaged.` });
        continue;
      }
      const missingEpochs = random() < (i % 7 === 0 ? 0.4 : 0.02) ? Math.floor(2000 * random() ** 3) : 0;
      const span = { first: `${date}T00:00`, last: `${date}T23:59:30`, intervalS: 30, missingEpochs };
      const result = new DayResult(
        { ...summary, station, methods, span: { ...span, epochs: 2880 - missingEpochs } },
        date,
      );
      days.push({ ...none, status: 'ok', message: '', epochs: result.epochs, missing_epochs: missingEpochs, result });
    }
  }
  const samplesOf = ({ result }) =>
    result.rows().map((row) =>
      wholeSamples({
        dops: Float64Array.of(Math.round(1e6 * row.mean)),
        horizontalM: Float64Array.of(Math.round(1e4 * row.horizontal_median_m)),
      }),
    );
  return poolNetwork(days, samplesOf);
}
