// Every warning and note. The manual's page is checked against this table, and warnings are listed in its order.

/** A warning fails `--strict`, and a note does not. `either` is a warning where the input is at fault, else a note. */
export type DiagnosticLevel = 'warning' | 'note' | 'either';

export interface Diagnostic {
  readonly code: string;
  readonly level: DiagnosticLevel;
  readonly meaning: string;
  readonly remedy: string;
}

type DiagnosticRow = readonly [code: string, level: DiagnosticLevel, meaning: string, remedy: string];

// biome-ignore format: a row a line reads as a table
const TABLE = [
  ['truncated', 'warning', 'An archive, header or orbit file ends early. What came before is used.', 'Fetch or export it again.'],
  ['trailing-bytes', 'warning', 'An archive has bytes after its end.', 'Check that two files were not joined by mistake.'],
  ['skipped-member', 'warning', 'A file in an archive, or joined to another, is of no use.', 'Take it out, or allow the warning.'],
  ['skipped-file', 'warning', 'A spare file is passed over.', 'Name only the files that are needed.'],
  ['header', 'warning', 'A header field is blank or impossible, and a default is used.', 'Correct the field if the default is wrong.'],
  ['irregular-format', 'warning', 'Lines are off their columns, and were read all the same.', 'Allow it if the writer always does so.'],
  ['damaged-epoch', 'warning', 'Cut or garbled epochs are dropped.', 'Look at the line named.'],
  ['skipped-lines', 'warning', 'Lines belong to no epoch or satellite.', 'Look at the line named.'],
  ['satellite-count', 'warning', "An epoch's stated count of satellites is wrong. It is used.", 'Allow it if the writer always does so.'],
  ['skipped-satellite', 'warning', 'A satellite is unknown, listed twice, or has no observation types.', "Check the header's types."],
  ['unreadable-value', 'warning', 'A needed value is garbled, and is left out.', 'Look at the line named.'],
  ['cn0-out-of-range', 'warning', 'S values that cannot be C/N0 are left out.', "Check the receiver's export."],
  ['cn0-coarse', 'warning', "C/N0 comes from RINEX's 1 to 9 digit.", 'Export S observables, as with `convbin -os`.'],
  ['cn0-scale', 'warning', 'S values are not in dB-Hz.', 'Export them in dB-Hz.'],
  ['damaged-record', 'warning', 'Orbit records are dropped, or lose their clock.', 'Add a navigation file from another source.'],
  ['impossible-orbit', 'warning', 'Records describe no orbit of their system, and are dropped.', 'Add a navigation file from another source.'],
  ['conflicting-orbit', 'warning', "A satellite's records contradict each other.", 'Use another navigation file, or `--exclude`.'],
  ['conflicting-health', 'warning', "Twin records disagree on a satellite's health.", 'Use `--exclude` if in doubt.'],
  ['contradicted-orbit', 'warning', 'Records keep missing the pseudoranges, and are rejected.', 'Add a navigation file from another source.'],
  ['ranges-contradict-orbits', 'warning', 'No position fits the pseudoranges.', "Check the time system, and the orbits' day."],
  ['empty-file', 'warning', 'A file has a header and nothing usable.', 'Leave it out.'],
  ['duplicate-epoch', 'warning', 'Repeats of an epoch are dropped.', 'Give each file once, in one form.'],
  ['conflicting-epoch', 'warning', 'An epoch repeats a time with other data, and is dropped.', "Check that the files are one receiver's."],
  ['out-of-order', 'warning', 'Time runs backwards. The epochs are sorted.', 'Check how the file was joined.'],
  ['stray-epoch', 'warning', 'A lone epoch far from all others is dropped.', 'Correct its date.'],
  ['outside-day', 'warning', 'A batch drops epochs on a day that their file should not reach.', 'Split the file by day.'],
  ['missing-navigation', 'warning', 'A tracked system has no orbits, and is left out.', 'Add its navigation file, or give `--systems`.'],
  ['system-not-tracked', 'warning', 'A system that was asked for is not in the file.', 'Change `--systems`.'],
  ['no-ephemeris', 'warning', 'Satellites have no orbit within `--max-age`.', 'Add a fuller navigation file.'],
  ['stale-ephemeris', 'warning', 'Directions come from records over 4 h away.', 'Add a fuller navigation file.'],
  ['position-missing', 'warning', 'The header has no position. A fix is used.', 'Give `--site`, or allow it.'],
  ['position-wrong', 'warning', 'The stated position is far off. A fix is used.', 'Correct the header.'],
  ['position-ambiguous', 'warning', 'The header states several positions. The one that fits is used.', 'Correct the header.'],
  ['position-unchecked', 'warning', 'No fix could check the position in use.', 'Add orbits with clocks, or give `--site`.'],
  ['position-changes', 'warning', "The files' receivers stand over 1 km apart.", 'Analyse them one at a time.'],
  ['receiver-moving', 'either', 'The receiver moves, and is followed by its pseudoranges.', 'Allow it for a drive.'],
  ['site-mismatch', 'warning', '`--site` is over 10 km from the fixes.', 'Correct it, or leave it out.'],
  ['implausible-sky', 'warning', 'Many tracked satellites lie far below the horizon.', 'Check the position and the time.'],
  ['cn0-missing', 'either', 'No satellite has a C/N0, so some methods have no result.', 'Choose `--methods` that need none.'],
  ['too-few-satellites', 'warning', 'Epochs with fewer satellites than the subset have no result.', 'Lower `--subset` or `--mask`.'],
  ['singular-geometry', 'either', 'The chosen satellites give no position, or your own method answered `null`.', 'For a built-in method, raise `--subset`. For your own, allow it if it is meant.'],
  ['search-unproven', 'either', 'An exact search used up its budget.', 'Raise `--max-nodes`.'],
  ['truth-incomplete', 'warning', 'The true track has gaps, where no error is measured.', 'Allow it, or narrow `--from` and `--to`.'],
  ['truth-mismatch', 'warning', 'The fixes contradict the truth.', 'Check its place, height and time scale.'],
  ['truth-unused', 'warning', 'The truth cannot serve this run.', 'Give one for this station and time.'],
  ['selections-missing', 'warning', 'A table of selections or an NMEA log has no choice at some epochs.', 'Make a table with the same options. For a log, allow it, or narrow `--from` and `--to`.'],
  ['impossible-delay', 'warning', 'A group delay in the navigation file cannot have been broadcast.', "Use another navigation file, such as the IGS's merged one."],
  ['truth-rows-skipped', 'warning', 'Rows of the truth are blank, zero or damaged, or jump away. They are gaps.', 'Look at the line named.'],
  ['decayed-satellite', 'warning', 'A satellite has come down, by its elements, and is left out.', 'Fetch newer elements.'],
  ['twin-elements', 'warning', "A satellite's elements are given twice, or under two names. One is kept.", 'Give each file once.'],
  ['old-elements', 'warning', 'Elements are over a week from the plan.', 'Fetch newer ones.'],
  ['bad-checksum', 'warning', 'TLE lines or NMEA sentences that are cut or fail their checksum are left out.', 'Fetch or log them again.'],
  ['ambiguous-satellite', 'warning', 'An NMEA satellite number has two readings, and is left out.', 'Set the receiver to NMEA 4.10 or later.'],
  ['receiver-list-short', 'warning', 'GSA lists fewer satellites than the receiver used.', 'Read `receiver` as a part of its choice.'],
  ['range-fault', 'either', "One satellite's ranges are tens of metres off for a while.", 'Use `--robust` or `--exclude`.'],
  ['time-tags-shifted', 'warning', "The observations' times are some milliseconds off.", 'Correct the times, or convert the log again.'],
  ['system-loses-ranges', 'either', "A system's ranges cannot serve the fixes.", 'Follow the message, or change `--systems`.'],
  ['one-frequency', 'warning', '`--ranges dual` found no satellite with code and phase on two frequencies.', 'Use `--ranges auto`.'],
  ['short-arcs', 'warning', 'Most ranges lie in no long two-frequency arc, so `dual` may do harm.', 'Use `--ranges auto`.'],
  ['almanac-week', 'note', "An almanac's week number repeats every 19.6 years. The nearest is taken.", 'Give `--date` for another.'],
  ['antenna-offset', 'note', "A part of the antenna's offset is no number, and is taken as 0.", 'Correct the header.'],
  ['damaged-ionosphere', 'note', 'Ionosphere coefficients are garbled, and are not used.', 'Add a navigation file from another source.'],
  ['orbits-too-old', 'note', "A system's orbits are too far from the plan.", 'Add newer ones, or raise `--max-age`.'],
  ['bounds-not-local', 'note', '`--from` and `--to` are GPS time, whatever `--utc-offset` says.', 'Write the offset after them.'],
  ['exclude-unseen', 'note', 'An excluded satellite was never there.', 'Check its name.'],
  ['table-masks-more', 'note', 'A sky table marks satellites above the mask as below it.', 'Clear their status.'],
  ['shared-epochs', 'note', 'Epochs beyond midnight count with the next day.', 'None is needed.'],
  ['position-refined', 'note', 'The stated position is some hundred metres off. A fix is used.', 'None is needed.'],
  ['no-positions', 'note', 'The files give directions but no fixes.', "Add the day's broadcast orbits."],
  ['ionosphere-typical', 'note', 'The files have no ionosphere coefficients, so typical ones are used.', 'Add a navigation file that has them.'],
  ['satellite-delays', 'note', 'SP3 has no group delays, so they are estimated from the ranges.', 'Give some hours of observations.'],
  ['clock-offset-unsteady', 'note', "A system's clock offset is no constant.", 'Use `--clock per-system`.'],
  ['clock-offset-unknown', 'note', "Too few satellites show a system's clock offset.", 'Use `--clock per-system`.'],
  ['range-slips', 'note', 'Ranges that were whole milliseconds off are put right.', 'None is needed.'],
  ['range-biases', 'note', "Some satellites' ranges mostly miss by tens of metres.", 'Use `--robust` or `--exclude`.'],
  ['range-blunders', 'note', 'Ranges miss by over a kilometre, and rule the RMS.', 'Compare the medians, or use `--robust`.'],
  ['subset-lacks-range', 'note', 'A chosen satellite has no range, so the fix is from the rest.', 'None is needed.'],
  ['no-truth', 'note', 'No errors are measured, for lack of a true position.', 'Give `--truth`.'],
  ['site-not-truth', 'note', '`--site` does not fit the fixes well enough to be the truth.', 'Give `--truth`.'],
  ['truth-shifted', 'note', 'The fixes centre to one side of the truth.', 'Check its datum, height and time scale.'],
  ['short-epochs', 'note', 'The table leaves out the epochs with too few satellites.', 'Use `sweep`, which counts them.'],
  ['recursive-per-system', 'note', 'With a clock a system, the recursive methods fall well short of the optimum.', 'Use `best-n`.'],
  ['no-atmosphere', 'note', 'The ranges seem to have crossed no atmosphere.', 'Give `--atmosphere none`.'],
  ['ranges-scatter', 'note', 'The ranges contradict each other far more than under an open sky.', 'Try `--robust`.'],
  ['two-frequencies', 'note', 'The file has two frequencies with phase, and one was used.', 'Try `--ranges auto`.'],
  ['ranges-single', 'note', '`--ranges auto` found too few long two-frequency arcs, and used one frequency.', 'None is needed.'],
  ['glonass-channel', 'note', 'A GLONASS satellite of unknown channel stays on one frequency.', 'Add a GLONASS navigation file.'],
  ['phase-divergent', 'note', "A satellite's code and phase drift apart, so it stays on one frequency.", 'Check its GLONASS channel.'],
  ['truth-chosen', 'note', 'Of several `--truth`, the one named is the last that serves.', 'Put the one you prefer last.'],
  ['ism-defaults', 'note', 'A system has no row in the `--ism` file, and keeps the defaults.', 'Add its row.'],
  ['ranging-dop', 'note', 'Low-orbit C/N0 and noise are modelled. The DOPs are of ranging, not Doppler.', 'None is needed.'],
  ['system-of-titles', 'note', 'Titles of two forms, such as `GSAT0101` and `GSAT-8`, give one system.', 'If they are two, use `--exclude` or change the titles.'],
  ['short-rows', 'note', 'Rows of a sky table lack their last cells, which are taken as empty.', 'Check that no cell is lost from the middle.'],
  ['subset-lowered', 'note', 'No epoch of the plan has 7 satellites, so fewer are chosen.', 'Give `--subset`.'],
  ['sp3-unused', 'note', 'An SP3 file served nowhere, since broadcast records come first.', 'Leave out the navigation files.'],
  ['whole-degrees', 'note', "NMEA's directions are whole degrees.", 'Use RINEX with `--selections` for exact ones.'],
  ['log-unused', 'note', 'An NMEA log beside other inputs is passed over.', 'Name it with `--selections`.'],
  ['log-without-fix', 'note', 'Times at which the log has no fix are left out.', 'None is needed.'],
  ['log-without-date', 'note', 'The log has no date, so its times stand on 1980-01-06.', 'Turn on RMC or ZDA sentences.'],
  ['no-receiver', 'note', 'The log has no usable GSA, or your method has the id `receiver`.', 'Turn on GSA, or rename the method.'],
  ['receiver-list-full', 'note', 'A GSA sentence is full, so more satellites may have been used.', 'Turn on GNS sentences.'],
  ['receiver-uses-more', 'note', "The receiver's own PDOP shows more satellites than it lists.", 'Set it to NMEA 4.10 or later.'],
  ['receiver-unusable', 'note', '`receiver` is scored without satellites that the run cannot use.', 'Lower `--mask`, or widen `--systems`.'],
  ['receiver-fix', 'note', 'The error of `receiver` is that of a fix from the RINEX ranges.', 'None is needed.'],
  ['truth-solution', 'note', 'A SINEX file does not say which of its solutions holds on the day.', 'Give the position itself.'],
  ['horizon-reading', 'note', 'A horizon file has two readings. The note says which was taken.', 'Follow it if the other was meant.'],
  ['sky-reading', 'note', "A sky table has negative azimuths, or a C/N0 that looks like RINEX's digit.", 'Convert the column if it is misread.'],
  ['column-passed-over', 'note', "An optional column's heading names an unknown unit, so it is not read.", 'Convert the column and rename it.'],
  ['delay-missing', 'note', 'A signal in use has no group delay, so its ranges may be metres off.', 'Add a RINEX 4 navigation file.'],
  ['large-constant', 'note', "A constant of over 20 m is taken out of a satellite's two-frequency ranges: more than a bias usually is.", 'If the satellite is at fault, use `--robust` or `--exclude`.'],
  ['damaged-delay', 'note', "A record's group delay is garbled, so it gives directions but no ranges.", 'Add a navigation file from another source.'],
] as const satisfies readonly DiagnosticRow[];

type CodeAt<Level> = Extract<(typeof TABLE)[number], readonly [string, Level, string, string]>[0];

export type WarningCode = CodeAt<'warning' | 'either'>;
export type NoteCode = CodeAt<'note' | 'either'>;

export const DIAGNOSTICS: readonly Diagnostic[] = TABLE.map(([code, level, meaning, remedy]) => ({
  code,
  level,
  meaning,
  remedy,
}));

export const WARNING_CODES: readonly WarningCode[] = TABLE.flatMap((row) => (row[1] === 'note' ? [] : [row[0]]));

/** Undefined for a code of another release. */
export function diagnosticOf(code: string): Diagnostic | undefined {
  return DIAGNOSTICS.find((diagnostic) => diagnostic.code === code);
}
