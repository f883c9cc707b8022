import { isGnssLoggerLog } from '../identify.js';
import { lackingTime, TIME_COLUMNS } from './row-time.js';
import { type Layout, leastLacking } from './table.js';

const COLUMNS = {
  ...TIME_COLUMNS,
  satellite: /^(sat|sv|svid|prn|satid|satelliteid|satellitename)$/,
  azimuth_deg: /^(azi?|azimuth)(angle)?(deg|degrees)?$/,
  elevation_deg: /^(el|elev|elevation)(angle)?(deg|degrees)?$/,
  cn0_dbhz: /^(cn0|cno|snr)(dbhz)?$/,
  cn0_source: /^cnosource$/,
  sigma_m: /^sigma$/,
  status: /^satellitestatus$/,
  signal: /^signalcode$/,
} as const;

export type SkyColumn = keyof typeof COLUMNS;

export const SKY_LAYOUT: Layout<SkyColumn> = {
  what: 'a sky table',
  remedy: 'Give CSV with the columns time,satellite,azimuth_deg,elevation_deg',
  columns: COLUMNS,
  lacking: (has) => [
    ...lackingTime(has),
    ...(['satellite', 'azimuth_deg', 'elevation_deg'] as const).filter((column) => !has(column)),
  ],
  isPerEpoch: true,
};

/** True also of a header that lacks one column, so that the reader can name it. */
export function looksLikeSkyTable(start: string): boolean {
  if (isGnssLoggerLog(start)) return false;
  return start.split(/[\r\n]/).some((line) => /az|el/i.test(line) && leastLacking(line, SKY_LAYOUT).length <= 1);
}
