// The script inside every page.
import type { PageData } from '../model.js';
import { showExcessChart, showTimeCharts } from './charts.js';
import { enableCopying } from './copy.js';
import { byId } from './dom.js';
import { SkyPlot } from './sky-plot.js';

enableCopying();
if (byId('data')) {
  const data: PageData = JSON.parse(byId('data').textContent ?? '');
  const skyPlot: SkyPlot = new SkyPlot(data);
  showTimeCharts(data, (timeS) => skyPlot.showNearest(timeS));
  if (data.excess) showExcessChart(data.excess);
}
