// Builds a study's tables and report from its finished sets.
import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import type { SweepSummary } from '../../src/results/sweep-summary.js';
import type { SweepTiming } from '../../src/results/timing.js';
import { type FinishedSet, type StudyResult, studyResult } from '../../src/study/result.js';
import { isIntact } from '../batch/checksums.js';
import { inTurn } from '../batch/claim.js';
import type { SetStatus, StudySummary } from '../batch/results.js';
import type { BatchState } from '../batch/state.js';
import { asOutputError } from '../folder/output-error.js';
import { filesToReplace, removeFiles, SET_COLUMNS, STUDY_LAYOUT } from '../folder/ownership.js';
import { writeFolder } from '../folder/write-folder.js';
import { textCsv } from '../network/tables.js';
import { readVersioned } from '../stored/json.js';
import { readAnySummary } from '../stored/summary.js';
import { studyTables } from '../tables/study-tables.js';
import { type SetRecord, setPath, setRecordName } from './sets.js';
import { setRecipeReference } from './write-recipe.js';

interface StoredSet {
  readonly name: string;
  readonly group?: string;
  readonly key: string;
  readonly timing: boolean;
  readonly report: boolean;
}

/** What `merge` needs of the latest run. It holds no path, so the folder can be moved. */
export interface StoredStudy {
  readonly sets: readonly StoredSet[];
  readonly against?: string;
  readonly report: boolean;
}

export interface StudyTables {
  readonly result: StudyResult;
  readonly sets: readonly SetStatus[];
  readonly hasReport: boolean;
}

export interface StudyMerge {
  readonly against?: string;
  readonly signal?: AbortSignal;
  /** The inputs of a run that has just ended. */
  readonly readPaths?: readonly string[];
}

export function removeStudyTables({ folder, guarded }: BatchState, readPaths: readonly string[]): void {
  guarded(() => removeFiles(folder, filesToReplace(folder, STUDY_LAYOUT, [], readPaths)));
}

function readSet(
  state: BatchState,
  set: StoredSet,
): { finished?: FinishedSet } & Pick<SetStatus, 'status' | 'message'> {
  const { name, group } = set;
  const folder = join(state.folder, setPath(name));
  const record = state.read<SetRecord>(setRecordName(name));
  if (record?.key !== set.key) {
    return { status: 'missing', message: record ? 'not run yet with these files, options and release' : 'not run yet' };
  }
  const { status, message } = record;
  if (status !== 'ok') return { status, message };
  if (!isIntact(folder, record, () => true)) return { status: 'missing', message: 'its files were removed or changed' };
  if ((set.timing && !('timing.json' in record.sizes)) || (set.report && !('report.html' in record.sizes))) {
    return { status: 'missing', message: 'not run yet with these options' };
  }
  const summary = readAnySummary(join(folder, 'summary.json')) as SweepSummary;
  const timing = set.timing ? (readVersioned(join(folder, 'timing.json')).methods as SweepTiming[]) : undefined;
  return { status, message, finished: { name, group, summary, timing } };
}

async function build(state: BatchState, study: StoredStudy, { against, readPaths }: StudyMerge): Promise<StudyTables> {
  state.sweep();
  const read = study.sets.map((set) => ({ ...set, ...readSet(state, set) }));
  const result = studyResult(
    read.flatMap(({ finished }) => finished ?? []),
    read.filter(({ finished }) => !finished).map(({ name, group, message }) => ({ name, group, reason: message })),
    against ?? study.against,
  );
  const sets = read.map(
    ({ name, group = '', status, message, finished }): SetStatus => ({
      set: name,
      group: result.sets.find((set) => set.name === name)?.group ?? group,
      status,
      message,
      epochs: finished?.summary.span.epochs ?? null,
      truth: finished?.summary.position?.truth?.description ?? '',
      folder: finished ? setPath(name) : '',
    }),
  );
  const files: [string, string | Buffer][] = [['sets.csv', await textCsv(SET_COLUMNS, sets)], ...studyTables(result)];
  if (study.report) {
    const linked = read.filter(({ finished, report }) => finished && report);
    const links = new Map(linked.map(({ name }) => [name, `${setPath(name)}/report.html`]));
    files.push(...(await import('../page/study.js')).studyFiles(result, links));
  }
  await writeFolder(
    state.folder,
    STUDY_LAYOUT,
    async (open) => {
      for (const [name, content] of files) open(name)(content);
    },
    readPaths,
  );
  await setRecipeReference(state.folder, against ?? study.against);
  return { result, sets, hasReport: study.report };
}

export async function mergeStudy(
  state: BatchState,
  merge: StudyMerge = {},
  study = state.read<StoredStudy>('study'),
): Promise<StudyTables> {
  if (!study) throw new InputError('this folder holds no study', 'Run the study again', { file: state.folder });
  try {
    return await inTurn(join(state.stateFolder, 'tables.claim'), merge.signal, () => build(state, study, merge));
  } catch (error) {
    throw asOutputError(error, state.folder);
  }
}

export function studySummary({ result, sets }: StudyTables): StudySummary {
  const { against, rows, comparisons } = result;
  return { formatVersion: FORMAT_VERSION, sets, against, rows, comparisons };
}
