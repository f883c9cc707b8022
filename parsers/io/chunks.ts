export { type Chunks, peek, readSource } from './source.js';
