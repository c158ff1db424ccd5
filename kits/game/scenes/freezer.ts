import { type App, defineSystem, type Entity, Position, query, type System, type World } from 'runeframe';
import { Covered, Frozen } from './frozen.ts';
import { type SceneStatus, sceneOf } from './scene.ts';

const coveredEntities = query(Covered);

/** Keeps `Frozen` on all that lies in a paused scene, whenever it got there, and takes it off again. */
export class Freezer {
  readonly system: System = defineSystem({
    name: 'game:freeze',
    phase: 'layout',
    runIf: () => this.scenes.some(({ paused }) => paused),
    run: () => this.update(),
  });

  private readonly app: App;
  private readonly world: World;
  private readonly scenes: readonly SceneStatus[];
  private watchesSpawns = false;

  constructor(app: App, scenes: readonly SceneStatus[]) {
    this.app = app;
    this.world = app.world;
    this.scenes = scenes;
    app.onLoad(Covered, (entity) => this.isPaused(entity) || this.update());
  }

  update(): void {
    const { world } = this;
    const entities = this.scenes.filter(({ paused, root }) => paused && world.alive(root)).map(({ root }) => root);
    if (entities.length > 0) this.watchSpawns();
    let covered = 0;
    for (const entity of entities) {
      for (const child of world.children(entity)) entities.push(child);
      this.freeze(entity);
      if (world.has(entity, Covered)) covered++;
    }
    const all = world.inject(coveredEntities);
    if (all.size === covered) return;
    const paused = new Set(entities);
    for (const entity of all) if (!paused.has(entity)) this.thaw(entity);
  }

  /** What can move must not wait for the end of the frame. A game that never pauses pays nothing for that. */
  private watchSpawns(): void {
    if (this.watchesSpawns) return;
    this.watchesSpawns = true;
    const freeze = (entity: Entity): unknown => this.isPaused(entity) && this.freeze(entity);
    this.app.onAdd(Position, freeze).onLoad(Position, freeze);
  }

  private isPaused(entity: Entity): boolean {
    return this.scenes[0]?.paused === true && sceneOf(this.world, this.scenes, entity)?.paused === true;
  }

  private freeze(entity: Entity): void {
    if (this.world.has(entity, Frozen)) return;
    this.world.add(entity, Frozen);
    this.world.add(entity, Covered);
  }

  private thaw(entity: Entity): void {
    this.world.remove(entity, Frozen);
    this.world.remove(entity, Covered);
  }
}
