import type { Choose, Method } from '../core/method.js';
import { NormalMatrix } from '../core/normal-matrix.js';
import { Problem } from '../core/problem.js';
import { SelectionDraft } from '../core/selection.js';
import { MIN_SUBSET } from '../core/sky.js';
import { UNIT_WEIGHTS } from '../core/weights.js';
import { best } from './best.js';

export const RECEIVER_ID = 'receiver';

type ListedAt = (gpsSeconds: number) => readonly string[] | undefined;

function startReceiver(listedAt: ListedAt, { geometry, work, settings }: Problem): Choose {
  const matrix = new NormalMatrix(geometry, settings.objective);
  const optimum = new SelectionDraft('');
  const bestOf = (subset: number): Choose =>
    work.cache.get(`best of ${subset} ${settings.objective}`, () =>
      best(new Problem(work, { ...settings, subset }), 'none'),
    );

  return (selection) => {
    const { gpsSeconds, count, names, id } = geometry.sky;
    const listed = listedAt(gpsSeconds);
    if (listed === undefined) selection.outcome = 'absent';
    else for (let i = 0; i < count; i++) if (listed.includes(names[id[i]])) selection.insert(i);
    if (selection.count < MIN_SUBSET) return;
    optimum.clear();
    bestOf(selection.count)(optimum);
    selection.proven = optimum.proven;
    if (optimum.count === 0) return;
    matrix.solve(optimum, UNIT_WEIGHTS);
    selection.optimumDop = Math.sqrt(matrix.cost);
  };
}

/**
 * The satellites that a receiver says that it used, however many. `listedAt` gives their names, or undefined for an
 * epoch of which the receiver says nothing. Those that are not usable in the sky are left out.
 */
export function receiverMethod(listedAt: ListedAt): Method {
  return {
    id: RECEIVER_ID,
    family: 'receiver',
    colour: '#994455',
    description: "The satellites that the receiver's NMEA log lists, however many",
    isExact: false,
    hasOwnSize: true,
    isLookUp: true,
    weighting: 'none',
    memory: 'history',
    start: (problem) => startReceiver(listedAt, problem),
  };
}
