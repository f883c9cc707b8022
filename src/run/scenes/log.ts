import { InputError } from '../../../parsers/errors.js';
import { SYSTEMS, systemOf } from '../../../parsers/gnss/satellites.js';
import { formatGpsDate } from '../../../parsers/gnss/time.js';
import { VIEW_WIDTH } from '../../../parsers/nmea/log-rows.js';
import { fileStem } from '../../observations/station.js';
import { applyWindow } from '../../observations/window.js';
import { refuse, requireRinexNames } from '../../options/options.js';
import { LogSkies } from '../../sky/log-skies.js';
import { passOverSpare } from '../inputs/sufficient.js';
import { gpsTimesOf } from '../receiver.js';
import { type Material, NOWHERE, type Scene, skyRules } from './scene.js';

const WHOLE_DEGREES =
  'NMEA gives directions in whole degrees. That moves a DOP by about 0.3%, and by some percent where the geometry is poor, so a smaller difference between methods means little.';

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
