import { writeFileSync } from 'node:fs';
import { sampleFiles } from './day.js';
import { sampleLog } from './nmea-log.js';

for (const [name, text] of Object.entries({ ...sampleFiles(), 'simulated.nmea': sampleLog() })) {
  writeFileSync(`sample-data/${name}`, text);
  console.log(`sample-data/${name}: ${text.length} bytes, simulated`);
}
