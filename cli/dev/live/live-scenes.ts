import type { AppPlugin, EntityRef, World } from 'runeframe';
import type { Scene, Scenes } from 'runeframe/game';
import type { Maker } from './definitions.ts';
import type { Guards } from './guards.ts';
import type { Setup } from './setup.ts';
import { type Callable, sourceOf, stubFor } from './stable.ts';

/** The game kit, which is loaded only if the program imports it. */
export type GameKit = typeof import('runeframe/game');

const FAILED = 'its enter() failed';

/** A scene that has been entered. */
export interface Visit {
  readonly name: string;
  readonly root: EntityRef;
  readonly args: unknown;
  readonly hasView: boolean;
  /** The source of its `enter`, when the user was last told of it. */
  source: string;
  /** Why it must be entered again. */
  outdated?: string | undefined;
}

/** Stands in for `scenes()`: it keeps each scene's view the same function, and knows which scenes run. */
export class LiveScenes {
  /** The scene whose `enter` is running. */
  entering: Visit | undefined = undefined;
  private readonly setup: Setup;
  private readonly guards: Guards;
  private readonly views = new Map<string, Callable>();
  private readonly names = new WeakMap<object, string>();
  private stack: Scenes | undefined = undefined;
  private defined: Readonly<Record<string, Scene>> = {};
  private visits: Visit[] = [];

  constructor(setup: Setup, guards: Guards) {
    this.setup = setup;
    this.guards = guards;
  }

  /** Stands in for `scenes()` of the given kit. */
  plugin(kit: GameKit, byName: Readonly<Record<string, Scene>>): AppPlugin {
    const wrapped = Object.entries(byName).map(([name, scene]) => [name, this.wrap(name, scene)]);
    const plugin = kit.scenes(Object.fromEntries(wrapped));
    return (app) => {
      plugin(app);
      this.defined = byName;
      if (this.stack) return;
      const stack = app.world.inject(kit.Scenes);
      this.stack = stack;
      // The stack knows only the wrapped scenes, and the program may name one by its own object, of any build.
      for (const method of ['go', 'push', 'watch'] as const) {
        const change = stack[method].bind(stack) as Maker;
        stack[method] = (scene: unknown, ...rest: unknown[]) =>
          void change(this.names.get(scene as object) ?? scene, ...rest);
      }
    };
  }

  /** Enters the lowest scene again that cannot go on as it is. */
  commit(): void {
    const { setup, stack } = this;
    const running = this.running();
    for (const visit of running) {
      const { name } = visit;
      const scene = this.defined[name];
      if (!scene) {
        setup.restart(`the scene "${name}" is gone`);
        return;
      }
      if (visit.hasView !== Boolean(scene.view)) visit.outdated = 'it gained or lost its view';
      if (visit.source !== sourceOf(scene.enter)) setup.note = `The new enter() of "${name}" runs when it next starts`;
      visit.source = sourceOf(scene.enter);
    }
    const index = running.findIndex(({ outdated }) => outdated);
    if (index < 0 || !stack || setup.obstacle) return;
    const { name, outdated, args } = running[index];
    setup.note = `Started "${name}" again: ${outdated}`;
    if (index > 0) for (const _ of running.slice(index)) stack.pop();
    stack[index > 0 ? 'push' : 'go'](name, args === undefined ? {} : { args });
  }

  private running(): Visit[] {
    this.visits = this.visits.filter(({ root }) => root.entity !== undefined);
    return this.visits;
  }

  private wrap(name: string, scene: Scene): Scene {
    this.names.set(scene, name);
    const view = scene.view && stubFor(scene.view, this.views.get(name));
    if (view) this.views.set(name, view);
    const enter = (world: World, root: number, args: undefined): unknown => {
      const visit: Visit = { name, args, root: world.ref(root), hasView: Boolean(view), source: sourceOf(scene.enter) };
      this.running().push(visit);
      this.entering = visit;
      visit.outdated = FAILED;
      const attempt: Maker = () => {
        const result = scene.enter?.(world, root, args);
        visit.outdated = undefined;
        return result;
      };
      const result = this.guards.around(attempt, `The enter() of "${name}"`)();
      this.entering = undefined;
      // The error is caught, but the scene must not count as entered, or half of it would be saved.
      return visit.outdated === FAILED ? new Promise(() => {}) : result;
    };
    const exit = this.guards.around((world) => scene.exit?.(world as World), `The exit() of "${name}"`);
    return { ...scene, ...(view && { view }), enter, exit };
  }
}
