import { expect, it } from 'vitest';
import { plan } from '../../src/index.js';
import { checkMutations, keepsShape, MUTATIONS, otherSky } from '../support/mutation.js';
import { ALMANAC, GPS, semText, sp3Text, yumaText } from '../support/orbit-files.js';
import { sourceOf } from '../support/rinex.js';
import { SAMPLE_SITE, steps } from '../support/station.js';

const OPTIONS = {
  site: SAMPLE_SITE,
  from: '2012-04-20T00:05',
  to: '2012-04-20T03:00',
  intervalS: 1000,
  maskDeg: -30,
  subset: 4,
  methods: ['all-in-view'],
};

async function read(bytes) {
  const epochs = [];
  const { warnings } = await plan([sourceOf(bytes)], { ...OPTIONS, onEpoch: (epoch) => epochs.push(epoch) });
  return { warnings, epochs };
}

/** An almanac has no checksum and no fixed columns, so another digit or sign in a number cannot be seen. */
const isWellFormed = (clean, damaged) => keepsShape(...[clean, damaged].map((text) => text.replace(/ +-?/g, ' ')));

/** SEM gives its time once, as bare numbers. */
const hasOtherTime = (clean, damaged) => clean.split('\n')[1] !== damaged.split('\n')[1];

it.each([
  // In SP3 a wrong digit shows against the neighbouring samples, so nothing is excused.
  ['SP3', sp3Text({ satellites: GPS.slice(0, 12), timesS: steps(0, 13, 900) }), () => false],
  ['YUMA', yumaText(ALMANAC.slice(0, 12)), isWellFormed],
  ['SEM', semText(ALMANAC.slice(0, 12)), (...texts) => isWellFormed(...texts) || hasOtherTime(...texts)],
])('damaged %s gives the clean directions, a warning or a refusal', async (name, content, isUnseeable) => {
  // A YUMA file that is cut between two records is just a shorter one.
  const difference = (clean, { epochs }) => otherSky(clean.epochs, epochs, { mayLoseSatellites: name === 'YUMA' });
  const counts = await checkMutations({ content, read, difference, isUnseeable });
  expect(counts.warned).toBeGreaterThan(0.1 * MUTATIONS);
  expect(counts.refused).toBeLessThan(0.3 * MUTATIONS);
});
