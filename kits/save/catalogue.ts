import type { AnyComponent, Component, Token } from 'runeframe';
import { gameComponents, Tweening } from 'runeframe/game';
import { type SnapshotTools, show } from 'runeframe/lowlevel';
import { Unsavable } from './refusals.ts';

/** A component that a save holds. */
export interface Entry {
  readonly component: Component;
  /** Its name in the save. The engine's and the kit's have a prefix, so that a game's own may be called the same. */
  readonly name: string;
  readonly builtIn: boolean;
  readonly relations: readonly string[];
}

function entryOf(listed: AnyComponent, prefix: string): Entry {
  const component = listed as Component;
  const relations = Object.keys(component.schema).filter((field) => 'onGone' in component.schema[field]);
  return { component, name: prefix + component.name, builtIn: prefix === 'engine:', relations };
}

/** The names of components and events in a save, both ways. It learns them as it is asked. */
export class Catalogue {
  private readonly byComponent = new Map<AnyComponent, Entry>();
  private readonly byName = new Map<string, Entry | undefined>();
  private readonly events = new Map<string, Token | undefined>();
  private readonly transient: ReadonlySet<Token>;
  private readonly tools: SnapshotTools;

  constructor(listed: readonly AnyComponent[], transient: readonly Token[], tools: SnapshotTools) {
    this.tools = tools;
    this.transient = new Set([Tweening, ...transient]);
    for (const component of tools.builtIns) this.add(component, 'engine:');
    for (const component of gameComponents) this.add(component, 'game:');
    for (const component of listed) this.add(component, '');
  }

  /** The components that it has been asked about, or knew from the start. */
  get entries(): Entry[] {
    return [...this.byComponent.values()];
  }

  isTransient(token: Token): boolean {
    return this.transient.has(token);
  }

  /** A component's entry, unless its name would bring another back. */
  entryOf(component: AnyComponent): Entry | undefined {
    if (!this.byComponent.has(component)) this.named(component.name);
    return this.byComponent.get(component);
  }

  /** Like `entryOf`, for one that must be saved. */
  demand(component: AnyComponent): Entry {
    const entry = this.entryOf(component);
    if (entry !== undefined) return entry;
    throw new Unsavable(
      "shares its name with another component. Rename one, or list this one in the save's components",
    );
  }

  named(name: string): Entry | undefined {
    if (!this.byName.has(name)) {
      const others = (this.tools.named('component', name) as AnyComponent[]).filter(
        (each) => !this.byComponent.has(each),
      );
      const found = others.find((each) => !this.transient.has(each)) ?? others[0];
      if (found) this.add(found, '');
      else this.byName.set(name, undefined);
    }
    return this.byName.get(name);
  }

  /** Like `named`, for one that a save holds. */
  required(name: string): Entry {
    const entry = this.named(name);
    if (entry !== undefined) return entry;
    throw new Error(
      `The save holds the component ${show(name)}, which the game no longer defines. Rename or remove it in a migration.`,
    );
  }

  event(name: string): Token | undefined {
    if (!this.events.has(name)) this.events.set(name, this.tools.named('event', name)[0]);
    return this.events.get(name);
  }

  private add(component: AnyComponent, prefix: string): void {
    if (this.byComponent.has(component)) return;
    const entry = entryOf(component, prefix);
    this.byComponent.set(component, entry);
    this.byName.set(entry.name, entry);
  }
}
