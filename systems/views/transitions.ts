import { Opacity } from '../../components/appearance.ts';
import { Inert } from '../../components/input.ts';
import { Position } from '../../components/layout.ts';
import { NodeTransition } from '../../components/transition.ts';
import { ViewContent } from '../../components/view.ts';
import { easing } from '../../src/core/easing.ts';
import { Changes } from '../../src/ecs/changes.ts';
import type { AnyComponent } from '../../src/ecs/component.ts';
import { type Entity, type EntityRef, NONE } from '../../src/ecs/entity.ts';
import { Name } from '../../src/ecs/names.ts';
import type { World } from '../../src/ecs/world.ts';

/** One field that a transition has a hand on: its own value, and what the transition last wrote in its place. */
interface Hold {
  own: number;
  written: number;
}

interface Passage {
  readonly generation: number;
  /** From 0, away, to 1, there. */
  presence: number;
  leaving: boolean;
  updatedAt: number;
  readonly holds: Partial<Record<'value' | 'x' | 'y', Hold>>;
}

/** Eases nodes that have a `NodeTransition` in when they appear, and out before a view lets them go. */
export class Transitions {
  private readonly world: World;
  private readonly now: () => number;
  private readonly appeared = new Changes();
  private readonly passages = new Map<Entity, Passage>();
  /** What views have dropped, each with the nodes in it that have yet to go. */
  private readonly departures = new Set<{ readonly ref: EntityRef; readonly waitsFor: readonly EntityRef[] }>();

  /** `now` gives real seconds. */
  constructor(world: World, now: () => number) {
    this.world = world;
    this.now = now;
    world.registry.store(NodeTransition).watch(this.appeared, { added: 1, written: 0, removed: 0 });
  }

  /** Whether a node has appeared that has yet to be put where it starts. */
  get pending(): boolean {
    return this.appeared.count > 0;
  }

  /**
   * Starts a node on its way out, or the nodes that a view returned. If any has a transition it returns true, and the
   * entity is despawned at the end of that.
   */
  leave(entity: Entity): boolean {
    const { registry } = this.world;
    const transitions = registry.store(NodeTransition);
    if (transitions.count === 0) return false;
    const views = registry.store(ViewContent).members;
    const [leaving, others]: Entity[][] = [[], []];
    for (let at = entity; at !== NONE; ) {
      const eases = transitions.members[at] === 1;
      if (eases || views[at] === 0) (eases ? leaving : others).push(at);
      at = registry.tree.following(at, entity, !eases && views[at] === 1);
    }
    if (leaving.length === 0) return false;
    const departure = { ref: this.world.ref(entity), waitsFor: leaving.map((node) => this.world.ref(node)) };
    this.departures.add(departure);
    for (const node of leaving) this.passageOf(node, 1).leaving = true;
    for (const node of others) registry.destroy(node);
    registry.add(entity, registry.store(Inert), []);
    // What comes in its place may have its names.
    for (let at = entity; at !== NONE; at = registry.tree.following(at, entity, true))
      registry.remove(at, registry.store(Name));
    return true;
  }

  /** Brings them all to this moment, and returns whether any goes on. */
  run(): boolean {
    const { world, appeared, passages } = this;
    if (appeared.count + passages.size === 0) return false;
    for (const entity of appeared.entities.subarray(0, appeared.count))
      if (world.has(entity, NodeTransition)) this.passageOf(entity, 0);
    appeared.clear();
    for (const [entity, passage] of passages) {
      if (world.registry.generation[entity] !== passage.generation || !this.advance(entity, passage))
        passages.delete(entity);
    }
    for (const departure of this.departures) {
      if (departure.waitsFor.some((node) => node.entity !== undefined)) continue;
      this.departures.delete(departure);
      if (departure.ref.entity !== undefined) world.despawn(departure.ref.entity);
    }
    return passages.size > 0;
  }

  private passageOf(entity: Entity, presence: number): Passage {
    const generation = this.world.registry.generation[entity];
    const known = this.passages.get(entity);
    if (known?.generation === generation) return known;
    const passage = { generation, presence, leaving: false, updatedAt: this.now(), holds: {} };
    this.passages.set(entity, passage);
    return passage;
  }

  /** Returns whether it goes on. */
  private advance(entity: Entity, passage: Passage): boolean {
    const { world } = this;
    const {
      seconds = 0,
      ease = 'out',
      opacity = 1,
      x = 0,
      y = 0,
    } = world.has(entity, NodeTransition) ? world.get(entity, NodeTransition) : {};
    const step = seconds > 0 ? (this.now() - passage.updatedAt) / seconds : 1;
    passage.updatedAt = this.now();
    passage.presence += passage.leaving ? -step : step;
    const done = passage.leaving ? passage.presence < 1e-9 : passage.presence > 1 - 1e-9;
    if (done && passage.leaving) {
      world.despawn(entity);
      return false;
    }
    const away = done ? 0 : 1 - easing(ease)(passage.presence);
    if (opacity !== 1 && !world.has(entity, Opacity)) world.add(entity, Opacity);
    this.hold(entity, passage, Opacity, 'value', (own) => own * (1 + (opacity - 1) * away));
    this.hold(entity, passage, Position, 'x', (own) => own + Math.round(x * away));
    this.hold(entity, passage, Position, 'y', (own) => own + Math.round(y * away));
    return !done;
  }

  /** Writes a field in the place of its own value. If something else has written it since, that is its own now. */
  private hold(
    entity: Entity,
    { holds }: Passage,
    component: AnyComponent,
    name: keyof Passage['holds'],
    shown: (own: number) => number,
  ): void {
    const { registry } = this.world;
    const store = registry.store(component);
    if (store.members[entity] === 0) return;
    const value = store.read(entity)[name] as number;
    const own = holds[name]?.written === value ? holds[name].own : value;
    holds[name] = { own, written: shown(own) };
    registry.write(entity, store, component.shape.indexOf(name), shown(own));
  }
}
