// How often the integrity limits are met, against N, as a sweep and a study show it.
import type { ColumnName } from '../../../src/results/columns.js';
import { INTEGRITY_CAUTION, shownAvailabilityPct } from '../../text/integrity.js';
import type { Axis, GridFigure, Look } from '../draw/model.js';
import type { FigureName } from '../files.js';
import { type SizeSeries, sizeFigure, sizeTable } from './by-size.js';
import type { Table } from './table.js';

/** A summary's column against N, for one sky or group. */
export type SeriesOf = (column: ColumnName, axis: Axis) => SizeSeries;

const AVAILABLE: Axis = { label: 'Available, % of epochs', scale: 'linear', range: [-4, 104] };
const VPL: Axis = { label: 'Median VPL, m', scale: 'wide' };
export const AVAILABLE_NOTE: string = `An epoch is available where all four limits hold. ${INTEGRITY_CAUTION}`;
const VPL_NOTE = `Of the epochs at which the method has a vertical protection level. ${INTEGRITY_CAUTION}`;

function availabilitySeries(seriesOf: SeriesOf): SizeSeries {
  const series = seriesOf('available_pct', AVAILABLE);
  const at: SizeSeries['at'] = (method, subset) => {
    const point = series.at(method, subset);
    return point && { ...point, value: shownAvailabilityPct(point.value) };
  };
  return { ...series, at };
}

/** Like the rest here, undefined without integrity. `lead` says how sets are pooled. */
export function availabilityFigure(
  name: FigureName,
  all: readonly SeriesOf[],
  looks: readonly Look[],
  lead: string = '',
): GridFigure | undefined {
  return sizeFigure(name, 'Availability against N', all.map(availabilitySeries), looks, lead + AVAILABLE_NOTE);
}

export function vplFigure(all: readonly SeriesOf[], looks: readonly Look[]): GridFigure | undefined {
  const series = all.map((seriesOf) => seriesOf('vpl_median_m', VPL));
  return sizeFigure('sweep-vpl', 'Vertical protection level against N', series, looks, VPL_NOTE);
}

export function availabilityTables(
  seriesOf: SeriesOf,
  looks: readonly Look[],
  lead: string = '',
): (Table | undefined)[] {
  return [
    sizeTable(availabilitySeries(seriesOf), looks, 1, lead + AVAILABLE_NOTE),
    sizeTable(seriesOf('vpl_median_m', VPL), looks, 1, lead + VPL_NOTE),
  ];
}
