// A run's facts in words, for the terminal and the page. The values may hold any character.

import { SYSTEM_NAMES, type System } from '../../parsers/gnss/satellites.js';
import { firstFew } from '../../src/base/lists.js';
import { FRESH_AGE_S } from '../../src/orbits/catalogue.js';
import type { PositionSummary } from '../../src/results/position-summary.js';
import type { OrbitUse, Summary } from '../../src/results/summary.js';
import type { AnySummary, SweepSummary } from '../../src/results/sweep-summary.js';
import type { PooledSky } from '../../src/study/result.js';
import { integrityFacts } from './integrity.js';
import { counted, withCommas } from './text.js';

export type Fact = [label: string, value: string];

const SITE_SOURCES: Readonly<Record<Summary['site']['source'], string>> = {
  option: 'from --site',
  header: 'from the header',
  pseudoranges: 'from the pseudoranges',
  track: 'middle of a moving track',
  log: 'from the log',
  none: '',
};

const ORBIT_KINDS: Readonly<Record<string, string>> = {
  broadcast: 'broadcast',
  precise: 'SP3',
  almanac: 'almanac',
  elements: 'TLE or OMM elements',
  walker: 'Walker shell (simulated)',
};

export function describeSite({ site }: Pick<Summary, 'site'>): string {
  if (site.source === 'none') return 'no stated place';
  const latitude = `${Math.abs(site.latitudeDeg).toFixed(4)}° ${site.latitudeDeg < 0 ? 'S' : 'N'}`;
  const longitude = `${Math.abs(site.longitudeDeg).toFixed(4)}° ${site.longitudeDeg < 0 ? 'W' : 'E'}`;
  return `${latitude}, ${longitude}, ${Math.round(site.heightM) + 0} m`;
}

/** A sky table's own letters stay as they are. */
export function systemNames(systems: readonly string[], between: string = ', '): string {
  const names = systems.map((system) => SYSTEM_NAMES[system as System] ?? (system || 'unnamed'));
  return firstFew(names).replaceAll(', ', between);
}

export function describeSystems({ options }: Summary): string {
  return systemNames(options.systems);
}

/** A name for each of a sweep's skies. It has the mask only if there are several. */
export function skyLabels({ skies, options: { systemSets, masksDeg } }: SweepSummary): string[] {
  return skies.map(({ mask_deg }, at) => {
    const names = systemNames(systemSets[Math.floor(at / masksDeg.length)], ' + ');
    return masksDeg.length > 1 ? `${names} above ${mask_deg}°` : names;
  });
}

export function pooledSkyLabel({ systems, mask_deg: maskDeg }: PooledSky): string {
  return maskDeg === null ? systems : `${systems} above ${maskDeg}°`;
}

/** `4 to 12`, or `4, 6, 8`. */
export function describeSizes(sizes: readonly number[]): string {
  const isRange = sizes.length > 2 && sizes[sizes.length - 1] - sizes[0] === sizes.length - 1;
  return isRange ? `${sizes[0]} to ${sizes[sizes.length - 1]}` : sizes.join(', ');
}

/** `48,192`, `83 million`, `1.3 × 10^16`. */
function inWords(count: number): string {
  if (count < 1e6) return withCommas(count);
  if (count >= 9.9e14) return count.toExponential(1).replace('e+', ' × 10^');
  const round = Number(count.toPrecision(2));
  const step = Math.floor(Math.log10(round) / 3);
  return `${round / 1000 ** step} ${['million', 'billion', 'trillion'][step - 2]}`;
}

function sourceFacts(summary: AnySummary): Fact[] {
  const { station, site, isSimulated, cn0Source, orbits } = summary;
  const place: Fact[] =
    site.source === 'none' ? [] : [['Site', `${describeSite(summary)} (${SITE_SOURCES[site.source]})`]];
  if (station === null) return [['Plan', 'from orbits alone; noise and C/N0 are modelled'], ...place];
  if (orbits.length === 0 && cn0Source !== 'observed') {
    return [['Sky', `from the table ${station}${cn0Source === 'modelled' ? '; its C/N0 is modelled' : ''}`], ...place];
  }
  const name = isSimulated ? `${station} (simulated data)` : station;
  return [orbits.length === 0 ? ['Sky', `from the receiver's log ${name}`] : ['Station', name], ...place];
}

function describeSpan({ span }: AnySummary): string {
  const [first, last] = [span.first, span.last].map((time) => time.slice(0, 19).replace('T', ' '));
  const until = last.startsWith(first.slice(0, 10)) ? last.slice(11) : last;
  const gaps = span.missingEpochs > 0 ? `, and ${withCommas(span.missingEpochs)} missing in gaps` : '';
  return `${first} to ${until} GPS time, ${counted(span.epochs, 'epoch')}${gaps}`;
}

