import {
  type App,
  type AppPlugin,
  type Command,
  Commands,
  command,
  defineSystem,
  type Entity,
  type EntityRef,
  Focus,
  Hidden,
  Inert,
  Input,
  Profiler,
  type System,
  Time,
  Timers,
  type View,
  type ViewContext,
  view,
  vstack,
  type World,
} from 'runeframe';
import { blame, show, snapshotToolsOf, supervise, toolsOf, Unsaved } from 'runeframe/lowlevel';
import { effects } from '../effects/effect-painters.ts';
import { createSwarm, Particles } from '../effects/particles.ts';
import { Freezer } from './freezer.ts';
import {
  RunningScenes,
  type Scene,
  type SceneStatus,
  Scenes,
  type SceneTransition,
  type SceneWatcher,
} from './scene.ts';
import { timersOn } from './scene-timers.ts';
import { planTransition, Transitions } from './transitions.ts';

const FILLING = { width: 'fill', height: 'fill' } as const;

type AnyScene = Scene<never>;
type Options = SceneTransition & { readonly args?: unknown };

interface Running extends SceneStatus {
  readonly name: string;
  readonly timers: Timers;
  shown: boolean;
  paused: boolean;
  /** What to focus when it is on top again. */
  focused: EntityRef | undefined;
}

function viewOf(draw: NonNullable<AnyScene['view']>, scene: string, options: Options): View {
  // Without `args` it is an ordinary view, whose second parameter takes its layout props.
  if (draw.name !== 'view' && !('args' in options)) return draw as View;
  // A view that was written in its scene is called `view`, which would tell nothing in errors and profiles.
  const name = draw.name === 'view' ? `${scene}.view` : draw.name;
  return Object.defineProperty((ctx: ViewContext) => draw(ctx, options.args as never), 'name', { value: name });
}

function checkOptions(options: Options): void {
  const isObject = typeof options === 'object' && options !== null;
  if (isObject && Object.keys(options).every((name) => ['args', 'transition', 'seconds'].includes(name))) return;
  throw new TypeError(`A change of scene got the options ${show(options)}. Give { args, transition, seconds }.`);
}

class SceneStack implements Scenes {
  readonly freezer: Freezer;
  readonly transitions: Transitions;
  private scenes: ReadonlyMap<string, AnyScene>;
  private readonly app: App;
  private readonly world: World;
  private readonly stack: Running[] = [];
  private readonly watchers: [scene: string, SceneWatcher][] = [];
  /** A command for each kind of change, so that errors and profiles name the call that the game made. */
  private readonly commands = new Map<string, Command<() => void>>();
  /** The change that waits for a transition to cover the screen. */
  private waiting: (() => void) | undefined = undefined;
  private changedInFrame = Number.NaN;

  constructor(app: App, scenes: ReadonlyMap<string, AnyScene>) {
    this.app = app;
    this.world = app.world;
    this.scenes = scenes;
    this.freezer = new Freezer(app, this.stack);
    this.transitions = new Transitions(app.world);
    app.insertState(RunningScenes, this.stack);
  }

  get current(): string {
    return this.stack.at(-1)?.name ?? '';
  }

  get root(): Entity {
    return this.stack.at(-1)?.root ?? this.world.root;
  }

  get timers(): Timers {
    return this.stack.at(-1)?.timers ?? this.world.inject(Timers);
  }

  go(scene: AnyScene | string, ...[options = {}]: [options?: Options]): void {
    const name = this.nameOf(scene);
    this.change(`scenes.go(${name})`, options, () => {
      while (this.stack.length > 0) this.end();
      this.begin(name, options);
    });
  }

  push(scene: AnyScene | string, ...[options = {}]: [options?: Options]): void {
    const name = this.nameOf(scene);
    this.change(`scenes.push(${name})`, options, () => {
      this.pause();
      this.begin(name, options);
    });
  }

  pop(options: SceneTransition = {}): void {
    this.change('scenes.pop()', options, () => {
      if (this.stack.length < 2) throw new Error(`Cannot pop "${this.current}": no scene is beneath it. Use go(name).`);
      this.end();
      this.resume();
    });
  }

  begin(name: string, options: Options = {}): void {
    const { world } = this;
    const scene = this.scene(name);
    const root = world.spawn(vstack({ x: 0, y: 0, ...FILLING }));
    // Scenes lie beneath whatever else is on the screen, such as the devtools' panel.
    world.reparent(root, world.root, this.stack.length);
    const owned = { timers: timersOn(world, root), particles: createSwarm() };
    this.stack.push({ name, root, shown: true, paused: false, focused: undefined, ...owned });
    this.muteAbsent();
    if (scene.view) world.add(world.spawn(view(viewOf(scene.view, name, options), FILLING), root), Unsaved);
    const ref = world.ref(root);
    const entered = (): unknown => ref.entity !== undefined && this.tell(name, 'entered', root);
    const enter = (): unknown => {
      const result: unknown = snapshotToolsOf(world).setUp(() => scene.enter?.(world, root, options.args as never));
      return result instanceof Promise ? result.then(entered) : entered();
    };
    if (scene.enter) this.call(name, 'enter', enter);
    else entered();
  }

  watch(scene: AnyScene | string, watcher: SceneWatcher): void {
    this.watchers.push([this.nameOf(scene), watcher]);
  }

  redefine(scenes: ReadonlyMap<string, AnyScene>): void {
    this.scenes = scenes;
    if (this.stack.length > 0) this.muteAbsent();
  }

