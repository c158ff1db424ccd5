import type { ComponentValue } from './component.ts';

/** Tells a node from its siblings when a view re-runs. */
export type Key = string | number;

/** An inert description of an entity and its children. `world.spawn` makes it real, as often as you like. */
export class NodeSpec {
  /** What it describes: `'text'`, `'rect'`, `'vstack'`, `'hstack'`, `'grid'`, `'canvas'`, `'figure'`, `'view'` or `'fragment'`. */
  readonly kind: string;
  readonly key: Key | undefined;
  /** @internal */
  readonly components: readonly ComponentValue[];
  /** @internal */
  readonly children: readonly NodeSpec[];
  /** @internal For each child, its key or its place before nested lists and gaps were flattened away. */
  readonly slots: readonly Key[];

  /** @internal */
  constructor(
    kind: string,
    key: Key | undefined,
    components: readonly ComponentValue[],
    children: readonly NodeSpec[],
    slots: readonly Key[],
  ) {
    this.kind = kind;
    this.key = key;
    this.components = components;
    this.children = children;
    this.slots = slots;
  }
}
