// The package's main entry: all of `src`'s, and the calls that write a folder of many runs.
export * from '../src/index.js';
export * from './batch/library.js';
