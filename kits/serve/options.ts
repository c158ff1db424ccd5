import { show } from 'runeframe/lowlevel';

/** Someone who asks to join. */
export interface Visitor {
  /** As `Player.name` will be. Anyone can claim any name. */
  readonly name: string;
  /** The fingerprint of the ssh key that they have proved to hold, as `ssh-keygen -l` prints it. */
  readonly key: string | undefined;
  /** As `Player.identity` will be. A browser can make itself a new one at will. */
  readonly identity: string | undefined;
  readonly address: string;
}

/** What a server takes at most. */
export interface ServeLimits {
  /** The default is 64. */
  readonly players: number;
  /** Connections from one address. The default is 10. */
  readonly perAddress: number;
  /** The bytes of one message or paste. A connection is read at four times this in a second. The default is 16,384. */
  readonly messageBytes: number;
  /** A larger screen is used only up to this size. The default is 320 by 100. */
  readonly width: number;
  readonly height: number;
  /** The time from connecting to playing. The default is 60. */
  readonly loginSeconds: number;
  /** How long a player waits for their page to come back. The default is 30. */
  readonly graceSeconds: number;
}

/** The options of `serve`. Give `ssh`, `web` or both. */
export interface ServeOptions {
  /** The port for ssh. With 0 the system picks one. */
  readonly ssh?: number | undefined;
  /** The port for browsers. With 0 the system picks one. */
  readonly web?: number | undefined;
  /** The address to listen on. The default is `'127.0.0.1'`, which only this machine reaches. `'::'` lets everyone in. */
  readonly host?: string | undefined;
  /** Whether a visitor may join. A string refuses them, and is what they are told. */
  readonly allow?: ((visitor: Visitor) => boolean | string | Promise<boolean | string>) | undefined;
  /** Set it if browsers come only through a proxy that passes `Host` on and adds `X-Forwarded-For`. */
  readonly proxy?: boolean | undefined;
  /** The server's private ssh key. By default one is made once, and kept in the user's data folder. */
  readonly hostKey?: string | undefined;
  /** The page's title until the game sets one. */
  readonly title?: string | undefined;
  readonly limits?: Partial<ServeLimits> | undefined;
  /** Where the addresses, and all that the host prints, go. The default is `console.log`. */
  readonly print?: ((line: string) => void) | undefined;
}

/** The options, with every limit. */
export interface Settings extends ServeOptions {
  readonly host: string;
  readonly limits: ServeLimits;
}

const USUAL_LIMITS: ServeLimits = {
  players: 64,
  perAddress: 10,
  messageBytes: 16_384,
  width: 320,
  height: 100,
  loginSeconds: 60,
  graceSeconds: 30,
};
/** The least and the most of each. Only seconds may have fractions. */
const RANGES: Readonly<Record<keyof ServeLimits, readonly [number, number]>> = {
  players: [1, 100_000],
  perAddress: [1, 100_000],
  messageBytes: [1024, 2 ** 25],
  width: [1, 2048],
  height: [1, 1024],
  loginSeconds: [0.01, 86_400],
  graceSeconds: [0, 86_400],
};
const TYPES: Readonly<Record<keyof ServeOptions, string>> = {
  ssh: 'number',
  web: 'number',
  host: 'string',
  allow: 'function',
  proxy: 'boolean',
  hostKey: 'string',
  title: 'string',
  limits: 'object',
  print: 'function',
};

function given(options: object, known: object, what: string): [string, unknown][] {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  const [stray] = entries.find(([name]) => !Object.hasOwn(known, name)) ?? [];
  if (stray === undefined) return entries;
  throw new TypeError(`serve has no ${what} ${show(stray)}. Its ${what}s are: ${Object.keys(known).join(', ')}.`);
}

export function settingsOf(options: ServeOptions): Settings {
  if (options?.ssh === undefined && options?.web === undefined)
    throw new TypeError('serve() has no port. Give one or both: serve({ ssh: 2222, web: 8080 }).');
  for (const [name, value] of given(options, TYPES, 'option')) {
    const type = TYPES[name as keyof ServeOptions];
    const isPort = Number.isInteger(value) && (value as number) >= 0 && (value as number) < 65_536;
    // An empty host would listen everywhere.
    if (type === 'number' ? isPort : typeof value === type && value !== null && value !== '') continue;
    const advice = type === 'number' ? 'a port from 0 to 65535' : type === 'object' ? 'an object' : `a ${type}`;
    throw new TypeError(`The serve option ${name} is ${name === 'hostKey' ? 'no text' : show(value)}. Give ${advice}.`);
  }
  const limits = given(options.limits ?? {}, RANGES, 'limit');
  for (const [name, value] of limits) {
    const [least, most] = RANGES[name as keyof ServeLimits];
    const whole = !name.endsWith('Seconds');
    if (typeof value === 'number' && value >= least && value <= most && (!whole || Number.isInteger(value))) continue;
    throw new RangeError(
      `The limit ${name} is ${show(value)}. Give a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`,
    );
  }
  return { ...options, host: options.host ?? '127.0.0.1', limits: { ...USUAL_LIMITS, ...Object.fromEntries(limits) } };
}
