/** GPS, GLONASS, Galileo, BeiDou, QZSS and NavIC, in the order that breaks ties. */
export const SYSTEMS = ['G', 'R', 'E', 'C', 'J', 'I'] as const;

export type System = (typeof SYSTEMS)[number];

export const SYSTEM_NAMES: Readonly<Record<System, string>> = {
  G: 'GPS',
  R: 'GLONASS',
  E: 'Galileo',
  C: 'BeiDou',
  J: 'QZSS',
  I: 'NavIC',
};

/** A satellite's id is 100 × its system's index + its number, so ids sort in tie order. */
export const SATELLITE_ID_COUNT: number = SYSTEMS.length * 100;

/** In place of an id: SBAS and Transit satellites, which no method uses. */
export const PASSED_OVER = -1;
/** In place of an id: well formed, but number 0 or a system letter that RINEX does not define. */
export const UNKNOWN_SATELLITE = -2;
/** In place of an id: the three columns hold no satellite. */
export const NOT_A_SATELLITE = -3;

const SYSTEM_OF_LETTER: Int8Array = new Int8Array(256).fill(NOT_A_SATELLITE).fill(UNKNOWN_SATELLITE, 65, 91);
for (const [index, letter] of SYSTEMS.entries()) SYSTEM_OF_LETTER[letter.charCodeAt(0)] = index;
for (const letter of 'ST') SYSTEM_OF_LETTER[letter.charCodeAt(0)] = PASSED_OVER;

/** Reads `G05` or `G 5` from three character codes. A blank letter means `blankLetter`. */
export function satelliteFromCodes(letter: number, tens: number, units: number, blankLetter: number): number {
  const high = tens === 32 ? 0 : tens - 48;
  const low = units - 48;
  if (!(high >= 0 && high <= 9 && low >= 0 && low <= 9)) return NOT_A_SATELLITE;
  const system = SYSTEM_OF_LETTER[letter === 32 ? blankLetter : letter] ?? NOT_A_SATELLITE;
  if (system < 0) return system;
  return high + low === 0 ? UNKNOWN_SATELLITE : system * 100 + high * 10 + low;
}

export function satelliteFromText(text: string, column: number = 0, blankLetter: string = ' '): number {
  return satelliteFromCodes(
    text.charCodeAt(column),
    text.charCodeAt(column + 1),
    text.charCodeAt(column + 2),
    blankLetter.charCodeAt(0),
  );
}

export function systemIndexOf(satellite: number): number {
  return (satellite / 100) | 0;
}

export function systemOf(satellite: number): System {
  return SYSTEMS[systemIndexOf(satellite)];
}

/** The RINEX name of a satellite id, such as `G05`. */
export function satelliteName(satellite: number): string {
  return systemOf(satellite) + String(satellite % 100).padStart(2, '0');
}

const MOST_NAMED = 6;

/** `G01, G02 and R05`, or the first few and how many more. */
export function listSatellites(satellites: Iterable<number>): string {
  const names = [...new Set(satellites)].sort((a, b) => a - b).map(satelliteName);
  if (names.length > MOST_NAMED) names.splice(MOST_NAMED - 1, names.length, `${names.length - MOST_NAMED + 1} more`);
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}
