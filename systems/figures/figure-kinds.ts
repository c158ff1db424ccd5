import { figureKinds, type PictureOf } from '../../components/figure.ts';
import { blame, show } from '../../src/core/show.ts';
import { Surface } from '../../src/core/surface.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import type { Store } from '../../src/ecs/store.ts';

interface Kind {
  readonly store: Store;
  readonly pictureOf: PictureOf;
}

/** Which entities are figures, and what each shows. */
export class FigureKinds {
  private readonly kinds: Kind[] = [];

  /** `onKind` is given the store of each component that makes figures, when the world first meets it. */
  constructor(registry: Registry, onKind: (store: Store) => void) {
    registry.onStore = (store) => {
      const pictureOf = figureKinds.get(store.type);
      if (pictureOf === undefined) return;
      this.kinds.push({ store, pictureOf });
      onKind(store);
    };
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

  private kindOf(entity: Entity): Kind | undefined {
    const { kinds } = this;
    for (let index = kinds.length - 1; index >= 0; index--)
      if (kinds[index].store.members[entity] === 1) return kinds[index];
    return undefined;
  }
}
