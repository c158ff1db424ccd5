import {
  type App,
  type AppEvent,
  Bounds,
  darkTheme,
  Focus,
  type Frame,
  headless,
  type KeyInput,
  type MouseInput,
  Profiler,
  service,
  Time,
  view,
} from 'runeframe';
import { type AppTools, type Arrival, createToolApp, isKey, platform, type Tick, toolsOf } from 'runeframe/lowlevel';
import { Compositor } from './compositor.ts';
import { Inspector } from './panel/inspector.ts';
import { Panel, statusOf } from './panel/panel.ts';

const MIN_ROWS = 12;
const REFRESH_SECONDS = 0.1;
/** When this many events wait for a paused app, it plays on, so that none is lost. */
const MAX_WAITING = 10_000;

/**
 * Stands between an app and its terminal. The panel is an app of its own, so the inspected one sees none of its
 * entities, keys or cells, and a recording is the same with it as without.
 */
class Overlay {
  readonly inspector: Inspector;
  private readonly app: App;
  private readonly tools: AppTools;
  private readonly panel: App;
  private readonly panelScreen = headless();
  private screen: Compositor | undefined = undefined;
  /** In a replay it may be a player's picture, and not the app's own. */
  private last: Frame | undefined = undefined;
  private composing = false;
  /** The events that the app gets with its next frame. */
  private waiting: Arrival[] = [];
  /** Whether the mouse button went down on the panel, which then gets the drag. */
  private hasMouse = false;
  private sinceRefresh = 0;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private timerFired = false;

  constructor(app: App) {
    this.app = app;
    this.inspector = new Inspector(app);
    this.tools = toolsOf(app);
    this.panel = createToolApp(view(Panel, { inspector: this.inspector }), { quitKey: false, capacity: 16_384 });
  }

  private get rows(): number {
    const height = this.screen?.surface.height ?? 0;
    return Math.min(height, Math.max(MIN_ROWS, Math.floor(height * 0.4)));
  }

  private get top(): number {
    return this.inspector.atTop ? 0 : (this.screen?.surface.height ?? 0) - this.rows;
  }

  frame(tick: Readonly<Tick>, next: (tick: Readonly<Tick>) => Frame): Frame {
    const { app, inspector, tools } = this;
    this.screen ??= this.resize(tools.frame.surface.width, tools.frame.surface.height);
    for (const event of tick.events) if (!this.take(event)) this.waiting.push(event);
    if (this.waiting.length >= MAX_WAITING) inspector.paused = false;
    const time = app.world.inject(Time);
    const before = time.frame;
    const frame = this.advance(tick, next);
    this.last = frame;
    const { width, height } = this.screen.surface;
    const wasComposing = this.composing;
    const fits = frame.surface.width === width && frame.surface.height === height;
    this.composing = inspector.open || inspector.paused || inspector.speed < 1 || !fits;
    if (this.composing !== wasComposing) tools.redraw();
    if (!this.composing || !app.running) return frame;
    const { screen } = this;
    // While the app is paused, there is no frame to count the panel's time beside.
    if (time.frame === before) this.compose(screen, frame, tick);
    else tools.span('panel', () => this.compose(screen, frame, tick));
    return screen;
  }

  stop(): void {
    clearTimeout(this.timer);
    void this.panel.stop();
  }

  /** Runs the app's frame, unless it is paused. Slow motion shortens the tick, which a recording then keeps. */
  private advance({ delta, slept }: Readonly<Tick>, next: (tick: Readonly<Tick>) => Frame): Frame {
    const { app, inspector, waiting: events } = this;
    if (inspector.paused && inspector.steps === 0) return this.last ?? this.tools.frame;
    this.waiting = [];
    if (!inspector.paused) {
      inspector.steps = 0;
      return next({ delta: delta * inspector.speed, slept, events });
    }
    if (--inspector.steps > 0) app.invalidate();
    this.sinceRefresh = REFRESH_SECONDS;
    return next({ delta: 1 / app.options.fps, slept: false, events });
  }

