import { parseArgs } from 'node:util';
import { Failure } from './failure.ts';

interface Option {
  /** What its value is called in the help. Without it, it is a switch. */
  readonly value?: string;
  readonly repeats?: boolean;
  readonly help: string;
}

/** What a command was given. */
export interface Given {
  readonly operands: readonly string[];
  /** What follows `--`. */
  readonly rest: readonly string[];
  has(option: string): boolean;
  one(option: string): string | undefined;
  all(option: string): readonly string[];
}

/** One of the things that `runeframe` does. */
export interface Subcommand {
  readonly name: string;
  readonly summary: string;
  readonly operands: readonly string[];
  readonly options: Readonly<Record<string, Option>>;
  /** Whether it passes on what follows `--`. */
  readonly takesRest?: boolean;
  run(given: Given): Promise<void>;
}

/** The error for a bad argument. */
export function misuse(command: string, message: string): Failure {
  return new Failure(`${message} See "runeframe ${command} --help".`, 2);
}

/** Indented rows of a term and what it means. */
export function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`).join('\n');
}

/** A command's `--help`. */
export function helpOf({ name, summary, operands, options, takesRest }: Subcommand): string {
  const rows = Object.entries(options).map(([option, { value, help }]): [string, string] => [
    `--${option} ${value ?? ''}`,
    help,
  ]);
  const usage = `runeframe ${name} ${operands.join(' ')} [options]${takesRest ? ' [-- ARGUMENTS]' : ''}`;
  return `Usage: ${usage}\n\n${summary}\n\n${table([...rows, ['--help', 'Show this help.']])}`;
}

/** Checks a command's arguments. It returns nothing if they ask for help. */
export function read(command: Subcommand, args: readonly string[]): Given | undefined {
  const { name, options } = command;
  const cut = command.takesRest && args.includes('--') ? args.indexOf('--') : args.length;
  const types = Object.entries(options).map(([option, { value }]) => [option, { type: value ? 'string' : 'boolean' }]);
  const { tokens } = parseArgs({
    args: args.slice(0, cut),
    options: Object.fromEntries(types),
    strict: false,
    tokens: true,
  });
  if (tokens.some((token) => token.kind === 'option' && ['help', 'h'].includes(token.name))) return undefined;
  const operands: string[] = [];
  const values = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind === 'positional') operands.push(token.value);
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    if (!Object.hasOwn(options, token.name)) throw misuse(name, `${name} has no option ${rawName}.`);
    const option = options[token.name];
    if (option.value && (!value || (!inlineValue && value.startsWith('--'))))
      throw misuse(name, `${rawName} needs a value: ${rawName} ${option.value}.`);
    if (!option.value && value !== undefined) throw misuse(name, `${rawName} takes no value.`);
    if (values.has(token.name) && !option.repeats) throw misuse(name, `${rawName} is given twice.`);
    values.set(token.name, [...(values.get(token.name) ?? []), value ?? '']);
  }
  const missing = command.operands.find((_, index) => !operands[index]);
  if (missing) throw misuse(name, `${name} needs ${missing}: runeframe ${name} ${command.operands.join(' ')}.`);
  const extra = operands[command.operands.length];
  if (extra !== undefined) throw misuse(name, `${name} got one argument too many: "${extra}".`);
  return {
    operands,
    rest: args.slice(cut + 1),
    has: (option) => values.has(option),
    one: (option) => values.get(option)?.[0],
    all: (option) => values.get(option) ?? [],
  };
}
