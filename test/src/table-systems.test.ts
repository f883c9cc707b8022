import { expect, it } from 'vitest';
import { analyze, sweep } from '../../src/index.js';

function skyOf(names) {
  const rows = names.map((name, i) => `2024-01-10T00:00:00,${name},${(i * 77) % 360},${10 + ((i * 31) % 80)}\n`);
  return { name: 'sky.csv', bytes: Buffer.from(`time,satellite,azimuth_deg,elevation_deg\n${rows.join('')}`) };
}

const numbered = (letters, count) => Array.from({ length: count }, (_, i) => `${letters}${i + 1}`);

it("chooses a table's systems by their names, though these spell known ones", async () => {
  const table = skyOf([...numbered('GPS', 4), ...numbered('GAL', 5), ...numbered('IRI', 6), ...numbered('L', 7)]);
  const counts = { GPS: 4, gal: 5, IRI: 6, 'GPS,L': 11, 'GAL,IRI': 11 };
  for (const [systems, count] of Object.entries(counts)) {
    expect((await analyze(table, { systems, subset: 4 })).usable.max).toBe(count);
  }
  const { skies } = await sweep(table, { systemSets: Object.keys(counts), subsets: 4 });
  expect(skies.map(({ usable }) => usable.max)).toEqual(Object.values(counts));
  await expect(analyze(table, { systems: 'C' })).rejects.toThrow(/GAL, GPS, IRI, L/);
});

it('takes more systems than clocks, while they share one', async () => {
  const table = skyOf([...'ABCDEFGHIJKL'].map((letter) => `Sat${letter}`));
  const { methods } = await analyze(table);
  expect(methods).toEqual((await analyze(skyOf(numbered('L', 12)))).methods);
  await expect(analyze(table, { clock: 'per-system' })).rejects.toThrow(/limit of 8 clocks/);
});
