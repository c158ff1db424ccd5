import { Placement } from '../../components/layout.ts';
import type { Display } from '../../src/app/display.ts';
import type { Changes } from '../../src/ecs/changes.ts';
import { type Entity, NONE } from '../../src/ecs/entity.ts';
import type { Store } from '../../src/ecs/store.ts';
import type { Box } from '../boxes/box.ts';
import type { ImpliedParts } from '../boxes/implied-parts.ts';
import { Changed, MOTION } from '../boxes/watched.ts';
import { BoxNeeds } from './box-needs.ts';
import { FigureKinds } from './figure-kinds.ts';
import { type FigureHost, LooseFigures } from './loose-figures.ts';

/** A box tree that lends boxes. */
export interface BoxLender extends FigureHost {
  readonly boxes: readonly (Box | undefined)[];
  readonly implied: ImpliedParts;
  promote(entity: Entity): Box;
  demote(entity: Entity): void;
}

/** Decides which figures their parents draw, and lends the others a box for as long as they need one. */
export class Figures {
  readonly kinds: FigureKinds;
  readonly loose: LooseFigures;
  private readonly tree: BoxLender;
  private readonly changes: Changes;
  /** An app without figures pays for none of this. */
  private needs: BoxNeeds | undefined = undefined;
  private readonly extended: Store[] = [];
  /** The entities whose `Placement` is not their own. */
  private readonly borrowers = new Set<Entity>();
  private boxesForAll = false;

  constructor(tree: BoxLender, changes: Changes, display: Display) {
    const { registry } = tree;
    this.tree = tree;
    this.changes = changes;
    this.kinds = new FigureKinds(registry, (store) => this.watch(store));
    this.loose = new LooseFigures(tree, this.kinds, display);
    registry.store(Placement).implied = { covers: () => false, lists: () => false, demand: () => this.lendToAll() };
  }

  get inUse(): boolean {
    return this.needs !== undefined;
  }

  /** Notes the store of a layout, a painter or an effect, all of which work on boxes. */
  extend(store: Store): void {
    this.extended.push(store);
    this.needs?.add(store);
    for (const entity of store.entities()) this.changes.mark(entity, Changed.need);
  }

  /** From now on every figure has a box, for code that goes by `Placement`. */
  lendToAll(): void {
    if (this.boxesForAll) return;
    this.boxesForAll = true;
    for (const entity of this.kinds.entities()) {
      this.changes.mark(entity, Changed.need);
      this.tree.registry.markChanged();
    }
  }

  attached(entity: Entity): void {
    const { boxes, registry, chores } = this.tree;
    const parent = boxes[registry.tree.parent[entity]];
    if (parent?.figures !== undefined) {
      this.loose.grow();
      parent.figures.arrived(entity);
      // Its place among the boxes may be the same, and that among the figures another.
      if (boxes[entity] !== undefined) chores.repaint(parent);
    }
    if (this.kinds.has(entity)) this.changes.mark(entity, Changed.need);
  }

  detaching(entity: Entity): void {
    this.loose.hide(entity);
    const parent = this.tree.registry.tree.parent[entity];
    this.tree.boxes[parent]?.figures?.leaving(entity);
    if (this.borrowers.size > 0 && this.borrowers.has(parent)) this.changes.mark(parent, Changed.need);
  }

  despawned(entity: Entity): void {
    this.loose.hide(entity);
    if (this.borrowers.size > 0) this.borrowers.delete(entity);
  }

  /** Comes before an entity without `Placement` is given one. */
  lending(entity: Entity): void {
    if (this.kinds.has(entity)) this.borrowers.add(entity);
  }

  /** Looks at a changed entity, and returns the changes that are left for its box, if it has one. */
  review(entity: Entity, bits: number): number {
    const { tree, kinds, loose } = this;
    const box = tree.boxes[entity];
    if (!kinds.has(entity)) {
      // What was a figure stays a node.
      if (loose.parentOf(entity) !== undefined) {
        this.borrowers.add(entity);
        tree.promote(entity);
      }
      return bits & Changed.picture ? bits | Changed.canvas : bits;
    }
    tree.implied.complete(entity);
    if (box !== undefined && ((bits & ~MOTION) === 0 || this.needsBox(entity))) {
      const swapped = bits & Changed.picture && kinds.pictureOf(entity) !== box.canvas?.surface;
      return swapped ? bits | Changed.canvas : bits;
    }
    if (box !== undefined) {
      this.borrowers.delete(entity);
      tree.demote(entity);
    } else if (this.needsBox(entity)) {
      tree.promote(entity);
      return 0;
    }
    const parent = tree.registry.tree.parent[entity];
    if (tree.reader.isHidden(entity)) loose.hide(entity);
    else loose.show(entity, tree.boxes[parent] ?? tree.promote(parent));
    return 0;
  }

  private needsBox(entity: Entity): boolean {
    const { boxes, reader, registry } = this.tree;
    if (this.boxesForAll || this.needs?.of(entity) || (reader.isNode(entity) && !this.borrowers.has(entity)))
      return true;
    const { first, next } = registry.tree;
    for (let child = first[entity]; child !== NONE; child = next[child])
      if (boxes[child] !== undefined || this.kinds.has(child)) return true;
    return false;
  }

  private watch(store: Store): void {
    const joined = Changed.picture | Changed.need;
    store.watch(this.changes, { added: joined, written: Changed.picture, removed: joined, deaths: false });
    if (this.needs !== undefined) return;
    this.needs = new BoxNeeds(this.tree.registry, this.changes);
    for (const extended of this.extended) this.needs.add(extended);
  }
}
