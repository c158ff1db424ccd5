import type { App, Entity, EntityRef } from 'runeframe';

/** The panel's pages. */
export const PAGES = ['Frames', 'Views', 'Entities', 'State', 'Log'] as const;

/** What the panel looks at, and what its user has chosen. */
export class Inspector {
  readonly app: App;
  open = false;
  /** While false, the panel shows but keys go to the app. */
  hasKeys = true;
  atTop = false;
  page: (typeof PAGES)[number] = 'Frames';
  paused = false;
  /** The frames to run though paused. */
  steps = 0;
  speed = 1;
  /** Whether the next click on the app chooses an entity. */
  picking = false;
  /** The kind and name of the chosen row of costs, which keeps its choice as rows change places. */
  cost = '';
  /** The index of the chosen resource or state. */
  token = 0;
  /** A remark that replaces the key help until the next key. */
  notice = '';
  readonly folded = new Set<Entity>();
  private chosen: EntityRef | undefined = undefined;

  constructor(app: App) {
    this.app = app;
  }

  /** The chosen entity, while it lives. */
  get entity(): Entity | undefined {
    return this.chosen?.entity;
  }

  /** The entity to outline. */
  get outlined(): Entity | undefined {
    return this.open && (this.page === 'Entities' || this.page === 'Views') ? this.entity : undefined;
  }

  /** Chooses an entity, and unfolds the tree down to it. */
  choose(entity: Entity): void {
    const { world } = this.app;
    if (!world.alive(entity)) return;
    this.chosen = world.ref(entity);
    for (let above = world.parent(entity); above !== undefined; above = world.parent(above)) this.folded.delete(above);
  }
}
