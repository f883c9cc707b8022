import { dop } from '../../../algorithms/library/dop.js';
import { InputError } from '../../../parsers/errors.js';
import { SYSTEMS, satelliteName, systemOf } from '../../../parsers/gnss/satellites.js';
import { formatGpsDate } from '../../../parsers/gnss/time.js';
import { VIEW_WIDTH, type ViewRows } from '../../../parsers/nmea/in-view.js';
import type { ReceiverLog } from '../../../parsers/nmea/log.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { median } from '../../base/statistics.js';
import { fileStem } from '../../observations/station.js';
import { applyWindow } from '../../observations/window.js';
import { refuse, requireRinexNames } from '../../options/options.js';
import { LogSkies } from '../../sky/log-skies.js';
import { passOverSpare } from '../inputs/sufficient.js';
import { gpsTimesOf } from '../receiver.js';
import { type Material, NOWHERE, type Scene, skyRules } from './scene.js';

const EPOCHS_TO_COMPARE = 100;
/** Receivers weigh their satellites and round their DOPs, which explains less of a difference than this. */
const FAR_LOWER_PDOP = 0.8;

const WHOLE_DEGREES =
  'NMEA gives directions in whole degrees. That moves a DOP by about 0.3%, and by some percent where the geometry is poor, so a smaller difference between methods means little.';

function rowsOf(tracked: ViewRows): ViewRows[] {
  return Array.from({ length: tracked.length / VIEW_WIDTH }, (_, row) => tracked.subarray(row * VIEW_WIDTH));
}

/** Old NMEA versions have no numbers for some systems, which the receiver then uses and counts in its PDOP unlisted. */
function noteUnlisted({ epochs }: ReceiverLog, warnings: Warnings): void {
  const step = Math.ceil(epochs.length / EPOCHS_TO_COMPARE);
  const pairs = epochs.flatMap(({ tracked, used, pdop }, at) => {
    if (at % step !== 0 || !tracked || !used || !(pdop > 0)) return [];
    const sky = rowsOf(tracked)
      .filter(([id, azimuthDeg]) => used.includes(id) && !Number.isNaN(azimuthDeg))
      .map(([id, azimuthDeg, elevationDeg]) => ({ satellite: satelliteName(id), azimuthDeg, elevationDeg }));
    const listedPdop = sky.length === used.length ? dop(sky)?.pdop : undefined;
    return listedPdop === undefined ? [] : [[pdop, listedPdop]];
  });
  if (!(median(pairs.map(([stated, listed]) => stated / listed)) < FAR_LOWER_PDOP)) return;
  const [stated, listed] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])).toFixed(2));
  warnings.note(
    'receiver-uses-more',
    `The receiver states a PDOP of about ${stated}, and the satellites that it lists give ${listed}. It probably used others, of a system that this log leaves out. Set it to NMEA 4.10 or later.`,
  );
}

/** What a receiver's NMEA log says that it tracked. */
export function logScene(material: Material): Scene {
  const { settings, inputs, warnings } = material;
  const [log, second] = inputs.logs;
  const { file } = log;
  if (second) {
    const cause = `this is a second NMEA log, beside ${file}`;
    throw new InputError(cause, "Analyse one at a time, or join one receiver's logs in one file", {
      file: second.file,
    });
  }
  requireRinexNames(settings);
  const orbitFiles = [...inputs.orbitFiles, ...inputs.elements.map((elements) => elements.file)];
  passOverSpare(inputs, orbitFiles, 'orbits, where an NMEA log gives the directions', warnings);
  const timesS = gpsTimesOf(log);
  const all = log.epochs.flatMap(({ tracked }, at) => (tracked ? [{ gpsSeconds: timesS[at], tracked }] : []));
  if (all.length === 0) {
    const remedy = 'Log with the sky in view, and with GGA or RMC sentences turned on';
    throw new InputError('the log has no timed fix with satellites in view', remedy, { file });
  }
  const epochs = applyWindow(all, settings);
  const seen = new Set<string>();
  for (const { tracked } of epochs) {
    for (let start = 0; start < tracked.length; start += VIEW_WIDTH) seen.add(systemOf(tracked[start]));
  }
  const present = SYSTEMS.filter((system) => seen.has(system));
  const systems = present.filter((system) => settings.systems?.includes(system) ?? true);
  if (settings.systems && systems.length === 0) {
    refuse('systems', settings.systems, `Give some of those in ${file}: ${present.join(', ')}.`);
  }
  const untracked = settings.systems?.filter((system) => !seen.has(system)) ?? [];
  warnings.add('system-not-tracked', `The log has no satellite of ${untracked.join(', ')}.`, file, untracked.length);
  if (!log.hasDate) {
    const message = 'The log has no date, so its times stand as UTC on 1980-01-06. Turn on RMC or ZDA sentences.';
    warnings.note('log-without-date', message);
  }
  warnings.note('whole-degrees', WHOLE_DEGREES);
  noteUnlisted(log, warnings);
  const stem = fileStem(file).replace(/\.(nmea|nma|log|ubx)$/i, '');
  const ownSite = log.site ? { ...log.site, source: 'log' as const } : NOWHERE;
  return {
    command: 'analyze',
    name: `${stem}-${formatGpsDate(epochs[epochs.length >> 1].gpsSeconds)}`,
    station: stem,
    isSimulated: log.isSimulated,
    site: settings.site ? { ...settings.site.site, source: 'option' } : ownSite,
    skies: new LogSkies(skyRules(material, systems), epochs),
    catalogue: undefined,
    staleUntilS: 0,
    positioning: undefined,
  };
}
