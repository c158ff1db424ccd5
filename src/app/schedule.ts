import { blame, show } from '../core/show.ts';
import type { AnyComponent } from '../ecs/component.ts';
import { ChannelReader } from '../ecs/events.ts';
import type { Inbox } from '../ecs/inbox.ts';
import { needsInbox } from '../ecs/inboxes.ts';
import { Reads } from '../ecs/reads.ts';
import type { Store } from '../ecs/store.ts';
import type { Service, Token } from '../ecs/tokens.ts';
import type { World } from '../ecs/world.ts';
import { orderSystems } from './ordering.ts';
import { PHASES, type Phase, type System } from './system.ts';

/** A system's latest part in settling a frame. */
class Turn {
  readonly reads = new Reads(false);
  /** The settling that it last ran in, and how often. */
  settle = -1;
  runs = 0;
  selfFed = false;
  /** Whether it runs only once a frame, because it would not come to rest. */
  restless = false;
}

/** A system in one app, with what it injects resolved once. */
export class ScheduledSystem {
  readonly system: System;
  readonly name: string;
  /** A system that is switched off counts as one whose `runIf` is false. */
  enabled = true;
  readonly isPipeline: boolean;
  readonly turn = new Turn();
  /** Its inboxes, under the keys of their tokens. */
  private readonly inboxByKey = new Map<unknown, Inbox>();
  private readonly inboxes: readonly Inbox[];
  private readonly tokens: readonly Token[];
  private readonly world: World;
  private injected: Record<string, unknown> = {};
  private stores: readonly Store[] = [];
  private version = -1;
  private muted = false;

  /** It goes on reading events and changes where the system that it replaces left off. */
  constructor(system: System, world: World, replaced?: ScheduledSystem) {
    this.system = system;
    this.name = system.name;
    this.world = world;
    this.tokens = Object.values(system.inject);
    this.isPipeline = this.tokens.some((token) => (token as Service<unknown> | undefined)?.pipeline);
    for (const token of this.tokens) {
      const only = (token as Service<unknown> | undefined)?.only;
      if (only && only.phase !== system.phase) {
        throw new Error(`System "${system.name}" injects ${token.name} in the phase '${system.phase}'. ${only.advice}`);
      }
    }
    for (const token of this.tokens.filter(needsInbox)) {
      const key = world.inboxes.keyOf(token);
      this.inboxByKey.set(key, this.inboxByKey.get(key) ?? replaced?.inboxByKey.get(key) ?? world.inboxes.open(token));
    }
    this.inboxes = [...this.inboxByKey.values()];
    for (const inbox of replaced?.inboxes ?? []) if (!this.inboxes.includes(inbox)) world.inboxes.listen(inbox, false);
    this.enable(true);
  }

  enable(enabled: boolean): void {
    this.enabled = enabled;
    for (const inbox of this.inboxes) {
      this.world.inboxes.listen(inbox, enabled && !(this.muted && inbox instanceof ChannelReader));
    }
  }

  /** A muted system still hears of changes: those are about entities that exist, however old they are. */
  mute(muted: boolean): void {
    if (muted === this.muted) return;
    this.muted = muted;
    this.enable(this.enabled);
  }

  /** Its inbox for a token that it injects, if that needs one. */
  inboxOf(token: Token): Inbox | undefined {
    return needsInbox(token) ? this.inboxByKey.get(this.world.inboxes.keyOf(token)) : undefined;
  }

  /** Whether it would run now. */
  isActive(): boolean {
    const { system } = this;
    if (!this.enabled || system.runIf === undefined) return this.enabled;
    const injected = this.inject();
    try {
      return system.runIf(injected);
    } catch (error) {
      throw blame(`The runIf of system "${system.name}" threw`, error);
    }
  }

  run(): void {
    const injected = this.inject();
    const { inboxes, stores, world } = this;
    for (let index = 0; index < inboxes.length; index++) inboxes[index].begin();
    for (let index = 0; index < stores.length; index++) stores[index].expose(this.system.keepsColumns ?? true);
    try {
      const result: unknown = this.system.run(injected, world);
      if (result instanceof Promise) world.supervise(result, `System "${this.name}" failed`);
    } catch (error) {
      throw blame(`System "${this.name}" threw`, error);
    }
    for (let index = 0; index < inboxes.length; index++) inboxes[index].end();
    if (this.system.phase === 'startup') for (const inbox of inboxes) world.inboxes.listen(inbox, false);
  }

  /** Notes all that it injects as read. */
  noteInjected(reads: Reads): void {
    if (!this.enabled) return;
    this.inject();
    for (const token of this.tokens) this.world.noteToken(token, reads);
    for (const inbox of this.inboxes) reads.note(inbox);
  }

  private inject(): Record<string, unknown> {
    if (this.version !== this.world.singletons.version) this.resolve();
    return this.injected;
  }

