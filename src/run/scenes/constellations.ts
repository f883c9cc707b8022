// The part of a plan that comes from elements and Walker shells: satellites that RINEX has no names for.

import { MAX_CLOCK_GROUPS } from '../../../algorithms/core/sky.js';
import { InputError } from '../../../parsers/errors.js';
import { SYSTEMS } from '../../../parsers/gnss/satellites.js';
import { DAY_S, describeSpan, startOfDay } from '../../../parsers/gnss/time.js';
import { LIMITS } from '../../../parsers/limits.js';
import { knownSatellite, lettersOf } from '../../../parsers/tables/satellite-names.js';
import { groupBy } from '../../base/group-by.js';
import { firstFew } from '../../base/lists.js';
import { refuse } from '../../options/options.js';
import { groupsNamed } from '../../options/values.js';
import { OrbitCatalogue } from '../../orbits/catalogue.js';
import { type Members, membersOf, type TwinSet } from '../../orbits/constellations/members.js';
import { ElementOrbit, Sgp4 } from '../../orbits/constellations/sgp4.js';
import { type ConstellationOrbit, ConstellationOrbits, nearestOrbit } from '../../orbits/constellations/source.js';
import { walkerOrbits } from '../../orbits/constellations/walker.js';
import type { Orbit } from '../../orbits/orbit.js';
import { clocksOf, inTieOrder, RINEX_REGISTER, registerOf, systemsOfNames } from '../../orbits/register.js';
import type { OrbitSource } from '../../orbits/source.js';
import { nameOfRejected, type PlanSpan, warnOfAges, warnOfSets } from '../audits/element-audit.js';
import type { Material } from './scene.js';
import { chooseSystems } from './systems.js';

type Orbits = Map<string, readonly ConstellationOrbit[]>;

/** Elements of a navigation satellite are good to a few kilometres, and no two fly this close. */
const SAME_SATELLITE_M = 30_000;
/** The most by which such elements drift as they age. */
const DRIFT_M_PER_S: number = 10_000 / DAY_S;
/** No navigation satellite makes more turns a day. */
const FASTEST_GNSS_REV_PER_DAY = 2.5;

const RANGING_DOP =
  'Satellites from elements or a Walker shell are taken to broadcast a ranging signal like that of GPS, so their C/N0 and noise are modelled. The DOPs are those of ranging, not of Doppler positioning.';

/** The satellites of a plan's elements and Walker shells. */
export class Constellations {
  private readonly material: Material;
  private readonly members: Members;

  constructor(material: Material) {
    const { inputs, settings } = material;
    this.material = material;
    this.members = membersOf(inputs.elements);
    const shells = settings.walker ?? [];
    const count = shells.reduce((sum, { total }) => sum + total, this.members.setsByName.size);
    if (count > LIMITS.catalogueSatellites) {
      const cause = `There are ${count} satellites, more than the limit of ${LIMITS.catalogueSatellites}`;
      throw new InputError(cause, 'Give fewer elements or shells');
    }
    const taken = systemsOfNames([...this.members.setsByName.keys()]);
    const clash = shells.find(({ system }) => taken.includes(system));
    if (clash) refuse('walker', clash.system, 'The elements have a system of that name: give the shell another.');
  }

  /** The day that most elements are of; undefined if there are none. */
  busiestDayS(): number | undefined {
    const days = groupBy([...this.members.setsByName.values()].flat(), ({ epochUtcS }) => [startOfDay(epochUtcS)]);
    return [...days].sort((a, b) => b[1].length - a[1].length || a[0] - b[0])[0]?.[0];
  }

  /** Throws if the files of elements are all that there is, and hold nothing of use. */
  requireAny(): void {
    const { inputs, settings } = this.material;
    if (this.members.setsByName.size > 0 || settings.walker) return;
    const [first] = inputs.elements.flatMap(({ rejected }) => rejected);
    const why = first ? ` (${first.origin}: the set of ${nameOfRejected(first)} ${first.cause})` : '';
    const { file } = inputs.elements[0];
    throw new InputError(`the file holds no usable elements${why}`, 'Download it again, and do not edit it', { file });
  }

  /** Joins them to the GNSS orbits. Walker shells start from the beginning of `dayS`. */
  async catalogue(
    gnss: readonly OrbitSource[],
    span: PlanSpan,
    dayS: number,
  ): Promise<{ catalogue: OrbitCatalogue; systems: string[] }> {
    const { settings, inputs, warnings } = this.material;
    const gnssOnly = new OrbitCatalogue(gnss, span.maxAgeS);
    const asked = this.askedSystems(gnssOnly);
    const isWanted = (system: string): boolean => asked?.includes(system) ?? true;
    this.requireKnownExclusions();
    const letters = asked && SYSTEMS.filter((system) => asked.includes(system));
    const demand = { ...span, asked: letters, tracked: undefined, file: inputs.orbitFiles[0] };
    const gnssSystems = gnss.length > 0 && letters?.length !== 0 ? chooseSystems(demand, gnssOnly, warnings) : [];

    const elements = await this.elementOrbits(isWanted);
    const twins = [...this.members.twins, ...this.dropGnssTwins(elements, gnssOnly, gnssSystems, span.firstS)];
    warnOfSets(inputs.elements, twins, isWanted, warnings);
    const excluded = new Set(settings.exclude);
    warnOfAges(new Map([...elements].filter(([name]) => !excluded.has(name))), span, warnings);
    const shells = walkerOrbits(settings.walker?.filter(({ system }) => isWanted(system)) ?? [], dayS);
    const serving = this.serving(elements, span, asked !== undefined || gnssSystems.length + shells.size === 0);
    const names = inTieOrder([...serving.keys(), ...shells.keys()]);
    const systems = [...gnssSystems, ...systemsOfNames(names)];
    const isPerSystem = settings.clock === 'per-system';
    if (isPerSystem && clocksOf(systems).length > MAX_CLOCK_GROUPS) {
      const cause = `${firstFew(systems)} need more than the limit of ${MAX_CLOCK_GROUPS} clocks`;
      throw new InputError(cause, 'Choose fewer --systems, or use --clock common');
    }
    if (names.length > 0) warnings.note('ranging-dop', RANGING_DOP);
    const register = registerOf([...RINEX_REGISTER.names, ...names], systems.slice(0, isPerSystem ? undefined : 0));
    const sources = [
      ...gnss,
      new ConstellationOrbits('elements', serving, register),
      new ConstellationOrbits('walker', shells, register),
    ];
    return { catalogue: new OrbitCatalogue(sources, span.maxAgeS, span.maxAgeS, register), systems };
  }

