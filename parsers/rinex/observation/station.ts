import type { EcefM } from '../../gnss/coordinates.js';
import type { System } from '../../gnss/satellites.js';

/** What a file's header, or an event since, says about the receiver. */
export interface Station {
  readonly file: string;
  /** The marker name in the file's header; empty if it has none. */
  readonly marker: string;
  /** Every position stated, in order. Usually one. */
  readonly positionsEcefM: readonly EcefM[];
  /** Whether an event within the file stated the positions, rather than the header. */
  readonly isFromEvent: boolean;
  /** From the marker to the antenna's reference point. */
  readonly antennaOffsetM: { readonly east: number; readonly north: number; readonly up: number };
  /** Whether a comment, the marker's name or the receiver's type says that the data is simulated. */
  readonly isSimulated: boolean;
  /** INTERVAL, or NaN. */
  readonly intervalS: number;
  /** The systems that the header provides for. */
  readonly systems: readonly System[];
  /** TIME OF LAST OBS, or NaN. */
  readonly statedEndGpsSeconds: number;
}
