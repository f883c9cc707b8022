import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { alignColumns } from '../reports/text/text.js';
import { distanceM, type EcefM, toEcefM } from '../src/base/geodesy.js';
import type { Options } from '../src/options/options.js';
import type { Summary } from '../src/results/summary.js';
import { prepareAnalysis } from '../src/run/job.js';
import { runJob } from '../src/run/run.js';
import type { EpochFilter } from '../src/run/scenes/tracked.js';
import { DATA, HAS_PUBLIC_DATA, mainDay, writeDenser } from './inputs.js';
import { alternate, analysis, PEER_LABEL, printTable, type Runner, ratio, rtklib } from './measure.js';

const ROUNDS = 7;
const HOUR_S = 3600;
const CUTS_H: readonly number[] = [6, 2, 1];

/** Each station's folder, and its files' names: observations first. Delft's own GPS records lack their first hours. */
const STATIONS: Readonly<Record<string, readonly RegExp[]>> = {
  'esbc-2020': [/MO\.rnx/, /MN/],
  'delf-2021': [/21o/, /21[gn]/],
  'cn00-2021': [/21o/, /21n/],
  'dgar-2024': [/24o/, /MN/],
  'iisc-2026': [/MO/, /26p/],
  'nist-2023': [/MO/, /MN/],
};

function filesOf(station: string): string[] {
  const names = readdirSync(join(DATA, station));
  const own = STATIONS[station].flatMap((pattern) => names.filter((name) => pattern.test(name)));
  const more = station === 'delf-2021' ? [join(DATA, 'cn00-2021/brdc0010.21n')] : [];
  return [...own.map((name) => join(DATA, station, name)), ...more];
}

/** The time and memory that two frequencies cost. */
export function benchRanges(folder: string): void {
  const day = mainDay(folder);
  const run = (observations: string, ranges: string): Runner =>
    analysis(folder, day, observations, 12, '--no-report', '--ranges', ranges);
  const [theirs, single, dual] = alternate(
    [rtklib(folder, day), run(day.observations, 'single'), run(day.observations, 'dual')],
    ROUNDS,
  );
  const denser = join(folder, 'denser');
  writeDenser(day, day.intervalS, denser);
  const [oneHz] = alternate([run(denser, 'dual')], 1);
  const { position }: Summary = JSON.parse(readFileSync(join(folder, 'out/summary.json'), 'utf8'));
  printTable(`${day.name}, N = 12`, [
    [PEER_LABEL, theirs],
    ['--ranges single', single, ratio(single, theirs, 'rnx2rtkp')],
    ['--ranges dual', dual, ratio(dual, theirs, 'rnx2rtkp')],
    ['  at 1 Hz (simulated by interpolation)', oneHz, `the ranges were ${position?.ranges}`],
  ]);
}

/**
 * The 3-D RMS of RTKLIB's ionosphere-free fix with all in view, at the better of two masks, among those that fix
 * most epochs. NaN if it is not installed, or cannot unpack the file: Hatanaka needs crx2rnx on the path.
 */
function rtklibErrorM(folder: string, files: readonly string[], antennaM: EcefM, epochs: number): number {
  const plain = files.map((file, i) => {
    const bytes = file.endsWith('.gz') ? gunzipSync(readFileSync(file)) : readFileSync(file);
    const path = join(folder, `input${i}`);
    writeFileSync(
      path,
      file.includes('.crx') ? (spawnSync('crx2rnx', ['-'], { input: bytes, maxBuffer: 2 ** 28 }).stdout ?? '') : bytes,
    );
    return path;
  });
  const settings = join(folder, 'settings');
  writeFileSync(settings, 'pos1-frequency=l1+l2+l5\npos1-ionoopt=dual-freq\npos1-tropopt=saas\n');
  const errorsM = ['G', 'G,E', 'G,R,E,C,J'].flatMap((systems) =>
    ['5', '15'].flatMap((mask) => {
      const flags = ['-k', settings, '-p', '0', '-e', '-ti', '120', '-m', mask, '-sys', systems];
      const { stdout } = spawnSync('rnx2rtkp', [...flags, ...plain], { encoding: 'utf8', maxBuffer: 2 ** 28 });
      const squares = Array.from((stdout ?? '').matchAll(/^\d.*/gm), ([line]) => {
        const [x, y, z] = line.split(/ +/).slice(2).map(Number);
        return distanceM([x, y, z], antennaM) ** 2;
      });
      return squares.length < 0.8 * epochs ? [] : [Math.sqrt(squares.reduce((a, b) => a + b) / squares.length)];
    }),
  );
  return errorsM.length > 0 ? Math.min(...errorsM) : Number.NaN;
}

async function errorsOf(
  files: readonly string[],
  ranges: Options['ranges'],
  filter?: EpochFilter,
): Promise<{ summary: Summary; measuredM: number; predictedM: number }> {
  const options = {
    ranges,
    truth: join(DATA, 'truth/stations.csv'),
    intervalS: 120,
    jobs: 1,
    methods: ['best-var' as const],
  };
  const { summary } = await runJob(await prepareAnalysis(files, options, {}, { filter }), []);
  const row = summary.methods.find(({ method }) => method === 'best-var');
  return { summary, measuredM: row?.measured_rms_m ?? Number.NaN, predictedM: row?.predicted_rms_m ?? Number.NaN };
}

/** The predicted error over the measured one, on each cut of the day taken as a file of its own: all, least and most. */
async function predictionOnCuts(files: readonly string[], hours: number): Promise<string> {
  const cuts: { measuredM: number; predictedM: number }[] = [];
  for (let fromH = 0; fromH < 24; fromH += Math.max(hours, 3)) {
    const filter: EpochFilter = (epochs) =>
      epochs.filter(
        ({ gpsSeconds }) => Math.floor(((gpsSeconds - epochs[0].gpsSeconds) / HOUR_S - fromH) / hours) === 0,
      );
    const cut = await errorsOf(files, 'dual', filter);
    if (cut.measuredM > 0) cuts.push(cut);
  }
  const ratios = cuts.map(({ measuredM, predictedM }) => predictedM / measuredM);
  const pooled =
    Math.hypot(...cuts.map(({ predictedM }) => predictedM)) / Math.hypot(...cuts.map(({ measuredM }) => measuredM));
  return `${pooled.toFixed(2)} (${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)})`;
}

/** The errors of `best-var` with 7 satellites on the public station days, every 120 s. */
export async function benchRangeErrors(folder: string): Promise<void> {
  if (!HAS_PUBLIC_DATA) return;
  const rows = [
    ['3-D RMS, m', 'single', 'dual', 'rnx2rtkp', 'predicted / measured', ...CUTS_H.map((hours) => `${hours} h cuts`)],
  ];
  for (const station of Object.keys(STATIONS)) {
    const files = filesOf(station);
    const single = await errorsOf(files, 'single');
    const { summary, measuredM, predictedM } = await errorsOf(files, 'dual');
    const antenna = summary.position?.truth?.antenna;
    const theirsM = antenna ? rtklibErrorM(folder, files, toEcefM(antenna), summary.span.epochs) : Number.NaN;
    const row = [single.measuredM, measuredM, theirsM, predictedM / measuredM].map((value) =>
      value > 0 ? value.toFixed(2) : '-',
    );
    for (const hours of CUTS_H) row.push(await predictionOnCuts(files, hours));
    rows.push([station, ...row]);
  }
  console.log(`\n${alignColumns(rows).join('\n')}`);
}
