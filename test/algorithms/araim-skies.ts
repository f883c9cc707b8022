import { expectedRows } from '../support/public-data.js';

/** The reference's skies of the public station day, by their time to the second: healthy, and 5° up or more. */
export function stationSkies() {
  const skies = new Map();
  for (const row of expectedRows('esbc-2020.sky.csv.gz')) {
    if (row.healthy !== '1' || Number(row.elevation_deg) < 5) continue;
    const time = row.time.slice(0, 19);
    const entry = {
      satellite: row.satellite,
      azimuthDeg: Number(row.azimuth_deg),
      elevationDeg: Number(row.elevation_deg),
    };
    skies.set(time, [...(skies.get(time) ?? []), entry]);
  }
  return skies;
}
