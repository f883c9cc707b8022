// Runs the exact search with the default node budget: on simulated skies that defeat its bound, and through a
// simulated day of a low-orbit constellation.

import { sigmaM } from '../algorithms/core/noise.js';
import { UsableSky } from '../algorithms/core/sky.js';
import { type BuiltInId, methodOf } from '../algorithms/method-table.js';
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
        holdPct: 0,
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

const EARTH_RADIUS_KM = 6371;
const EARTH_GM_KM3_S2 = 398_600.44;
const EARTH_RATE_RAD_S = 7.292_115e-5;
const SHELL = { planes: 66, perPlane: 60, heightKm: 1200, inclinationDeg: 60 };
const LATITUDE_DEG = 45;
const IN_VIEW = 200;
const LOW_ORBIT_SUBSET = 12;
const EPOCHS = 2880;
const INTERVAL_S = 30;

/** The highest satellites of a Walker shell on circular orbits, each with its number, in the order of those. */
function lowOrbitSky(timeS: number): { id: number; direction: Direction }[] {
  const { planes, perPlane, heightKm, inclinationDeg } = SHELL;
  const radiusKm = EARTH_RADIUS_KM + heightKm;
  const rateRadS = Math.sqrt(EARTH_GM_KM3_S2 / radiusKm ** 3);
  const [sinTilt, cosTilt] = [Math.sin(inclinationDeg * RAD_PER_DEG), Math.cos(inclinationDeg * RAD_PER_DEG)];
  const [sinLatitude, cosLatitude] = [Math.sin(LATITUDE_DEG * RAD_PER_DEG), Math.cos(LATITUDE_DEG * RAD_PER_DEG)];
  const risen: { id: number; direction: Direction }[] = [];
  for (let id = 0; id < planes * perPlane; id++) {
    const plane = Math.floor(id / perPlane);
    const nodeRad = (2 * Math.PI * plane) / planes - EARTH_RATE_RAD_S * timeS;
    const angleRad = (2 * Math.PI * (id + (17 * plane) / planes)) / perPlane + rateRadS * timeS;
    const [along, across] = [radiusKm * Math.cos(angleRad), radiusKm * Math.sin(angleRad)];
    const x = along * Math.cos(nodeRad) - across * cosTilt * Math.sin(nodeRad);
    const east = along * Math.sin(nodeRad) + across * cosTilt * Math.cos(nodeRad);
    const north = across * sinTilt * cosLatitude - x * sinLatitude;
    const up = across * sinTilt * sinLatitude + x * cosLatitude - EARTH_RADIUS_KM;
    if (up < 0) continue;
    const elevationDeg = Math.atan2(up, Math.hypot(east, north)) / RAD_PER_DEG;
    risen.push({ id, direction: [Math.atan2(east, north) / RAD_PER_DEG, elevationDeg] });
  }
  if (risen.length < IN_VIEW) throw new Error(`only ${risen.length} satellites have risen at ${timeS} s`);
  const highest = risen.sort((a, b) => b.direction[1] - a.direction[1]).slice(0, IN_VIEW);
  return highest.sort((a, b) => a.id - b.id);
}

function runLowOrbitDay(method: BuiltInId, stride: number): void {
  const settings = { subset: LOW_ORBIT_SUBSET, objective: 'gdop', holdPct: 0, maxNodes: DEFAULT_MAX_NODES } as const;
  const selector = new Selector({ ...settings, methods: [methodOf(method)], clock: 'common', timed: false });
  const [selection] = selector.selections;
  let [nodes, proven, cpuS] = [0, 0, 0];
  for (let epoch = 0; epoch < EPOCHS; epoch += stride) {
    const inView = lowOrbitSky(epoch * INTERVAL_S);
    const sky = skyOf(inView.map(({ direction }) => direction));
    for (const [i, { id }] of inView.entries()) {
      sky.id[i] = id;
      sky.sigmaM[i] = sigmaM('standard', -1, sky.up[i], Number.NaN);
    }
    const before = process.cpuUsage();
    selector.select(sky);
    cpuS += process.cpuUsage(before).user / 1e6;
    nodes += selection.nodes;
    proven += Number(selection.proven);
  }
  const epochs = EPOCHS / stride;
  printRow(method, 'common', epochs, Math.round(nodes / epochs), cpuS.toFixed(1), proven);
}

console.log(`\nA simulated day with ${IN_VIEW} low-orbit satellites in view, N = ${LOW_ORBIT_SUBSET}`);
printRow('method', 'clock', 'epochs', 'nodes', 'CPU s', 'proven');
runLowOrbitDay('best-n', 1);
// It spends its whole budget at most epochs, so a sample of them must do.
runLowOrbitDay('best-var', 96);
