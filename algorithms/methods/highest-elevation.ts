import type { Choice, Chooser, Workspace } from '../core/method.js';
import { MAX_SATELLITES } from '../core/sky.js';

/** Keeps the N highest satellites. */
export class HighestElevation implements Chooser {
  private readonly highestFirst = new Uint8Array(MAX_SATELLITES + 1);

  constructor(private readonly workspace: Workspace) {}

  choose(choice: Choice): void {
    const { highestFirst } = this;
    const { subset, sky } = this.workspace.problem;
    const { count, elevationDeg } = sky;
    for (let i = 0; i < count; i++) {
      let k = Math.min(i, subset);
      for (; k > 0 && elevationDeg[highestFirst[k - 1]] < elevationDeg[i]; k--) highestFirst[k] = highestFirst[k - 1];
      highestFirst[k] = i;
    }
    choice.count = 0;
    for (let k = 0; k < subset; k++) choice.insert(highestFirst[k]);
  }
}
