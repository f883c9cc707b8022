import { expect, it } from 'vitest';
import { keplerValues, navHeader, navRecord } from '../support/rinex.js';
import { glonassNav, gpsNav, run, simulate, steps } from '../support/station.js';

const QUICK = { subset: 4, methods: ['all-in-view'], position: false };
const { text } = simulate({ timesS: steps(0, 4, 30) });
const HEADER = navHeader('3.04', 'N: GNSS NAV DATA    M');
const TIME = '2012-04-20T00:00:00';

it('a mixed navigation file with only SBAS records is named and passed over', async () => {
  const sbas = HEADER + navRecord('S20', TIME, new Array(15).fill(0));
  const { warnings, codes } = await run(text, QUICK, [gpsNav(), glonassNav(), sbas]);
  expect(codes).toEqual(['skipped-file']);
  expect(warnings['skipped-file'].message).toMatch(/nav2.12n .*only SBAS/);
  await expect(run(text, QUICK, [sbas])).rejects.toThrow(/only SBAS/);
});

it('a system whose records are all impossible is not said to lack its file', async () => {
  const impossible = HEADER + navRecord('G01', TIME, keplerValues({ 11: 100 }));
  const { warnings } = await run(text, QUICK, [impossible, glonassNav()]);
  expect(warnings['missing-navigation'].message).toMatch(/GPS \(all its records are .*from another source/);
});