  private compose(screen: Compositor, frame: Frame, tick: Readonly<Tick>): void {
    const { inspector } = this;
    const { world } = this.app;
    screen.begin(frame);
    if (!inspector.open) {
      const badge = ` ${statusOf(inspector)}  F12 `;
      const place = [screen.surface.width - badge.length, 0] as const;
      if (inspector.paused || inspector.speed < 1)
        screen.surface.write(place, badge, { fg: darkTheme.warning, inverse: true });
      return;
    }
    this.refresh(tick);
    const { outlined } = inspector;
    if (outlined !== undefined && world.has(outlined, Bounds)) screen.outline(world.get(outlined, Bounds));
    const { surface, cursor } = this.panelScreen.frame();
    screen.surface.blit([0, this.top], surface);
    screen.cursor = cursor && { ...cursor, y: cursor.y + this.top };
    screen.wantsMouse = true;
  }

  /** Draws the panel ten times a second, and once more after the app's last frame, whose times come after it. */
  private refresh({ delta, events }: Readonly<Tick>): void {
    this.sinceRefresh += delta;
    if (this.timerFired || events.length > 0 || this.sinceRefresh >= REFRESH_SECONDS || !this.panel.running) {
      this.stepPanel();
    }
    if (this.timerFired) this.timerFired = false;
    else this.timer ??= setTimeout(() => this.onTimer(), 1500 * REFRESH_SECONDS);
  }

  private onTimer(): void {
    this.timer = undefined;
    this.timerFired = true;
    this.app.invalidate();
  }

  private stepPanel(event?: AppEvent): void {
    const { panel } = this;
    if (!panel.running) panel.start(this.panelScreen);
    // The panel's nodes must be those of the world as it is now, before a key acts on them.
    panel.step();
    this.sinceRefresh = 0;
    clearTimeout(this.timer);
    this.timer = undefined;
    if (event === undefined) return;
    this.panelScreen.emit(event);
    panel.step();
  }

  private resize(width: number, height: number): Compositor {
    this.screen = new Compositor(width, height);
    this.tools.redraw();
    this.panelScreen.emit({ type: 'resize', width, height: this.rows });
    return this.screen;
  }

  /** Whether an event is the panel's alone. */
  private take(event: Arrival): boolean {
    if (event.type === 'resize') this.resize(event.width, event.height);
    if (event.type === 'key') return this.takeKey(event);
    if (!this.inspector.open) return false;
    if (event.type === 'mouse') return this.takeMouse(event);
    if (event.type !== 'paste' || !this.inspector.hasKeys) return false;
    this.stepPanel(event);
    return true;
  }

  private takeKey(key: KeyInput): boolean {
    const { inspector } = this;
    if (isKey(key, 'f12')) {
      if (key.action !== 'press') return true;
      inspector.open = !(inspector.open && inspector.hasKeys);
      inspector.hasKeys = true;
      inspector.picking = false;
      return true;
    }
    if (isKey(key, 'ctrl+c')) inspector.paused = false;
    // The app must hear of every release, or a key that was down when the panel opened would stick.
    if (
      !inspector.open ||
      !inspector.hasKeys ||
      key.action === 'release' ||
      isKey(key, 'ctrl+c') ||
      isKey(key, 'ctrl+z')
    )
      return false;
    inspector.notice = '';
    this.stepPanel(key);
    return true;
  }

  private takeMouse(mouse: MouseInput): boolean {
    const { inspector } = this;
    const y = mouse.y - this.top;
    const onPanel = y >= 0 && y < this.rows;
    if (mouse.action === 'press') {
      this.hasMouse = inspector.hasKeys = onPanel || inspector.picking;
      if (inspector.picking && !onPanel) return this.pick(mouse);
    }
    const mine = mouse.action === 'move' || mouse.action === 'wheel' ? onPanel : this.hasMouse;
    if (mine && mouse.action !== 'move') this.stepPanel({ ...mouse, y });
    return mine || !this.tools.frame.wantsMouse;
  }

  private pick({ x, y }: MouseInput): true {
    const { inspector } = this;
    const { world } = this.app;
    inspector.reveal(world.inject(Focus).entityAt(x, y) ?? world.root);
    inspector.picking = false;
    return true;
  }
}

/** Injects the panel's state, for a replay that stops in it. */
export const PanelState = service<Inspector>('PanelState');

/** A plugin that adds the panel on F12, and switches the profiler on for it. */
export function devtools(app: App): void {
  const overlay = new Overlay(app);
  app.world.inject(Profiler).enabled = true;
  toolsOf(app).wrap((tick, next) => overlay.frame(tick, next), 'panel');
  app.insertResource(PanelState, overlay.inspector).onStop(() => overlay.stop());
  app.onStop(platform.claimKey('f12'));
}
