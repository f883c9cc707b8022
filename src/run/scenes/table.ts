import { InputError } from '../../../parsers/errors.js';
import { formatGpsDate } from '../../../parsers/gnss/time.js';
import { LISTED_STATUSES, type SkyTable } from '../../../parsers/tables/sky-table-rows.js';
import { fileStem } from '../../observations/station.js';
import { applyWindow } from '../../observations/window.js';
import { refuse } from '../../options/options.js';
import { groupsNamed } from '../../options/values.js';
import { OrderedTable, TableSkies } from '../../sky/table-skies.js';
import { passOverSpare } from '../inputs/sufficient.js';
import { type Material, NOWHERE, type Scene, skyRules } from './scene.js';

/** A table made with a higher mask, or a horizon, passes that on to the run, whose own mask then says too little. */
function noteMarkedLow({ file, rows }: SkyTable, { settings, horizon, warnings }: Material): void {
  const belowMask = LISTED_STATUSES.indexOf('below-mask');
  let highestDeg = -90;
  rows.elevationDeg.forEach((elevationDeg, row) => {
    if (rows.status[row] !== belowMask) return;
    const leastDeg = Math.max(settings.maskDeg, horizon?.elevationAtDeg(rows.azimuthDeg[row]) ?? -90);
    if (elevationDeg > leastDeg + 0.001) highestDeg = Math.max(highestDeg, elevationDeg);
  });
  if (highestDeg === -90) return;
  warnings.note(
    'table-masks-more',
    `${file} marks satellites up to ${highestDeg.toFixed(1)}° as below-mask, so they are left out though the mask is ${settings.maskDeg}°. To use them, clear their status.`,
  );
}

/** What a sky table lists. */
export function tableScene(material: Material): Scene {
  const { settings, inputs, warnings } = material;
  const [table, second] = inputs.skyTables;
  if (second) {
    const cause = `this is a second sky table, beside ${table.file}`;
    throw new InputError(cause, 'Analyse one at a time, or join their rows in one file', { file: second.file });
  }
  const orbitFiles = [...inputs.orbitFiles, ...inputs.elements.map(({ file }) => file)];
  passOverSpare(inputs, orbitFiles, 'orbits, where a sky table gives the directions', warnings);
  const ordered = new OrderedTable(table, settings.clock);
  const { groups } = ordered.register;
  const asked = settings.systems && groupsNamed(settings.systems, groups);
  if (asked?.unknown.length) {
    refuse('systems', settings.systems, `Give some of those in ${table.file}: ${groups.join(', ')}.`);
  }
  const epochs = applyWindow(ordered.epochs, settings);
  const systems = asked?.found ?? groups;
  noteMarkedLow(table, material);
  for (const { code, message } of table.notes ?? []) warnings.note(code, message);
  const stem = fileStem(table.file).replace(/\.(csv|tsv)$/i, '');
  return {
    command: 'analyze',
    name: `${stem}-${formatGpsDate(epochs[epochs.length >> 1].gpsSeconds)}`,
    station: stem,
    isSimulated: false,
    site: settings.site ? { ...settings.site.site, source: 'option' } : NOWHERE,
    skies: new TableSkies(ordered, skyRules(material, systems), epochs),
    catalogue: undefined,
    staleUntilS: 0,
    positioning: undefined,
  };
}
