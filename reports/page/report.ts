import type { Summary } from '../../src/results/summary.js';
import type { Job } from '../../src/run/job.js';
import { figureFile } from './parts/figure.js';
import { tableFiles } from './parts/table-files.js';
import { gatherContent } from './run/content.js';
import { runPage } from './run/page.js';
import { Recording } from './run/recording.js';

/** Records a run as it goes, and then makes `report.html`, the print figures and the tables. */
export class Report extends Recording {
  private readonly utcOffsetS: number | undefined;

  constructor(job: Job, utcOffsetS: number | undefined) {
    super(job);
    this.utcOffsetS = utcOffsetS;
  }

  *files(summary: Summary, hasEpochTables: boolean = true): Generator<[name: string, text: string]> {
    const content = gatherContent(this, summary, this.utcOffsetS);
    const { figures, setting, timeline, tables, paperTables, windows } = content;
    yield ['report.html', runPage(content, hasEpochTables)];
    for (const figure of new Set(Object.values(figures).flat())) yield figureFile(figure, setting, timeline);
    yield* tableFiles([...(windows ? [windows] : []), ...tables, ...paperTables], setting);
  }
}
