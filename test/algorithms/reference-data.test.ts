import { describe, expect, it } from 'vitest';
import { selectSatellites } from '../../algorithms/index.js';
import { expectedRows, hasPublicData } from '../support/public-data.js';

function usableSkies(data) {
  const skies = new Map();
  for (const row of expectedRows(`${data}.sky.csv.gz`)) {
    if (row.healthy !== '1' || Number(row.elevation_deg) < 5) continue;
    if (!skies.has(row.time)) skies.set(row.time, []);
    skies.get(row.time).push({
      satellite: row.satellite,
      azimuthDeg: Number(row.azimuth_deg),
      elevationDeg: Number(row.elevation_deg),
      cn0DbHz: row.cn0_dbhz === '' ? undefined : Number(row.cn0_dbhz),
    });
  }
  return skies;
}

/** Inverting a normal matrix in doubles, as the reference does, is good to a share of about 1e-15 × GDOP². */
const tolerance = (gdop) => Math.max(1e-6, 2e-15 * gdop ** 3);

describe.skipIf(!hasPublicData)('the reference selections', () => {
  it('are all reproduced', () => {
    const rows = expectedRows('selections.csv.gz');
    const skies = new Map([...new Set(rows.map((row) => row.data))].map((data) => [data, usableSkies(data)]));
    const misses = rows.filter(({ data, systems, subset, time, method, satellites, gdop }) => {
      const sky = skies.get(data).get(time);
      const inSystems = sky.filter(({ satellite }) => systems.includes(satellite[0]));
      const result = selectSatellites(inSystems, { subset: Number(subset), method });
      const sameSatellites = result.satellites.toSorted().join() === satellites.split(' ').sort().join();
      return !(sameSatellites && result.proven && Math.abs(result.gdop - Number(gdop)) <= tolerance(result.gdop));
    });
    expect(rows.length).toBeGreaterThan(8000);
    expect(misses).toEqual([]);
  });
});
