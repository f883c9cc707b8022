import { InputError } from '../errors.js';
import { isGnssLoggerLog } from '../identify.js';
import type { Source } from '../io/source.js';
import { looksLikeNmea } from '../nmea/sentences.js';
import { readText, type TextFile } from '../tables/text-file.js';
import { readNmea } from './nmea.js';
import { looksLikeSolution, readSolution } from './rtklib.js';
import { readSinex } from './sinex.js';
import { readTruthTable } from './table.js';
import type { TruthFile } from './truth-file.js';

/** Android's own fixes, and a table of each method's. */
const OWN_SOLUTION = /^Fix,(gps|flp|nlp|fused|network),|^(.*,)?method,/im;

/** The reader of a truth that is no table. */
function readerOf(head: string): ((text: TextFile) => Promise<TruthFile>) | undefined {
  if (/^\s*%=SNX/.test(head)) return readSinex;
  if (looksLikeNmea(head)) return readNmea;
  return looksLikeSolution(head) ? readSolution : undefined;
}

/** Reads true positions: markers from SINEX or a table, or a track from a table, RTKLIB or NMEA. The content tells which. */
export function readTruth(source: Source): Promise<TruthFile> {
  return readText(source, (text) => (readerOf(text.head) ?? readTruthTable)(text));
}

/**
 * Whether a file that nobody named as the truth is a reference track: a table of times and places. NMEA, RTKLIB's
 * solutions and a phone's log never are, since they may be the receiver's own. A track whose rows are damaged is one,
 * so that reading it says what is wrong.
 */
export async function isReferenceTrack(source: Source): Promise<boolean> {
  let hasHeader = false;
  try {
    return await readText(source, async (text) => {
      if (readerOf(text.head) || isGnssLoggerLog(text.head) || OWN_SOLUTION.test(text.head)) return false;
      const truth = await readTruthTable(text, (isTrack) => {
        hasHeader = isTrack;
      });
      return truth.kind === 'track' || truth.asTrack !== undefined;
    });
  } catch (error) {
    if (error instanceof InputError) return hasHeader;
    throw error;
  }
}
