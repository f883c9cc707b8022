// Notes on what a summary's rows do not show by themselves.

import type { Method } from '../../../algorithms/core/method.js';
import type { Warnings } from '../../../parsers/warnings.js';
import type { MethodSummary } from '../../results/columns.js';
import type { Job } from '../job.js';
import type { Lane } from '../lane.js';

/** With one clock, the recursive method stays within a percent or two. */
const FAR_PCT = 5;
const MOST_LISTED = 3;

export function noteShortEpochs({ epochCount, subset }: Job, { audit }: Lane, warnings: Warnings): void {
  if (audit.tooFew.count === 0 || audit.tooFew.count < audit.shortEpochs() || subset === 4) return;
  warnings.note(
    'short-epochs',
    `The table leaves out ${audit.tooFew.count} of ${epochCount} epochs, which have fewer than ${subset} usable satellites. ` +
      'These are the hardest, so every method looks better here than over the whole span, all-in-view too. ' +
      `\`gnss-select sweep --subset ${subset}\` counts them, with all the satellites that they have.`,
  );
}

export function noteCaveats(job: Job, lane: Lane, rows: readonly MethodSummary[], warnings: Warnings): void {
  const isRecursive = ({ family }: Method): boolean => family === 'recursive';
  const excessesPct = rows.filter((_, i) => isRecursive(job.methods[i])).map((row) => row.mean_excess_pct ?? 0);
  if (job.settings.clock === 'per-system' && excessesPct.length > 0 && Math.min(...excessesPct) > FAR_PCT) {
    warnings.note(
      'recursive-per-system',
      `With a clock for each system, the recursive methods average ${Math.min(...excessesPct).toFixed(0)}% or more above the optimum at ${lane.subset} satellites. ` +
        'The optimum often gives up whole systems, and their clocks, which dropping one satellite at a time rarely does.',
    );
  }
  const short = job.methods.flatMap(({ id, role }, i) => {
    const epochs = lane.tallies[i].shortOfRanges;
    return epochs > 0 && role !== 'floor' ? { id, epochs } : [];
  });
  if (short.length === 0) return;
  const counts =
    short.length > MOST_LISTED && short.every(({ epochs }) => epochs === short[0].epochs)
      ? `${short[0].epochs} for each of ${short.length} methods`
      : short.map(({ id, epochs }) => `${id} ${epochs}`).join(', ');
  const message =
    'At some epochs a chosen satellite has no usable pseudorange, so the fix is from the rest of the subset';
  warnings.note('subset-lacks-range', `${message} (epochs: ${counts}).`);
}
