import { ArgumentError } from '../argument-error.js';
import type { Geometry } from '../core/geometry.js';
import type { Choose, Method } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { AraimSearch } from './chooser.js';
import type { ChoosingIntegrity } from './choosing.js';
import { MAX_FAULT_MODES, type Refusal } from './fault-modes.js';
import { type IntegritySettings, noLevels, type ScoreLevels } from './levels.js';
import { ModeCache } from './mode-cache.js';
import { ModelledSky } from './modelled-sky.js';
import { LevelScorer } from './scorer.js';

const NONE = noLevels();

function refuseArgument(satelliteCount: number): ArgumentError {
  const need = `more than the limit of ${MAX_FAULT_MODES} fault modes for ${satelliteCount} satellites`;
  const message = `the chances of faults need ${need}: lower pSatellite and pSystem, or score fewer satellites`;
  return new ArgumentError('ism', undefined, `chances that need at most ${MAX_FAULT_MODES} fault modes`, message);
}

/** The baseline ARAIM algorithm, with detection only. It is for study, and not for certification. */
export class Araim implements ChoosingIntegrity {
  private readonly modes: ModeCache;
  private readonly shared = new WeakMap<Geometry, { sky: ModelledSky; scorer: LevelScorer }>();

  constructor(
    readonly settings: IntegritySettings,
    refusal: Refusal = refuseArgument,
  ) {
    this.modes = new ModeCache(refusal);
  }

  scorer(geometry: Geometry): ScoreLevels {
    const { sky, scorer } = this.workOn(geometry);
    return (subset, levels) => {
      sky.update();
      const { vplM, hplM, emtM, accuracyM } = Number.isFinite(scorer.ratioOf(subset)) ? scorer.levels : NONE;
      levels.vplM = vplM;
      levels.hplM = hplM;
      levels.emtM = emtM;
      levels.accuracyM = accuracyM;
    };
  }

  chooser(problem: Problem, rivals: readonly Method[]): Choose {
    const search = new AraimSearch(problem, rivals, this.workOn(problem.geometry).sky, this.settings.limits);
    return (selection) => search.choose(selection);
  }

  private workOn(geometry: Geometry): { sky: ModelledSky; scorer: LevelScorer } {
    const known = this.shared.get(geometry);
    if (known) return known;
    const sky = new ModelledSky(geometry, this.settings.support, this.modes);
    const work = { sky, scorer: new LevelScorer(sky, this.settings.limits) };
    this.shared.set(geometry, work);
    return work;
  }
}
