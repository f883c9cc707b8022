import type { MethodId } from '../../algorithms/method-table.js';
import type { ClockModel } from '../../algorithms/selector.js';
import manifest from '../../package.json' with { type: 'json' };
import { type System, satelliteName } from '../../parsers/gnss/satellites.js';
import type { Warning } from '../../parsers/warnings.js';
import type { InputFile } from '../pipeline/inputs.js';
import type { Job } from '../pipeline/job.js';
import type { Site } from '../site/geodesy.js';
import type { SiteSource } from '../site/locate.js';
import { type MethodSummary, rounded } from './statistics.js';

export const TOOL_VERSION: string = manifest.version;

/** Of everything stored: output folders and a batch's state. It rises when an older release would misread them. */
export const FORMAT_VERSION = 1;

/** The options as they took effect. Null is an option that was not given. */
export interface AppliedOptions {
  readonly subset: number;
  readonly systems: readonly System[];
  readonly maskDeg: number;
  readonly methods: readonly MethodId[];
  readonly clock: ClockModel;
  readonly site: Site | null;
  readonly from: string | null;
  readonly to: string | null;
  readonly intervalS: number | null;
  readonly exclude: readonly string[];
  readonly includeUnhealthy: boolean;
  readonly maxAgeHours: number;
  readonly uereM: number | null;
  readonly maxNodes: number;
}

/** The content of `summary.json`, which `docs/outputs.md` explains. */
export interface Summary {
  readonly formatVersion: number;
  readonly toolVersion: string;
  readonly command: 'analyze' | 'plan';
  /** Null for a plan. */
  readonly station: string | null;
  readonly inputs: readonly InputFile[];
  readonly options: AppliedOptions;
  readonly site: Site & { readonly source: SiteSource };
  readonly cn0Source: 'observed' | 'modelled';
  readonly navigation: { readonly records: number; readonly passedOver: number };
  readonly span: { readonly first: string; readonly last: string; readonly epochs: number };
  readonly usable: { readonly min: number; readonly max: number; readonly mean: number };
  readonly methods: readonly MethodSummary[];
  /** Null without `best-n`. `subsets` is what plain enumeration would have to try. */
  readonly search: { readonly nodes: number; readonly subsets: number; readonly unprovenEpochs: number } | null;
  readonly warnings: readonly Warning[];
}

type Findings = Pick<Summary, 'span' | 'usable' | 'methods' | 'search'>;

export function summarise(job: Job, findings: Findings): Summary {
  const { settings, inputs, location } = job;
  return {
    formatVersion: FORMAT_VERSION,
    toolVersion: TOOL_VERSION,
    command: job.command,
    station: job.station,
    inputs: inputs.files,
    options: {
      subset: job.subset,
      systems: job.systems,
      maskDeg: settings.maskDeg,
      methods: job.methods,
      clock: settings.clock,
      site: settings.site ?? null,
      from: settings.from?.text ?? null,
      to: settings.to?.text ?? null,
      intervalS: settings.intervalS ?? null,
      exclude: settings.exclude.map(satelliteName),
      includeUnhealthy: settings.includeUnhealthy,
      maxAgeHours: settings.maxAgeHours,
      uereM: settings.uereM ?? null,
      maxNodes: settings.maxNodes,
    },
    site: {
      latitudeDeg: rounded(location.site.latitudeDeg, 7) ?? 0,
      longitudeDeg: rounded(location.site.longitudeDeg, 7) ?? 0,
      heightM: rounded(location.site.heightM, 2) ?? 0,
      source: location.source,
    },
    cn0Source: job.command === 'plan' ? 'modelled' : 'observed',
    navigation: { records: inputs.ephemerides.length, passedOver: inputs.passedOverRecords },
    ...findings,
    warnings: job.warnings.list(),
  };
}
