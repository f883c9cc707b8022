import { InputError } from '../errors.js';
import type { Source } from '../io/source.js';
import { readText } from '../tables/text-file.js';
import { looksLikeNmea, readNmea } from './nmea.js';
import { looksLikeSolution, readSolution } from './rtklib.js';
import { readSinex } from './sinex.js';
import { readTruthTable } from './table.js';
import type { TruthFile } from './truth-file.js';

/** Reads true positions: markers from SINEX or CSV, or a track from CSV, RTKLIB or NMEA. The content tells which. */
export function readTruth(source: Source): Promise<TruthFile> {
  return readText<TruthFile>(source, (text) => {
    if (/^\s*%=SNX/.test(text.head)) return readSinex(text);
    if (looksLikeNmea(text.head)) return readNmea(text);
    return looksLikeSolution(text.head) ? readSolution(text) : readTruthTable(text);
  });
}

/**
 * Whether a file that nobody named as the truth is a reference track: a table of times and places. NMEA and RTKLIB's
 * solutions never are, since they may be the receiver's own.
 */
export async function isReferenceTrack(source: Source): Promise<boolean> {
  try {
    const truth = await readTruth(source);
    return truth.kind === 'track' && truth.format === 'CSV';
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
