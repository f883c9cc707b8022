// The script inside report.html.
import type { PageData } from '../model.js';
import { showExcessChart, showTimeCharts } from './charts.js';
import { byId } from './dom.js';
import { SkyPlot } from './sky-plot.js';

const data: PageData = JSON.parse(byId('data').textContent ?? '');
const skyPlot: SkyPlot = new SkyPlot(data);
showTimeCharts(data, (timeS) => skyPlot.showNearest(timeS));
if (data.excess) showExcessChart(data.excess);