/** Fresh broadcast orbits go without saying, but for a plan. */
function orbitFacts({ orbits, station }: AnySummary): Fact[] {
  const isUsual = ({ kind, maxAgeHours }: OrbitUse): boolean =>
    kind === 'broadcast' && maxAgeHours * 3600 <= FRESH_AGE_S;
  if (station !== null && orbits.every((use) => isUsual(use) || use.kind === 'broadcast')) return [];
  const parts = Object.entries(ORBIT_KINDS).flatMap(([kind, name]) => {
    const uses = orbits.filter((use) => use.kind === kind);
    if (uses.length === 0) return [];
    const hours = Math.max(...uses.map(({ maxAgeHours }) => maxAgeHours));
    const age =
      hours === 0 ? '' : `, up to ${hours < 48 ? `${hours.toFixed(1)} h` : `${(hours / 24).toFixed(1)} days`} old`;
    const which = uses.length === orbits.length ? '' : ` for ${systemNames(uses.map(({ system }) => system))}`;
    if (kind === 'walker') return [name + which];
    const worst = uses.reduce((most, use) => (use.expectedErrorDeg > most.expectedErrorDeg ? use : most));
    const error = worst.expectedErrorDeg < 0.01 ? 'under 0.01°' : `about ${worst.expectedErrorDeg}°`;
    const whose =
      uses.length > 1 && worst.expectedErrorDeg >= 0.01
        ? ` for ${systemNames([worst.system])}, and no more for the others`
        : '';
    return [`${name}${which}${age}: typical direction errors${hours > 0 ? ' at that age' : ''} of ${error}${whose}`];
  });
  return parts.length > 0 ? [['Orbits', parts.join('; ')]] : [];
}

export function describeUsable({ min, max, mean }: Summary['usable'], maskDeg: number, hasHorizon: boolean): string {
  const above = `above ${maskDeg}°${hasHorizon ? ' and the horizon given' : ''}`;
  return `${[...new Set([min, max])].join(' to ')} satellites ${above}, ${mean.toFixed(1)} on average`;
}

function describeChoice(sizes: string, { options }: AnySummary): string {
  return [
    `${sizes} satellites${options.objective === 'gdop' ? '' : ` by ${options.objective.toUpperCase()}`}`,
    options.clock === 'common' ? 'one common clock' : 'one clock a system',
    ...(options.holdPct === null ? [] : [`steady within ${options.holdPct}%`]),
    ...(options.exclude.length > 0 ? [`without ${options.exclude.join(' ')}`] : []),
    ...(options.includeUnhealthy ? ['unhealthy ones included'] : []),
  ].join(', ');
}

export function describeRanges({ ranges, noise, robust, atmosphere }: PositionSummary): string {
  return [
    ranges === 'dual' ? 'two frequencies, ionosphere-free, levelled with the phase' : 'one frequency',
    ...(noise === 'fitted' ? ['noise fitted to the residuals'] : []),
    ...(robust ? ['those that the others contradict are weighted down'] : []),
    ...(atmosphere === 'none' ? ['no ionosphere or troposphere is modelled'] : []),
  ].join('; ');
}

function resultFacts({ search, position, span, options }: AnySummary): Fact[] {
  const facts: Fact[] = [];
  if (search?.unprovenEpochs) facts.push(['Best-N', `NOT proven at ${counted(search.unprovenEpochs, 'epoch')}`]);
  else if (search)
    facts.push(['Best-N', `proven best at every epoch, of ${inWords(search.subsets)} possible subsets in all`]);
  if (!position) return facts;
  const { truth } = position;
  const none = `none, so errors are not measured; ${options.truth === null ? 'give it with --truth' : 'see the warning'}`;
  const part = truth && truth.epochs < span.epochs ? `, at ${counted(truth.epochs, 'epoch')}` : '';
  return [...facts, ['Ranges', describeRanges(position)], ['Truth', truth ? truth.description + part : none]];
}

/** What was analysed, as labelled facts. */
export function describeRun(summary: Summary): Fact[] {
  const { options, usable, horizon } = summary;
  return [
    ...sourceFacts(summary),
    ['Span', describeSpan(summary)],
    ['Systems', describeSystems(summary)],
    ...orbitFacts(summary),
    ['Usable', describeUsable(usable, options.maskDeg, horizon !== null)],
    ['Subset', describeChoice(String(options.subset), summary)],
    ...resultFacts(summary),
    ...integrityFacts(summary),
  ];
}

export function describeSweep(summary: SweepSummary): Fact[] {
  return [
    ...sourceFacts(summary),
    ['Span', describeSpan(summary)],
    ...orbitFacts(summary),
    ['Subset', describeChoice(`at most ${describeSizes(summary.options.subsets)}`, summary)],
    ...resultFacts(summary),
    ...integrityFacts(summary),
  ];
}
