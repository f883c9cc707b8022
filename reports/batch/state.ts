import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import { makeFolder } from '../folder/folders.js';
import { asOutputError } from '../folder/output-error.js';
import { NewerFormatError, readVersioned } from '../stored/json.js';

const PARTIAL = '.partial';

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

export function holds(path: string, bytes: Buffer): boolean {
  try {
    return existsSync(path) && readFileSync(path).equals(bytes);
  } catch {
    return false;
  }
}

/**
 * A batch's memory, in `.batch/`. Each is replaced whole, and depends on the inputs alone, so shards
 * need no lock: two that write one file write the same bytes.
 */
export class BatchState {
  readonly folder: string;
  readonly stateFolder: string;

  constructor(folder: string) {
    this.folder = folder;
    this.stateFolder = join(folder, '.batch');
  }

  /** Whose folder it is, if anyone's. This refuses a folder of a later release. */
  kind(): 'batch' | 'study' | undefined {
    if (this.read('latest') !== undefined) return 'batch';
    return this.read('study') === undefined ? undefined : 'study';
  }

  requireKind(wanted: 'batch' | 'study'): void {
    const kind = this.kind() ?? wanted;
    if (kind !== wanted)
      throw new InputError(`this folder holds a ${kind}`, 'Choose another --out', { file: this.folder });
  }

  names(): string[] {
    const entries = existsSync(this.stateFolder) ? readdirSync(this.stateFolder) : [];
    return entries.filter((entry) => entry.endsWith('.json')).map((entry) => entry.slice(0, -'.json'.length));
  }

  /** Undefined if the file is absent or damaged, which costs only work. One from a later release is refused. */
  read<Content>(name: string): Content | undefined {
    const path = this.pathOf(name);
    if (!existsSync(path)) return undefined;
    try {
      const { content, checksum } = readVersioned(path);
      return checksum === digest(content ?? null) ? (content as Content) : undefined;
    } catch (error) {
      if (error instanceof InputError && !(error instanceof NewerFormatError)) return undefined;
      throw error;
    }
  }

  write(name: string, content: unknown): void {
    const text = `${JSON.stringify({ formatVersion: FORMAT_VERSION, checksum: digest(content), content })}\n`;
    this.writeFile(`${name}.json`, Buffer.from(text));
  }

  writeFile(fileName: string, bytes: Buffer): void {
    const path = join(this.stateFolder, fileName);
    const partial = `${path}.${randomBytes(6).toString('hex')}${PARTIAL}`;
    this.guarded(() => {
      if (holds(path, bytes)) return;
      makeFolder(this.stateFolder);
      // Another shard that is just starting may sweep the partial file away.
      for (let tries = 1; ; tries++) {
        try {
          writeFileSync(partial, bytes);
          renameSync(partial, path);
          return;
        } catch (error) {
          rmSync(partial, { force: true });
          if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || tries === 10) throw error;
        }
      }
    });
  }

  remove(name: string): void {
    this.guarded(() => rmSync(this.pathOf(name), { force: true }));
  }

  /** Removes what a killed run left half written. */
  sweep(): void {
    this.guarded(() => {
      for (const entry of existsSync(this.stateFolder) ? readdirSync(this.stateFolder) : []) {
        if (entry.endsWith(PARTIAL)) rmSync(join(this.stateFolder, entry), { force: true });
      }
    });
  }

  private pathOf(name: string): string {
    return join(this.stateFolder, `${name}.json`);
  }

  /** Runs what changes the folder, with a failure of the disk put in the user's words. */
  readonly guarded = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw asOutputError(error, this.folder);
    }
  };
}
