// Checks the options that steer the engine, for the command and the library alike.
import { want } from '../../src/options/values.js';
import type { Shard } from './results.js';

/** A day or a set keeps to one thread, as the others have their own. */
export const ONE_JOB = { jobs: 1 } as const;

export function checkKeep(value: unknown): 'all' | 'summary' {
  return value === 'all' || value === 'summary' ? value : want('all or summary');
}

export function checkShard(value: unknown): Shard {
  const text = typeof value === 'string' ? value : `${Object(value).index}/${Object(value).count}`;
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  return index >= 1 && index <= count ? { index, count } : want('I/N with I from 1 to N, such as 3/16');
}
