import { LIMITS } from '../limits.js';
import { plainSpelling, TypedValueError } from './value.js';

/** A Walker delta pattern: `total` satellites on circular orbits, in `planes` that are evenly spread round the equator. */
export interface WalkerShell {
  /** What its satellites are named by. Shells of one system number theirs on from each other. */
  readonly system: string;
  readonly inclinationDeg: number;
  readonly total: number;
  readonly planes: number;
  /** Each plane's satellites lead those of the plane to its west by `phasing` × 360° / `total`. */
  readonly phasing: number;
  /** Above the equator. */
  readonly heightKm: number;
}

const WALKER_SYSTEM = 'WALKER';
const HEIGHT_KM = [100, 100_000] as const;
const SHELL = /^(?:([A-Z]{2,24})=)?(\d+(?:\.\d+)?)(?:°|DEG)?:(\d+)\/(\d+)\/(\d+)@(\d+(?:\.\d+)?)(?:KM)?$/;

function whyNot({ inclinationDeg, total, planes, phasing, heightKm }: WalkerShell): string | undefined {
  if (inclinationDeg > 180) return 'an inclination from 0 to 180°';
  if (total < 1 || total > LIMITS.catalogueSatellites)
    return `from 1 to the limit of ${LIMITS.catalogueSatellites} satellites`;
  if (total % planes !== 0) return `a number of planes that divides the total, ${total}`;
  if (phasing >= planes) return `a phasing from 0 to ${planes - 1}, one less than the planes`;
  const [lowestKm, highestKm] = HEIGHT_KM;
  return heightKm < lowestKm || heightKm > highestKm ? `a height from ${lowestKm} to ${highestKm} km` : undefined;
}

/** `53:1584/72/1@550`, or `NAME=53:1584/72/1@550`. */
export function parseWalker(text: string): WalkerShell {
  const [whole, system = WALKER_SYSTEM, ...fields] =
    SHELL.exec(plainSpelling(text).replaceAll(' ', '').toUpperCase()) ?? [];
  const [inclinationDeg, total, planes, phasing, heightKm] = fields.map(Number);
  const shell = { system, inclinationDeg, total, planes, phasing, heightKm };
  const wanted = whole ? whyNot(shell) : 'inclination:total/planes/phasing@height in km, such as 53:1584/72/1@550';
  if (wanted) throw new TypedValueError(`Give ${wanted}.`);
  return shell;
}

export function formatWalker({ system, inclinationDeg, total, planes, phasing, heightKm }: WalkerShell): string {
  return `${system === WALKER_SYSTEM ? '' : `${system}=`}${inclinationDeg}:${total}/${planes}/${phasing}@${heightKm}`;
}
