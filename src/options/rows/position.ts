// How fixes are made, and what they are measured against.

import { NOISE_MODELS, type NoiseModel } from '../../../algorithms/core/noise.js';
import { parseDecimal } from '../../../parsers/typed/numbers.js';
import { between, checkSwitch, checkTruth, type GivenTruth, oneOf } from '../values.js';
import { asIs, namesOf, type OptionRow, orNull } from './row.js';

export const POSITION_OPTIONS = {
  uereM: {
    flag: '--uere <metres>',
    help: "add the paper's estimate of the error, GDOP x UERE, to the summary",
    group: 'Position',
    parse: parseDecimal,
    check: between(0.0001, 100_000, 'metres'),
    store: orNull,
  },
  /** The marker's true position, or a file of markers or of a track. */
  truth: {
    flag: '--truth <place|file>',
    help: 'LAT,LON,H or X,Y,Z, or a SINEX, CSV, .pos or NMEA file (default: the header, if the fixes bear it out)',
    group: 'Position',
    only: ['analyze', 'sweep', 'batch'],
    check: checkTruth,
    store: (truth: GivenTruth | undefined) =>
      (truth && ('site' in truth ? truth.site : namesOf([truth.source])[0])) ?? null,
  },
  noise: {
    flag: '--noise <model>',
    help: `variance of a range, for fixes and the -var methods: ${NOISE_MODELS.join(', ')} (default: standard)`,
    group: 'Position',
    check: oneOf<NoiseModel>(NOISE_MODELS),
    fallback: 'standard' as NoiseModel,
    store: asIs<NoiseModel>,
  },
  /** False leaves out the fixes and their errors. */
  position: {
    flag: '--no-position',
    help: 'geometry only',
    group: 'Position',
    check: checkSwitch,
    fallback: true as boolean,
    store: asIs<boolean>,
  },
} satisfies Record<string, OptionRow>;
