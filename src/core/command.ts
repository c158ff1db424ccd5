/** A typed message. Anything can send it, and its handlers act on it. */
export interface Command<Payload = void> {
  readonly name: string;
  /** Carries the payload's type. It has no value. */
  readonly payloadType?: (payload: Payload) => Payload;
}

/** Defines a command: `const Save = command<string>('Save')`. */
export function command<Payload = void>(name: string): Command<Payload> {
  return { name };
}
