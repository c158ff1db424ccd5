/** A fault in what the command was given. Its message is printed without a stack. */
export class Failure extends Error {
  /** The exit status: 2 for a bad argument. */
  readonly status: number;

  constructor(message: string, status = 1) {
    super(message);
    this.status = status;
  }
}

/** Text that is safe to print: no control characters but line breaks. */
export function plain(text: string): string {
  return text
    .replace(/\x1b\[[\d;]*m/g, '')
    .replaceAll('\t', '  ')
    .replace(/[^\P{Cc}\n]/gu, '');
}

/** Writes a line to the standard output. */
export function say(text: string): void {
  process.stdout.write(`${plain(text)}\n`);
}
