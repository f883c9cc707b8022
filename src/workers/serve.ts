import { packError, type Task, type TaskReply, type TaskRequest } from './task.js';

/** A worker thread's side of the pool. */
export function serve(tasks: readonly Task<never, unknown>[]): (request: TaskRequest) => Promise<TaskReply> {
  // Standard output is for results. What a user's method prints must not land among them.
  process.stdout.write = process.stderr.write.bind(process.stderr);
  const kept = new Map<string, unknown>();
  return async ({ name, input }) => {
    try {
      const task = tasks.find((listed) => listed.name === name);
      if (!task) throw new Error(`The worker has no task "${name}"`);
      return { output: await task.run(input as never, { kept }) };
    } catch (error) {
      return { error: packError(error) };
    }
  };
}
