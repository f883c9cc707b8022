import { SAMPLE_SITE, simulate } from '../support/station.js';

export const SITE_TEXT = '17.3,78.55,500';

export const exact = (options = {}) => simulate({ isNoiseFree: true, ...options });

/** Northward from the sample's site. */
export const driving = (speedMPerS) => (timeS) => ({
  ...SAMPLE_SITE,
  latitudeDeg: SAMPLE_SITE.latitudeDeg + (speedMPerS * timeS) / 110_700,
});

export const positionsOf = (epochs, method) =>
  epochs.flatMap(({ selections }) =>
    selections.filter((row) => !method || row.method === method).map((row) => row.position),
  );

export const errorM = ({ eastErrorM, northErrorM, upErrorM }) =>
  Math.hypot(eastErrorM ?? Number.NaN, northErrorM, upErrorM);

export const worstErrorM = (epochs, method) => Math.max(...positionsOf(epochs, method).map(errorM));

export const notesOf = (summary) => Object.fromEntries(summary.notes.map(({ code, message }) => [code, message]));

/** Changes the pseudoranges by `changeM(name, index, place)`, where `place` counts down from the highest satellite. */
export const lengthen = (changeM) => (sightings, index) =>
  sightings.map((sighting) => {
    const place = sightings.filter(({ elevationDeg }) => elevationDeg > sighting.elevationDeg).length;
    return { ...sighting, pseudorangeM: sighting.pseudorangeM + changeM(sighting.name, index, place) };
  });
