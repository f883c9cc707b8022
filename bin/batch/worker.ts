// The tasks that a pool's threads run.
export { runDay } from '../../reports/batch/day.js';
export { probeFile } from '../../src/batch/probe.js';
