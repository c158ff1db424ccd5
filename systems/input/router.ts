import { Focusable, OnKey, OnMouse, OnMouseEnter, OnMouseLeave, OnPaste } from '../../components/input.ts';
import { Stop } from '../../src/app/commands.ts';
import type { FrameRunner } from '../../src/app/frame-runner.ts';
import type { MouseInput } from '../../src/core/events.ts';
import type { Point } from '../../src/core/geometry.ts';
import { isKey, parseChord } from '../../src/core/keys.ts';
import type { AnyComponent } from '../../src/ecs/component.ts';
import { type Entity, type EntityRef, NONE } from '../../src/ecs/entity.ts';
import type { World } from '../../src/ecs/world.ts';
import { areaOf } from '../alignment/bounds.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { callHandler, type HandlerComponent } from '../boxes/handlers.ts';
import type { Views } from '../views/views.ts';
import { ClickCount } from './click-count.ts';
import { asKeyDown } from './current-key.ts';
import type { FocusManager } from './focus-manager.ts';
import type { InputState } from './input-state.ts';
import { Swipe } from './swipe.ts';

/** A direction of a gamepad that nothing has a use for moves the focus. */
const PAD_STEPS: Readonly<Record<string, 1 | -1 | undefined>> = { left: -1, up: -1, right: 1, down: 1 };
const NOWHERE = { x: -1, y: -1 };

/** What an event passes through. */
export interface RouterParts {
  readonly world: World;
  readonly runner: FrameRunner;
  readonly boxTree: BoxTree;
  readonly views: Views;
  readonly focus: FocusManager;
  readonly input: InputState;
  readonly quitKey: string | false;
}

/** Takes each event to those who may consume it, in order. The user's `input` systems run between its two halves. */
export class Router {
  private readonly parts: RouterParts;
  /** For each button that is down, the entities under its press, innermost first. */
  private readonly dragged = new Map<MouseInput['button'], readonly EntityRef[]>();
  /** The last delivery that the views had their turn in. */
  private offeredIn = -1;
  private pointer: MouseInput | undefined = undefined;
  private readonly clickCount = new ClickCount();
  private readonly swipe = new Swipe();
  private scope: Entity;

  constructor(parts: RouterParts) {
    if (parts.quitKey !== false) parseChord(parts.quitKey);
    this.parts = parts;
    this.scope = parts.world.root;
  }

  /** The first half: the handlers of the focused entity, or of the one under the mouse, and of their ancestors. */
  toEntities(): void {
    const { runner, world, focus } = this.parts;
    if (focus.scope !== world.root) this.escapeByTap();
    const { event } = runner;
    if (event === undefined) return;
    const key = asKeyDown(event);
    const before = focus.current;
    if (key) {
      const is = (...chords: readonly string[]): boolean => chords.some((chord) => isKey(key, chord));
      this.bubble(this.pathToFocus(OnKey), OnKey, () => ({ ...key, is }));
      this.clickCount.reset();
      runner.keyUsed ||= runner.event === undefined;
      if (runner.event === undefined && focus.current === before) focus.keep();
    } else if (event.type === 'paste') {
      this.bubble(this.pathToFocus(OnPaste), OnPaste, () => event);
    } else if (event.type === 'mouse') {
      if (event.swipe === undefined || this.swipe.admits(event)) this.routeMouse(event);
      else runner.event = undefined;
    } else {
      return;
    }
    if (focus.scope === world.root) return;
    // Inside a modal, this is the whole way.
    if (key) this.toViews();
    this.useLeftOver(false);
    runner.event = undefined;
  }

  /** The second half: views, and then Tab. */
  toViews(): void {
    const { runner, focus } = this.parts;
    this.offerToViews();
    const key = asKeyDown(runner.event);
    const tab = key && (isKey(key, 'tab') ? 1 : isKey(key, 'shift+tab') ? -1 : 0);
    if (tab && focus.step(tab)) runner.event = undefined;
  }

  /** What must happen to an event whatever `input` is: views hear a key, the quit keys work, and the frame's summary is kept. */
  finish(): void {
    const { runner, input } = this.parts;
    this.offerToViews();
    this.useLeftOver(true);
    if (runner.event) input.record(runner.event);
  }

  /** A modal that opens or closes hands the keys over. */
  followScope(): void {
    const { focus, input } = this.parts;
    if (focus.scope === this.scope) return;
    this.scope = focus.scope;
    input.inModal = focus.scope !== this.parts.world.root;
    input.carryKeys();
  }

  /** Finds what is under the mouse now, which can change while the mouse is still. It is free until someone asks. */
  updateHover(): void {
    if (this.pointer !== undefined && (this.parts.focus.hoverPointer.watched || this.parts.focus.hasHoverHandlers))
      this.hoverAt(this.pointer);
  }

  private hoverAt(pointer: Point): void {
    const { focus, world } = this.parts;
    const hit = focus.entityAt(pointer.x, pointer.y);
    const hovered = hit !== undefined && world.registry.tree.contains(focus.scope, hit) ? hit : undefined;
    const before = focus.hoverPointer.path;
    focus.hoverPointer.moveTo(hovered);
    const after = focus.hoverPointer.path;
    if (before === after || !focus.hasHoverHandlers) return;
    const cell = { x: pointer.x, y: pointer.y };
    for (const entity of [...before]) if (!after.has(entity)) this.call(entity, entity, OnMouseLeave, () => cell);
    for (const entity of [...after].reverse())
      if (!before.has(entity)) this.call(entity, hovered ?? entity, OnMouseEnter, () => cell);
  }

  private offerToViews(): void {
    const { runner, views, focus } = this.parts;
    if (this.offeredIn === runner.deliveries || !asKeyDown(runner.event)) return;
    this.offeredIn = runner.deliveries;
    views.deliverKey(focus.scope);
  }

