import type { TruthFile } from '../../../parsers/truth/truth-file.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { Site } from '../../site/geodesy.js';
import type { Probe, Prober } from '../probe.js';
import type { Rest } from '../rest.js';
import type { TruthSummary } from '../summary.js';
import type { Vantage } from '../vantage.js';

/** What `--truth` gave: a marker's coordinates, or a file. */
export type TruthInput = { readonly kind: 'place'; readonly site: Site } | TruthFile;

/** Where the antenna truly was. */
export interface Truth {
  readonly summary: TruthSummary;
  at(epoch: StoredEpoch): Vantage | undefined;
}

/** The epochs, and what the user and the files say about the truth. */
export interface Claims {
  readonly observed: readonly StoredEpoch[];
  readonly epochs: readonly StoredEpoch[];
  readonly station: string | null;
  readonly truth: TruthInput | undefined;
  readonly siteWithHeight: Site | undefined;
}

/** What the pseudoranges say. */
export interface Evidence {
  readonly prober: Prober;
  readonly probes: readonly Probe[];
  readonly rest: Rest | undefined;
}