  /** A system that runs only for the scenes with these names. */
  confine(system: System, names: readonly string[]): System {
    const { phase } = system;
    const time = this.world.inject(Time);
    const shows = ({ name, shown }: Running): boolean => shown && names.includes(name);
    const plays = (): boolean => this.waiting === undefined && names.includes(this.current);
    const polls = phase === 'fixed' || phase === 'update';
    const draws = !polls && phase !== 'input';
    return {
      ...system,
      runIf: (injected) => (draws ? this.stack.some(shows) : plays()) && (system.runIf?.(injected) ?? true),
      // The press that changed the scene is still in `Input`, and would change it back.
      run: (injected, world) => (polls && this.changedInFrame === time.frame ? undefined : system.run(injected, world)),
    };
  }

  private tell(scene: string, news: keyof SceneWatcher, root: Entity): void {
    for (const [name, watcher] of this.watchers) if (name === scene) watcher[news](root);
  }

  private scene(name: string): AnyScene {
    const scene = this.scenes.get(name);
    if (scene) return scene;
    throw new Error(`There is no scene named ${show(name)}. Use one of: ${[...this.scenes.keys()].join(', ')}.`);
  }

  private nameOf(scene: AnyScene | string): string {
    const wanted = typeof scene === 'object' ? scene : this.scene(scene);
    for (const [name, each] of this.scenes) if (each === wanted) return typeof scene === 'string' ? scene : name;
    throw new Error(`This scene is not one of: ${[...this.scenes.keys()].join(', ')}. Add it to scenes({ … }).`);
  }

  private call(scene: string, method: 'enter' | 'exit', work: () => unknown): void {
    const name = `${scene}.${method}`;
    try {
      supervise(this.world, this.world.inject(Profiler).span(name, work), `The task "${name}" failed`);
    } catch (error) {
      throw blame(`The ${method} of the scene "${scene}" threw`, error);
    }
  }

  private change(call: string, options: Options, edit: () => void): void {
    const { world, transitions } = this;
    checkOptions(options);
    const plan = planTransition(options);
    this.defer(call, () => {
      const input = world.inject(Input);
      if (input.events.length > 0) this.changedInFrame = world.inject(Time).frame;
      input.handOver();
      if (this.waiting) transitions.stop();
      this.finishWaiting();
      if (plan === undefined) return edit();
      this.pause();
      this.waiting = edit;
      transitions.start(plan, () => this.defer(call, () => this.waiting === edit && this.finishWaiting()));
    });
  }

  private finishWaiting(): void {
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.();
  }

  /** Does some work on the stack once the caller has returned. */
  private defer(call: string, work: () => unknown): void {
    const { world, commands } = this;
    const change = commands.get(call) ?? command<() => void>(call);
    if (!commands.has(call)) this.app.onCommand(change, (run) => run());
    commands.set(call, change);
    world.inject(Commands).send(change, () => {
      work();
      this.showTop();
      world.touch(Scenes);
      world.touch(Particles);
    });
  }

  private end(): void {
    const { world } = this;
    const { name, root } = this.stack[this.stack.length - 1];
    const scene = this.scene(name);
    this.tell(name, 'leaving', root);
    if (scene.exit) this.call(name, 'exit', () => scene.exit?.(world));
    this.stack.pop();
    if (world.alive(root)) world.despawn(root);
    this.muteAbsent();
  }

  /** The systems of scenes that are not on the stack collect no events, so that each run of a scene starts with none. */
  private muteAbsent(): void {
    const namesOf = ({ systems = [] }: AnyScene): string[] => systems.map(({ name }) => name);
    const present = this.stack.flatMap(({ name }) => namesOf(this.scenes.get(name) ?? {}));
    const absent = [...this.scenes.values()].flatMap(namesOf).filter((name) => !present.includes(name));
    toolsOf(this.app).mute(absent);
  }

  private pause(): void {
    const { world } = this;
    const top = this.stack.at(-1);
    if (!top || top.paused) return;
    const focus = world.inject(Focus);
    top.focused = focus.current === undefined ? undefined : world.ref(focus.current);
    focus.blur();
    world.add(top.root, Inert);
    top.paused = true;
    this.freezer.update();
  }

  private resume(): void {
    const { world } = this;
    const top = this.stack[this.stack.length - 1];
    world.remove(top.root, Inert);
    top.paused = false;
    this.freezer.update();
    if (top.focused?.entity !== undefined) world.inject(Focus).focus(top.focused.entity);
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

/** A plugin that runs scenes by name, starting with the first, which gets no arguments: `app.use(scenes({ title, play, pause }))`. */
export function scenes(byName: Readonly<Record<string, Scene<never>>>): AppPlugin {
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
    // `runeframe dev` applies the edited scenes to an app that already has a stack.
    const running = app.world.tokens().includes(Scenes) ? app.world.inject(Scenes) : undefined;
    const stack = running instanceof SceneStack ? running : new SceneStack(app, all);
    if (stack === running) stack.redefine(all);
    app
      .use(effects)
      .addSystem(stack.freezer.system, stack.transitions.system)
      .insertResource(Scenes, stack)
      .addSystem(defineSystem({ name: 'scenes', phase: 'startup', last: true, run: () => stack.begin(first) }));
    for (const [system, names] of owners) app.addSystem(stack.confine(system, names));
  };
}
