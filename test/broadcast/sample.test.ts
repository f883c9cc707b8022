import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { toEcefM } from '../../src/base/geodesy.js';
import { scratch } from '../support/command.js';
import { distance } from '../support/navigation.js';
import { glonassNav, gpsNav, SAMPLE_PATHS, SAMPLE_SITE, simulate, steps } from '../support/station.js';

const hasRtklib = spawnSync('rnx2rtkp', ['-?']).error === undefined;

/** How far each of RTKLIB's fixes is from the simulated receiver, in order of size. */
function rtklibErrorsM(paths, { system, maskDeg, troposphere, ionosphere }) {
  const settings = scratch()('rtklib.conf');
  writeFileSync(settings, `pos1-ionoopt=${ionosphere}\npos1-tropopt=${troposphere}\n`);
  const options = ['-k', settings, '-p', '0', '-e', '-m', String(maskDeg), '-sys', system];
  const { stdout } = spawnSync('rnx2rtkp', [...options, ...paths], { encoding: 'utf8' });
  const fixesM = stdout.match(/^\d.*/gm).map((line) => line.split(/ +/).slice(2, 5).map(Number));
  return fixesM.map((fixM) => distance(fixM, toEcefM(SAMPLE_SITE))).sort((a, b) => a - b);
}

describe.skipIf(!hasRtklib && !process.env.GNSS_SELECT_ALL_TOOLS).each(['G', 'R'])('RTKLIB, on system %s', (system) => {
  it('positions to metres on the sample, with its models of the atmosphere', () => {
    const errorsM = rtklibErrorsM(SAMPLE_PATHS, { system, maskDeg: 5, troposphere: 'saas', ionosphere: 'brdc' });
    expect(errorsM.length).toBeGreaterThan(1400);
    expect(errorsM[errorsM.length >> 1]).toBeLessThan(system === 'G' ? 3 : 6);
  });

  it('positions to centimetres on a simulation without noise or atmosphere', () => {
    const path = scratch();
    const { text } = simulate({ timesS: steps(0, 20, 300), isNoiseFree: true, hasAtmosphere: false, clockS: 1e-3 });
    const files = { 'a.12o': text, 'a.12n': gpsNav(), 'a.12g': glonassNav() };
    for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);
    const errorsM = rtklibErrorsM(
      Object.keys(files).map((name) => path(name)),
      { system, maskDeg: 5, troposphere: 'off', ionosphere: 'off' },
    );
    expect(errorsM.length).toBe(20);
    expect(errorsM.at(-1)).toBeLessThan(0.05);
  });
});