  private askedSystems({ satellites }: OrbitCatalogue): string[] | undefined {
    const { systems, walker = [] } = this.material.settings;
    if (!systems) return undefined;
    const present = systemsOfNames([
      ...satellites.map((satellite) => RINEX_REGISTER.names[satellite]),
      ...this.members.setsByName.keys(),
      ...walker.map(({ system }) => system),
    ]);
    const { found, unknown } = groupsNamed(systems, present);
    if (unknown.length > 0) refuse('systems', systems, `Give some of those that have orbits: ${firstFew(present)}.`);
    return found;
  }

  /** A title such as `STARLINK-1008` is easily taken for a name, and would exclude nothing. */
  private requireKnownExclusions(): void {
    const stranger = this.material.settings.exclude.find((name) => knownSatellite(name) < 0 && !/.#\d+$/.test(name));
    if (stranger === undefined) return;
    const named = [...this.members.setsByName];
    const meant = named.find(([, [{ title, catalogueNumber }]]) =>
      [title.toUpperCase().split(' ')[0], String(catalogueNumber)].includes(stranger),
    );
    const example = (meant ?? named[0])?.[0] ?? `${this.material.settings.walker?.[0].system}#1`;
    refuse('exclude', stranger, `Give a system and a number, such as ${example}. For whole systems, use --systems.`);
  }

  private async elementOrbits(isWanted: (system: string) => boolean): Promise<Orbits> {
    const wanted = [...this.members.setsByName].filter(([name]) => isWanted(lettersOf(name)));
    if (wanted.length === 0) return new Map();
    const theory = await Sgp4.load();
    return new Map(wanted.map(([name, sets]) => [name, sets.map((set) => new ElementOrbit(set, theory))]));
  }

  /** Titles tell no PRN, so a navigation satellite that has elements too is known by where it is. */
  private dropGnssTwins(elements: Orbits, gnss: OrbitCatalogue, systems: readonly string[], atS: number): TwinSet[] {
    const { names } = gnss.register;
    const placeOf = (orbit: Orbit | undefined): Float64Array => {
      const state = new Float64Array(6).fill(Number.NaN);
      orbit?.stateAt(atS, state);
      return state;
    };
    const known = gnss.satellites
      .filter((satellite) => systems.includes(lettersOf(names[satellite])))
      .map((satellite) => ({ keptName: names[satellite], placeM: placeOf(gnss.orbitAt(satellite, atS)) }));
    return [...elements].flatMap(([name, own]) => {
      if ((this.members.setsByName.get(name)?.[0].meanMotionRevPerDay ?? 0) > FASTEST_GNSS_REV_PER_DAY) return [];
      const orbit = nearestOrbit(own, atS);
      const [x, y, z] = placeOf(orbit);
      const reachM = SAME_SATELLITE_M + DRIFT_M_PER_S * orbit.ageS(atS);
      const twin = known.find(({ placeM }) => Math.hypot(placeM[0] - x, placeM[1] - y, placeM[2] - z) < reachM);
      if (!twin) return [];
      elements.delete(name);
      return [{ name, keptName: twin.keptName, origin: orbit.origin }];
    });
  }

  /** Those whose elements are near enough to some part of the span. With `isNeeded`, every system must have one. */
  private serving(elements: Orbits, { firstS, lastS, maxAgeS }: PlanSpan, isNeeded: boolean): Orbits {
    const isNear = ({ epochS }: ConstellationOrbit): boolean => epochS >= firstS - maxAgeS && epochS <= lastS + maxAgeS;
    const serving = new Map([...elements].filter(([, own]) => own.some(isNear)));
    const left = systemsOfNames([...serving.keys()]);
    const lapsed = systemsOfNames([...elements.keys()]).filter((system) => !left.includes(system));
    const isAsked = this.material.settings.systems !== undefined;
    if (!isNeeded || lapsed.length === 0 || (!isAsked && left.length > 0)) return serving;
    const timesS = [...elements].flatMap(([name, own]) =>
      lapsed.includes(lettersOf(name)) ? own.map(({ epochS }) => epochS) : [],
    );
    timesS.sort((a, b) => a - b);
    throw new InputError(
      `No elements of ${firstFew(lapsed)} are within ${maxAgeS / 3600} h: the plan spans ${describeSpan(firstS, lastS)}, and the elements ${describeSpan(timesS[0], timesS[timesS.length - 1])}`,
      'Give elements of a nearer day, or raise --max-age',
    );
  }
}
