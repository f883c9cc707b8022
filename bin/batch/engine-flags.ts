import { type Command, InvalidArgumentError } from 'commander';
import { checkShard } from '../../reports/batch/request.js';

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
  return command
    .option('--shard <i/n>', 'run share I of N, counted from 1; then use merge', asFlag(checkShard))
    .option('--force', `redo ${pieces} that are unchanged`);
}
