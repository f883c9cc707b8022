import { DEG_PER_RAD, RAD_PER_DEG, type Site, toEcefM } from '../../src/base/geodesy.js';
import { ionosphereDelayM, troposphereDelayM } from './atmosphere.js';
import {
  EARTH_ROTATION_RAD_PER_S,
  LIGHT_SPEED_M_PER_S,
  type SimulatedSatellite,
  turnAboutZ,
  type Vector,
} from './constellation.js';

export interface Sighting {
  readonly name: string;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly pseudorangeM: number;
  readonly cn0DbHz: number;
}

export interface Conditions {
  /** True leaves only what the navigation files and the standard models account for. */
  readonly isNoiseFree?: boolean;
  readonly hasAtmosphere?: boolean;
  /** How far the receiver's clock is ahead. */
  readonly clockS?: number;
  /** What the receiver adds to each system's ranges, by letter. */
  readonly offsetsM?: Readonly<Record<string, number>>;
}

const LOWEST_TRACKED_DEG = 3;
/** The most by which a broadcast orbit and clock put a range off. */
const BROADCAST_ERROR_M: Readonly<Record<string, number>> = { G: 1.2, R: 3.5 };
/** The shares of each delay that its model misses: a slope across the sky, and the weather. */
const UNMODELLED_IONOSPHERE = 0.12;
const UNMODELLED_TROPOSPHERE = 0.03;

function gaussian(random: () => number): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** Where the signal comes from, on Earth-fixed axes at its arrival, with light time solved by iteration. */
function lineOfSightM(satellite: SimulatedSatellite, receiverM: Vector, timeS: number): Vector {
  let sightM: Vector = [0, 0, 0];
  for (let round = 0; round < 3; round++) {
    const sentS = timeS - Math.hypot(...sightM) / LIGHT_SPEED_M_PER_S;
    const [x, y, z] = turnAboutZ(satellite.inertialM(sentS), -EARTH_ROTATION_RAD_PER_S * timeS);
    sightM = [x - receiverM[0], y - receiverM[1], z - receiverM[2]];
  }
  return sightM;
}

/** Wanders between −1 and 1 over hours, differently for each satellite. */
function wander(name: string, timeS: number): number {
  const seed = name.charCodeAt(0) * 100 + Number(name.slice(1));
  return 0.6 * Math.sin(seed * 2.4 + timeS / 7000) + 0.4 * Math.sin(seed * 5.3 + timeS / 2900);
}

/** What a simulated receiver tracks at the moment that its own clock calls `tagS`. */
export function track(
  satellites: readonly SimulatedSatellite[],
  site: Site,
  tagS: number,
  random: () => number,
  { isNoiseFree = false, hasAtmosphere = true, clockS = 2e-7, offsetsM = { R: 6 } }: Conditions = {},
): Sighting[] {
  const timeS = tagS - clockS;
  const receiverM = toEcefM(site);
  const latitudeRad = site.latitudeDeg * RAD_PER_DEG;
  return satellites.flatMap((satellite) => {
    const { name } = satellite;
    const sightM = lineOfSightM(satellite, receiverM, timeS);
    const [outward, east, z] = turnAboutZ(sightM, -site.longitudeDeg * RAD_PER_DEG);
    const north = z * Math.cos(latitudeRad) - outward * Math.sin(latitudeRad);
    const up = z * Math.sin(latitudeRad) + outward * Math.cos(latitudeRad);
    const azimuthRad = Math.atan2(east, north);
    const elevationRad = Math.atan2(up, Math.hypot(east, north));
    if (elevationRad * DEG_PER_RAD < LOWEST_TRACKED_DEG) return [];

    const rangeM = Math.hypot(...sightM);
    const clocksM = LIGHT_SPEED_M_PER_S * (clockS - satellite.signalClockS(timeS - rangeM / LIGHT_SPEED_M_PER_S));
    const ionosphereM = hasAtmosphere
      ? ionosphereDelayM(site, azimuthRad, elevationRad, timeS, satellite.carrierHz)
      : 0;
    const troposphereM = hasAtmosphere ? troposphereDelayM(site, elevationRad) : 0;
    const modelledM = rangeM + clocksM + (offsetsM[name[0]] ?? 0) + ionosphereM + troposphereM;

    // Fringes of a reflection from ground 1.5 m below the antenna, which fade with elevation.
    const multipath = Math.cos((4 * Math.PI * 1.5 * Math.sin(elevationRad)) / 0.19) * Math.exp(-elevationRad / 0.3);
    const cn0DbHz = 35 + 15.5 * Math.sin(elevationRad) ** 0.8 + 5 * multipath + 0.6 * gaussian(random);
    const errorM =
      2.5 * multipath +
      0.25 * 10 ** ((48 - cn0DbHz) / 20) * gaussian(random) +
      BROADCAST_ERROR_M[name[0]] * wander(name, timeS) +
      UNMODELLED_IONOSPHERE * ionosphereM * Math.sin(azimuthRad + timeS / 9000) * Math.cos(elevationRad) +
      UNMODELLED_TROPOSPHERE * troposphereM * Math.sin(timeS / 20_000);
    return {
      name,
      azimuthDeg: (azimuthRad * DEG_PER_RAD + 360) % 360,
      elevationDeg: elevationRad * DEG_PER_RAD,
      pseudorangeM: modelledM + (isNoiseFree ? 0 : errorM),
      cn0DbHz: Math.round(4 * cn0DbHz) / 4,
    };
  });
}
