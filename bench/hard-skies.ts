// Runs the exact search with the default node budget on simulated skies that are hard for its bound.

import { modelledCn0DbHz, sigmaM } from '../algorithms/core/noise.js';
import { UsableSky } from '../algorithms/core/sky.js';
import { defaultMethods, methodOf } from '../algorithms/method-table.js';
import { type ClockModel, DEFAULT_MAX_NODES, Selector } from '../algorithms/selector.js';

type Direction = readonly [azimuthDeg: number, elevationDeg: number];

const RAD_PER_DEG = Math.PI / 180;
const GOLDEN_ANGLE_DEG = 180 * (3 - Math.sqrt(5));
const SUBSETS = [4, 5, 7, 12, 20, 30];

let seed = 1;
function random(): number {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}

const many = (count: number, make: (k: number) => Direction): Direction[] =>
  Array.from({ length: count }, (_, k) => make(k));

/** The elevation below which a given share of the sky above 5° lies. */
function elevationOfShareDeg(share: number): number {
  const floor = Math.sin(5 * RAD_PER_DEG);
  return Math.asin(floor + share * (1 - floor)) / RAD_PER_DEG;
}

const ring = (count: number, elevationDeg: number): Direction[] =>
  many(count, (k) => [(360 * k) / count, elevationDeg]);
const scattered = (count: number): Direction[] => many(count, () => [360 * random(), elevationOfShareDeg(random())]);
const even = (count: number): Direction[] =>
  many(count, (k) => [k * GOLDEN_ANGLE_DEG, elevationOfShareDeg((k + 0.5) / count)]);
const repeated = (sky: Direction[], times: number): Direction[] => many(sky.length * times, (k) => sky[k % sky.length]);

const SKIES: Record<string, Direction[]> = {
  '70 scattered': scattered(70),
  '70 evenly spread': even(70),
  '140 scattered': scattered(140),
  '256 scattered': scattered(256),
  'ring of 36, zenith': [...ring(36, 5), [0, 90]],
  'rings of 24 and 12': [...ring(24, 5), ...ring(12, 70)],
  'rings of 192 and 64': [...ring(192, 5), ...ring(64, 70)],
  'ring of 40 (singular)': ring(40, 30),
  '40 within 0.01° of a ring': many(40, (k) => [9 * k, 30 + 0.01 * random()]),
  '10 directions, 7 times': repeated(scattered(10), 7),
  '500 scattered': scattered(500),
  '4,096 scattered': scattered(4096),
};

function skyOf(directions: readonly Direction[]): UsableSky {
  const sky = new UsableSky();
  sky.count = directions.length;
  for (const [i, [azimuthDeg, elevationDeg]] of directions.entries()) {
    sky.id[i] = i;
    sky.clockGroup[i] = i % 4;
    sky.east[i] = Math.cos(elevationDeg * RAD_PER_DEG) * Math.sin(azimuthDeg * RAD_PER_DEG);
    sky.north[i] = Math.cos(elevationDeg * RAD_PER_DEG) * Math.cos(azimuthDeg * RAD_PER_DEG);
    sky.up[i] = Math.sin(elevationDeg * RAD_PER_DEG);
    sky.elevationDeg[i] = elevationDeg;
    sky.cn0DbHz[i] = modelledCn0DbHz(sky.up[i]);
    sky.sigmaM[i] = sigmaM('standard', -1, sky.up[i], sky.cn0DbHz[i]);
  }
  return sky;
}

function printRow(sky: string, clock: string, ...figures: (string | number)[]): void {
  console.log(sky.padEnd(27) + clock.padEnd(11) + figures.map((figure) => String(figure).padStart(8)).join(''));
}

printRow('simulated sky', 'clock', 'N', 'nodes', 'ms', 'proven');
for (const [name, directions] of Object.entries(SKIES)) {
  for (const clock of ['common', 'per-system'] satisfies ClockModel[]) {
    for (const subset of SUBSETS) {
      const selector = new Selector({
        methods: [methodOf('best-n')],
        objective: 'gdop',
        subset,
        clock,
        maxNodes: DEFAULT_MAX_NODES,
        timed: true,
      });
      selector.select(skyOf(directions));
      const [{ nodes, elapsedMs, proven }] = selector.selections;
      printRow(name, clock, subset, nodes, elapsedMs.toFixed(1), proven ? 'yes' : 'no');
    }
  }
}

const CROWDS = [300, 500, 1024, 4096];
const SKIES_OF_A_CROWD = 10;

const methods = [...defaultMethods(12), methodOf('steady')];
const timesMs = CROWDS.map((count) => {
  const selector = new Selector({
    methods,
    objective: 'gdop',
    subset: 12,
    clock: 'common',
    maxNodes: DEFAULT_MAX_NODES,
    timed: true,
  });
  for (let k = 0; k < SKIES_OF_A_CROWD; k++) selector.select(skyOf(scattered(count)));
  return selector.selections.map(({ elapsedMs }) => (elapsedMs / SKIES_OF_A_CROWD).toFixed(2));
});
console.log();
printRow('ms a scattered sky, N = 12', 'in view:', ...CROWDS);
for (const [i, { id }] of methods.entries()) printRow(id, 'common', ...timesMs.map((ofCrowd) => ofCrowd[i]));
