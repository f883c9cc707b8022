import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dataPath, hasPublicData, readText } from '../support/public-data.js';
import { read } from '../support/rinex.js';

const ESBC = 'esbc-2020/ESBC00DNK_R_20201770000_01D_30S_MO';
const SBAS_FILE = 'odd/blank3_1st.10n';
const FAULTS = {
  'junk_time_obs3.10o': ['skipped-lines'],
  'wrong_obs2_count.10o': ['header'],
};

/** Epochs or records in a plain file, counted by the look of their first lines alone. */
function countByLook(text) {
  const body = text.slice(text.indexOf('END OF HEADER'));
  const isObservation = /OBSERVATION DATA/.test(text);
  const look = isObservation
    ? /^(> \d\d)?[ \d]{2,3}( [ \d]\d){4}[ \d]{3}\.\d{7} {2}[01]/gm
    : /^([GRECJI][ \d]\d \d{4}|[ \d]\d \d\d) /gm;
  return body.match(look)?.length ?? 0;
}

describe.skipIf(!hasPublicData)('public files', () => {
  it('gives the same epochs from each Hatanaka file as from its plain twin', async () => {
    const twins = readdirSync(dataPath('formats/hatanaka')).map((name) => [
      `formats/hatanaka/${name}`,
      `formats/plain/${name.replace(/d$/, 'o').replace(/D$/, 'O')}`,
    ]);
    twins.push(['delf-2021/delf0010.21d', 'delf-2021/delf0010.21o.gz'], [`${ESBC}.crx.gz`, `${ESBC}.rnx.gz`]);
    for (const pair of twins) {
      const [compact, plain] = await Promise.all(pair.map((name) => read(dataPath(name))));
      expect(plain.epochs.length).toBeGreaterThan(1);
      expect(JSON.stringify(compact.epochs) === JSON.stringify(plain.epochs), pair[0]).toBe(true);
      expect(compact.codes).toEqual(plain.codes);
    }
  });

  it('reads every sample whole, with no damage but the known', async () => {
    const names = readdirSync(dataPath('formats'), { recursive: true }).filter((name) => name.includes('.'));
    expect(names.length).toBeGreaterThan(40);
    await expect(read(dataPath('formats', SBAS_FILE))).rejects.toThrow('SBAS navigation file');
    for (const name of names.filter((other) => other !== SBAS_FILE)) {
      const { epochs, ephemerides, codes } = await read(dataPath('formats', name));
      const found = epochs.length + ephemerides.length;
      expect(
        codes.filter((code) => !code.startsWith('cn0')),
        name,
      ).toEqual(FAULTS[name.split('/')[1]] ?? []);
      if (/^(plain|odd)/.test(name)) expect(found, name).toBe(countByLook(readText(dataPath('formats', name))));
      else expect(found, name).toBeGreaterThan(0);
    }
  });
});
