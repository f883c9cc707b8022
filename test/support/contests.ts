// Methods' errors by epoch, made up so that what a comparison should say is known.
import { seededRandom } from '../../scripts/sample/constellation.js';
import { comparisonRows, contrastsIn, referenceOf } from '../../src/results/comparisons.js';
import { pairUp } from '../../src/results/paired.js';

export const EPOCHS = 400;

/** Horizontal errors about `sizeM`, with a tenth of noise. `alter` may change one, or lose it as NaN. */
export function series(method, sizeM, { seed = 0, dop = 2, alter = (errorM, _epoch) => errorM } = {}) {
  const random = seededRandom(seed + ([...method].reduce((sum, letter) => 31 * sum + letter.charCodeAt(0), 7) % 9973));
  const horizontalM = Float64Array.from({ length: EPOCHS }, (_, epoch) => alter(sizeM * (0.9 + 0.2 * random()), epoch));
  const dops = horizontalM.map((errorM) => (Number.isNaN(errorM) ? errorM : dop * (0.99 + 0.02 * random())));
  return { method, dops, horizontalM, upM: new Float32Array(EPOCHS) };
}

export const withoutErrors = (all) => all.map((one) => ({ ...one, horizontalM: new Float64Array() }));

/** As much of a run's summary as comparisons read. Fewer than 32 epochs get no interval. */
export function summaryOf(all, { isShort = false, isMoving = false, own = [], against, ...rest } = {}) {
  const methods = all.map(({ method }) => method);
  const paired = pairUp(all, (_key, _members, epochs) => !isShort && epochs.length >= 32);
  return {
    station: 'TEST',
    site: { source: isMoving ? 'track' : 'header' },
    position: null,
    warnings: [],
    notes: [],
    span: { epochs: EPOCHS },
    options: { methods, objective: 'gdop', subset: 7 },
    methods: methods.map((method) => ({ method })),
    ownMethods: own,
    paired,
    comparisons: comparisonRows(contrastsIn(paired, methods), referenceOf(methods, against)),
    ...rest,
  };
}

/** `bySize` has each size's series. */
export function sweepOf(bySize, { systems = 'G', ...rest } = {}) {
  const runs = Object.entries(bySize).map(([subset, all]) => ({ subset: Number(subset), run: summaryOf(all, rest) }));
  const placed = (key) =>
    runs.flatMap(({ subset, run }) => run[key].map((row) => ({ systems, mask_deg: 5, subset, ...row })));
  const subsets = runs.map(({ subset }) => subset);
  return {
    ...runs[0].run,
    options: { ...runs[0].run.options, subsets, systemSets: [[...systems]], masksDeg: [5] },
    skies: [{ systems, mask_deg: 5 }],
    rows: placed('methods'),
    paired: placed('paired'),
    comparisons: placed('comparisons'),
  };
}
