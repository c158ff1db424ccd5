import { StringDecoder } from 'node:string_decoder';

/** A control other than a line's end, a tab or a style: whoever writes one means it for the terminal. */
const COMMAND = /[^\P{Cc}\n\r\t]/u;
const STYLE = /\p{Cc}\[[\d;:]*m/gu;
/** A line that has no end is passed on in pieces of about this length. */
const MAX_LINE = 10_000;

/** Sends the lines of text that are written to a stream to `onLines` while `isActive`. It returns a function that undoes that. */
export function captureWrites(
  stream: NodeJS.WriteStream,
  isActive: () => boolean,
  onLines: (text: string) => void,
): () => void {
  const original = stream.write;
  const decoder = new StringDecoder();
  let unended = '';

  function take(chunk: string | Uint8Array, encoding: unknown): boolean {
    const named = typeof encoding === 'string' ? (encoding as BufferEncoding) : undefined;
    const text = decoder.write(typeof chunk === 'string' ? Buffer.from(chunk, named) : chunk);
    if (COMMAND.test(text.replace(STYLE, ''))) return false;
    const all = unended + text;
    const end = all.length > MAX_LINE && !all.includes('\n') ? all.length : all.lastIndexOf('\n');
    unended = all.slice(end + 1);
    if (end >= 0) onLines(all.slice(0, end));
    return true;
  }

  function replacement(this: unknown, ...args: unknown[]): boolean {
    const [chunk, encoding] = args;
    const isText = (typeof chunk === 'string' || chunk instanceof Uint8Array) && chunk.length > 0;
    if (!isText || !isActive() || !take(chunk, encoding)) return Reflect.apply(original, this, args);
    const callback = args.at(-1);
    if (typeof callback === 'function') process.nextTick(callback);
    return true;
  }

  stream.write = replacement;
  return () => {
    if (stream.write === replacement) stream.write = original;
    if (unended !== '') onLines(unended);
    unended = '';
  };
}
