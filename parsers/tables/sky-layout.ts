import { isGnssLoggerLog } from '../identify.js';
import { DIRECTION_QUANTITIES, lackingDirection, ZENITH_NAMES } from './directions.js';
import { type Layout, leastLacking } from './layout.js';
import { lackingTime, TIME_COLUMNS, TIME_QUANTITIES } from './row-time.js';
import { CARRIER_TO_NOISE, LENGTH } from './units.js';

const COLUMNS = {
  ...TIME_COLUMNS,
  satellite: [/^(sat|sv|svid|prn|satid|satelliteid|satellitename)$/, /^(satname|satno|satnum|satelliteprn)$/],
  system: [/^(sys|gnss|constellation)$/, /^(gnssid|constellationtype)$/],
  azimuth_deg: [/^(azi?|azimuth)(angle)?$/, /^(azim|(sv|sat|satellite)(az|azimuth)|azsv)$/],
  elevation_deg: [/^(el|elev|elevation)(angle)?$/, /^(ele|elv|(sv|sat|satellite)(el|elevation)|elsv)$/],
  zenith_deg: ZENITH_NAMES,
  cn0_dbhz: [/^(cn0|cno|snr)$/, /^(cnr|cn|signalstrength|carriertonoise(density)?(ratio)?)$/],
  cn0_source: /^cnosource$/,
  sigma_m: /^sigma$/,
  postfit_m: /^postfit$/,
  status: /^satellitestatus$/,
  signal: /^signalcode$/,
} as const;

export type SkyColumn = keyof typeof COLUMNS;

export const SKY_LAYOUT: Layout<SkyColumn> = {
  what: 'a sky table',
  remedy: 'Give CSV with the columns time,satellite,azimuth_deg,elevation_deg',
  columns: COLUMNS,
  quantities: {
    ...TIME_QUANTITIES,
    ...DIRECTION_QUANTITIES,
    cn0_dbhz: CARRIER_TO_NOISE,
    sigma_m: LENGTH,
    postfit_m: LENGTH,
  },
  lacking: (has) => [...lackingTime(has), ...(has('satellite') ? [] : ['satellite']), ...lackingDirection(has)],
  isPerEpoch: true,
  mayEndEarly: true,
};

/** True also of a header that lacks one column, so that the reader can name it. */
export function looksLikeSkyTable(start: string): boolean {
  if (isGnssLoggerLog(start)) return false;
  // A spreadsheet's heading may be wrapped, inside quotes.
  const lines = [start, start.replace(/"[^"]*"/g, (cell) => cell.replace(/\s+/g, ' '))].flatMap((text) =>
    text.split(/[\r\n]/),
  );
  return lines.some((line) => /az|el/i.test(line) && leastLacking(line, SKY_LAYOUT).length <= 1);
}
