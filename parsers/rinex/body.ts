import type { Line } from '../io/lines.js';

/** Reads the lines after a header. */
export interface BodyReader {
  /** True while an event's header lines are due, which do not start a new file. */
  readonly isInEvent: boolean;
  line(line: Line): void;
  /** As `LineConsumer.run`. */
  run?(line: Line, from: number): number;
  /** Data is missing here; the next line may begin anywhere. */
  hole(line: Line): void;
  end(): void;
}
