import type { Choose, Method } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { SelectionDraft } from '../core/selection.js';
import { Subset } from '../core/subset.js';
import { LeastRatio } from './least-ratio.js';
import type { ProtectionLevels } from './levels.js';
import type { ModelledSky } from './modelled-sky.js';
import { LevelScorer } from './scorer.js';

/** `best-araim`: the N-subset with the least worst ratio of level to limit. */
export function bestAraim(
  problem: Problem,
  rivals: readonly Method[],
  sky: ModelledSky,
  limits: ProtectionLevels,
): Choose {
  const best = new LeastRatio(new LevelScorer(sky, limits));
  const others = rivals
    .filter(
      ({ role, onlySubset = problem.settings.subset }) => role !== 'floor' && onlySubset === problem.settings.subset,
    )
    .map((method) => ({ method, choose: method.start(problem, method.weighting) }));
  const draft = new SelectionDraft('');
  const trial = new Subset();

  function swap(): boolean {
    const { ratio } = best;
    for (let position = 0; position < best.subset.count; position++) {
      for (let i = 0; i < sky.count; i++) {
        if (best.subset.has(i)) continue;
        trial.copy(best.subset);
        trial.removeAt(position);
        trial.insert(i);
        best.offer(trial);
      }
    }
    return best.ratio < ratio;
  }

  return (selection) => {
    sky.update();
    best.reset();
    for (const { method, choose } of others) {
      if (!problem.work.weights.exist(method.weighting)) continue;
      draft.clear();
      choose(draft);
      if (draft.outcome === 'selected' && draft.count === problem.size) best.offer(draft);
    }
    while (swap());
    if (best.subset.count > 0) selection.copy(best.subset);
    else others.find(({ method }) => method.role === 'optimum')?.choose(selection);
    selection.proven = false;
  };
}
