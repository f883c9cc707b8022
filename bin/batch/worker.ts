// The tasks that a pool's threads run.

export { probeFiles } from '../../src/archive/probe.js';
export { runDay } from './day-task.js';
