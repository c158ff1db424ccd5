import { Cursor } from '../components/appearance.ts';
import { OnMouse } from '../components/input.ts';
import type { App } from '../src/app/app.ts';
import type { Display } from '../src/app/display.ts';
import type { Store } from '../src/ecs/store.ts';
import type { World } from '../src/ecs/world.ts';
import { Aligner } from './alignment/aligner.ts';
import { BoundsWriter } from './alignment/bounds.ts';
import { Scroller } from './alignment/scroller.ts';
import { BoxTree } from './boxes/box-tree.ts';
import { FocusManager } from './input/focus-manager.ts';
import { InputState } from './input/input-state.ts';
import { Router } from './input/router.ts';
import { Layout } from './layout/layout.ts';
import { findCursor } from './render/cursor.ts';
import { Painter } from './render/painter.ts';
import { Views } from './views/views.ts';

/** What the built-in systems share in one app, and the work of each. */
export class Engine {
  readonly boxTree: BoxTree;
  readonly focus: FocusManager;
  readonly input: InputState;
  readonly router: Router;

  private readonly world: World;
  private readonly display: Display;
  private readonly views: Views;
  private readonly sizer: Layout;
  private readonly aligner: Aligner;
  private readonly scroller: Scroller;
  private readonly bounds: BoundsWriter;
  private readonly painter: Painter;
  private readonly cursors: Store;
  private readonly mouseHandlers: Store;
  private epoch = 0;
  private laidOut = false;

  constructor(app: App) {
    const { world, runner, options } = app;
    const boxTree = new BoxTree(world, runner.display);
    const scroller = new Scroller(boxTree, world);
    const focus = new FocusManager(boxTree, world, (box) => scroller.reveal(box));
    const views = new Views(boxTree, {
      world,
      runner,
      focus: focus.focusPointer,
      hover: focus.hoverPointer,
      invalidate: () => app.invalidate(),
    });
    const input = new InputState(runner, options.keyHoldMs);
    this.world = world;
    this.display = runner.display;
    this.boxTree = boxTree;
    this.scroller = scroller;
    this.focus = focus;
    this.views = views;
    this.input = input;
    this.router = new Router({ world, runner, boxTree, views, focus, input, quitKey: options.quitKey });
    this.sizer = new Layout(boxTree, runner.profiler.counts);
    this.aligner = new Aligner(boxTree);
    this.bounds = new BoundsWriter(boxTree);
    this.painter = new Painter(boxTree, runner.display);
    this.cursors = world.registry.store(Cursor);
    this.mouseHandlers = world.registry.store(OnMouse);
  }

  private get unsettled(): boolean {
    return this.boxTree.unsettled || this.views.unsettled;
  }

  /** Runs views and gives sizes until nothing more changes. */
  layout(): void {
    const { boxTree, views, display } = this;
    if (this.epoch !== display.epoch) this.startOver();
    do {
      boxTree.sync();
      views.flush();
      this.sizer.run(display.surface.width, display.surface.height);
    } while (this.unsettled);
    this.laidOut = true;
  }

  /** Gives places, then updates what depends on them. */
  align(): void {
    const { registry } = this.world;
    this.boxTree.sync();
    // If sizes are out of date the frame runs layout again first, unless the app has replaced it.
    registry.changed = this.unsettled && this.laidOut;
    this.laidOut = false;
    if (registry.changed) return;
    this.aligner.run();
    this.scroller.run();
    this.bounds.run();
    if (this.unsettled) return;
    this.focus.update();
    this.router.updateHover();
  }

  render(): void {
    const { display, focus } = this;
    this.painter.run();
    display.cursor = this.cursors.count > 0 ? findCursor(this.boxTree, this.world, focus.current) : undefined;
    display.wantsMouse = this.input.usesMouse || this.mouseHandlers.count > 0 || focus.hoverPointer.watched;
  }

  private startOver(): void {
    this.epoch = this.display.epoch;
    this.display.stale.addAll();
    this.views.invalidateAll();
    for (const box of this.boxTree.boxes) if (box !== undefined && !box.transparent) this.boxTree.chores.collect(box);
  }
}
