import { Cursor } from '../components/appearance.ts';
import { OnMouse } from '../components/input.ts';
import type { App } from '../src/app/app.ts';
import type { Display } from '../src/app/display.ts';
import { Time } from '../src/app/time.ts';
import type { Store } from '../src/ecs/store.ts';
import { type Service, service } from '../src/ecs/tokens.ts';
import type { World } from '../src/ecs/world.ts';
import { Aligner } from './alignment/aligner.ts';
import { Anchors } from './alignment/anchors.ts';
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
  readonly app: App;
  readonly boxTree: BoxTree;
  readonly focus: FocusManager;
  readonly input: InputState;
  readonly router: Router;

  private readonly world: World;
  private readonly display: Display;
  readonly views: Views;
  private readonly sizer: Layout;
  private readonly aligner: Aligner;
  private readonly scroller: Scroller;
  private readonly anchors: Anchors;
  private readonly bounds: BoundsWriter;
  readonly painter: Painter;
  private readonly cursors: Store;
  private readonly mouseHandlers: Store;
  private epoch = 0;
  /** Whether the built-in `layout` ran in this pass, and whether the sizes are those that it gave. */
  private laidOut = false;
  private ownSizes = true;
  private aligned = false;
  private ownPlaces = true;

  constructor(app: App) {
    const { world, runner, options } = app;
    const boxTree = new BoxTree(world, runner.display, runner.profiler);
    const scroller = new Scroller(boxTree, world, runner.profiler);
    const focus = new FocusManager(boxTree, world, (entity, part) => scroller.reveal(entity, part));
    const views = new Views(boxTree, {
      world,
      runner,
      focus: focus.focusPointer,
      hover: focus.hoverPointer,
      invalidate: () => app.invalidate(),
    });
    const input = new InputState(runner, options.keyHoldMs);
    this.app = app;
    this.world = world;
    this.display = runner.display;
    this.boxTree = boxTree;
    this.scroller = scroller;
    this.focus = focus;
    this.views = views;
    this.input = input;
    this.router = new Router({ world, runner, boxTree, views, focus, input, quitKey: options.quitKey });
    this.sizer = new Layout(boxTree, world, runner.profiler.counts);
    this.aligner = new Aligner(boxTree);
    this.bounds = new BoundsWriter(boxTree);
    this.painter = new Painter(boxTree, world, runner.display, (reads) => {
      // What is drawn from the time is an animation.
      if (runner.clock.scale > 0 && reads.has(world.singletons.signal(Time))) app.invalidate();
    });
    this.anchors = new Anchors(boxTree, world);
    this.cursors = world.registry.store(Cursor);
    this.mouseHandlers = world.registry.store(OnMouse);
  }

  private get unsettled(): boolean {
    return this.boxTree.unsettled || this.views.unsettled;
  }

  /** Runs views and gives sizes. If that leaves more to do, the frame calls it again. */
  layout(): void {
    if (!this.ownSizes) this.measureAll();
    this.laidOut = this.ownSizes = true;
    this.prepare();
    this.boxTree.extensions.pollLayouts();
    this.sizer.run();
    this.boxTree.extensions.pollLayouts();
    this.world.registry.changed = this.unsettled;
  }

  /** Runs views where `layout` did not, in the sizes that a user's system gave. */
  runViews(): void {
    if (this.laidOut) {
      this.laidOut = false;
      return;
    }
    this.ownSizes = false;
    this.prepare();
    this.sizer.follow();
    this.world.registry.changed = this.unsettled;
  }

  /** Gives places. */
  align(): void {
    this.aligned = true;
    if (!this.hasSizes()) return;
    if (!this.ownPlaces) for (const box of this.boxTree.boxes) if (box?.group) this.boxTree.chores.arrange(box.group);
    this.ownPlaces = true;
    this.aligner.run();
  }

  /** Works out all that follows from `Placement`, whoever wrote it: scrolling, anchors, `Bounds`, the focus and the hover. */
  locate(): void {
    const { aligned } = this;
    this.aligned = false;
    if (!this.hasSizes()) return;
    const { chores, membership } = this.boxTree;
    if (aligned) this.aligner.run();
    else this.aligner.accept();
    this.ownPlaces = aligned;
    if (chores.toScroll.count > 0) this.scroller.run();
    if (membership.anchored.size > 0) this.anchors.run();
    if (chores.moved !== undefined) this.bounds.run();
    if (this.ownSizes) this.boxTree.extensions.pollLayouts();
    if (this.unsettled) {
      this.world.registry.markChanged();
      return;
    }
    this.focus.update();
    this.router.followScope();
    this.router.updateHover();
  }

  render(): void {
    this.painter.run();
  }

  /** Tells the backend where the cursor is and whether the mouse is wanted, whoever drew the cells. */
  showPointers(): void {
    const { display, focus } = this;
    // A canvas wakes the app only once between two flushes.
    this.boxTree.flushCanvases();
    display.cursor = this.cursors.count > 0 ? findCursor(this.boxTree, this.world, focus.current) : undefined;
    display.wantsMouse =
      this.input.usesMouse || this.mouseHandlers.count > 0 || focus.hasHoverHandlers || focus.hoverPointer.watched;
  }

  private prepare(): void {
    const { boxTree, display } = this;
    if (this.epoch !== display.epoch) this.startOver();
    this.views.animate();
    boxTree.resizeScreen(display.surface.width, display.surface.height);
    boxTree.sync();
    this.views.flush();
  }

  /** Catches up with the world, and returns whether the sizes still hold. If not, the frame runs layout again first. */
  private hasSizes(): boolean {
    if (!this.world.registry.changed && this.boxTree.chores.toFit.count === 0) return true;
    this.boxTree.sync();
    if (this.ownSizes) this.sizer.fitOverridden();
    const holds = !this.unsettled && this.boxTree.chores.toFit.count === 0;
    if (!holds) this.world.registry.markChanged();
    return holds;
  }

  private measureAll(): void {
    for (const box of this.boxTree.boxes) if (box !== undefined && !box.transparent) this.boxTree.chores.collect(box);
  }

  private startOver(): void {
    this.epoch = this.display.epoch;
    this.display.stale.addAll();
    this.views.invalidateAll();
    this.measureAll();
  }
}

/** Injects the engine into the built-in systems. */
export const ENGINE: Service<Engine> = { ...service<Engine>('Engine'), pipeline: true };
