// Checks the options that steer the engine, for the command and the library alike.
import { want } from '../../src/options/values.js';
import type { Shard } from './results.js';

const MOST_JOBS = 1024;

export function checkJobs(value: unknown): number {
  const jobs = /^\d+$/.test(String(value)) ? Number(value) : 0;
  return jobs >= 1 && jobs <= MOST_JOBS ? jobs : want(`a whole number from 1 to ${MOST_JOBS}`);
}

export function checkKeep(value: unknown): 'all' | 'summary' {
  return value === 'all' || value === 'summary' ? value : want('all or summary');
}

export function checkShard(value: unknown): Shard {
  const text = typeof value === 'string' ? value : `${Object(value).index}/${Object(value).count}`;
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  return index >= 1 && index <= count ? { index, count } : want('I/N with I from 1 to N, such as 3/16');
}
