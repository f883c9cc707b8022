import type { Orbit } from '../../orbits/orbit.js';
import type { Sky } from '../../sky/sky.js';
import { columnsOf, emptyLog, type LoggedColumns, logColumns, restoreColumns } from './column-log.js';

type SkyColumns = LoggedColumns['columns'];

const knownColumns: WeakMap<Sky, { rows: SkyColumns; usable: SkyColumns }> = new WeakMap();

function columnsOfSky(sky: Sky): { rows: SkyColumns; usable: SkyColumns } {
  const columns = knownColumns.get(sky) ?? {
    rows: columnsOf(sky, ['groupOf', 'usableRow']),
    usable: [...columnsOf(sky.usable), sky.usableRow],
  };
  knownColumns.set(sky, columns);
  return columns;
}

/** Keeps the skies that were made ahead for the threads, since making one again costs far more than copying it. */
export class SkyLog {
  private readonly epochs: number;
  private readonly rows: LoggedColumns = emptyLog();
  private readonly usable: LoggedColumns = emptyLog();
  private readonly others: { gpsSeconds: number; orbits: (Orbit | undefined)[]; withoutOrbit: number[] }[] = [];

  constructor(epochs: number) {
    this.epochs = epochs;
  }

  add(sky: Sky): void {
    const { rows, usable } = columnsOfSky(sky);
    logColumns(this.rows, rows, sky.count, this.epochs);
    logColumns(this.usable, usable, sky.usable.count, this.epochs);
    this.others.push({
      gpsSeconds: sky.gpsSeconds,
      orbits: sky.orbits.slice(0, sky.count),
      withoutOrbit: [...sky.withoutOrbit],
    });
  }

  restore(epoch: number, sky: Sky): Sky {
    const { rows, usable } = columnsOfSky(sky);
    const { gpsSeconds, orbits, withoutOrbit } = this.others[epoch];
    sky.gpsSeconds = sky.usable.gpsSeconds = gpsSeconds;
    sky.count = restoreColumns(this.rows, epoch, rows);
    sky.usable.count = restoreColumns(this.usable, epoch, usable);
    for (let row = 0; row < orbits.length; row++) sky.orbits[row] = orbits[row];
    sky.withoutOrbit.length = 0;
    for (const satellite of withoutOrbit) sky.withoutOrbit.push(satellite);
    return sky;
  }
}
