import { InputError } from '../../parsers/errors.js';
import { LIMITS } from '../../parsers/limits.js';
import type { ObservationEpoch } from '../../parsers/rinex/observation/epoch.js';
import type { Station } from '../../parsers/rinex/observation/header.js';

const BLOCK_SIZE = 65_536;

/** Ten bytes a satellite and epoch: a five-system day at 1 Hz takes 40 MB. Pseudoranges keep 2 m, ample for a rough fix. */
export class Block {
  readonly satellites: Uint16Array = new Uint16Array(BLOCK_SIZE);
  readonly cn0DbHz: Float32Array = new Float32Array(BLOCK_SIZE);
  readonly pseudorangeM: Float32Array = new Float32Array(BLOCK_SIZE);
}

/** An epoch's satellites are rows `start` to `end` of its block, in tie order. */
export interface StoredEpoch {
  readonly gpsSeconds: number;
  readonly station: Station;
  readonly line: number;
  readonly block: Block;
  readonly start: number;
  readonly end: number;
}

/** Keeps what the analysis needs of each epoch, so that epochs can be put in order and the position checked first. */
export class ObservationTable {
  readonly epochs: StoredEpoch[] = [];
  private block: Block = new Block();
  private used: number = 0;
  private total: number = 0;

  add(epoch: ObservationEpoch): void {
    this.total += epoch.count;
    if (this.total > LIMITS.observations || this.epochs.length >= LIMITS.epochs) {
      throw new InputError(
        `the input has more than the limit of ${LIMITS.epochs} epochs or ${LIMITS.observations} satellite records`,
        'Analyse fewer days at once, or use `gnss-select batch`',
        { file: epoch.station.file, line: epoch.line },
      );
    }
    const start = this.reserve(epoch.count);
    for (let i = 0; i < epoch.count; i++)
      this.insert(start, epoch.satellites[i], epoch.cn0DbHz[i], epoch.pseudorangeM[i]);
    const { gpsSeconds, station, line } = epoch;
    this.epochs.push({ gpsSeconds, station, line, block: this.block, start, end: this.used });
  }

  /** One epoch with the satellites of two that have none in common. */
  join(a: StoredEpoch, b: StoredEpoch): StoredEpoch {
    const start = this.reserve(a.end - a.start + b.end - b.start);
    for (const { block, start: from, end } of [a, b]) {
      for (let row = from; row < end; row++) {
        this.insert(start, block.satellites[row], block.cn0DbHz[row], block.pseudorangeM[row]);
      }
    }
    return { ...a, block: this.block, start, end: this.used };
  }

  private reserve(rows: number): number {
    if (this.used + rows > BLOCK_SIZE) {
      this.block = new Block();
      this.used = 0;
    }
    return this.used;
  }

  private insert(start: number, satellite: number, cn0DbHz: number, pseudorangeM: number): void {
    const { block } = this;
    let row = this.used++;
    for (; row > start && block.satellites[row - 1] > satellite; row--) {
      block.satellites[row] = block.satellites[row - 1];
      block.cn0DbHz[row] = block.cn0DbHz[row - 1];
      block.pseudorangeM[row] = block.pseudorangeM[row - 1];
    }
    block.satellites[row] = satellite;
    block.cn0DbHz[row] = cn0DbHz;
    block.pseudorangeM[row] = pseudorangeM;
  }
}
