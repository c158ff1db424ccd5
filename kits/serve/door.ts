import { isIPv6 } from 'node:net';
import type { Backend, BackendHost } from 'runeframe';
import { blame } from 'runeframe/lowlevel';
import type { ServeLimits, Settings, Visitor } from './options.ts';

/** Connections for each place at the table, counting those that are still logging in. */
const CONNECTIONS_PER_PLAYER = 4;

/** An address without the prefix that IPv4 has on an IPv6 socket. */
export function plainAddress(address = ''): string {
  return address.replace(/^::ffff:(?=\d+\.)/i, '');
}

/** One household has a whole /64 of IPv6 addresses. */
function householdOf(address: string): string {
  if (!isIPv6(address)) return address;
  const [head, tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}

/** Counts open connections by where they come from. */
export class Tally {
  total = 0;
  private readonly counts = new Map<string, number>();

  of(address: string): number {
    return this.counts.get(householdOf(address)) ?? 0;
  }

  /** Counts a connection until it closes. */
  add(address: string, connection: { once(event: 'close', listener: () => void): unknown }): void {
    const household = householdOf(address);
    const change = (by: number): void => {
      const count = (this.counts.get(household) ?? 0) + by;
      if (count > 0) this.counts.set(household, count);
      else this.counts.delete(household);
      this.total += by;
    };
    change(1);
    connection.once('close', () => change(-1));
  }
}

/** Decides who comes in, by either way, and knows who is there. Each refusal is the sentence to tell the visitor. */
export class Door {
  readonly settings: Settings;
  readonly limits: ServeLimits;
  readonly connections = new Tally();
  private readonly host: BackendHost;
  private readonly print: (text: string) => void;
  private readonly links = new Set<Backend>();
  private closed = false;

  constructor(settings: Settings, host: BackendHost, print: (text: string) => void) {
    this.settings = settings;
    this.limits = settings.limits;
    this.host = host;
    this.print = print;
  }

  get maxConnections(): number {
    return CONNECTIONS_PER_PLAYER * this.limits.players + this.limits.perAddress;
  }

  refuseConnection(address: string): string | undefined {
    const { perAddress } = this.limits;
    if (this.connections.of(address) >= perAddress)
      return `Too many connections from your address: the limit is ${perAddress}. Close one, and try again.`;
    return this.connections.total >= this.maxConnections ? 'The server is busy. Try again later.' : undefined;
  }

  async refuseVisitor(visitor: Visitor): Promise<string | undefined> {
    const { allow = () => true } = this.settings;
    try {
      const answer = await allow(visitor);
      if (answer === true) return undefined;
      if (typeof answer === 'string' && answer !== '') return answer;
    } catch (error) {
      this.warn(blame('The allow callback threw, so the visitor was refused', error));
    }
    return 'You may not join this game.';
  }

  /** Lets a visitor play on a link, unless there is no room. */
  admit(link: Backend, { name, key, identity }: Visitor): string | undefined {
    const { players } = this.limits;
    if (this.closed) return 'The server has stopped.';
    if (this.links.size >= players) return `The game is full: it takes ${players} at a time. Try again later.`;
    let stopped: Promise<void> | undefined;
    const seated: Backend = {
      ...link,
      stop: (failure) => {
        stopped ??= Promise.resolve(link.stop(failure)).finally(() => this.links.delete(seated));
        return stopped;
      },
    };
    try {
      this.host.join?.(seated, { name, key, identity });
    } catch (error) {
      this.host.stop(error);
      return 'The server has stopped.';
    }
    this.links.add(seated);
    return undefined;
  }

  warn(error: Error): void {
    this.host.log('warn', error.message);
    this.print(error.stack ?? error.message);
  }

  /** Gives every screen back. What restores a terminal is on its way before this returns. */
  async close(): Promise<void> {
    this.closed = true;
    await Promise.allSettled(
      [...this.links].map((link) => {
        link.perform?.({ type: 'print', content: 'The server has stopped.' });
        return link.stop();
      }),
    );
  }
}
