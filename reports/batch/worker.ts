// The entry of a pool's threads, with every task that they can run.

import { CHUNK_TASK } from '../../src/run/threads/chunk-task.js';
import { serve } from '../../src/workers/serve.js';
import { LOOK_TASK } from '../study/look.js';
import { SET_TASK } from '../study/sets.js';
import { DAY_TASK } from './day-task.js';
import { CHECK_TASK } from './options-key.js';
import { PROBE_TASK } from './probing.js';

export default serve([CHUNK_TASK, PROBE_TASK, CHECK_TASK, DAY_TASK, LOOK_TASK, SET_TASK]);
