import { existsSync, readdirSync } from 'node:fs';
import type { FolderLayout } from '../folder/ownership.js';
import { GENERATOR_MARK } from '../page/files.js';
import type { NetworkDay } from './pooled.js';
import { NETWORK_TABLES } from './tables.js';

export function stationPagePath(station: string): string {
  return `${station}/station.html`;
}

/** From its station's folder: the day's own page if it has one, and else its entry on the station's. */
export function dayLink({ date, files }: Pick<NetworkDay, 'date' | 'files'>): string {
  return files?.includes('report.html') ? `${date}/report.html` : `station.html#${date}`;
}

/** What a batch writes beside its days. Any folder in it may be a station's, and have a page. */
export function networkLayout(folder: string, stations: readonly string[] = []): FolderLayout {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const folders = entries.filter((entry) => !entry.isFile() && /^\w[\w-]*$/.test(entry.name)).map(({ name }) => name);
  const pages = ['overview.html', ...[...folders, ...stations].map(stationPagePath)];
  return {
    marks: { ...NETWORK_TABLES, ...Object.fromEntries(pages.map((page) => [page, GENERATOR_MARK])) },
    always: ['overview.html', 'summary.csv', 'overall.csv', 'stations.csv', 'comparisons.csv', 'days.csv'],
  };
}
