import { writeFileSync } from 'node:fs';
import { sampleFiles } from './day.js';

for (const [name, text] of Object.entries(sampleFiles())) {
  writeFileSync(`sample-data/${name}`, text);
  console.log(`sample-data/${name}: ${text.length} bytes, simulated`);
}
