// Damages a file at random, and checks that the damage never passes for another sky.
import { expect } from 'vitest';
import { InputError } from '../../parsers/errors.js';

// A longer campaign: MUTATIONS=20000 npx vitest run mutation --testTimeout 0
export const MUTATIONS = Number(process.env.MUTATIONS ?? 120);

/** Park and Miller's generator: a whole number from 0 up to, but not including, `count`. */
function seededPicker(seed) {
  let state = 1 + ((seed * 48_271) % 2_147_483_646);
  return (count) => {
    state = (state * 48_271) % 2_147_483_647;
    return Math.floor((state / 2_147_483_647) * count);
  };
}

/** One act of damage, and its name. */
function mutate(text, below) {
  const at = below(text.length);
  const lines = text.split(/(?<=\n)/);
  const line = below(lines.length);
  const replace = (length, by) => text.slice(0, at) + by + text.slice(at + length);
  const character = '0123456789 -.,&>DE\n'[below(19)];
  const acts = Object.entries({
    cut: () => text.slice(0, at),
    'flipped bit': () => replace(1, String.fromCharCode(text.charCodeAt(at) ^ (1 << below(8)))),
    'changed byte': () => replace(1, character),
    'added byte': () => replace(0, character),
    'lost byte': () => replace(1, ''),
    'lost bytes': () => replace(1 + below(200), ''),
    'NUL bytes': () => replace(below(50), '\0'.repeat(1 + below(50))),
    'lost line': () => lines.toSpliced(line, 1).join(''),
    'copied line': () => lines.toSpliced(below(lines.length), 0, lines[line] ?? '').join(''),
  });
  const [name, act] = acts[below(acts.length)];
  return [act(), name];
}

function hasBadNumber(value) {
  if (typeof value === 'number') return !Number.isFinite(value);
  if (typeof value === 'string') return /\b(NaN|Infinity|undefined)\b/.test(value);
  return (
    value === undefined || (value !== null && typeof value === 'object' && Object.values(value).some(hasBadNumber))
  );
}

const shapeOf = (text) => text.replace(/\d/g, '0').replace(/[A-Z]/g, 'A').replace(/[ +-]/g, '0');

/** In RINEX 2, a blank may stand for a satellite's letter. */
const unlettered = (text) => text.replace(/[GR](?=\d\d)/g, ' ');

/** Whether only digits, signs or letters stand in place of others. Such a file is as well formed as the clean one. */
export const keepsShape = (clean, damaged) =>
  shapeOf(clean) === shapeOf(damaged) || unlettered(clean) === unlettered(damaged);

/** The first place where two texts part, to show in a failure. */
function describeChange(clean, damaged) {
  let at = 0;
  while (at < damaged.length && clean[at] === damaged[at]) at++;
  const around = (text) => JSON.stringify(text.slice(Math.max(0, at - 60), at + 60));
  return `at byte ${at}\n  clean   ${around(clean)}\n  damaged ${around(damaged)}`;
}

function angleDeg(a, b) {
  const [elevationA, elevationB, apart] = [a.elevationDeg, b.elevationDeg, a.azimuthDeg - b.azimuthDeg].map(
    (degrees) => (degrees * Math.PI) / 180,
  );
  const haversine = (angle) => Math.sin(angle / 2) ** 2;
  const sum = haversine(elevationA - elevationB) + Math.cos(elevationA) * Math.cos(elevationB) * haversine(apart);
  return (360 / Math.PI) * Math.asin(Math.sqrt(sum));
}

/**
 * Why `epochs` show another sky than `clean` does, or undefined if they do not. Both are lists of the library's epoch
 * results. Whole epochs may be missing, as a file that is cut between two is just a shorter file.
 */
export function otherSky(clean, epochs, { mayLoseSatellites = false } = {}) {
  for (const { time, sky } of epochs) {
    const cleanSky = clean.find((epoch) => epoch.time === time)?.sky;
    if (!cleanSky) return `an epoch at ${time}`;
    if (sky.length < cleanSky.length && !mayLoseSatellites) return `fewer satellites at ${time}`;
    for (const seen of sky) {
      const truth = cleanSky.find(({ satellite }) => satellite === seen.satellite);
      if (!truth || !(angleDeg(truth, seen) <= 0.01)) return `${seen.satellite} elsewhere at ${time}`;
    }
  }
  return undefined;
}

/**
 * Runs `read(bytes)`, which resolves to `{ warnings, ...anything }`, on `content` and on damaged copies of it. Each
 * must end in an InputError or in a result without NaN. After a single act of damage, a result that has no new kind of
 * warning must also satisfy `difference(cleanResult, result)`, which returns what differs, or undefined.
 * `isUnseeable(cleanText, damagedText, act)` excuses damage that no reader could notice.
 * Resolves to how many copies were refused, warned of, read as clean, and excused.
 */
export async function checkMutations({
  content,
  read,
  difference,
  isUnseeable = (clean, damaged, _act) => keepsShape(clean, damaged),
  rounds = MUTATIONS,
}) {
  const cleanText = Buffer.from(content).toString('latin1');
  const clean = await read(Buffer.from(content));
  const isNew = ({ code }) => !clean.warnings.some((known) => known.code === code);
  const below = seededPicker(cleanText.length);
  const counts = { refused: 0, warned: 0, clean: 0, excused: 0 };
  for (let round = 0; round < rounds; round++) {
    const [once, act] = mutate(cleanText, below);
    const isSingle = round % 4 !== 3;
    const text = isSingle ? once : mutate(mutate(once, below)[0], below)[0];
    const result = await read(Buffer.from(text, 'latin1')).catch((error) => {
      if (error instanceof InputError) return error;
      throw error;
    });
    const label = `round ${round}, ${act} ${describeChange(cleanText, text)}\n`;
    expect(hasBadNumber(result instanceof InputError ? result.message : result), label).toBe(false);
    if (result instanceof InputError) counts.refused++;
    else if (result.warnings.some(isNew)) counts.warned++;
    else if (difference(clean, result) === undefined) counts.clean++;
    else if (!isSingle || isUnseeable(cleanText, text, act)) counts.excused++;
    else expect.fail(`${label}silently gives ${difference(clean, result)}`);
  }
  return counts;
}
