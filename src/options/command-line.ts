import { statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';

export interface CommandLine {
  /** For the system's shell. */
  readonly command: string;
  /** Where it runs, if not in the working folder. */
  readonly cwd?: string;
}

/** A word of the shell, or the target of a redirection of output. */
const WORD = /(>+\s*)?((?:"[^"]*"|'[^']*'|[^\s"'<>|&;()])+)/g;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The files that a command names, as its script or its executable, so that a change to one can be noticed. What those
 * load in turn is not known, and what the command's output is sent to does not count.
 */
export function filesOfCommand({ command, cwd }: CommandLine): string[] {
  const words = [...command.matchAll(WORD)].flatMap(([, redirection, word]) =>
    redirection ? [] : word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2').replace(/^-[\w-]+=/, ''),
  );
  const paths = words.map((word) => (cwd === undefined || isAbsolute(word) ? word : join(cwd, word)));
  return [...new Set(paths)].filter(isFile);
}
