// How often the intervals of one file claim a difference where there is none. Two cuts of one recording are taken to
// show the same ratio of two methods, so a 95% interval should tell them apart 5% of the time.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { alignColumns } from '../reports/text/text.js';
import { type Contrast, contrastsIn } from '../src/results/comparisons.js';
import { intervalRule } from '../src/results/interval-rule.js';
import { type EpochSeries, MEASURES, type Measure, pairUp } from '../src/results/paired.js';
import { prepareAnalysis } from '../src/run/job.js';
import { type EpochSink, runJob } from '../src/run/run.js';

const DATA = join(process.env.GNSS_SELECT_DATA ?? '', 'data');

/** Each a truth, and then the files: a folder, and a pattern of names in it. */
type PublicSet = readonly [truth: string, ...files: (readonly [folder: string, names: RegExp])[]];

const MARKERS = 'truth/stations.csv';
const STATIONS: readonly PublicSet[] = [
  [MARKERS, ['esbc-2020', /rnx/]],
  [MARKERS, ['delf-2021', /g$|gz$/], ['cn00-2021', /n$/]],
  [MARKERS, ['cn00-2021', /[no]$/]],
  [MARKERS, ['dgar-2024', /./]],
  [MARKERS, ['iisc-2026', /^IISC|^brdm/]],
  [MARKERS, ['nist-2023', /./]],
];
const DRIVES: readonly PublicSet[] = [
  ['tokyo-2023/reference.csv', ['tokyo-2023', /^rover/]],
  ['moving/groundTruth_TST.csv', ['moving', /^COM|^hksc/]],
];

const PAIRS: readonly (readonly [string, string])[] = [
  ['recursive-el', 'recursive'],
  ['recursive-elcnr', 'recursive'],
  ['best-n', 'recursive'],
  ['best-var', 'best-n'],
  ['quasi', 'recursive'],
  ['quasi-elcnr', 'quasi'],
  ['highest-elevation', 'best-var'],
  ['recursive-var', 'best-var'],
];

interface Recorded {
  readonly timesS: readonly number[];
  readonly series: readonly EpochSeries[];
}

/** The epochs at which all in view has an error. */
async function record([truth, ...parts]: PublicSet): Promise<Recorded> {
  const files = parts.flatMap(([folder, names]) =>
    readdirSync(join(DATA, folder)).flatMap((name) => (names.test(name) ? join(DATA, folder, name) : [])),
  );
  const job = await prepareAnalysis(files, { truth: join(DATA, truth) });
  const timesS: number[] = [];
  const series = job.methods.map(({ id }) => ({
    method: id,
    dops: new Float64Array(job.epochCount),
    horizontalM: new Float64Array(job.epochCount),
    upM: new Float32Array(job.epochCount),
  }));
  const add: EpochSink['add'] = (sky, selections, fixes) => {
    if (Number.isNaN(fixes[0].upErrorM)) return;
    const epoch = timesS.push(sky.gpsSeconds) - 1;
    for (const [i, { dops, horizontalM, upM }] of series.entries()) {
      dops[epoch] = selections[i].dop;
      horizontalM[epoch] = Math.hypot(fixes[i].eastErrorM, fixes[i].northErrorM);
      upM[epoch] = fixes[i].upErrorM;
    }
  };
  await runJob(job, [{ add }]);
  return { timesS, series };
}

/** Of cuts that follow one another. `isGiven` is whether a run on the cut would give the interval. */
function estimates({ timesS, series }: Recorded, length: number, isMoving: boolean): CutContrast[][] {
  return Array.from({ length: Math.floor(timesS.length / length) }, (_, at) => {
    const [from, to] = [at * length, (at + 1) * length];
    const cut = series.map(({ method, dops, horizontalM, upM }) => ({
      method,
      dops: dops.subarray(from, to),
      horizontalM: horizontalM.subarray(from, to),
      upM: upM.subarray(from, to),
    }));
    const rules = [() => true, intervalRule((epoch) => timesS[from + epoch], isMoving)];
    const [forced, ruled] = rules.map((rule) => contrastsIn(pairUp(cut, rule), []));
    return MEASURES.flatMap((measure) =>
      PAIRS.map(([method, against]) => ({
        measure,
        contrast: forced.between(method, against, measure),
        isGiven: Number.isFinite(ruled.between(method, against, measure)?.halfWidth),
      })),
    );
  });
}

interface CutContrast {
  readonly measure: Measure;
  readonly contrast: Contrast | undefined;
  readonly isGiven: boolean;
}

function differ(one: Contrast, other: Contrast): boolean {
  const change = Math.log(one.value / one.againstValue) - Math.log(other.value / other.againstValue);
  return Math.abs(change) > Math.hypot(one.halfWidth, other.halfWidth);
}

/** For each measure: the false alarms in % of all pairs of cuts, and the share of cuts that get an interval. */
function rates(recordings: readonly Recorded[], length: number, isMoving: boolean): string[] {
  const byRecording = recordings.map((recorded) => estimates(recorded, length, isMoving));
  return MEASURES.flatMap((measure) => {
    let [trials, alarms] = [0, 0];
    for (const cuts of byRecording) {
      for (const [i, cut] of cuts.entries()) {
        for (const earlier of cuts.slice(0, i)) {
          for (const [k, { contrast, measure: own }] of cut.entries()) {
            const other = earlier[k].contrast;
            if (own !== measure || !contrast || !other) continue;
            trials++;
            if (differ(contrast, other)) alarms++;
          }
        }
      }
    }
    const all = byRecording.flat(2).filter((estimate) => estimate.measure === measure);
    const given = all.filter(({ isGiven }) => isGiven).length / all.length;
    return [`${((100 * alarms) / trials).toFixed(1)}%`, `${(100 * given).toFixed(0)}%`];
  });
}

export async function benchFalseAlarms(): Promise<void> {
  if (!process.env.GNSS_SELECT_DATA) return console.log('\nFalse alarms are measured on the public data alone.');
  const rows = [['False alarms at a nominal 5%', ...['mean DOP', 'RMS', 'median'].flatMap((name) => [name, 'given'])]];
  const kinds = [
    {
      name: 'stations',
      sources: STATIONS,
      stepS: 30,
      spansS: [10, 30, 60, 120, 180, 240, 320, 360, 480, 660].map((minutes) => 60 * minutes),
    },
    { name: 'drives', sources: DRIVES, stepS: 1, spansS: [32, 60, 80, 120, 240] },
  ];
  for (const { name, sources, stepS, spansS } of kinds) {
    const recordings: Recorded[] = [];
    for (const source of sources) recordings.push(await record(source));
    for (const spanS of spansS) {
      const span = spanS < 600 ? `${spanS} s` : `${spanS / 60} min`;
      rows.push([`${sources.length} ${name}, cuts of ${span}`, ...rates(recordings, spanS / stepS, name === 'drives')]);
    }
  }
  console.log(`\n${alignColumns(rows).join('\n')}`);
}
