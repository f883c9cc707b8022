/** Bounds on input, well above real use. `docs/inputs.md` lists them. */
export const LIMITS = {
  lineBytes: 65_536,
  headerLines: 10_000,
  satellitesPerEpoch: 256,
  observationTypes: 256,
  containerDepth: 6,
  archiveMembers: 100_000,
  /** bzip2 files and nested zip files are held in memory while they are unpacked. */
  heldArchiveBytes: 2 ** 30,
  /** RINEX packs 3 to 15 times. The ratio applies once `unpackedAllowanceBytes` have come out. */
  unpackRatio: 200,
  unpackedAllowanceBytes: 32 * 2 ** 20,
  unpackedBytes: 32 * 2 ** 30,
  observations: 200_000_000,
  epochs: 10_000_000,
  navigationRecords: 2_000_000,
  elementSets: 1_000_000,
  /** Of elements and Walker shells together. */
  catalogueSatellites: 100_000,
  /** JSON is parsed whole. */
  jsonBytes: 2 ** 28,
  planEpochs: 1_000_000,
} as const;
