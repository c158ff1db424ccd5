import type { EffectContext, LayoutBox, PaintPen } from '../../components/extensions.ts';
import type { Size, SizeLike } from '../../src/core/geometry.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { AnyComponent } from '../../src/ecs/component.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import { Reads } from '../../src/ecs/reads.ts';

/** What `defineLayout` makes. */
export interface LayoutExtension {
  readonly kind: 'layout';
  readonly component: AnyComponent;
  run(box: LayoutBox, values: object, entity: Entity): SizeLike;
}

/** What `definePaint` makes. */
export interface PaintExtension {
  readonly kind: 'painter';
  readonly component: AnyComponent;
  run(pen: PaintPen, values: object, entity: Entity): void;
  measure?(values: object, entity: Entity): SizeLike;
}

/** What `defineEffect` makes. */
export interface EffectExtension {
  readonly kind: 'effect';
  readonly component: AnyComponent;
  run(cells: Surface, values: object, entity: Entity, context: EffectContext): void;
}

/** A user's part of the pipeline. */
export type Extension = LayoutExtension | PaintExtension | EffectExtension;

/** An extension on one entity. */
export class Use<Kind extends Extension = Extension> {
  readonly extension: Kind;
  /** The order in which its extension was added to the app. */
  readonly rank: number;
  readonly reads = new Reads(true);
  /** Whether it must run again. */
  dirty = true;
  /** Rises when an effect is found to need another run. */
  revision = 0;
  /** What render keeps of its last run. */
  result: { release(): void } | undefined = undefined;

  constructor(extension: Kind, rank: number) {
    this.extension = extension;
    this.rank = rank;
  }
}

const NONE: readonly never[] = [];

/** What few boxes have, kept apart so that the others pay one check for all of it. */
export class Extras {
  /** Of several layouts, the one added last counts. */
  layouts: readonly Use<LayoutExtension>[] = NONE;
  painters: readonly Use<PaintExtension>[] = NONE;
  effects: readonly Use<EffectExtension>[] = NONE;
  /** The size of its painted content. */
  size: Size | undefined = undefined;
  opacity = 1;
  zoom = 1;
  /** Whether it has `Inset`. */
  inset = false;
  /** Whether it has an `Anchor`. */
  anchored = false;
  /** Whether it has a `GridCell`. */
  inCell = false;
  /** Whether it is a view that a system gave a `Placement`. */
  pinned = false;

  usesOf(kind: Extension['kind']): readonly Use[] {
    return kind === 'painter' ? this.painters : kind === 'layout' ? this.layouts : this.effects;
  }

  setUses(kind: Extension['kind'], uses: readonly Use[]): void {
    if (kind === 'painter') this.painters = uses as readonly Use<PaintExtension>[];
    else if (kind === 'layout') this.layouts = uses as readonly Use<LayoutExtension>[];
    else this.effects = uses as readonly Use<EffectExtension>[];
  }

  get empty(): boolean {
    const used = this.layouts.length + this.painters.length + this.effects.length > 0;
    const placed = this.inset || this.anchored || this.inCell || this.pinned;
    return !used && !placed && this.opacity === 1 && this.zoom === 1;
  }

  /** Whether its cells are worked on after its subtree is painted. */
  get composited(): boolean {
    return this.opacity < 1 || this.effects.length > 0;
  }
}
