// How many threads do the work. No result depends on it.

import { want } from '../values.js';
import type { CommandName, OptionRow } from './row.js';

const MOST_JOBS = 1024;

export function checkJobs(value: number | string): number {
  const jobs = /^\d+$/.test(String(value)) ? Number(value) : 0;
  return jobs >= 1 && jobs <= MOST_JOBS ? jobs : want(`a whole number from 1 to ${MOST_JOBS}`);
}

export const THREAD_OPTIONS = {
  jobs: {
    flag: '--jobs <n>',
    help: (command: CommandName) =>
      `cores to use (default: all${command === 'batch' ? '' : ', where the run is long'})`,
    group: 'Output',
    parse: checkJobs,
    check: (jobs: number) => checkJobs(jobs),
  },
} satisfies Record<string, OptionRow>;