  /** A finger has no Escape, so a tap beside a modal is one. */
  private escapeByTap(): void {
    const { runner, world, focus } = this.parts;
    const { event } = runner;
    if (event?.type !== 'mouse' || event.action !== 'press' || !event.touch || event.swipe) return;
    const hit = focus.entityAt(event.x, event.y);
    if (hit !== undefined && world.registry.tree.contains(focus.scope, hit)) return;
    runner.event = parseChord('escape');
    this.dragged.set(event.button, []);
  }

  /** What the engine makes of an event that nothing consumed. */
  private useLeftOver(byQuitKey: boolean): void {
    const { runner, focus } = this.parts;
    if (runner.event?.type === 'mouse') this.swipe.unused();
    const key = asKeyDown(runner.event);
    if (key?.pad === undefined) this.quit(byQuitKey && !runner.placeUsed);
    else if (!runner.keyUsed && PAD_STEPS[key.code]) focus.step(PAD_STEPS[key.code] ?? 1);
  }

  private quit(byQuitKey: boolean): void {
    const { runner, quitKey } = this.parts;
    const key = asKeyDown(runner.event);
    if (key === undefined) return;
    const interrupts = isKey(key, 'ctrl+c');
    // In a page it means "copy", even with nothing to copy.
    if (interrupts && runner.display.capabilities.page) return;
    runner.interrupted ||= interrupts;
    if (interrupts || (byQuitKey && quitKey !== false && isKey(key, quitKey))) {
      runner.keyUsed = true;
      runner.commands.send(Stop);
    } else if (key.action === 'press' && isKey(key, 'ctrl+z')) runner.display.effects.push({ type: 'background' });
  }

  private routeMouse(event: MouseInput): void {
    const { world, boxTree, focus, runner } = this.parts;
    this.pointer = event;
    this.hoverAt(event);
    const began = event.action === 'drag' || event.action === 'release' ? this.dragged.get(event.button) : undefined;
    // A drag ends for what has been shut out since the press.
    const isReachable = ({ entity = NONE }: EntityRef): boolean =>
      world.registry.tree.contains(focus.scope, entity) && !boxTree.isInert(entity);
    const path = began?.filter(isReachable) ?? this.pathFrom(focus.hoverPointer.entity ?? NONE);
    if (event.action === 'release') this.dragged.delete(event.button);
    if (event.action === 'press') {
      this.dragged.set(event.button, path);
      const clicked = path.find(({ entity }) => world.has(entity ?? NONE, Focusable))?.entity;
      // Scrolling it into view would pull it from under the mouse.
      if (clicked !== undefined && event.swipe === undefined) focus.choose(clicked);
    }
    const counts = event.action === 'press' && event.swipe === undefined && !runner.display.capabilities.literalInput;
    const clicks = counts ? this.clickCount.next(event, runner.clock.unscaled) : 1;
    this.bubble(path, OnMouse, (entity) => {
      const { x, y, width, height } = areaOf(boxTree, entity);
      return { ...event, localX: event.x - x, localY: event.y - y, width, height, ...(clicks > 1 && { clicks }) };
    });
    // A finger hovers only in a long press.
    if (!event.touch || (event.action !== 'release' && event.action !== 'wheel')) return;
    this.pointer = undefined;
    this.hoverAt(NOWHERE);
  }

  /** Who hears a key or a paste. With nothing focused, it is the outermost nodes that have a handler but cannot be focused. */
  private pathToFocus(handler: AnyComponent): EntityRef[] {
    const { world, focus, boxTree } = this.parts;
    const { current, scope } = focus;
    const { tree } = world.registry;
    if (current !== undefined) return this.pathFrom(current);
    // Views, and stacks with one child, only wrap what is inside them.
    const wraps = (entity: Entity): boolean => {
      const { view, group, figures } = boxTree.boxes[entity] ?? {};
      const children = (group?.members().filter((box) => !box.transparent).length ?? 0) + (figures?.size ?? 0);
      return !world.has(entity, Focusable) && (view !== undefined || children === 1);
    };
    const isOutermost = (entity: Entity): boolean => {
      let at: Entity = tree.parent[entity];
      while (at !== scope && at !== NONE && wraps(at)) at = tree.parent[at];
      return at === scope && !world.has(entity, Focusable) && boxTree.takesInput(entity);
    };
    const outermost = [...world.registry.store(handler).entities()].filter(isOutermost);
    return [...tree.sort(outermost, scope).reverse(), scope].map((entity) => world.ref(entity));
  }

  /** An entity and its ancestors, up to the open modal. */
  private pathFrom(start: Entity): EntityRef[] {
    const { world, focus } = this.parts;
    const { scope } = focus;
    const path: EntityRef[] = [];
    for (let at = start; at !== NONE; at = at === scope ? NONE : world.registry.tree.parent[at])
      path.push(world.ref(at));
    return path;
  }

  private bubble<Event>(
    path: readonly EntityRef[],
    component: HandlerComponent<Event>,
    eventFor: (entity: Entity) => NoInfer<Event>,
  ): void {
    const { runner } = this.parts;
    let target: Entity | undefined;
    for (const { entity } of path) {
      target ??= entity;
      if (entity === undefined) continue;
      if (this.call(entity, target ?? entity, component, eventFor) === true) runner.event = undefined;
      if (runner.event === undefined) return;
    }
  }

  private call<Event>(
    entity: Entity,
    target: Entity,
    component: HandlerComponent<Event>,
    eventFor: (entity: Entity) => NoInfer<Event>,
  ): unknown {
    const { world, runner } = this.parts;
    if (!world.has(entity, component)) return undefined;
    return callHandler(runner.profiler, component, eventFor(entity), { entity, target, world });
  }
}