  private resolve(): void {
    const { world } = this;
    const tokens = Object.entries(this.system.inject);
    this.injected = {};
    for (const [name, token] of tokens) {
      try {
        this.injected[name] = needsInbox(token)
          ? this.inboxByKey.get(world.inboxes.keyOf(token))
          : world.resolve(token, false);
      } catch (error) {
        throw blame(`System "${this.name}" cannot inject "${name}"`, error);
      }
    }
    this.stores = tokens.flatMap(([, token]) =>
      token.kind === 'component' ? [world.registry.store(token as AnyComponent)] : [],
    );
    this.version = world.singletons.version;
  }
}

/** The systems of each phase, in running order. */
export type Plan = Readonly<Record<Phase, readonly ScheduledSystem[]>>;

/** The error for two systems of one name. Each comes with the names of the plugins that added it, from the outermost. */
export function systemClash(name: string, ...origins: readonly (readonly string[])[]): Error {
  const from = origins.map((plugins) => plugins.filter(Boolean).join(' > ')).filter(Boolean);
  const sources = from.map((plugins) => ` One comes from the plugin ${plugins}.`).join('');
  return new Error(
    `There are two systems named "${name}".${sources} Rename yours, or put it in the other's place with app.replaceSystem('${name}', system).`,
  );
}

/** An app's systems. */
export class Schedule {
  /** Rises when a system is switched on or off. */
  switches = 0;
  private readonly world: World;
  private readonly byName = new Map<string, ScheduledSystem>();
  /** The systems in the order added. One that was removed stays, so that those ordered against it keep their order. */
  private readonly places = new Map<string, System>();
  private readonly origins = new Map<string, readonly string[]>();
  private ordered: Plan | undefined = undefined;
  private muted: readonly string[] = [];

  constructor(world: World) {
    this.world = world;
  }

  /** The order is worked out when it is first needed, so systems can be added in any order. */
  get plan(): Plan {
    this.ordered ??= this.order();
    return this.ordered;
  }

  /** `plugins` are the names of those that add it, from the outermost. */
  add(system: System, plugins: readonly string[]): void {
    if (!Array.isArray(system?.before))
      throw new TypeError(`addSystem() got ${show(system)}. Give it the result of defineSystem().`);
    if (this.byName.has(system.name)) throw systemClash(system.name, this.origins.get(system.name) ?? [], plugins);
    this.origins.set(system.name, [...plugins]);
    this.put(system);
  }

  /** Puts a system in the place, and under the name, of another. */
  replace(name: string, system: System): void {
    const old = this.get(name).system;
    if (system.phase !== old.phase) {
      throw new Error(
        `"${name}" runs in the phase '${old.phase}', but its replacement in '${system.phase}'. Give it phase: '${old.phase}'.`,
      );
    }
    // It keeps the old one's place, unless it asks for one of its own.
    const { before, after } = system.before.length + system.after.length === 0 ? old : system;
    this.put({ ...system, name, before, after, last: system.last ?? old.last ?? false });
  }

  remove(name: string): void {
    this.get(name).enable(false);
    this.byName.delete(name);
    this.ordered = undefined;
  }

  enable(name: string, enabled: boolean): void {
    this.get(name).enable(enabled);
    this.switches++;
  }

  mute(names: readonly string[]): void {
    this.muted = names;
    for (const [name, system] of this.byName) system.mute(names.includes(name));
  }

  get(name: string): ScheduledSystem {
    const scheduled = this.byName.get(name);
    if (scheduled) return scheduled;
    throw new Error(`There is no system named ${show(name)}. Use one of: ${[...this.byName.keys()].join(', ')}.`);
  }

  private put(system: System): void {
    const old = this.byName.get(system.name);
    this.byName.set(system.name, new ScheduledSystem(system, this.world, old));
    this.get(system.name).mute(this.muted.includes(system.name));
    if (old === undefined) this.places.delete(system.name);
    this.places.set(system.name, system);
    this.ordered = undefined;
  }

  /** A removed system asks nothing of names that do not exist. */
  private placeOf(system: System): System {
    if (this.byName.has(system.name)) return system;
    const known = (name: string): boolean => this.places.has(name);
    return { ...system, before: system.before.filter(known), after: system.after.filter(known) };
  }

  private order(): Plan {
    const systems = orderSystems([...this.places.values()].map((system) => this.placeOf(system))).filter(({ name }) =>
      this.byName.has(name),
    );
    const inPhase = (phase: Phase): ScheduledSystem[] =>
      systems.filter((system) => system.phase === phase).map(({ name }) => this.get(name));
    return Object.fromEntries(PHASES.map((phase) => [phase, inPhase(phase)])) as Record<Phase, ScheduledSystem[]>;
  }
}

/** Whether any of these systems would run now. */
export function anyActive(systems: readonly ScheduledSystem[]): boolean {
  for (const system of systems) if (system.isActive()) return true;
  return false;
}
