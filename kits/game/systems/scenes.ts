import {
  type AppPlugin,
  Commands,
  command,
  defineSystem,
  type Entity,
  type EntityRef,
  Focus,
  Hidden,
  Inert,
  Input,
  type System,
  service,
  Time,
  type View,
  type ViewContext,
  view,
  vstack,
  type World,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { Frozen } from '../components/frozen.ts';

/** One screen of a game: a title, a level, a pause menu. */
export interface Scene {
  /** What it shows. It fills the screen. */
  readonly view?: (ctx: ViewContext) => ReturnType<View>;
  /** They run while it is on top; those of `layout`, `alignment` and `render` while it shows. */
  readonly systems?: readonly System[];
  /** Lets the scene beneath show through. */
  readonly overlay?: boolean;
  /** Sets it up, before its view first runs. What is spawned under `root`, a vstack that fills the screen, goes when it goes. */
  enter?(world: World, root: Entity): void;
  /** Called before its entities go. */
  exit?(world: World): void;
}

/** The stack of scenes. A change happens when the caller has returned, and consumes the event that caused it. */
export interface Scenes {
  /** The name of the scene on top. */
  readonly current: string;
  /** Its root entity. */
  readonly root: Entity;
  /** Ends every scene and starts this one afresh. */
  go(name: string): void;
  /** Freezes the scene on top and starts this one over it. */
  push(name: string): void;
  /** Ends the scene on top, and goes on with the one beneath. */
  pop(): void;
}

/** Injects the stack of scenes. A view that injects it re-runs when it changes. */
export const Scenes = service<Scenes>('Scenes', { plugin: 'scenes({ … })' });

const ChangeScene = command<() => void>('ChangeScene');
const FILLING = { width: 'fill', height: 'fill' } as const;

interface Running {
  readonly name: string;
  readonly root: Entity;
  shown: boolean;
  /** What to thaw and to focus when it is on top again. */
  frozen: EntityRef[];
  focused: EntityRef | undefined;
}

/** A view that was written in its scene is called `view`, which would tell nothing in errors and profiles. */
function named(draw: NonNullable<Scene['view']>, scene: string): NonNullable<Scene['view']> {
  if (draw.name !== 'view') return draw;
  return Object.defineProperty((ctx: ViewContext) => draw(ctx), 'name', { value: `${scene}.view` });
}

class SceneStack implements Scenes {
  private readonly world: World;
  private readonly scenes: ReadonlyMap<string, Scene>;
  private readonly stack: Running[] = [];
  private changedInFrame = Number.NaN;

  constructor(world: World, scenes: ReadonlyMap<string, Scene>) {
    this.world = world;
    this.scenes = scenes;
  }

  get current(): string {
    return this.stack.at(-1)?.name ?? '';
  }

  get root(): Entity {
    return this.stack.at(-1)?.root ?? this.world.root;
  }

  go(name: string): void {
    this.scene(name);
    this.change(() => {
      while (this.stack.length > 0) this.end();
      this.begin(name);
    });
  }

  push(name: string): void {
    this.scene(name);
    this.change(() => {
      this.freeze();
      this.begin(name);
    });
  }

  pop(): void {
    this.change(() => {
      if (this.stack.length < 2) throw new Error(`Cannot pop "${this.current}": no scene is beneath it. Use go(name).`);
      this.end();
      this.thaw();
    });
  }

  begin(name: string): void {
    const { world } = this;
    const scene = this.scene(name);
    const root = world.spawn(vstack({ x: 0, y: 0, ...FILLING }));
    // Scenes lie beneath whatever else is on the screen, such as the devtools' panel.
    world.reparent(root, world.root, this.stack.length);
    this.stack.push({ name, root, shown: true, frozen: [], focused: undefined });
    if (scene.view) world.spawn(view(named(scene.view, name), FILLING), root);
    scene.enter?.(world, root);
  }

  /** A system that runs only for the scenes with these names. */
  confine(system: System, names: readonly string[]): System {
    const { phase } = system;
    const time = this.world.inject(Time);
    const shows = ({ name, shown }: Running): boolean => shown && names.includes(name);
    const polls = phase === 'fixed' || phase === 'update';
    const draws = !polls && phase !== 'input';
    return {
      ...system,
      runIf: (injected) =>
        (draws ? this.stack.some(shows) : names.includes(this.current)) && (system.runIf?.(injected) ?? true),
      run: (injected, world) => {
        // The press that changed the scene is still in `Input`, and would change it back.
        if (!polls || this.changedInFrame !== time.frame) system.run(injected, world);
      },
    };
  }

  private scene(name: string): Scene {
    const scene = this.scenes.get(name);
    if (scene) return scene;
    throw new Error(`There is no scene named ${show(name)}. Use one of: ${[...this.scenes.keys()].join(', ')}.`);
  }

  private change(edit: () => void): void {
    const { world } = this;
    world.inject(Commands).send(ChangeScene, () => {
      const input = world.inject(Input);
      if (input.events.length > 0) this.changedInFrame = world.inject(Time).frame;
      input.consume();
      edit();
      this.showTop();
      world.touch(Scenes);
    });
  }

  private end(): void {
    const { world, root } = this;
    this.scene(this.current).exit?.(world);
    this.stack.pop();
    if (world.alive(root)) world.despawn(root);
  }

  private freeze(): void {
    const { world } = this;
    const top = this.stack.at(-1);
    if (!top) return;
    const focus = world.inject(Focus);
    top.focused = focus.current === undefined ? undefined : world.ref(focus.current);
    focus.blur();
    world.add(top.root, Inert);
    const entities = [top.root];
    for (const entity of entities) {
      for (const child of world.children(entity)) entities.push(child);
      if (world.has(entity, Frozen)) continue;
      world.add(entity, Frozen);
      top.frozen.push(world.ref(entity));
    }
  }

  private thaw(): void {
    const { world } = this;
    const { root, frozen, focused } = this.stack[this.stack.length - 1];
    world.remove(root, Inert);
    for (const { entity } of frozen.splice(0)) if (entity !== undefined) world.remove(entity, Frozen);
    if (focused?.entity !== undefined) world.inject(Focus).focus(focused.entity);
  }

  private showTop(): void {
    let shown = true;
    for (const running of this.stack.toReversed()) {
      running.shown = shown;
      if (shown) this.world.remove(running.root, Hidden);
      else this.world.add(running.root, Hidden);
      shown &&= this.scene(running.name).overlay === true;
    }
  }
}

/** A plugin that runs scenes by name, starting with the first: `app.use(scenes({ title, play, pause }))`. */
export function scenes(byName: Readonly<Record<string, Scene>>): AppPlugin {
  const all = new Map(Object.entries(byName));
  const [first] = all.keys();
  if (first === undefined) throw new Error('scenes() got no scene. Give at least one: scenes({ play: { view } }).');
  const owners = new Map<System, string[]>();
  for (const [name, { systems = [] }] of all) {
    for (const system of systems) {
      if (system.phase === 'startup') {
        throw new Error(`The scene "${name}" has the startup system "${system.name}". Do that work in its enter().`);
      }
      owners.set(system, [...(owners.get(system) ?? []), name]);
    }
  }
  return (app) => {
    const stack = new SceneStack(app.world, all);
    app
      .insertResource(Scenes, stack)
      .onCommand(ChangeScene, (change) => change())
      .addSystem(defineSystem({ name: 'scenes', phase: 'startup', last: true, run: () => stack.begin(first) }));
    for (const [system, names] of owners) app.addSystem(stack.confine(system, names));
  };
}
