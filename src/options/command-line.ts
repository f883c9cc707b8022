import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, isAbsolute, join, resolve } from 'node:path';

export interface CommandLine {
  /** For the system's shell. */
  readonly command: string;
  /** Where it runs, if not in the working folder. */
  readonly cwd?: string;
}

/** A word of the shell, the target of a redirection of output, or what ends a step. */
const TOKEN = /(\d?>+&?\s*)?((?:"[^"]*"|'[^']*'|[^\s"'<>|&;()])+)|[|&;\n]/g;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;
/** Steps that only prepare for the method. */
const PREPARING = /^(cd|\.|source|export|set|unset|ulimit)$/;
const SCRIPT = /\.(py|[cm]?[jt]s|(ba|z)?sh|r|jl|m|jar|java|go|rb|pl|lua|php|ps1|bat|cmd|exe)$/i;
/** These run other code, so finding one by its path says nothing of the method. */
const RUNNER =
  /^(python|pypy|node|deno|bun|npx|(ba|da|z)?sh|env|nice|stdbuf|timeout|uv|conda|julia|octave|matlab|R|Rscript|java|ruby|perl|lua|docker)[\d.]*(\.exe)?$/;

/** One program's call, among those that `;`, `&&` or a pipe join. */
interface Step {
  readonly name: string;
  readonly files: readonly string[];
}

function modeOfFile(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.mode : undefined;
  } catch {
    return undefined;
  }
}

/** Without its quotes, and with `~` and plain variables filled in. */
function expanded(word: string, variables: NodeJS.ProcessEnv): string {
  const filled = (text: string): string =>
    text.replace(/\$(?:(\w+)|\{(\w+)\})/g, (_, bare, braced) => variables[bare ?? braced] ?? '');
  return word.replace(/^~(?=\/|$)|'([^']*)'|"([^"]*)"|[^'"]+/g, (part, single, double, at) =>
    part === '~' && at === 0 ? (variables.HOME ?? homedir()) : (single ?? filled(double ?? part)),
  );
}

function stepsOf({ command, cwd }: CommandLine): Step[] {
  const written: string[][] = [[]];
  for (const [, redirection, word] of command.matchAll(TOKEN)) {
    if (word === undefined) written.push([]);
    else if (!redirection) written[written.length - 1].push(word);
  }
  let folder = cwd;
  const variables: NodeJS.ProcessEnv = { ...process.env };
  const placed = (path: string): string => (folder === undefined || isAbsolute(path) ? path : join(folder, path));
  return written.map((step) => {
    variables.PWD = resolve(folder ?? '.');
    const words = step.map((word) => expanded(word, variables));
    for (const [, name, value] of words.map((word) => ASSIGNMENT.exec(word) ?? [])) if (name) variables[name] = value;
    const name = words.find((word) => !ASSIGNMENT.test(word)) ?? '';
    if (name === 'cd') folder = placed(words.length > 1 ? words[words.length - 1] : homedir());
    const paths = words.map((word, at) =>
      words[at - 1] === '-m' && words.some((other) => /python|pypy/.test(other))
        ? `${word.replaceAll('.', '/')}.py`
        : word.replace(/^-[\w-]+=/, ''),
    );
    return { name, files: paths.map(placed).filter((path) => modeOfFile(path) !== undefined) };
  });
}

/**
 * The files that a command names, as its script or its executable, so that a change to one can be noticed. What those
 * load in turn is not known, and what the command's output is sent to does not count.
 */
export function filesOfCommand(line: CommandLine): string[] {
  return [...new Set(stepsOf(line).flatMap(({ files }) => files))];
}

/** Whether those files include a script or a program for each step. If not, the method can change unnoticed. */
export function isCodeFound(line: CommandLine): boolean {
  const isCode = (path: string): boolean =>
    !RUNNER.test(basename(path)) && (SCRIPT.test(path) || ((modeOfFile(path) ?? 0) & 0o111) !== 0);
  const working = stepsOf(line).filter(({ name }) => name !== '' && !PREPARING.test(name));
  return working.length > 0 && working.every(({ files }) => files.some(isCode));
}
