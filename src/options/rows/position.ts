// How fixes are made, and what they are measured against.

import { NOISE_MODELS } from '../../../algorithms/core/noise.js';
import { OPTION_RULES } from '../../../algorithms/option-rules.js';
import type { Source } from '../../../parsers/io/source.js';
import { parseDecimal } from '../../../parsers/typed/numbers.js';
import type { NoiseChoice } from '../../calibration/levelled-model.js';
import { ATMOSPHERE_MODELS, type AtmosphereModel } from '../../ranges/atmosphere/atmosphere.js';
import { between, checkSwitch, checkTruth, type GivenTruth, oneOf, type Place, someOf } from '../values.js';
import { asIs, namesOf, type OptionRow, orNull } from './row.js';
import { byRule } from './selection.js';

/** The last truth that was given, and all of them in order. */
type Truths = GivenTruth & { readonly all: readonly GivenTruth[] };

function checkTruths(value: Place | Source | readonly (Place | Source)[]): Truths {
  const all = someOf(value).map(checkTruth);
  return { ...all[all.length - 1], all };
}

export const POSITION_OPTIONS = {
  uereM: {
    flag: '--uere <metres>',
    help: "add the paper's estimate of the error, GDOP x UERE, to the summary",
    group: 'Position',
    parse: parseDecimal,
    check: between(0.0001, 100_000, 'metres'),
    store: orNull,
  },
  /** The marker's true position, or a file of markers or of a track. Of several, the last that serves is taken. */
  truth: {
    flag: '--truth <place|file>',
    help: 'LAT,LON,H, X,Y,Z, or a file of markers or of a track; repeatable (default: the header, if the fixes bear it out)',
    group: 'Position',
    only: ['analyze', 'sweep', 'batch'],
    isList: true,
    check: checkTruths,
    store: (truths: Truths | undefined) =>
      (truths && ('site' in truths ? truths.site : namesOf([truths.source])[0])) ?? null,
  },
  /** `fitted` is the default of two-frequency ranges, and stands for `standard` on one frequency. */
  noise: {
    flag: '--noise <model>',
    help: `variance of a range, for fixes and the -var methods: ${NOISE_MODELS.join(', ')} (default: standard; with two frequencies, fitted)`,
    group: 'Position',
    check: (noise: NoiseChoice): NoiseChoice => (noise === 'fitted' ? noise : byRule(OPTION_RULES.noise)(noise)),
    fallback: 'standard' as NoiseChoice,
    store: asIs<NoiseChoice>,
  },
  robust: {
    flag: '--robust',
    help: 'weight down the ranges that the others contradict, for the fixes and the -var methods',
    group: 'Position',
    only: ['analyze', 'sweep', 'batch'],
    check: checkSwitch,
    fallback: false as boolean,
    store: asIs<boolean>,
  },
  /** `none` is for simulators that add no ionosphere and no troposphere. */
  atmosphere: {
    flag: '--atmosphere <model>',
    help: 'standard, or none for simulated ranges with no ionosphere and troposphere (default: standard)',
    group: 'Position',
    only: ['analyze', 'sweep', 'batch'],
    check: oneOf<AtmosphereModel>(ATMOSPHERE_MODELS),
    fallback: 'standard' as AtmosphereModel,
    store: asIs<AtmosphereModel>,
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
