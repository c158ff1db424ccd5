/** A short, printable rendering of any value, for error messages. */
export function show(value: unknown): string {
  if (typeof value === 'function') return printable(`function ${value.name || '(anonymous)'}`);
  if (typeof value !== 'string' && (typeof value !== 'object' || value === null)) return printable(String(value));
  let json: string;
  try {
    json = JSON.stringify(value) ?? 'an object';
  } catch {
    json = 'an object';
  }
  return printable(json.length > 60 ? `${json.slice(0, 59)}…` : json);
}

/** `text` without its control characters, safe to put inside an escape sequence. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '');
}

/** An error that says where `cause` was thrown and keeps its stack. */
export function blame(where: string, cause: unknown): Error {
  const error = new Error(`${where}: ${cause instanceof Error ? cause.message : show(cause)}`, { cause });
  const frames = cause instanceof Error ? cause.stack?.match(/^\s+at .*$/gm) : null;
  if (frames) error.stack = `Error: ${error.message}\n${frames.join('\n')}`;
  return error;
}
