import { DEG_PER_RAD, LIGHT_SPEED_M_PER_S, RAD_PER_DEG, type Site, toEcefM } from '../../src/site/geodesy.js';
import { EARTH_ROTATION_RAD_PER_S, type SimulatedSatellite, turnAboutZ, type Vector } from './constellation.js';

export interface Sighting {
  readonly name: string;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly pseudorangeM: number;
  readonly cn0DbHz: number;
}

const LOWEST_TRACKED_DEG = 3;
const RECEIVER_CLOCK_S = 2e-7;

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

/** What a simulated receiver tracks at one moment. There is noise and a ground reflection, but no atmosphere. */
export function track(
  satellites: readonly SimulatedSatellite[],
  site: Site,
  timeS: number,
  random: () => number,
): Sighting[] {
  const receiverM = toEcefM(site);
  const latitudeRad = site.latitudeDeg * RAD_PER_DEG;
  return satellites.flatMap((satellite) => {
    const sightM = lineOfSightM(satellite, receiverM, timeS);
    const [outward, east, z] = turnAboutZ(sightM, -site.longitudeDeg * RAD_PER_DEG);
    const north = z * Math.cos(latitudeRad) - outward * Math.sin(latitudeRad);
    const up = z * Math.sin(latitudeRad) + outward * Math.cos(latitudeRad);
    const elevationRad = Math.atan2(up, Math.hypot(east, north));
    if (elevationRad * DEG_PER_RAD < LOWEST_TRACKED_DEG) return [];

    // Fringes of a reflection from ground 1.5 m below the antenna, which fade with elevation.
    const multipath = Math.cos((4 * Math.PI * 1.5 * Math.sin(elevationRad)) / 0.19) * Math.exp(-elevationRad / 0.3);
    const clocksM = LIGHT_SPEED_M_PER_S * (RECEIVER_CLOCK_S - satellite.clockBiasS);
    const cn0DbHz = 35 + 15.5 * Math.sin(elevationRad) ** 0.8 + 5 * multipath + 0.6 * gaussian(random);
    return {
      name: satellite.name,
      azimuthDeg: (Math.atan2(east, north) * DEG_PER_RAD + 360) % 360,
      elevationDeg: elevationRad * DEG_PER_RAD,
      pseudorangeM: Math.hypot(...sightM) + clocksM + 1.5 * multipath + 0.4 * gaussian(random),
      cn0DbHz: Math.round(4 * cn0DbHz) / 4,
    };
  });
}
