// A method for --method-file: it starts from four satellites that span the sky, and adds whichever lowers GDOP most.

/** The highest satellite, and those that lie farthest towards azimuths 0°, 120° and 240°. */
function firstFour(satellites) {
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const towards = (azimuthDeg) => (one) =>
    Math.cos(radians(one.elevationDeg)) * Math.cos(radians(one.azimuthDeg - azimuthDeg));
  const chosen = [];
  for (const score of [(one) => one.elevationDeg, towards(0), towards(120), towards(240)]) {
    const free = satellites.filter((one) => !chosen.includes(one.satellite));
    chosen.push(free.reduce((best, one) => (score(one) > score(best) ? one : best)).satellite);
  }
  return chosen;
}

export default {
  id: 'greedy',
  description: 'Adds the satellite that lowers GDOP most until there are N',
  select({ satellites, subset, dop }) {
    const chosen = firstFour(satellites);
    while (chosen.length < subset) {
      const trials = satellites
        .filter((one) => !chosen.includes(one.satellite))
        .map(({ satellite }) => ({ satellite, gdop: dop([...chosen, satellite])?.gdop ?? Number.POSITIVE_INFINITY }));
      chosen.push(trials.reduce((best, trial) => (trial.gdop < best.gdop ? trial : best)).satellite);
    }
    return chosen;
  },
};
