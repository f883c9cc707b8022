export { NewerFormatError, readStoredText, readVersioned } from './json.js';
export { readSummary } from './summary.js';
