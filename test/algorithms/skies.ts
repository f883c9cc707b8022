/** Simulated skies, and ways to feed them to the methods. Every sky is in tie order. */
import fc from 'fast-check';
import { UsableSky } from '../../algorithms/core/sky.js';
import { methodNamed } from '../../algorithms/method-names.js';
import { defaultMethods } from '../../algorithms/method-table.js';
import { DEFAULT_MAX_NODES, Selector } from '../../algorithms/selector.js';
import { unitVector } from './judge.js';

const SYSTEMS = 'GRECJI';

export const CLOCKS = ['common', 'per-system'];

export const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 2012, numRuns });

export const namesOf = (sky) => sky.map((entry) => entry.satellite);

const idOf = ({ satellite }) => 100 * SYSTEMS.indexOf(satellite[0]) + Number(satellite.slice(1));

/** Names [azimuth, elevation, C/N0] triples, dealing them out to `systems` in turn. */
export const named = (directions, systems = 'G') =>
  directions
    .map(([azimuthDeg, elevationDeg, cn0DbHz], i) => ({
      satellite: systems[i % systems.length] + String(i + 1).padStart(2, '0'),
      azimuthDeg: azimuthDeg % 360,
      elevationDeg,
      cn0DbHz,
    }))
    .sort((a, b) => idOf(a) - idOf(b));

export const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));

export const ring = (count, elevationDeg, turnDeg = 0) =>
  times(count, (k) => [turnDeg + (360 * k) / count, elevationDeg]);

/** Uniform draws from a range, which unlike fast-check's own numbers do not favour special values. */
export function drawer(seed) {
  let state = seed;
  const draw = (least, most) => {
    state = (state * 48_271) % 2_147_483_647;
    return least + ((most - least) * state) / 2_147_483_647;
  };
  draw(0, 1);
  return draw;
}

export const SHAPES = {
  random: (count, draw) => times(count, () => [draw(0, 360), draw(-5, 89), draw(25, 55)]),
  clustered: (count, draw) => {
    const centres = times(3, () => [draw(0, 360), draw(5, 80)]);
    return times(count, (k) => [centres[k % 3][0] + draw(0, 4), centres[k % 3][1] + draw(0, 4)]);
  },
  symmetric: (count, draw) => {
    const inner = Math.floor(draw(1, 5));
    return [...ring(count - inner, draw(0, 20)), ...ring(inner, inner === 1 ? 90 : draw(50, 80))];
  },
  repeated: (count, draw) => {
    const directions = SHAPES.random(5, draw);
    return times(count, (k) => directions[k % 5]);
  },
  'near-singular': (count, draw) => {
    const spreadDeg = 10 ** draw(-3.5, 0);
    return times(count, () => [draw(0, 360), 30 + draw(0, spreadDeg)]);
  },
};

/** Skies of a shape, each with a subset size that fits it. */
export const cases = (shape, leastCount, mostCount) =>
  fc
    .record({
      seed: fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 })),
      count: fc.noBias(fc.integer({ min: leastCount, max: mostCount })),
      systems: fc.constantFrom('G', 'GR', 'GGR', 'GRE', 'GRECJ', 'GGGGRREEC', 'GJGJRRECI'),
    })
    .map(({ seed, count, systems }) => {
      const draw = drawer(seed);
      return { sky: named(SHAPES[shape](count, draw), systems), subset: Math.floor(draw(4, count + 0.5)) };
    });

export function usable(satellites, gpsSeconds = 0) {
  const sky = new UsableSky(satellites.length);
  sky.gpsSeconds = gpsSeconds;
  sky.time = () => `second ${gpsSeconds}`;
  sky.count = satellites.length;
  for (const [i, entry] of satellites.entries()) {
    [sky.east[i], sky.north[i], sky.up[i]] = unitVector(entry);
    sky.id[i] = idOf(entry);
    sky.system[i] = SYSTEMS.indexOf(entry.satellite[0]);
    sky.clockGroup[i] = SYSTEMS.indexOf(entry.satellite[0].replace('J', 'G'));
    sky.names[sky.id[i]] = entry.satellite;
    sky.sigmaM[i] = entry.sigmaM ?? 1;
    sky.hasRange[i] = entry.hasRange === false ? 0 : 1;
    sky.postfitM[i] = entry.postfitM ?? Number.NaN;
    sky.elevationDeg[i] = entry.elevationDeg;
    sky.cn0DbHz[i] = entry.cn0DbHz ?? Number.NaN;
  }
  return sky;
}

/** Full options from some of them, with built-in methods given by id. */
export const selectorOptions = ({ methods, holdPct, ...options }) => ({
  methods: methods.map((method) => (typeof method === 'string' ? methodNamed(method, [], holdPct) : method)),
  clock: 'common',
  objective: 'gdop',
  maxNodes: DEFAULT_MAX_NODES,
  timed: false,
  ...options,
});

export const methodsFor = (subset) => defaultMethods(subset).map(({ id }) => id);

/** A function that takes one sky after another, and returns a copy of each method's selection by method. */
export function stepper(options) {
  const selector = new Selector(selectorOptions(options));
  return (sky, gpsSeconds = 0) => {
    selector.select(usable(sky, gpsSeconds));
    return Object.fromEntries(
      selector.selections.map(({ method, outcome, count, indices, gdop, dop, weightedGdop, proven, nodes }) => {
        const satellites = Array.from(indices.subarray(0, count), (i) => sky[i].satellite);
        return [method, { outcome, satellites, gdop, dop, weightedGdop, proven, nodes }];
      }),
    );
  };
}

/** A sky that turns and tilts from epoch to epoch, while satellites come and go. */
export function epochsOf(sky, count) {
  const draw = drawer(sky.length);
  return times(count, (epoch) =>
    sky
      .filter(() => draw(0, 1) > 0.05)
      .map((entry) => ({
        ...entry,
        azimuthDeg: (entry.azimuthDeg + epoch * draw(0, 3)) % 360,
        elevationDeg: entry.elevationDeg - epoch * draw(0, 1),
      })),
  );
}
