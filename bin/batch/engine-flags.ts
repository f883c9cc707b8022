import { type Command, InvalidArgumentError } from 'commander';
import { checkShard } from '../../reports/batch/request.js';
import { checkJobs } from '../../src/options/rows/threads.js';
import { OPTION_ROWS } from '../../src/options/table.js';

export function asFlag<Value>(check: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return check(text);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };
}

/** The flags that `batch` and `study` share. */
export function addEngineFlags(command: Command, pieces: 'days' | 'sets'): Command {
  if (!OPTION_ROWS.some(([, { flag }]) => flag.startsWith('--jobs '))) {
    command.option('--jobs <n>', `${pieces} to run at once (default: all cores)`, asFlag(checkJobs));
  }
  return command
    .option('--shard <i/n>', 'run share I of N, counted from 1; then use merge', asFlag(checkShard))
    .option('--force', `redo ${pieces} that are unchanged`);
}
