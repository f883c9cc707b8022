export const named = (name, text) => ({ name, bytes: Buffer.from(text, 'latin1') });

/** Runs `analyze` or `plan` with all in view, unless other methods are asked for, and keeps its epochs. */
export async function withEpochs(command, sources, options = {}) {
  const epochs = [];
  const onEpoch = (epoch) => epochs.push(epoch);
  const summary = await command(sources, { methods: ['all-in-view'], subset: 4, ...options, onEpoch });
  return { summary, epochs, warnings: summary.warnings };
}

export const namesIn = ({ sky }) => sky.map(({ satellite }) => satellite);

/** The warning or note of that code. */
export const said = ({ warnings, notes }, code) => [...warnings, ...notes].find((one) => one.code === code);

export function unitVector({ azimuthDeg, elevationDeg }) {
  const [azimuth, elevation] = [azimuthDeg, elevationDeg].map((degrees) => (degrees * Math.PI) / 180);
  return [Math.cos(elevation) * Math.sin(azimuth), Math.cos(elevation) * Math.cos(azimuth), Math.sin(elevation)];
}

export function apartDeg(a, b) {
  const [u, v] = [a, b].map(unitVector);
  return (360 / Math.PI) * Math.asin(Math.hypot(...u.map((part, at) => part - v[at])) / 2);
}
