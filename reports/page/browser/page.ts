// The script inside every page.
import { enableSorting } from '../../network/browser/sort.js';
import type { RunTimeline } from '../draw/model.js';
import { enableCopying } from './copy.js';
import { byId, dataOf } from './dom.js';
import { FigureView } from './figure-view.js';
import { TimeCharts } from './time-charts.js';

const timeline: RunTimeline | undefined = byId('timeline') ? dataOf(byId('timeline')) : undefined;
const views: FigureView[] = [...document.querySelectorAll('figure')].map((figure) => new FigureView(figure, timeline));

enableCopying();
enableSorting();
for (const view of views) view.fit();
if (timeline) {
  new TimeCharts(
    timeline,
    views.filter(({ holder }) => byId('charts').contains(holder)),
  );
}
