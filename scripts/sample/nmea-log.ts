// The NMEA 4.10 log that the simulated receiver of the sample day would have written.

import { formatGpsTime, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import { checksumOf } from '../../parsers/nmea/sentences.js';
import { seededRandom, simulateConstellation } from './constellation.js';
import { SAMPLE_DAY_S, SAMPLE_SITE, steps } from './day.js';
import { type Sighting, track } from './receiver.js';

const EPOCHS = 90;
const INTERVAL_S = 60;
/** The simulated receiver uses the strongest satellites above its mask, as many as it has channels for. */
const CHANNELS = 12;
const MASK_DEG = 10;
const SYSTEMS = [
  { letter: 'G', talker: 'GP', systemId: 1, offset: 0 },
  { letter: 'R', talker: 'GL', systemId: 2, offset: 64 },
] as const;

export function sentence(body: string): string {
  return `$${body}*${checksumOf(body).toString(16).toUpperCase().padStart(2, '0')}\n`;
}

function digits(value: number, width: number): string {
  return String(Math.round(value)).padStart(width, '0');
}

function minutesText(angleDeg: number, width: number): string {
  return digits(Math.floor(angleDeg), width) + (60 * (angleDeg % 1)).toFixed(4).padStart(7, '0');
}

function cycleText(gpsSeconds: number, sightings: readonly Sighting[]): string {
  const utc = formatGpsTime(2 * gpsSeconds - utcToGpsSeconds(gpsSeconds));
  const time = `${utc.slice(11, 19).replaceAll(':', '')}.00`;
  const date = utc.slice(8, 10) + utc.slice(5, 7) + utc.slice(2, 4);
  const place = `${minutesText(SAMPLE_SITE.latitudeDeg, 2)},N,${minutesText(SAMPLE_SITE.longitudeDeg, 3)},E`;
  const used = sightings
    .filter(({ elevationDeg }) => elevationDeg >= MASK_DEG)
    .sort((a, b) => b.cn0DbHz - a.cn0DbHz)
    .slice(0, CHANNELS);
  const bySystem = SYSTEMS.map(({ letter, talker, systemId, offset }) => {
    const own = sightings.filter(({ name }) => name[0] === letter);
    const numberOf = ({ name }: Sighting): string => digits(offset + Number(name.slice(1)), 2);
    const numbers = own.filter((one) => used.includes(one)).map(numberOf);
    const parts = Math.ceil(own.length / 4);
    const gsv = steps(0, parts, 1).map((part) => {
      const listed = own
        .slice(4 * part, 4 * part + 4)
        .flatMap((one) => [
          numberOf(one),
          digits(one.elevationDeg, 2),
          digits(Math.round(one.azimuthDeg) % 360, 3),
          digits(one.cn0DbHz, 2),
        ]);
      return `${talker}GSV,${parts},${part + 1},${digits(own.length, 2)},${listed},1`;
    });
    return { gsa: `GNGSA,A,3,${steps(0, 12, 1).map((at) => numbers[at] ?? '')},,,,${systemId}`, gsv };
  });
  // Mode S and quality 8 are the standard's marks of a simulator.
  return [
    `GNRMC,${time},A,${place},0.0,,${date},,,S,V`,
    `GNGNS,${time},${place},SS,${digits(used.length, 2)},,${SAMPLE_SITE.heightM.toFixed(1)},0.0,,,V`,
    `GNGGA,${time},${place},8,${digits(used.length, 2)},,${SAMPLE_SITE.heightM.toFixed(1)},M,0.0,M,,`,
    ...bySystem.map(({ gsa }) => gsa),
    ...bySystem.flatMap(({ gsv }) => gsv),
  ]
    .map(sentence)
    .join('');
}

/** The first hour and a half. The generator starts as that of `obs.12o` does, so that the two hold the same C/N0. */
export function sampleLog(): string {
  const { gps, glonass } = simulateConstellation();
  const random = seededRandom(420);
  const cycles = steps(0, EPOCHS, INTERVAL_S).map((timeS) =>
    cycleText(SAMPLE_DAY_S + timeS, track([...gps, ...glonass], SAMPLE_SITE, timeS, random)),
  );
  return sentence('GNTXT,01,01,02,SIMULATED DATA FROM NO REAL RECEIVER') + cycles.join('');
}
