/** An option has a value that it cannot take, or does not go with another. */
export class OptionError extends Error {
  override readonly name: string = 'OptionError';
  /** The option's name in the library, where one option is at fault. */
  readonly option: string | undefined;
  readonly value: unknown;

  constructor(message: string, option?: string, value?: unknown) {
    super(message);
    this.option = option;
    this.value = value;
  }
}
