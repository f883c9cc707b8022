import type { Choice, Chooser, Workspace } from '../core/method.js';

/** Keeps every usable satellite. */
export class AllInView implements Chooser {
  constructor(private readonly workspace: Workspace) {}

  choose(choice: Choice): void {
    choice.fill(this.workspace.problem.count);
  }
}
