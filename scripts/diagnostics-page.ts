// The manual's page of warnings and notes. To write it again: npx tsx scripts/diagnostics-page.ts > docs/diagnostics.md
import { fileURLToPath } from 'node:url';
import { DIAGNOSTICS, type Diagnostic } from '../parsers/diagnostics.js';

function table(diagnostics: readonly Diagnostic[]): string {
  const rows = diagnostics
    .toSorted((a, b) => (a.code < b.code ? -1 : 1))
    .map(
      ({ code, level, meaning, remedy }) => `| \`${code}\`${level === 'either' ? '†' : ''} | ${meaning} | ${remedy} |`,
    );
  return ['| Code | It means | Do |', '|---|---|---|', ...rows].join('\n');
}

export const DIAGNOSTICS_PAGE: string = `# Diagnostics

A **warning** means that the input has a fault. It fails \`--strict\`, unless \`--allow\` names its code. Each kind is reported
once, with a count, the first place and the satellites that it concerns. A **note** helps to read the result, and fails
nothing. Both are in \`summary.json\`. A code marked † is only a note where the input is not to blame.

## Warnings

${table(DIAGNOSTICS.filter(({ level }) => level !== 'note'))}

## Notes

${table(DIAGNOSTICS.filter(({ level }) => level === 'note'))}
`;

if (process.argv[1] === fileURLToPath(import.meta.url)) process.stdout.write(DIAGNOSTICS_PAGE);
