import { Style } from '../../components/appearance.ts';
import { figureKinds, type PictureOf } from '../../components/figure.ts';
import { Bounds, Sizing } from '../../components/layout.ts';
import { blame, show } from '../../src/core/show.ts';
import { Surface } from '../../src/core/surface.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import type { Store } from '../../src/ecs/store.ts';

interface Kind {
  readonly store: Store;
  readonly pictureOf: PictureOf;
}

/** Which entities are figures, and what each shows. They count as having what every node has, and get it on demand. */
export class FigureKinds {
  private readonly registry: Registry;
  private readonly kinds: Kind[] = [];
  private readonly demanded: Store[] = [];

  /** `onKind` is given the store of each component that makes figures, when the world first meets it. */
  constructor(registry: Registry, onKind: (store: Store) => void) {
    this.registry = registry;
    registry.onStore = (store) => {
      const pictureOf = figureKinds.get(store.type);
      if (pictureOf === undefined) return;
      this.kinds.push({ store, pictureOf });
      onKind(store);
    };
    for (const type of [Bounds, Style, Sizing]) {
      const store = registry.store(type);
      store.implied = { covers: (entity) => this.has(entity), demand: () => this.demand(store) };
    }
  }

  has(entity: Entity): boolean {
    return this.kindOf(entity) !== undefined;
  }

  *entities(): Generator<Entity> {
    for (const { store } of this.kinds) yield* store.entities();
  }

  /** What an entity shows, if it is a figure. */
  pictureOf(entity: Entity): Surface | undefined {
    const kind = this.kindOf(entity);
    if (kind === undefined) return undefined;
    try {
      const picture: unknown = kind.pictureOf(kind.store.columns as never, entity);
      if (picture instanceof Surface) return picture;
      throw new TypeError(`Its picture is ${show(picture)}. Return a Surface.`);
    } catch (error) {
      throw blame(`The figure "${kind.store.type.name}" of entity ${entity} threw`, error);
    }
  }

  /** Gives a figure the components that queries name, or whose columns were handed out. */
  complete(entity: Entity): void {
    const { demanded, registry } = this;
    for (let index = 0; index < demanded.length; index++) {
      const store = demanded[index];
      if (store.members[entity] === 0 && this.has(entity)) registry.add(entity, store, store.type.shape.initial);
    }
  }

  private kindOf(entity: Entity): Kind | undefined {
    const { kinds } = this;
    for (let index = kinds.length - 1; index >= 0; index--)
      if (kinds[index].store.members[entity] === 1) return kinds[index];
    return undefined;
  }

  private demand(store: Store): void {
    if (this.demanded.includes(store)) return;
    this.demanded.push(store);
    for (const entity of this.entities()) this.complete(entity);
  }
}
