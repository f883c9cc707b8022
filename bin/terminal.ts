import type { Ora } from 'ora';
import { NO_COLOUR, type Palette } from '../reports/text/terminal.js';

// Colour and spinners are for terminals only, and their libraries take a while to load.

export async function paletteFor(stream: NodeJS.WriteStream): Promise<Palette> {
  if (!stream.isTTY || process.env.NO_COLOR) return NO_COLOUR;
  const { default: chalk, chalkStderr } = await import('chalk');
  return stream === process.stderr ? chalkStderr : chalk;
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printError(text: string): void {
  process.stderr.write(`${text}\n`);
}

const SPINNER_DELAY_MS = 150;

/** One line on stderr that is rewritten in place. Off a terminal it shows nothing. */
export class ProgressLine {
  readonly isShown: boolean;
  private spinner: Ora | undefined = undefined;
  private text: string = 'Reading';
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(isWanted: boolean) {
    this.isShown = isWanted && process.stderr.isTTY === true;
    if (!this.isShown) return;
    // A pseudo-terminal may report no width, and ora would then clear lines without end.
    process.stderr.columns ||= 80;
    this.timer = setTimeout(async () => {
      const { default: ora } = await import('ora');
      // To restore a hidden cursor, ora would end the process on a signal, before anything is tidied up.
      if (this.timer) this.spinner = ora({ text: this.text, discardStdin: false, hideCursor: false }).start();
    }, SPINNER_DELAY_MS);
  }

  update(text: string): void {
    this.text = text;
    if (this.spinner) this.spinner.text = text;
  }

  /** Prints a line that stays, above the progress line. */
  log(text: string): void {
    this.spinner?.clear();
    printError(text);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.spinner?.stop();
  }
}
