// A simulated station whose true sky is known.
import { DAY_S } from '../../parsers/gnss/time.js';
import { seededRandom, simulateConstellation } from '../../scripts/sample/constellation.js';
import { SAMPLE_DAY_S, SAMPLE_SITE, steps } from '../../scripts/sample/day.js';
import { track } from '../../scripts/sample/receiver.js';
import { epochText, glonassNavigation, gpsNavigation, observationHeader } from '../../scripts/sample/rinex-text.js';
import { toEcefM } from '../../src/base/geodesy.js';
import { analyze } from '../../src/index.js';
import { sourceOf } from './rinex.js';

export { SAMPLE_SITE, steps };

const { gps, glonass } = simulateConstellation();

export const SAMPLE_PATHS = ['obs.12o', 'nav.12n', 'nav.12g'].map((name) => `sample-data/${name}`);

/**
 * Times count from the start of the sample's day, 2012-04-20. `alter` may change an epoch's sightings.
 * `conditions` are those of scripts/sample/receiver.ts: `isNoiseFree`, `hasAtmosphere`, `clockS` and `offsetsM`.
 */
export function simulate({
  marker = 'TEST',
  timesS = steps(0, 20, 30),
  siteAt = (_timeS) => SAMPLE_SITE,
  headerM = toEcefM(siteAt(timesS[0])),
  alter = (sightings, _index) => sightings,
  ...conditions
} = {}) {
  const random = seededRandom(7);
  const skies = timesS.map((timeS, i) =>
    alter(track([...gps, ...glonass], siteAt(timeS), timeS, random, conditions), i),
  );
  const header = observationHeader(marker, headerM, SAMPLE_DAY_S + timesS[0], 30);
  const epochs = skies.map((sightings, i) => epochText(SAMPLE_DAY_S + timesS[i], sightings));
  return { header, epochs, skies, text: header + epochs.join('') };
}

export const gpsNav = (timesS = [0, 7200], satellites = gps.length) =>
  gpsNavigation(gps.slice(0, satellites), SAMPLE_DAY_S, timesS);

export const glonassNav = (timesS = [900, 4500]) => glonassNavigation(glonass, SAMPLE_DAY_S, timesS);

export const navOfDay = (day, satellites) => gpsNav(steps(day * DAY_S, 12, 7200), satellites);

const NAV = [gpsNav(), glonassNav()];

/** Analyses observation texts, and gives the summary, each epoch, and the warnings by code. */
export async function run(observations, options = {}, navigation = NAV) {
  const sources = [
    ...[observations].flat().map((text, i) => sourceOf(text, `obs${i}.12o`)),
    ...navigation.map((text, i) => sourceOf(text, `nav${i}.12n`)),
  ];
  const epochs = [];
  const summary = await analyze(sources, { ...options, onEpoch: (epoch) => epochs.push(epoch) });
  const warnings = Object.fromEntries(summary.warnings.map((warning) => [warning.code, warning]));
  return { summary, epochs, warnings, codes: Object.keys(warnings) };
}

export function angleBetweenDeg(a, b) {
  const unit = ({ azimuthDeg, elevationDeg }) => {
    const [azimuth, elevation] = [azimuthDeg, elevationDeg].map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation)];
  };
  const [u, v] = [unit(a), unit(b)];
  return (360 / Math.PI) * Math.asin(Math.hypot(...u.map((value, i) => value - v[i])) / 2);
}

/** The largest angle between a computed direction and the true one. */
export function worstErrorDeg(epochs, skies) {
  const errors = epochs.flatMap(({ sky }, i) =>
    skies[i].map((truth) =>
      angleBetweenDeg(
        truth,
        sky.find(({ satellite }) => satellite === truth.name),
      ),
    ),
  );
  return Math.max(...errors);
}
