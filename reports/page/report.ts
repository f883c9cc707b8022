import type { Job } from '../../src/pipeline/job.js';
import type { Summary } from '../../src/results/summary.js';
import { gatherContent } from './content.js';
import type { FigureName } from './files.js';
import { reportPage } from './page.js';
import { Recording } from './recording.js';
import { excessFigure, timeFigure } from './svg/line-figures.js';
import { skyFigure } from './svg/sky-figure.js';

/** Records a run as it goes, and then draws `report.html` and the print figures. */
export class Report extends Recording {
  private readonly utcOffsetS: number | undefined;

  constructor(job: Job, utcOffsetS: number | undefined) {
    super(job);
    this.utcOffsetS = utcOffsetS;
  }

  *files(summary: Summary): Generator<[name: string, text: string]> {
    const content = gatherContent(summary, this, this.utcOffsetS);
    const figure = (name: FigureName, svg: string): [string, string] => [`figures/${name}.svg`, svg];
    yield ['report.html', reportPage(content)];
    for (const chart of content.charts) yield figure(chart.name, timeFigure(chart, content));
    if (content.excess) yield figure('excess', excessFigure(content.excess, content));
    yield figure('sky-tracks', skyFigure(content));
  }
}
