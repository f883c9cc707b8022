// The tables that a run may write, each with the text at its start that proves this tool wrote it.

export const HEADERS = {
  dop: 'time,usable,',
  selections: 'time,method,satellites,gdop,pdop,hdop,vdop,tdop,weighted_gdop,proven',
  sky: 'time,satellite,azimuth_deg,elevation_deg,cn0_dbhz,status',
  positions: 'time,method,latitude_deg,longitude_deg,height_m,east_error_m,north_error_m,up_error_m,predicted_m',
  summary: 'method,epochs,min,max,mean,std,p95,',
  sweep: 'systems,mask_deg,subset,short_epochs,',
  comparisons: 'method,against,measure,epochs,value,against_value,change_pct,low_pct,high_pct,verdict',
  fewest: 'time,systems,mask_deg,method,subset',
} as const;

/** What `selections.csv` gains with integrity. */
export const LEVEL_COLUMNS: readonly string[] = ['vpl_m', 'hpl_m', 'emt_m', 'accuracy_m'];

/** `gdop.csv` is written by every run; the others by some. */
export const RUN_TABLES: Readonly<Record<string, string>> = {
  'gdop.csv': HEADERS.dop,
  'pdop.csv': HEADERS.dop,
  'hdop.csv': HEADERS.dop,
  'vdop.csv': HEADERS.dop,
  'selections.csv': HEADERS.selections,
  'sky.csv': HEADERS.sky,
  'positions.csv': HEADERS.positions,
  'summary.csv': HEADERS.summary,
};

export const SWEEP_TABLES: Readonly<Record<string, string>> = {
  'sweep.csv': HEADERS.sweep,
  'fewest.csv': HEADERS.fewest,
};
