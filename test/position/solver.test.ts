// The solver against a plain Gauss–Newton solution in Earth-fixed axes, with a column a clock and nothing reused.
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../scripts/sample/constellation.js';
import { solvePositiveDefinite } from '../../src/base/cholesky.js';
import { distanceM, toEcefM } from '../../src/base/geodesy.js';
import { Ionosphere } from '../../src/ranges/atmosphere/ionosphere.js';
import { DesignMatrix } from '../../src/ranges/design-matrix.js';
import { LinearisationPoint, Offset } from '../../src/ranges/linearisation-point.js';
import { Ranges, Slots } from '../../src/ranges/ranges.js';
import { Solver } from '../../src/ranges/solver.js';
import { Fix } from '../../src/results/fix.js';

const atmosphere = { ionosphere: new Ionosphere([]) };

function scene(random, count, clocks, noiseM) {
  const site = { latitudeDeg: 170 * random() - 85, longitudeDeg: 360 * random() - 180, heightM: 3000 * random() };
  const truth = new LinearisationPoint(toEcefM(site));
  const ranges = new Ranges();
  ranges.begin(86_400 * random());
  for (let slot = 0; slot < count; slot++) {
    const [azimuth, elevation] = [2.4 * slot + random(), 0.09 + 1.4 * random() ** 2];
    const level = 2.2e7 * Math.cos(elevation);
    const offset = {
      east: level * Math.sin(azimuth),
      north: level * Math.cos(azimuth),
      up: 2.2e7 * Math.sin(elevation),
    };
    [ranges.xM[slot], ranges.yM[slot], ranges.zM[slot]] = truth.pointAt(offset);
    ranges.dispersion[slot] = 1;
    ranges.weight[slot] = 0.1 + random();
    ranges.clock[slot] = slot % clocks;
    ranges.all.add(slot);
  }
  const design = new DesignMatrix(ranges, atmosphere);
  design.linearise(truth, ranges.all);
  for (let slot = 0; slot < count; slot++) {
    ranges.rangeM[slot] = 3e5 + 40 * ranges.clock[slot] - design.prefitM[slot] + noiseM * (random() - 0.5);
  }
  return { truth, ranges };
}

function plainFix(ranges, startM, clocks) {
  const size = 3 + clocks;
  const design = new DesignMatrix(ranges, atmosphere);
  let [positionM, predictedM] = [startM, 0];
  for (let round = 0; round < 12; round++) {
    design.linearise(new LinearisationPoint(positionM), ranges.all);
    const normal = new Float64Array(size * size);
    const right = Array(size).fill(0);
    for (let slot = 0; slot < ranges.all.count; slot++) {
      const satelliteM = [ranges.xM[slot], ranges.yM[slot], ranges.zM[slot]];
      const row = positionM.map((metres, axis) => (metres - satelliteM[axis]) / distanceM(positionM, satelliteM));
      for (let clock = 0; clock < clocks; clock++) row.push(Number(clock === ranges.clock[slot]));
      for (let k = 0; k < size * size; k++)
        normal[k] += ranges.weight[slot] * row[k % size] * row[Math.floor(k / size)];
      for (let k = 0; k < size; k++) right[k] += ranges.weight[slot] * row[k] * design.prefitM[slot];
    }
    const units = [0, 1, 2].map((axis) => right.map((_, k) => Number(k === axis)));
    const [step, ...inverse] = solvePositiveDefinite(normal, [right, ...units]);
    positionM = positionM.map((metres, axis) => metres + step[axis]);
    predictedM = Math.sqrt(inverse[0][0] + inverse[1][1] + inverse[2][2]);
  }
  return { positionM, predictedM };
}

function solved(ranges, startM, subset = ranges.all) {
  const solver = new Solver(ranges, atmosphere);
  solver.shared.linearise(new LinearisationPoint(startM), ranges.all);
  if (!solver.solve(subset)) return undefined;
  const fix = new Fix();
  solver.design.point.place(solver.offset, fix);
  return { positionM: toEcefM(fix), predictedM: solver.predictedM };
}

describe('a fix', () => {
  it.each([
    [1, 3, 0],
    [3, 3, 15],
    [1, 200, 0],
    [2, 3, 2e6],
  ])('with %d clocks, %d m of noise and a start %d m off is the least-squares one to 2 mm', (clocks, noiseM, offM) => {
    const random = seededRandom(clocks + noiseM);
    for (let trial = 0; trial < 50; trial++) {
      const { truth, ranges } = scene(random, 7 + clocks, clocks, noiseM);
      const found = solved(ranges, truth.pointAt({ east: 0.6 * offM, north: 0, up: 0.8 * offM }));
      const plain = plainFix(ranges, truth.originM, clocks);
      expect(distanceM(found.positionM, plain.positionM)).toBeLessThan(0.002);
      expect(found.predictedM / plain.predictedM).toBeCloseTo(1, 4);
    }
  });

  it('knows what share of an error shows in each residual', () => {
    const { truth, ranges } = scene(seededRandom(5), 10, 2, 0);
    const solver = new Solver(ranges, undefined);
    const residualsM = () => {
      solver.shared.linearise(truth, ranges.all);
      solver.solve(ranges.all);
      return Array.from({ length: 10 }, (_, slot) => solver.postfitM(slot));
    };
    const before = residualsM();
    const shares = before.map((_, slot) => solver.redundancyOf(slot));
    const left = Float64Array.from(before, (_, slot) => Number(slot === 3));
    solver.keepUnabsorbed(left, ranges.all);
    expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(10 - 5, 4);
    expect(left[3]).toBeCloseTo(shares[3], 9);
    ranges.rangeM[3] += 1;
    for (const [slot, afterM] of residualsM().entries()) expect(afterM - before[slot]).toBeCloseTo(left[slot], 3);
  });

  it('needs three ranges more than it has clocks', () => {
    const { truth, ranges } = scene(seededRandom(1), 4, 2, 0);
    expect(solved(ranges, truth.originM)).toBeUndefined();
    expect(solved(ranges, truth.originM, new Slots())).toBeUndefined();
  });

  it('is still found where a blunder throws it kilometres up or down', () => {
    const random = seededRandom(2);
    for (let trial = 0; trial < 100; trial++) {
      const { truth, ranges } = scene(random, 5, 1, 20_000);
      expect(solved(ranges, truth.originM)).toBeDefined();
    }
  });

  it.each([
    [-90, 0],
    [89.9999, 10],
    [10, 180],
    [60, -179.99999],
    [45, 7],
  ])('gets its coordinates at %d°, %d°', (latitudeDeg, longitudeDeg) => {
    const point = new LinearisationPoint(toEcefM({ latitudeDeg, longitudeDeg, heightM: 100 }));
    const offset = Object.assign(new Offset(), { east: -12, north: 14, up: 9 });
    const fix = new Fix();
    point.place(offset, fix);
    expect(distanceM(toEcefM(fix), point.pointAt(offset))).toBeLessThan(3e-4);
    expect(Math.abs(fix.longitudeDeg)).toBeLessThanOrEqual(180);
  });
});
