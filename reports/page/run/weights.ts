// The parts that only the page of a run with --robust has.
import { withCommas } from '../../text/text.js';
import { type Look, type VisibilityFigure, WEIGHTED_DOWN } from '../draw/model.js';
import { formatMoment } from '../draw/time-axis.js';
import { fixed, headed, type Table } from '../parts/table.js';
import type { Recording } from './recording.js';
import type { ShownTime } from './shown-time.js';
import { NEARLY_DROPPED, type WeightRecord } from './weight-record.js';

const MOST_LISTED = 10;
const LEVELS: readonly Look[] = [
  { label: 'has a range', colour: '#dedede', widthPx: 9 },
  { label: `under ${100 * WEIGHTED_DOWN}% of its weight`, colour: '#e69f00', widthPx: 9 },
  { label: `under ${100 * NEARLY_DROPPED}%`, colour: '#7a1f00', widthPx: 9 },
];

export function weightsFigure(
  { job, gpsSeconds }: Recording,
  { satellites, stride }: WeightRecord,
  shownTime: ShownTime,
): VisibilityFigure | undefined {
  const timeS = (epoch: number): number => shownTime.shownS(gpsSeconds[Math.min(epoch, gpsSeconds.length - 1)]);
  const spansOf = (levels: Uint8Array, least: number): number[] => {
    const spansS: number[] = [];
    for (let i = 0; i < levels.length; i++) {
      if (levels[i] < least) continue;
      if (!(levels[i - 1] >= least)) spansS.push(timeS(i * stride));
      if (!(levels[i + 1] >= least)) spansS.push(timeS((i + 1) * stride - 1));
    }
    return spansS;
  };
  const rows = [...satellites]
    .filter(([, { downEpochs }]) => downEpochs > 0)
    .sort(([a], [b]) => a - b)
    .map(([id, { levels }]) => ({
      label: job.skies.register.names[id],
      colour: LEVELS[0].colour,
      passesS: spansOf(levels, 1),
      overlaysS: [spansOf(levels, 2), spansOf(levels, 3)],
    }));
  if (rows.length === 0) return undefined;
  const coarse = stride > 1 ? ` Each ${stride} epochs show their least weight.` : '';
  return {
    kind: 'visibility',
    name: 'weights',
    title: 'When each satellite was weighted down',
    note: `A range loses weight where the others in view contradict it. Satellites that never did are left out.${coarse}`,
    legend: LEVELS,
    rows,
  };
}

export function weightsTable(
  { job, gpsSeconds }: Recording,
  { satellites }: WeightRecord,
  shownTime: ShownTime,
): Table {
  const all = [...satellites.values()];
  const down = all.reduce((sum, { downEpochs }) => sum + downEpochs, 0);
  const ranges = all.reduce((sum, { rangeEpochs }) => sum + rangeEpochs, 0);
  const moment = (epoch: number): string => formatMoment(Math.round(shownTime.shownS(gpsSeconds[epoch])));
  const isOneDay = moment(0).slice(0, 10) === moment(gpsSeconds.length - 1).slice(0, 10);
  return {
    caption: 'Satellites most often weighted down',
    columns: [
      ...headed('text', 'Satellite'),
      ...headed('number', 'Epochs', '% of its epochs', 'Mean residual, m'),
      ...headed('text', `Longest, ${shownTime.label}`),
    ],
    rows: [...satellites]
      .filter(([, { downEpochs }]) => downEpochs > 0)
      .sort(([a, first], [b, second]) => second.downEpochs - first.downEpochs || a - b)
      .slice(0, MOST_LISTED)
      .map(([id, { downEpochs, rangeEpochs, downResidualsM, longest }]) => [
        job.skies.register.names[id],
        String(downEpochs),
        fixed((100 * downEpochs) / rangeEpochs, 1),
        fixed(downResidualsM / downEpochs, 1),
        [...new Set(longest)].map((epoch) => moment(epoch).slice(isOneDay ? 11 : 5)).join(' to '),
      ]),
    note:
      `${withCommas(down)} of ${withCommas(ranges)} ranges kept under ${100 * WEIGHTED_DOWN}% of their weight. ` +
      'Residuals are from the fix with all in view, at those epochs; a reflection makes them positive. ' +
      'The weights come from all satellites in view, so a subset learns from those outside it.',
  };
}
