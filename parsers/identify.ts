import { ForeignFileError, type ForeignKind, type Place } from './errors.js';

const NEEDED = 'Give a RINEX observation file (.YYo, .YYd, _MO.rnx) and navigation files (.YYn, .YYg, _MN.rnx)';
const UNPACK = 'Unpack it first, and give the RINEX files in it';
const CONVERT = "Convert it to RINEX first, with the maker's tool or RTKLIB's `convbin -os`, which keeps the C/N0";

const GNSS_LOGGER = /^(\xef\xbb\xbf)?(#[^\r\n]*[\r\n]+)*# *(Header Description:|Raw,(utcTimeMillis|ElapsedRealtime))/;

/** Whether a file's first kilobyte is that of a text log of Android's GnssLogger. */
export function isGnssLoggerLog(start: string): boolean {
  return GNSS_LOGGER.test(start) || /^Raw,\d+,\d+,/m.test(start);
}

interface ForeignLook {
  readonly looksLike: Pick<RegExp, 'test'>;
  readonly what: string;
  readonly remedy: string;
  readonly kind?: ForeignKind;
}

// Matched against the first kilobyte as Latin-1; the first match stands.
const LOOKS: readonly ForeignLook[] = [
  {
    looksLike: /^(\xef\xbb\xbf)?[\s\0]*$/,
    what: 'the file is empty',
    remedy: 'Download or export it again',
    kind: 'empty',
  },
  {
    looksLike: /<(!doctype html|html|head|body|\?xml)\b/i,
    what: 'this is a web page (HTML or XML), probably a login or error page saved by a failed download',
    remedy: 'Log in to the archive and download the file again',
  },
  {
    looksLike: /^version https:\/\/git-lfs/,
    what: 'this is a Git LFS pointer, not the data',
    remedy: 'Fetch the file with `git lfs pull`',
  },
  { looksLike: /IONEX VERSION/, what: 'this is an IONEX ionosphere map', remedy: NEEDED, kind: 'product' },
  { looksLike: /ANTEX VERSION/, what: 'this is an ANTEX antenna file', remedy: NEEDED, kind: 'product' },
  { looksLike: /^%=(SNX|TRO|BIA)/, what: 'this is a SINEX file', remedy: NEEDED, kind: 'product' },
  { looksLike: /^.{257}ustar/s, what: 'this is a tar archive', kind: 'archive', remedy: UNPACK },
  {
    looksLike: /^(\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!)/,
    what: 'this is an xz, 7z, zstd or RAR archive',
    kind: 'archive',
    remedy: UNPACK,
  },
  {
    looksLike: { test: isGnssLoggerLog },
    what: "this is a text log of Android's GnssLogger, whose raw measurements are not read",
    remedy:
      'The app also writes RINEX and NMEA: turn them on in its settings, and give the .YYo file with a navigation file, or the NMEA log alone',
  },
  {
    // A log may begin within a message, so a class of navigation or raw data after the two sync bytes counts anywhere.
    looksLike: {
      test: (start) => start.startsWith('\xb5b') || ['\x01', '\x02'].some((kind) => start.includes(`\xb5b${kind}`)),
    },
    what: "this is a u-blox receiver's raw log, not RINEX",
    remedy: "Convert it with RTKLIB's `convbin -r ubx -os FILE`; without -os, the RINEX file has no C/N0",
  },
  { looksLike: /^(\xd3|\$@|\$G[A-Z]{4},)/, what: "this is a receiver's raw log, not RINEX", remedy: CONVERT },
  {
    looksLike: /^/,
    what: 'this is not a RINEX file: it does not begin with a RINEX VERSION / TYPE line, nor like SP3, an almanac, TLE, OMM, an NMEA log or a sky table',
    remedy: NEEDED,
  },
];

/** Says what a file of no known format is, from its first kilobyte. */
export function foreignFile(start: string, file: string): ForeignFileError {
  const { what, remedy, kind = 'other' } = LOOKS.find(({ looksLike }) => looksLike.test(start)) as ForeignLook;
  return new ForeignFileError(what, remedy, { file }, kind);
}

const OTHER_RINEX_TYPES: Readonly<Record<string, string>> = {
  M: 'a RINEX meteorological file',
  C: 'a RINEX clock file',
  H: 'an SBAS navigation file, and SBAS satellites are not used',
  B: 'an SBAS broadcast data file, and SBAS satellites are not used',
};

export function otherRinexType(type: string, place: Place): ForeignFileError {
  const what = OTHER_RINEX_TYPES[type];
  return new ForeignFileError(
    `this is ${what ?? `a RINEX file of unknown type "${type}"`}`,
    NEEDED,
    place,
    what ? 'product' : 'other',
  );
}
