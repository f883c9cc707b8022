// How fixes are made, and what they are measured against.

import { NOISE_MODELS } from '../../../algorithms/core/noise.js';
import { OPTION_RULES } from '../../../algorithms/option-rules.js';
import type { Site } from '../../../parsers/gnss/coordinates.js';
import { type Source, sourceName } from '../../../parsers/io/source.js';
import { parseDecimal } from '../../../parsers/typed/numbers.js';
import type { NoiseChoice } from '../../calibration/levelled-model.js';
import { ATMOSPHERE_MODELS, type AtmosphereModel } from '../../ranges/atmosphere/atmosphere.js';
import { between, checkSwitch, checkTruth, type GivenPlace, type GivenTruth, oneOf, someOf } from '../values.js';
import { asIs, type OptionRow, orNull } from './row.js';
import { byRule } from './selection.js';

function checkTruths(value: GivenPlace | Source | readonly (GivenPlace | Source)[]): readonly GivenTruth[] {
  return someOf(value).map(checkTruth);
}

/** The summary's options hold the last that was given; its `position.truth` says which served. */
function storeTruth(truths: readonly GivenTruth[] | undefined): Site | string | null {
  const last = truths?.at(-1);
  return (last && ('site' in last ? last.site : sourceName(last.source))) ?? null;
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
    store: storeTruth,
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
