import { rounded } from '../base/statistics.js';
import { storedOptions } from '../options/options.js';
import { DEFAULTS } from '../options/table.js';
import { FORMAT_VERSION, type Provenance, TOOL_VERSION } from '../results/summary.js';
import type { Job } from './job.js';

/** The part of a summary that is known before any epoch is run. */
export function provenanceOf(job: Job): Provenance {
  const { settings, site, skies, methods } = job;
  const isPlan = job.command === 'plan';
  return {
    formatVersion: FORMAT_VERSION,
    toolVersion: TOOL_VERSION,
    command: job.command,
    station: job.station,
    inputs: job.files,
    options: {
      subset: job.subset,
      systems: skies.systems,
      methods: methods.map(({ id }) => id),
      ...storedOptions(settings),
      intervalS: settings.intervalS ?? (isPlan ? DEFAULTS.planIntervalS : null),
      maxAgeHours: settings.maxAgeHours ?? (isPlan ? DEFAULTS.planMaxAgeHours : DEFAULTS.maxAgeHours),
      holdPct: methods.find(({ holdPct }) => holdPct !== undefined)?.holdPct ?? null,
      utcOffset: settings.date === undefined ? null : (settings.utcOffset?.text ?? null),
    },
    ownMethods: methods.filter(({ family }) => family === 'own').map(({ id }) => id),
    site: {
      latitudeDeg: rounded(site.latitudeDeg, 7) ?? Number.NaN,
      longitudeDeg: rounded(site.longitudeDeg, 7) ?? Number.NaN,
      heightM: rounded(site.heightM, 2) ?? Number.NaN,
      source: site.source,
    },
    cn0Source: skies.cn0Source,
    navigation: job.navigation,
    isSimulated: job.isSimulated,
    position: job.positioning?.summary ?? null,
    ...(job.integrity && { integrity: job.integrity.settings }),
    horizon: job.horizon?.outline() ?? null,
  };
}
