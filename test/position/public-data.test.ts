// Positions on real data, against RTKLIB's corrected ranges and its own positions.
import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/index.js';
import { dataPath, expectedRows, hasPublicData } from '../support/public-data.js';

const STATIONS = 'truth/stations.csv';
const SETS = {
  'esbc-2020': ['ESBC00DNK_R_20201770000_01D_30S_MO.rnx.gz', 'ESBC00DNK_R_20201770000_01D_MN.rnx.gz'],
  'delf-2021': ['delf0010.21o.gz', '../cn00-2021/brdc0010.21n', 'dlf10010.21g'],
  'cn00-2021': ['cn000010.21o', 'brdc0010.21n'],
  'dgar-2024': ['dgar0100.24o.gz', 'BRDC00IGS_R_20240100000_01D_MN.rnx.gz'],
  'iisc-2026': ['IISC00IND_R_20260150000_01D_30S_MO.crx.gz', 'brdm0150.26p'],
  moving: ['COM3_190428_124409.obs', 'hksc1180.19n', 'hksc1180.19b'],
  'tokyo-2023': ['rover.obs', 'rover.nav'],
};
const TRACKS = { moving: 'moving/groundTruth_TST.csv', 'tokyo-2023': 'tokyo-2023/reference.csv' };
const PRECISE = {
  'esbc-2020': 'GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz',
  'cn00-2021': 'igs21385.sp3',
  'iisc-2026': 'COD0MGXFIN_20260150000_01D_05M_ORB.SP3.gz',
};
const DAYS = Object.keys(SETS).filter((data) => !TRACKS[data]);

async function measure(data, files, options = {}) {
  const skies = new Map();
  const summary = await analyze(
    files.map((file) => dataPath(data, file)),
    {
      subset: 7,
      methods: ['best-n', 'best-var'],
      truth: dataPath(TRACKS[data] ?? STATIONS),
      onEpoch: ({ time, sky }) => time.endsWith('0:00.000') && skies.set(time, sky),
      ...options,
    },
  );
  const [bestN, bestVar] = ['best-n', 'best-var'].map(
    (id) =>
      summary.methods.find(({ method }) => method === id)[TRACKS[data] ? 'horizontal_median_m' : 'measured_rms_m'],
  );
  return { summary, skies, bestN, bestVar };
}

const results = {};
function broadcast(data) {
  results[data] ??= measure(data, SETS[data]);
  return results[data];
}

async function shareOfRtklib(data) {
  const row = expectedRows('position-errors.csv').find(
    (row) => row.data === data && row.method === 'rtklib-all-in-view',
  );
  return (await broadcast(data)).bestVar / Number(TRACKS[data] ? row.horizontal_median_m : row.measured_rms_m);
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe.skipIf(!hasPublicData)('positions on public data', () => {
  it.each(DAYS)("%s has RTKLIB's residuals above 15°, for every system", async (data) => {
    const { skies } = await broadcast(data);
    const rows = expectedRows('ranges.csv.gz').filter((row) => row.data === data && Number(row.elevation_deg) > 15);
    const groups = {};
    for (const { time, satellite, residual_m } of rows) {
      const residualM = skies.get(time).find((ours) => ours.satellite === satellite)?.residualM;
      groups[satellite[0] + time] ??= [];
      if (typeof residualM === 'number') groups[satellite[0] + time].push(residualM - Number(residual_m));
    }
    expect(Object.values(groups).flat().length).toBeGreaterThan(0.99 * rows.length);
    for (const system of new Set(rows.map(({ satellite }) => satellite[0]))) {
      const missesM = Object.entries(groups)
        .filter(([key]) => key[0] === system)
        .flatMap(([, differencesM]) => differencesM.map((differenceM) => Math.abs(differenceM - mean(differencesM))));
      expect(mean(missesM), system).toBeLessThan(0.1);
    }
  });

  it.each(Object.keys(SETS))('%s: seven by variance beat seven by GDOP, and rival all of RTKLIB', async (data) => {
    const { bestN, bestVar } = await broadcast(data);
    expect(bestVar).toBeGreaterThan(0);
    expect(bestVar).toBeLessThan(bestN);
    expect(await shareOfRtklib(data)).toBeLessThan(TRACKS[data] ? 0.65 : 1.1);
  });

  it("the station days' errors are under 0.9 of RTKLIB's in geometric mean", async () => {
    const shares = await Promise.all(DAYS.map(shareOfRtklib));
    expect(Math.exp(mean(shares.map(Math.log)))).toBeLessThan(0.9);
  });

  it.each(Object.keys(PRECISE))('%s: SP3 alone is no worse than broadcast orbits', async (data) => {
    const { bestVar, summary } = await measure(data, [SETS[data][0], PRECISE[data]], {
      intervalS: 150,
      systems: data === 'esbc-2020' ? undefined : ['G'],
      onEpoch: undefined,
    });
    expect(summary.methods[0].fixes).toBe(576);
    expect(bestVar).toBeLessThan((await broadcast(data)).bestVar);
  });

  it('finds DGAR in a SINEX file', async () => {
    const truth = dataPath('truth/IGS0OPSSNX_20240350000_01D_01D_CRD.SNX');
    const { summary } = await measure('dgar-2024', SETS['dgar-2024'], { truth, to: '00:05' });
    const { antenna } = (await broadcast('dgar-2024')).summary.position.truth;
    expect(summary.position.truth.antenna.heightM).toBeCloseTo(antenna.heightM, 2);
  });

  it('positions from RINEX 4', async () => {
    const files = ['KMS300DNK_R_20221591000_01H_30S_MO.crx', 'KMS300DNK_R_20221591000_01H_MN.rnx.gz'];
    const { summary, bestVar } = await measure('kms3-2022', files, { truth: undefined });
    expect(summary.position).toMatchObject({ truth: { source: 'header' }, ionosphere: { source: 'broadcast' } });
    expect(bestVar).toBeLessThan(2.5);
  });
});
