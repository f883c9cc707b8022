import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/index.js';
import { dataPath, hasPublicData } from '../support/public-data.js';

const ESBC = 'esbc-2020/ESBC00DNK_R_20201770000_01D';

describe.skipIf(!hasPublicData)('two-frequency ranges on public data', () => {
  // The last figure is the 3-D RMS of rnx2rtkp 2.4.3, ionosphere-free with all in view, from broadcast orbits.
  it.each([
    ['Hatanaka, five systems', [`${ESBC}_30S_MO.crx.gz`, `${ESBC}_MN.rnx.gz`], 0.4, 1.31],
    ['RINEX 2 without P1', ['cn00-2021/cn000010.21o', 'cn00-2021/brdc0010.21n'], 1, 2.67],
    ['SP3 alone', ['cn00-2021/cn000010.21o', 'cn00-2021/igs21385.sp3'], 0.5, 2.67],
  ])('have a small error that is well predicted: %s', async (_, files, mostM, rtklibM) => {
    const options = { ranges: 'auto', truth: dataPath('truth/stations.csv'), intervalS: 300, methods: ['best-var'] };
    const { methods, position, warnings } = await analyze(
      files.map((file) => dataPath(file)),
      options,
    );
    const row = methods.find(({ method }) => method === 'best-var');
    expect(warnings).toEqual([]);
    expect(position).toMatchObject({ ranges: 'dual', noise: 'fitted' });
    expect(row.measured_rms_m).toBeLessThan(Math.min(mostM, 0.65 * rtklibM));
    expect(Math.abs(row.predicted_rms_m / row.measured_rms_m - 1)).toBeLessThan(0.3);
  });

  it('are not taken by auto among tall buildings', async () => {
    const files = ['rover.obs', 'rover.nav'].map((name) => dataPath('tokyo-2023', name));
    const { position } = await analyze(files, { ranges: 'auto', intervalS: 60, methods: ['best-var'] });
    expect(position).toMatchObject({ ranges: 'single', noise: 'standard' });
  });
});
