import { describe, expect, it } from 'vitest';
import { selectSatellites } from '../../algorithms/index.js';
import { cosine, firstLeast, gdopOf, sum, unitVector } from './judge.js';
import { cases, check, named, namesOf, ring } from './skies.js';

const TETRAHEDRON_BASE_DEG = -(Math.asin(1 / 3) * 180) / Math.PI;

const angleDeg = (a, b) => (Math.acos(cosine(a, b)) * 180) / Math.PI;
const chord = (a, b) => Math.sqrt(2 - 2 * cosine(a, b));

function pickInTurn(sky, ...scores) {
  const picked = [];
  for (const score of [(entry) => -entry.elevationDeg, ...scores]) {
    const left = sky.filter((entry) => !picked.includes(entry));
    picked.push(firstLeast(left, (entry) => score(entry, ...picked)));
  }
  return namesOf(sky.filter((entry) => picked.includes(entry)));
}

/** By Heron's formula and the circumradius: a third of the base times the height of the sphere above it. */
function idealVolume(a, b, c) {
  const [x, y, z] = [chord(a, b), chord(b, c), chord(c, a)];
  const area = Math.sqrt((x + y + z) * (y + z - x) * (x + z - y) * (x + y - z)) / 4;
  return (area * (1 + Math.sqrt(1 - ((x * y * z) / (4 * area)) ** 2))) / 3;
}

function volume(apex, ...base) {
  const [a, b, c] = base.map((entry) => unitVector(entry).map((value, axis) => value - unitVector(apex)[axis]));
  return (
    Math.abs(sum([0, 1, 2].map((i) => a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])))) / 6
  );
}

/** By the spherical law of cosines: the free vertices lie 120° either side of the second, as seen from the first. */
function cosineToFreeVertex(entry, first, second) {
  const sine = (a, b) => Math.sqrt(1 - cosine(a, b) ** 2);
  const across = cosine(entry, second) - cosine(first, entry) * cosine(first, second);
  const bearing = Math.acos(across / (sine(first, entry) * sine(first, second)));
  return -cosine(first, entry) / 3 + (Math.sqrt(8) / 3) * sine(first, entry) * Math.cos(bearing - (2 * Math.PI) / 3);
}

const STEPS = {
  kihara: [
    (entry, first) => Math.abs(angleDeg(entry, first) - 109.5),
    (...three) => -idealVolume(...three),
    (...four) => -volume(...four),
  ],
  'four-step': [cosine, (...three) => -cosineToFreeVertex(...three), (...four) => gdopOf(four)],
};

describe.each(['kihara', 'four-step'])('%s', (method) => {
  it('follows its steps', () => {
    check(150, cases('random', 5, 20), ({ sky }) => {
      expect(selectSatellites(sky, { subset: 4, method }).satellites).toEqual(pickInTurn(sky, ...STEPS[method]));
    });
  });

  it('finds a regular tetrahedron among decoys', () => {
    const sky = named([...ring(5, 30, 10), [0, 90], ...ring(3, TETRAHEDRON_BASE_DEG, 40)]);
    const result = selectSatellites(sky, { subset: 4, method });
    expect(result.satellites).toEqual(['G06', 'G07', 'G08', 'G09']);
    expect(result.gdop).toBeCloseTo(Math.sqrt(2.5), 12);
  });

  it('takes the first of equals on a ring', () => {
    const result = selectSatellites(named([...ring(12, 0), [0, 90]]), { subset: 4, method });
    expect(result.satellites).toEqual(['G01', 'G05', 'G09', 'G13']);
  });

  it('with per-system clocks, keeps to the clock of the highest satellite that has four', () => {
    const sky = named([[0, 90], [0, 80], ...ring(3, 20), [0, 70], ...ring(3, 0, 60)], 'EJGGGRRRR');
    const options = { subset: 4, method, clock: 'per-system' };
    expect(selectSatellites(sky, options).satellites).toEqual(['G03', 'G04', 'G05', 'J02']);
    expect(selectSatellites(sky.slice(1, -3), options)).toBeNull();
  });
});
