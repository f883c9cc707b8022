import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { type FolderLayout, filesToReplace } from './ownership.js';

const STAGE_NAME = /^\.gnss-select-(\d+)-\w{6}$/;
const NEW = '.partial';
const OLD = '.previous';
/** An empty file that notes a new name while the swap is under way. */
const DUE = '.due';

const stagesInUse: Set<string> = new Set();

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function removeIfEmpty(folder: string): boolean {
  if (!existsSync(folder) || readdirSync(folder).length > 0) return false;
  rmdirSync(folder);
  return true;
}

function stagedPath(stage: string, name: string, suffix: string): string {
  return join(stage, encodeURIComponent(name) + suffix);
}

function stagedNames(stage: string, suffix: string): string[] {
  return readdirSync(stage)
    .filter((entry) => entry.endsWith(suffix))
    .map((entry) => decodeURIComponent(entry.slice(0, -suffix.length)));
}

function finishMark(layout: FolderLayout): string {
  return Object.keys(layout.always).at(-1) ?? '';
}

/** Removes a stage. If its swap was cut short, the previous result is put back first. */
function clearStage(folder: string, stage: string, layout: FolderLayout): void {
  const mark = finishMark(layout);
  if (existsSync(stagedPath(stage, mark, NEW)) && !existsSync(join(folder, mark))) {
    for (const name of stagedNames(stage, DUE)) {
      if (!existsSync(stagedPath(stage, name, NEW))) renameSync(join(folder, name), stagedPath(stage, name, NEW));
    }
    for (const name of stagedNames(stage, OLD).sort((a, b) => Number(a === mark) - Number(b === mark))) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      renameSync(stagedPath(stage, name, OLD), join(folder, name));
    }
  }
  // The notes go first: without its staged file, a name would look as if it had arrived.
  for (const name of stagedNames(stage, DUE)) rmSync(stagedPath(stage, name, DUE));
  rmSync(stage, { recursive: true, force: true });
}

/** Clears what killed runs left in a folder. */
export function clearDeadStages(folder: string, layout: FolderLayout): void {
  for (const entry of existsSync(folder) ? readdirSync(folder) : []) {
    const pid = Number(STAGE_NAME.exec(entry)?.[1]);
    const stage = resolve(folder, entry);
    if (pid === process.pid ? !stagesInUse.has(stage) : pid > 0 && !isRunning(pid)) clearStage(folder, stage, layout);
  }
}

/**
 * Files are written under other names in a hidden folder, and swapped in together at the end. The file that marks a
 * result as finished leaves first and arrives last, so a folder that has it never holds a mix of two runs.
 */
export class StagedFolder {
  private readonly folder: string;
  private readonly layout: FolderLayout;
  private readonly stage: string;
  private readonly firstCreated: string | undefined;
  private readonly descriptors: number[] = [];

  constructor(folder: string, layout: FolderLayout) {
    this.folder = resolve(folder);
    this.layout = layout;
    this.firstCreated = mkdirSync(this.folder, { recursive: true });
    clearDeadStages(this.folder, layout);
    filesToReplace(this.folder, layout, Object.keys(layout.always));
    this.stage = mkdtempSync(join(this.folder, `.gnss-select-${process.pid}-`));
    stagesInUse.add(this.stage);
  }

  /** Opens a file, and returns the function that appends to it. */
  open(name: string): (content: Buffer | string) => void {
    const descriptor = openSync(stagedPath(this.stage, name, NEW), 'w');
    this.descriptors.push(descriptor);
    return (content) => writeFileSync(descriptor, content);
  }

  commit(): void {
    const { folder, stage, layout } = this;
    this.closeFiles();
    const mark = finishMark(layout);
    const markLast = (a: string, b: string): number => Number(a === mark) - Number(b === mark);
    const newNames = stagedNames(stage, NEW).sort(markLast);
    const oldNames = filesToReplace(folder, layout, newNames).sort(markLast).reverse();
    for (const name of newNames) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(stagedPath(stage, name, DUE), '');
    }
    for (const name of oldNames) renameSync(join(folder, name), stagedPath(stage, name, OLD));
    for (const name of newNames) renameSync(stagedPath(stage, name, NEW), join(folder, name));
    for (const name of oldNames) if (name.includes('/')) removeIfEmpty(dirname(join(folder, name)));
  }

  /** To be called at the end, committed or not. Folders made for a result that never came are removed. */
  close(): void {
    this.closeFiles();
    clearStage(this.folder, this.stage, this.layout);
    stagesInUse.delete(this.stage);
    if (this.firstCreated === undefined) return;
    let folder = this.folder;
    while (removeIfEmpty(folder) && folder !== this.firstCreated) folder = dirname(folder);
  }

  private closeFiles(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }
}
