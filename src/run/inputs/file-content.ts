import { statSync } from 'node:fs';
import type { ArchiveMember, Source } from '../../../parsers/io/source.js';
import type { ReceiverLog } from '../../../parsers/nmea/log-rows.js';
import type { AlmanacFile } from '../../../parsers/orbits/almanac.js';
import type { ElementsFile } from '../../../parsers/orbits/elements.js';
import type { PreciseFile } from '../../../parsers/orbits/precise.js';
import type { Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { KlobucharSet } from '../../../parsers/rinex/navigation/ionosphere.js';
import type { Station } from '../../../parsers/rinex/observation/header.js';
import type { SkyTable } from '../../../parsers/tables/sky-table-rows.js';
import { Warnings } from '../../../parsers/warnings.js';

/** What one file holds, but for its observation epochs. */
export class FileContent {
  readonly stations: Station[] = [];
  readonly ephemerides: Ephemeris[] = [];
  readonly ionosphere: KlobucharSet[] = [];
  readonly precise: PreciseFile[] = [];
  readonly almanacs: AlmanacFile[] = [];
  readonly elements: ElementsFile[] = [];
  readonly skyTables: SkyTable[] = [];
  readonly logs: ReceiverLog[] = [];
  readonly warnings: Warnings = new Warnings();
  hasOrbitFile: boolean = false;
  passedOverRecords: number = 0;
}

/** A day's own files, and a merged file that every station shares, with room to spare. */
const MOST_FILES = 8;

/** Keeps the orbit files last read, so that one that serves many stations is parsed once. */
export class NavigationCache {
  private readonly contents: Map<string, FileContent> = new Map();

  async read(source: Source | ArchiveMember, parse: () => Promise<FileContent>): Promise<FileContent> {
    if (typeof source !== 'string' && 'bytes' in source) return parse();
    const stats = statSync(typeof source === 'string' ? source : source.path);
    const key = JSON.stringify([source, stats.size, stats.mtimeMs]);
    const content = this.contents.get(key) ?? (await parse());
    this.contents.delete(key);
    if (content.stations.length === 0) this.contents.set(key, content);
    for (const oldest of [...this.contents.keys()].slice(0, -MOST_FILES)) this.contents.delete(oldest);
    return content;
  }
}
