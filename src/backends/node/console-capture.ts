import type { LogLevel } from '../../core/backend.ts';

const LEVELS = {
  debug: 'debug',
  trace: 'debug',
  log: 'info',
  info: 'info',
  dir: 'info',
  dirxml: 'info',
  table: 'info',
  count: 'info',
  countReset: 'info',
  group: 'info',
  groupCollapsed: 'info',
  groupEnd: 'info',
  clear: 'info',
  warn: 'warn',
  error: 'error',
  assert: 'error',
} as const satisfies Partial<Record<keyof Console, LogLevel>>;

type Method = keyof typeof LEVELS;
type Methods = Record<Method, (...values: unknown[]) => void>;

const TO_STANDARD_ERROR: readonly Method[] = ['trace', 'warn', 'error', 'assert'];

/**
 * Sends what `console` is given to `onMessage` while `isActive`, and returns a function that undoes it. `stream` is
 * where the message would have gone.
 */
export function captureConsole(
  isActive: () => boolean,
  onMessage: (level: LogLevel, text: string, stream: NodeJS.WriteStream) => void,
): () => void {
  const methods = console as unknown as Methods;
  let current: Method = 'log';
  let formatter: Methods | undefined;

  const write = (text: string): void => {
    const stream = TO_STANDARD_ERROR.includes(current) ? process.stderr : process.stdout;
    onMessage(LEVELS[current], text.replace(/\n$/, ''), stream);
  };
  // A console of our own does the formatting, of tables and groups too.
  const createFormatter = (): Methods => {
    const { Console } = console;
    const stdout = { write } as unknown as NodeJS.WritableStream;
    return new Console({ stdout, ignoreErrors: false, colorMode: false }) as unknown as Methods;
  };

  const undo = (Object.keys(LEVELS) as Method[]).map((name) => {
    const original = methods[name];
    const replacement = (...values: unknown[]): void => {
      if (!isActive()) {
        original.apply(console, values);
        return;
      }
      current = name;
      formatter ??= createFormatter();
      formatter[name](...values);
    };
    methods[name] = replacement;
    return () => {
      if (methods[name] === replacement) methods[name] = original;
    };
  });
  return () => {
    for (const restore of undo) restore();
  };
}
