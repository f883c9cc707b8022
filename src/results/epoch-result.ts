import type { MethodId } from '../../algorithms/method-table.js';
import type { Selection } from '../../algorithms/selector.js';
import { satelliteName } from '../../parsers/gnss/satellites.js';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { type SatelliteStatus, type Sky, STATUSES } from '../sky/sky.js';

/** A row of `sky.csv`. */
export interface SatelliteResult {
  readonly satellite: string;
  readonly azimuthDeg: number | null;
  readonly elevationDeg: number | null;
  /** Modelled in a plan. */
  readonly cn0DbHz: number | null;
  readonly status: SatelliteStatus;
}

/** A row of `selections.csv`. A method without a result has no satellites and null DOPs. */
export interface MethodResult {
  readonly method: MethodId;
  readonly satellites: readonly string[];
  readonly gdop: number | null;
  readonly pdop: number | null;
  readonly hdop: number | null;
  readonly vdop: number | null;
  readonly tdop: number | null;
  readonly weightedGdop: number | null;
  /** Whether `best-n` was proven optimal; null for other methods. */
  readonly proven: boolean | null;
}

export interface EpochResult {
  /** GPS time, `2020-06-25T00:00:30.000`. */
  readonly time: string;
  readonly usable: number;
  readonly sky: readonly SatelliteResult[];
  readonly selections: readonly MethodResult[];
}

function orNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}

function methodResult(selection: Selection, { usable }: Sky): MethodResult {
  const isSelected = selection.outcome === 'selected';
  const dop = (value: number): number | null => (isSelected ? orNull(value) : null);
  const chosen = selection.indices.subarray(0, isSelected ? selection.count : 0);
  return {
    method: selection.method,
    satellites: Array.from(chosen, (index) => satelliteName(usable.id[index])),
    gdop: dop(selection.gdop),
    pdop: dop(selection.pdop),
    hdop: dop(selection.hdop),
    vdop: dop(selection.vdop),
    tdop: dop(selection.tdop),
    weightedGdop: dop(selection.weightedGdop),
    proven: isSelected && selection.method === 'best-n' ? selection.proven : null,
  };
}

/** A copy of the pipeline's reused arrays that a caller may keep. */
export function toEpochResult(sky: Sky, selections: readonly Selection[]): EpochResult {
  return {
    time: formatGpsTime(sky.gpsSeconds),
    usable: sky.usable.count,
    sky: Array.from({ length: sky.count }, (_, row) => ({
      satellite: satelliteName(sky.satellites[row]),
      azimuthDeg: orNull(sky.azimuthDeg[row]),
      elevationDeg: orNull(sky.elevationDeg[row]),
      cn0DbHz: orNull(sky.cn0DbHz[row]),
      status: STATUSES[sky.status[row]],
    })),
    selections: selections.map((selection) => methodResult(selection, sky)),
  };
}
