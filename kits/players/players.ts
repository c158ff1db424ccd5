import { type App, type AppPlugin, type Backend, Log, type PlayerIdentity, Profiler, Terminal } from 'runeframe';
import { blame, type Guests, type JoinEvent, type PlayerArrival, show, supervise, toolsOf } from 'runeframe/lowlevel';
import { Link } from './link.ts';
import { type Player, Players } from './player.ts';
import { Seat } from './seat.ts';

const NONE: readonly PlayerArrival[] = [];

/** The players of one host, and the links of those who are coming or there. */
class Table implements Guests, Players {
  readonly present = new Map<number, Seat>();
  create: (player: Player) => App;
  private readonly app: App;
  private readonly links = new Map<number, Link>();
  private readonly closing = new Set<Promise<void>>();
  private lastId = 0;

  constructor(app: App, create: (player: Player) => App) {
    this.app = app;
    this.create = create;
  }

  get size(): number {
    return this.present.size;
  }

  get idleFor(): number {
    let least = Number.POSITIVE_INFINITY;
    for (const link of this.links.values()) if (link.pending) return 0;
    for (const seat of this.present.values()) least = Math.min(least, seat.idleFor);
    return least;
  }

  [Symbol.iterator](): Iterator<Player> {
    return this.present.values();
  }

  get(id: number): Player | undefined {
    return this.present.get(id);
  }

  connect(backend: Backend, identity: PlayerIdentity): number {
    const { app } = this;
    if (typeof identity?.name !== 'string')
      throw new TypeError(`A player's name is ${show(identity?.name)}. Give a string.`);
    const id = ++this.lastId;
    const host = { wake: () => app.invalidate(), log: (level: 'warn', text: string) => this.log(text, level) };
    this.links.set(id, new Link(backend, identity, host));
    return id;
  }

  take(sliced: boolean): readonly PlayerArrival[] {
    let arrivals: PlayerArrival[] | undefined;
    for (const [id, link] of this.links) {
      if (!link.pending) continue;
      arrivals ??= [];
      for (const event of link.take(sliced)) arrivals.push({ type: 'player', id, event });
    }
    return arrivals ?? NONE;
  }

  receive({ id, event }: PlayerArrival): void {
    const seat = this.present.get(id);
    if (event.type === 'join') this.admit(id, event);
    else if (event.type === 'leave') seat?.kick();
    else seat?.receive(event);
  }

  runInput(delta: number, slept: boolean): void {
    this.run(delta, slept, false);
  }

  runScreens(delta: number, slept: boolean): void {
    this.run(delta, slept, true);
  }

  /** Ends every player's app and link, and calls no `onLeave`: the world stays as it was played, for a save. */
  async stop(): Promise<void> {
    for (const seat of this.present.values()) this.close(seat);
    await Promise.all([...this.closing, ...[...this.links.values()].map((link) => link.stop())]);
  }

  private admit(id: number, join: JoinEvent): void {
    const seat = new Seat(this.app, id, join, this.links.get(id));
    try {
      seat.open(this.create, join);
    } catch (error) {
      this.dismiss(seat, { error });
      return;
    }
    if (seat.gone) {
      this.dismiss(seat);
      return;
    }
    this.present.set(id, seat);
    this.app.world.touch(Players);
  }

  private run(delta: number, slept: boolean, showing: boolean): void {
    if (this.present.size === 0) return;
    const profiler = this.app.world.inject(Profiler);
    for (const seat of this.present.values()) {
      try {
        if (seat.isDue(showing)) profiler.span(`player ${seat.name}`, () => seat.run(delta, slept, showing));
      } catch (error) {
        this.dismiss(seat, { error });
        continue;
      }
      if (seat.gone) this.dismiss(seat);
    }
  }

  private dismiss(seat: Seat, failure?: { readonly error: unknown }): void {
    const { world } = this.app;
    if (failure) this.report(seat, failure.error);
    if (this.present.delete(seat.id)) world.touch(Players);
    this.links.delete(seat.id);
    this.close(seat, failure);
    for (const callback of seat.leaveCallbacks.splice(0)) {
      try {
        supervise(world, callback(), `The onLeave of the player ${show(seat.name)} failed`);
      } catch (error) {
        throw blame(`The onLeave of the player ${show(seat.name)} threw`, error);
      }
    }
    seat.clearAway();
  }

  private close(seat: Seat, failure?: { readonly error: unknown }): void {
    const closed: Promise<void> = seat
      .close(failure)
      .catch((error: unknown) => this.report(seat, error))
      .finally(() => this.closing.delete(closed));
    this.closing.add(closed);
  }

  /** An error ends one player's game, and not everybody's. */
  private report(seat: Seat, cause: unknown): void {
    const error = blame(`The game of the player ${show(seat.name)} ended`, cause);
    this.log(error.stack ?? error.message, 'error');
  }

  private log(text: string, level: 'warn' | 'error'): void {
    const { app } = this;
    app.world.inject(Log).write(text, level);
    if (app.running) app.world.inject(Terminal).print(text);
  }
}

/**
 * A plugin that lets players into an app's world. The function is called, in a frame of the host, for each who joins. It
 * returns a small app of their own, whose views look into the host's world. One loop steps them all.
 */
export function players(create: (player: Player) => App): AppPlugin {
  if (typeof create !== 'function')
    throw new TypeError(`players() got ${show(create)}. Give it a function: (player) => createApp(…).`);
  return (app) => {
    const tools = toolsOf(app);
    // `runeframe dev` applies the edited function to an app that has players already.
    if (tools.guests instanceof Table) {
      tools.guests.create = create;
      return;
    }
    const table = new Table(app, create);
    tools.guests = table;
    app.insertResource(Players, table).onStop(() => table.stop());
  };
}
