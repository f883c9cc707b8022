import { closeSync, existsSync, mkdtempSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { makeFolder, removeIfEmpty } from './folders.js';
import { type FolderLayout, filesToReplace } from './ownership.js';
import { isRunningHere, silenceMs, startHeartbeat, THIS_WRITER } from './writer.js';

const STAGE_NAME = /^\.gnss-select-((?:[0-9a-f]{8}-)?\d+)-\w{6}$/;
const NEW = '.partial';
const OLD = '.previous';
/** An empty file that notes a new name while the swap is under way. */
const DUE = '.due';
/** An empty file that keeps other runs from swapping at the same time. */
const TURN = 'swapping';
/** Another host's run is dead after so long without a heartbeat. This allows for clocks that differ by minutes. */
const DEAD_AFTER_MS = 600_000;
const LONGEST_SWAP_MS = 20_000;

const stagesInUse: Set<string> = new Set();

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  }
}

function stagedPath(stage: string, name: string, suffix: string): string {
  return join(stage, encodeURIComponent(name) + suffix);
}

function stagedNames(stage: string, suffix: string): string[] {
  return entriesOf(stage)
    .filter((entry) => entry.endsWith(suffix))
    .map((entry) => decodeURIComponent(entry.slice(0, -suffix.length)));
}

function withMarkLast(names: readonly string[], { always }: FolderLayout): string[] {
  return names.toSorted((a, b) => Number(a === always.at(-1)) - Number(b === always.at(-1)));
}

/** Removes a stage. If its swap was cut short, the previous result is put back first. */
function clearStage(folder: string, stage: string, layout: FolderLayout): void {
  const mark = layout.always.at(-1) ?? '';
  if (existsSync(stagedPath(stage, mark, NEW)) && !existsSync(join(folder, mark))) {
    for (const name of stagedNames(stage, DUE)) {
      const hasArrived = !existsSync(stagedPath(stage, name, NEW)) && existsSync(join(folder, name));
      if (hasArrived) renameSync(join(folder, name), stagedPath(stage, name, NEW));
    }
    for (const name of withMarkLast(stagedNames(stage, OLD), layout)) {
      makeFolder(dirname(join(folder, name)));
      renameSync(stagedPath(stage, name, OLD), join(folder, name));
    }
  }
  // The notes go first: without its staged file, a name would look as if it had arrived.
  for (const name of stagedNames(stage, DUE)) rmSync(stagedPath(stage, name, DUE), { force: true });
  rmSync(stage, { recursive: true, force: true });
}

function stagesIn(folder: string): { stage: string; isLive: boolean }[] {
  return entriesOf(folder).flatMap((entry) => {
    const writer = STAGE_NAME.exec(entry)?.[1];
    if (writer === undefined) return [];
    const stage = resolve(folder, entry);
    const isLive = writer === THIS_WRITER ? stagesInUse.has(stage) : isRunningHere(writer);
    return { stage, isLive: isLive ?? silenceMs(stage) < DEAD_AFTER_MS };
  });
}

/** Clears what killed runs left in a folder. */
export function clearDeadStages(folder: string, layout: FolderLayout): void {
  for (const { stage, isLive } of stagesIn(folder)) if (!isLive) clearStage(folder, stage, layout);
}

/** For a caller that knows itself to be the folder's only writer. */
export function clearAllStages(folder: string, layout: FolderLayout): void {
  for (const { stage } of stagesIn(folder)) clearStage(folder, stage, layout);
}

/**
 * Files are written under other names in a hidden folder, and swapped in together at the end. The file that marks a
 * result as finished leaves first and arrives last, so a folder that has it never holds a mix of two runs.
 */
export class StagedFolder {
  private readonly folder: string;
  private readonly layout: FolderLayout;
  private readonly readPaths: readonly string[];
  private readonly stage: string;
  private readonly firstCreated: string | undefined;
  private readonly descriptors: number[] = [];
  private readonly stopHeartbeat: () => void;

  /** The files at `readPaths` are the run's inputs, which are never replaced or removed. */
  constructor(folder: string, layout: FolderLayout, readPaths: readonly string[] = []) {
    this.folder = resolve(folder);
    this.layout = layout;
    this.readPaths = readPaths;
    this.firstCreated = makeFolder(this.folder);
    clearDeadStages(this.folder, layout);
    this.requireRoom(layout.always);
    this.stage = mkdtempSync(join(this.folder, `.gnss-select-${THIS_WRITER}-`));
    stagesInUse.add(this.stage);
    this.stopHeartbeat = startHeartbeat(this.stage);
  }

  /** Opens a file, and returns the function that appends to it. A file of the user's in its way is found out now. */
  open(name: string): (content: Buffer | string) => void {
    this.requireRoom([name]);
    const descriptor = openSync(stagedPath(this.stage, name, NEW), 'w');
    this.descriptors.push(descriptor);
    return (content) => writeFileSync(descriptor, content);
  }

  /** Writes a whole file, and keeps nothing open. */
  write(name: string, content: string): void {
    writeFileSync(stagedPath(this.stage, name, NEW), content);
  }

  commit(): void {
    const { folder, stage, layout } = this;
    this.closeFiles();
    this.awaitTurn();
    const newNames = withMarkLast(stagedNames(stage, NEW), layout);
    const oldNames = filesToReplace(folder, layout, newNames, this.readPaths);
    for (const name of newNames) {
      if (name.includes('/')) makeFolder(dirname(join(folder, name)));
      writeFileSync(stagedPath(stage, name, DUE), '');
    }
    for (const name of oldNames) renameSync(join(folder, name), stagedPath(stage, name, OLD));
    for (const name of newNames) renameSync(stagedPath(stage, name, NEW), join(folder, name));
    for (const name of oldNames) if (name.includes('/')) removeIfEmpty(dirname(join(folder, name)));
  }

  /** To be called at the end, committed or not. Folders made for a result that never came are removed. */
  close(): void {
    this.stopHeartbeat();
    this.closeFiles();
    clearStage(this.folder, this.stage, this.layout);
    stagesInUse.delete(this.stage);
    if (this.firstCreated === undefined) return;
    let folder = this.folder;
    while (removeIfEmpty(folder) && folder !== this.firstCreated) folder = dirname(folder);
  }

  private requireRoom(names: readonly string[]): void {
    const { folder, layout, readPaths } = this;
    if (names.some((name) => existsSync(join(folder, name)))) filesToReplace(folder, layout, names, readPaths);
  }

  /** Each run raises its flag and then looks for others', so of two that meet, at least one steps back. */
  private awaitTurn(): void {
    const flag = join(this.stage, TURN);
    const isOtherSwapping = (): boolean =>
      stagesIn(this.folder).some(({ stage, isLive }) => {
        return isLive && stage !== this.stage && silenceMs(join(stage, TURN)) < LONGEST_SWAP_MS;
      });
    for (writeFileSync(flag, ''); isOtherSwapping(); writeFileSync(flag, '')) {
      rmSync(flag);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10 + 50 * Math.random());
    }
  }

  private closeFiles(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }
}
