// Runs the whole command, with its default methods, on the sky table of a simulated day of a low-orbit constellation.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { modelledCn0DbHz, sigmaM } from '../algorithms/core/noise.js';
import { ours, printTable, type Row } from './measure.js';

interface Sighting {
  readonly id: number;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
}

const RAD_PER_DEG = Math.PI / 180;
const EARTH_RADIUS_KM = 6371;
const EARTH_GM_KM3_S2 = 398_600.44;
const EARTH_RATE_RAD_S = 7.292_115e-5;
const SHELL = { planes: 66, perPlane: 60, heightKm: 1200, inclinationDeg: 60 };
const LATITUDE_DEG = 45;
const IN_VIEW = 200;
const SUBSET = 12;
const START_MS = Date.UTC(2026, 0, 1);
const EPOCHS = 2880;
const INTERVAL_S = 30;

/** The highest satellites of a Walker shell on circular orbits, each with its number, in the order of those. */
function lowOrbitSky(timeS: number): Sighting[] {
  const { planes, perPlane, heightKm, inclinationDeg } = SHELL;
  const radiusKm = EARTH_RADIUS_KM + heightKm;
  const rateRadS = Math.sqrt(EARTH_GM_KM3_S2 / radiusKm ** 3);
  const [sinTilt, cosTilt] = [Math.sin(inclinationDeg * RAD_PER_DEG), Math.cos(inclinationDeg * RAD_PER_DEG)];
  const [sinLatitude, cosLatitude] = [Math.sin(LATITUDE_DEG * RAD_PER_DEG), Math.cos(LATITUDE_DEG * RAD_PER_DEG)];
  const risen: Sighting[] = [];
  for (let id = 0; id < planes * perPlane; id++) {
    const plane = Math.floor(id / perPlane);
    const nodeRad = (2 * Math.PI * plane) / planes - EARTH_RATE_RAD_S * timeS;
    const angleRad = (2 * Math.PI * (id + (17 * plane) / planes)) / perPlane + rateRadS * timeS;
    const [along, across] = [radiusKm * Math.cos(angleRad), radiusKm * Math.sin(angleRad)];
    const x = along * Math.cos(nodeRad) - across * cosTilt * Math.sin(nodeRad);
    const east = along * Math.sin(nodeRad) + across * cosTilt * Math.cos(nodeRad);
    const north = across * sinTilt * cosLatitude - x * sinLatitude;
    const up = across * sinTilt * sinLatitude + x * cosLatitude - EARTH_RADIUS_KM;
    if (up < 0) continue;
    const elevationDeg = Math.atan2(up, Math.hypot(east, north)) / RAD_PER_DEG;
    risen.push({ id, azimuthDeg: (Math.atan2(east, north) / RAD_PER_DEG + 360) % 360, elevationDeg });
  }
  if (risen.length < IN_VIEW) throw new Error(`only ${risen.length} satellites have risen at ${timeS} s`);
  const highest = risen.sort((a, b) => b.elevationDeg - a.elevationDeg).slice(0, IN_VIEW);
  return highest.sort((a, b) => a.id - b.id);
}

/** With `hasNoise`, the table also has a modelled C/N0, up to 1 dB off for each satellite, and the σ that it gives. */
function skyTable(hasNoise: boolean): string {
  const lines = [`time,satellite,azimuth_deg,elevation_deg${hasNoise ? ',cn0_dbhz,sigma_m' : ''}`];
  for (let timeS = 0; timeS < EPOCHS * INTERVAL_S; timeS += INTERVAL_S) {
    const time = new Date(START_MS + 1000 * timeS).toISOString().slice(0, 19);
    for (const { id, azimuthDeg, elevationDeg } of lowOrbitSky(timeS)) {
      const sinElevation = Math.sin(elevationDeg * RAD_PER_DEG);
      const cn0DbHz = modelledCn0DbHz(sinElevation) + Math.sin(id);
      const noise = hasNoise
        ? `,${cn0DbHz.toFixed(2)},${sigmaM('standard', -1, sinElevation, cn0DbHz).toFixed(4)}`
        : '';
      lines.push(`${time},L${id + 1},${azimuthDeg.toFixed(4)},${elevationDeg.toFixed(4)}${noise}`);
    }
  }
  return `${lines.join('\n')}\n`;
}

function describeProofs(selectionsPath: string): string {
  const [header, ...rows] = readFileSync(selectionsPath, 'utf8')
    .split('\n')
    .map((line) => line.split(','));
  const [method, proven] = [header.indexOf('method'), header.indexOf('proven')];
  const unproven = (id: string): number =>
    EPOCHS - rows.filter((row) => row[method] === id && row[proven] === '1').length;
  return `unproven epochs: best-n ${unproven('best-n')}, best-var ${unproven('best-var')}`;
}

export function benchLowOrbit(folder: string): void {
  const [table, out] = [join(folder, 'sky.csv'), join(folder, 'out')];
  const rows = [false, true].map((hasNoise): Row => {
    writeFileSync(table, skyTable(hasNoise));
    const measurement = ours(folder, 'analyze', table, '--subset', String(SUBSET), '--out', out)();
    const label = hasNoise ? 'with cn0_dbhz and sigma_m' : 'directions only';
    return [label, measurement, describeProofs(join(out, 'selections.csv'))];
  });
  printTable(`Simulated low-orbit day: ${IN_VIEW} in view, ${EPOCHS} epochs, N = ${SUBSET}`, rows);
}
