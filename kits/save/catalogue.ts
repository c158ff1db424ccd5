import type { AnyComponent, Component } from 'runeframe';
import { gameComponents } from 'runeframe/game';
import type { SnapshotTools } from 'runeframe/lowlevel';

/** A component that a save holds. */
export interface Entry {
  readonly component: Component;
  /** Its name in the save. The engine's and the kit's have a prefix, so that a game's own may be called the same. */
  readonly name: string;
  readonly builtIn: boolean;
  readonly relations: readonly string[];
}

/** The components of one kind of save, both ways. */
export class Catalogue {
  readonly byComponent = new Map<AnyComponent, Entry>();
  readonly byName = new Map<string, Entry>();

  constructor(own: readonly AnyComponent[], { builtIns }: SnapshotTools) {
    for (const component of builtIns) this.add(component, 'engine:');
    for (const component of gameComponents) this.add(component, 'game:');
    for (const component of own) this.add(component, '');
  }

  private add(listed: AnyComponent, prefix: string): void {
    if (this.byComponent.has(listed)) return;
    const component = listed as Component;
    const relations = Object.keys(component.schema).filter((field) => 'onGone' in component.schema[field]);
    const entry = { component, name: prefix + component.name, builtIn: prefix === 'engine:', relations };
    this.byComponent.set(component, entry);
    this.byName.set(entry.name, entry);
  }
}
