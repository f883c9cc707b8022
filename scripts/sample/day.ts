import { calendarSeconds, DAY_S } from '../../parsers/gnss/time.js';
import { type Site, toEcefM } from '../../src/base/geodesy.js';
import { seededRandom, simulateConstellation } from './constellation.js';
import { track } from './receiver.js';
import { epochText, glonassNavigation, gpsNavigation, observationHeader } from './rinex-text.js';

/** The place and date of the paper's GPS + GLONASS experiment. */
export const SAMPLE_SITE: Site = { latitudeDeg: 17.3, longitudeDeg: 78.55, heightM: 500 };
export const SAMPLE_DAY_S: number = calendarSeconds(2012, 4, 20);

const INTERVAL_S = 60;

export function steps(firstS: number, count: number, stepS: number): number[] {
  return Array.from({ length: count }, (_, i) => firstS + i * stepS);
}

/** The files of `sample-data/`, by name. */
export function sampleFiles(): Record<string, string> {
  const { gps, glonass } = simulateConstellation();
  const random = seededRandom(420);
  const epochs = steps(0, DAY_S / INTERVAL_S, INTERVAL_S).map((timeS) =>
    epochText(SAMPLE_DAY_S + timeS, track([...gps, ...glonass], SAMPLE_SITE, timeS, random)),
  );
  return {
    'obs.12o': observationHeader('SIMULATED', toEcefM(SAMPLE_SITE), SAMPLE_DAY_S, INTERVAL_S) + epochs.join(''),
    'nav.12n': gpsNavigation(gps, SAMPLE_DAY_S, steps(0, 13, 7200)),
    'nav.12g': glonassNavigation(glonass, SAMPLE_DAY_S, steps(900, 25, 3600)),
  };
}
