import { SYSTEM_NAMES } from '../../parsers/gnss/satellites.js';
import type { Summary } from '../../src/results/summary.js';
import type { SiteSource } from '../../src/site/locate.js';
import { counted, withCommas } from './text.js';

const SITE_SOURCES: Readonly<Record<SiteSource, string>> = {
  option: 'from --site',
  header: 'from the header',
  pseudoranges: 'from the pseudoranges',
  track: 'middle of a moving track',
};

export function describeSite({ site }: Summary): string {
  const latitude = `${Math.abs(site.latitudeDeg).toFixed(4)}° ${site.latitudeDeg < 0 ? 'S' : 'N'}`;
  const longitude = `${Math.abs(site.longitudeDeg).toFixed(4)}° ${site.longitudeDeg < 0 ? 'W' : 'E'}`;
  return `${latitude}, ${longitude}, ${Math.round(site.heightM) + 0} m`;
}

export function describeSystems({ options }: Summary): string {
  return options.systems.map((system) => SYSTEM_NAMES[system]).join(', ');
}

/** What was analysed, as labelled facts. The values may hold any character. */
export function describeRun(summary: Summary): [label: string, value: string][] {
  const { station, span, options, usable, search } = summary;
  const [first, last] = [span.first, span.last].map((time) => time.slice(0, 19).replace('T', ' '));
  const until = last.startsWith(first.slice(0, 10)) ? last.slice(11) : last;
  const choice = [
    `${options.subset} satellites`,
    options.clock === 'common' ? 'one common clock' : 'one clock a system',
    ...(options.exclude.length > 0 ? [`without ${options.exclude.join(' ')}`] : []),
    ...(options.includeUnhealthy ? ['unhealthy ones included'] : []),
  ];
  const facts: [string, string][] = [
    station === null
      ? ['Plan', 'from orbits alone; C/N0 is modelled, 36 + 15 sin(elevation) dB-Hz']
      : ['Station', station],
    ['Site', `${describeSite(summary)} (${SITE_SOURCES[summary.site.source]})`],
    ['Span', `${first} to ${until} GPS time, ${counted(span.epochs, 'epoch')}`],
    ['Systems', describeSystems(summary)],
    [
      'Usable',
      `${[...new Set([usable.min, usable.max])].join(' to ')} satellites above ${options.maskDeg}°, ${usable.mean.toFixed(1)} on average`,
    ],
    ['Subset', choice.join(', ')],
  ];
  if (!search) return facts;
  const proof = search.unprovenEpochs > 0 ? `NOT proven at ${counted(search.unprovenEpochs, 'epoch')}` : 'proven';
  return [...facts, ['Best-N', `${proof}; ${counted(search.nodes, 'node')} for ${withCommas(search.subsets)} subsets`]];
}

/** A statistic for people to read: fewer decimals as it grows, and a dash if it is missing. */
export function brief(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined) return '-';
  const digits = Math.floor(Math.log10(Math.max(1, Math.abs(value))));
  if (digits >= 5) return value.toExponential(0);
  return value.toFixed(Math.max(0, Math.min(decimals, 3 - digits))).replace(/^-(?=[0.]+$)/, '');
}
