import type { App, Backend, BackendHost, Entity, EntityRef, Frame, Token, World } from 'runeframe';
import {
  type AppTools,
  createAsGuest,
  type Guest,
  type GuestIo,
  type JoinEvent,
  playerName,
  type ScreenEvent,
  show,
  toolsOf,
  Unsaved,
} from 'runeframe/lowlevel';
import type { Link } from './link.ts';
import { type Player, Shared } from './player.ts';
import { SharedWorld } from './shared-world.ts';

const NO_IO: GuestIo = { pending: [], open: () => [], callsOf: () => 0, feed() {} };

/** One player in a host: their app, which runs inside the host's frames. */
export class Seat implements Player, Guest {
  readonly id: number;
  readonly name: string;
  readonly key: string | undefined;
  readonly identity: string | undefined;
  readonly leaveCallbacks: (() => unknown)[] = [];
  /** Set when they go with this frame. */
  leaving = false;
  private readonly host: App;
  private readonly link: Link | undefined;
  private readonly shared: SharedWorld;
  private readonly owned = new Set<EntityRef>();
  private own: App | undefined = undefined;
  private tools: AppTools | undefined = undefined;
  private inlet: BackendHost | undefined = undefined;
  private reason: string | undefined = undefined;
  /** Their first frame is the host's next, so that what their app loads as it starts is recorded. */
  private phase: 'joined' | 'ready' | 'drawn' = 'joined';
  private hasInput = false;
  /** Whether their app has had this frame's time, and whether the pass that is running is shown. */
  private advanced = false;
  private showing = false;

  constructor(host: App, id: number, { name, key, identity }: JoinEvent, link: Link | undefined) {
    this.host = host;
    this.id = id;
    this.name = playerName(name);
    this.key = key ?? undefined;
    this.identity = identity ?? this.key;
    this.link = link;
    this.shared = new SharedWorld(host.world);
  }

  get app(): App {
    if (this.own !== undefined) return this.own;
    throw new Error(`The player ${show(this.name)} has no app yet. Use it once players()'s function has returned.`);
  }

  get io(): GuestIo {
    return this.tools?.io ?? NO_IO;
  }

  get frame(): Frame | undefined {
    return this.phase === 'drawn' ? this.tools?.frame : undefined;
  }

  get gone(): boolean {
    return this.leaving || !this.own?.running;
  }

  get idleFor(): number {
    return this.phase !== 'drawn' || this.gone ? 0 : (this.tools?.idleFor ?? 0);
  }

  inject<Injected>(token: Token<Injected>): Injected {
    return this.app.world.inject(token);
  }

  spawn(...what: Parameters<World['spawn']>): Entity {
    const { world } = this.host;
    const entity = world.spawn(...what);
    world.add(entity, Unsaved);
    // The oldest two are looked at each time, so the list keeps pace with what has gone.
    for (let count = 0; count < 2; count++) {
      const [oldest] = this.owned;
      if (this.owned.delete(oldest) && oldest.entity !== undefined) this.owned.add(oldest);
    }
    this.owned.add(world.ref(entity));
    return entity;
  }

  /** Despawns what is theirs. */
  clearAway(): void {
    for (const { entity } of this.owned) if (entity !== undefined) this.host.world.despawn(entity);
  }

  onLeave(callback: () => unknown): void {
    if (typeof callback !== 'function') throw new TypeError(`onLeave() got ${show(callback)}. Give it a function.`);
    this.leaveCallbacks.push(callback);
  }

  kick(reason?: string): void {
    this.reason ??= reason;
    this.leaving = true;
    this.host.invalidate();
  }

  /** Makes their app, and starts it on their link. */
  open(create: (player: Player) => App, join: JoinEvent): void {
    const { host } = this;
    // Chance in their app must replay, and must not use up the host's.
    const seed = (host.options.seed + Math.imul(this.id, 0x9e3779b1)) >>> 0;
    const app = createAsGuest(seed, () => create(this));
    if (this.leaving && app === undefined) return;
    if (typeof app?.start !== 'function' || app === host)
      throw new TypeError(`The function of players() returned ${show(app)}. Return a new createApp(…).`);
    const tools = toolsOf(app);
    this.own = app;
    this.tools = tools;
    tools.follow(host, this.identity);
    tools.driven = toolsOf(host).driven;
    if (host.replaying) tools.io.beginReplay(true);
    app.insertResource(Shared, this.shared).start(this.backendFor(join));
  }

  receive(event: ScreenEvent): void {
    this.hasInput = true;
    if (event.type === 'capabilities') this.inlet?.setCapabilities(event.capabilities);
    else if (event.type === 'pad') this.inlet?.movePad?.(event);
    else this.inlet?.emit(event);
  }

  /** Whether `run` has anything to do, for their input or for their screen. */
  isDue(showing: boolean): boolean {
    if (showing && this.phase === 'joined') {
      this.phase = 'ready';
      return false;
    }
    return !this.gone && this.phase !== 'joined' && (showing || this.hasInput);
  }

  /** Runs a frame of their app. The one for input is not shown: the host has yet to answer it. */
  run(delta: number, slept: boolean, showing: boolean): void {
    const again = this.advanced;
    this.showing = showing;
    this.advanced = !showing;
    this.hasInput = false;
    this.phase = 'drawn';
    this.shared.refresh(this.app.world);
    this.tools?.step({ delta: again ? 0 : delta, slept: slept && !again, again });
  }

  /** Ends their app and their link. It rejects with any error of that app's that nobody has heard of. */
  async close(failure?: { readonly error: unknown }): Promise<void> {
    const stopping = this.own?.stop();
    await Promise.all([this.stopLink(failure), stopping]);
  }

  private stopLink(failure?: { readonly error: unknown }): Promise<void> | undefined {
    const { link, reason } = this;
    this.reason = undefined;
    if (reason !== undefined) link?.backend.perform?.({ type: 'print', content: String(reason) });
    return link?.stop(failure);
  }

  private backendFor({ width, height, capabilities }: JoinEvent): Backend {
    const { link } = this;
    return {
      start: (inlet) => {
        this.inlet = inlet;
        if (link) link.app = inlet;
        inlet.setCapabilities(capabilities);
        return { width, height };
      },
      ready: () => this.showing && (link?.backend.ready?.() ?? true),
      present: (frame) => link?.backend.present(frame),
      // Ctrl+Z would stop the server's job.
      perform: (effect) => effect.type !== 'background' && link?.backend.perform?.(effect),
      stop: (failure) => {
        this.host.invalidate();
        return this.stopLink(failure);
      },
    };
  }
}
