/** Bounds on tables, well above real use. `docs/inputs.md` lists them. */
export const TABLE_LIMITS = {
  /** Titles and comments before the header. */
  leadingLines: 200,
  /** Lines that one quoted cell may span. */
  linesPerRow: 100,
  rows: 10_000_000,
  trackPoints: 5_000_000,
  horizonPoints: 100_000,
  satelliteNames: 100_000,
  nameCharacters: 40,
  systems: 64,
  clockGroups: 8,
  methods: 100,
  methodParts: 1000,
} as const;
