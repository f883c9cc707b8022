import { gzipSync } from 'node:zlib';
import { DAY_S } from '../../parsers/gnss/time.js';
import { navOfDay, simulate, steps } from './station.js';

const gpsOnly = (sightings) => sightings.filter(({ name }) => name[0] === 'G');

/** A simulated station's GPS observations. `day` counts from 2012-04-20. */
export const observations = (marker, day, timesS = steps(0, 24, 3600)) =>
  simulate({ marker, timesS: timesS.map((timeS) => day * DAY_S + timeS), alter: gpsOnly }).text;

/** The files of an archive with navigation kept apart, by path. */
export function archive(markers, dayCount) {
  const files = { 'in/download.log': 'all fine', 'in/orbits/igs.sp3': '#cP2012  4 20  0  0  0.00000000      96 ORBIT' };
  for (let day = 0; day < dayCount; day++) {
    files[`in/nav/brdc${111 + day}0.12n`] = navOfDay(day);
    for (const [i, marker] of markers.entries()) {
      const timesS = steps(60 * i, 24 + i + day, 3000);
      files[`in/2012/${111 + day}/${i}.gz`] = gzipSync(observations(marker, day, timesS));
    }
  }
  return files;
}
