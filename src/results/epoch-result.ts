import type { Method } from '../../algorithms/core/method.js';
import type { ProtectionLevels } from '../../algorithms/integrity/levels.js';
import type { MethodId } from '../../algorithms/method-table.js';
import type { Selection } from '../../algorithms/selector.js';
import { NO_SIGNAL, signalName } from '../../parsers/gnss/signals.js';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { type SatelliteStatus, type Sky, STATUSES } from '../sky/sky.js';
import type { Fix } from './fix.js';

/** A row of `sky.csv`. */
export interface SatelliteResult {
  readonly satellite: string;
  readonly azimuthDeg: number | null;
  readonly elevationDeg: number | null;
  /** Modelled in a plan. */
  readonly cn0DbHz: number | null;
  readonly status: SatelliteStatus;
  /** Of its pseudorange, such as `1C`; null if it has no usable one. */
  readonly signal: string | null;
  /** Measured from the truth, so a method must not use it. */
  readonly residualM: number | null;
  /** The modelled standard deviation of its range. */
  readonly sigmaM: number | null;
  /** False for a tracked satellite with no usable pseudorange, which the `-var` methods pass over. */
  readonly hasRange: boolean;
  /** Its range's residual from the all-in-view fix. It knows no truth. Only an earlier release leaves it out. */
  readonly postfitM?: number | null;
}

/** A row of `positions.csv`. The errors are null without a truth. */
export interface PositionResult {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number;
  readonly eastErrorM: number | null;
  readonly northErrorM: number | null;
  readonly upErrorM: number | null;
  readonly predictedM: number;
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
  /** Whether an exact method's subset was proven optimal; null for other methods. */
  readonly proven: boolean | null;
  /** Null where the subset gives no fix, or none is computed. */
  readonly position: PositionResult | null;
  /** Only with integrity; null where the subset has none. */
  readonly levels?: ProtectionLevels | null;
}

export interface EpochResult {
  /** GPS time, `2020-06-25T00:00:30.000`. */
  readonly time: string;
  readonly usable: number;
  /** It can go straight into `selectSatellites`. */
  readonly sky: readonly SatelliteResult[];
  readonly selections: readonly MethodResult[];
}

function orNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}

export function positionResult(fix: Fix): PositionResult {
  const { latitudeDeg, longitudeDeg, heightM, predictedM } = fix;
  const [eastErrorM, northErrorM, upErrorM] = [fix.eastErrorM, fix.northErrorM, fix.upErrorM].map(orNull);
  return { latitudeDeg, longitudeDeg, heightM, eastErrorM, northErrorM, upErrorM, predictedM };
}

function methodResult(
  { isExact }: Method,
  selection: Selection,
  fix: Fix | undefined,
  { usable, names }: Sky,
): MethodResult {
  const isSelected = selection.outcome === 'selected';
  const dop = (value: number): number | null => (isSelected ? orNull(value) : null);
  const chosen = selection.indices.subarray(0, isSelected ? selection.count : 0);
  return {
    method: selection.method,
    satellites: Array.from(chosen, (index) => names[usable.id[index]]),
    gdop: dop(selection.gdop),
    pdop: dop(selection.pdop),
    hdop: dop(selection.hdop),
    vdop: dop(selection.vdop),
    tdop: dop(selection.tdop),
    weightedGdop: dop(selection.weightedGdop),
    proven: isExact && (isSelected || !selection.proven) ? selection.proven : null,
    position: fix?.isFixed ? positionResult(fix) : null,
  };
}

/** A copy of the pipeline's reused arrays that a caller may keep. */
export function toEpochResult(
  methods: readonly Method[],
  sky: Sky,
  selections: readonly Selection[],
  fixes: readonly Fix[],
  hasIntegrity: boolean = false,
): EpochResult {
  return {
    time: formatGpsTime(sky.gpsSeconds),
    usable: sky.usable.count,
    sky: Array.from({ length: sky.count }, (_, row) => ({
      satellite: sky.names[sky.satellites[row]],
      azimuthDeg: orNull(sky.azimuthDeg[row]),
      elevationDeg: orNull(sky.elevationDeg[row]),
      cn0DbHz: orNull(sky.cn0DbHz[row]),
      status: STATUSES[sky.status[row]],
      signal: sky.signal[row] === NO_SIGNAL ? null : signalName(sky.signal[row]),
      residualM: orNull(sky.residualM[row]),
      sigmaM: orNull(sky.sigmaM[row]),
      hasRange: sky.hasRange[row] === 1,
      postfitM: orNull(sky.postfitM[row]),
    })),
    selections: selections.map((selection, i) => ({
      ...methodResult(methods[i], selection, fixes[i], sky),
      ...(hasIntegrity && { levels: Number.isNaN(selection.levels.vplM) ? null : { ...selection.levels } }),
    })),
  };
}
