import { Focus, Focusable, Modal, OnMouse, OnMouseEnter, OnMouseLeave } from '../../components/input.ts';
import { Rect, type RectLike } from '../../src/core/geometry.ts';
import { type Entity, type EntityRef, NONE } from '../../src/ecs/entity.ts';
import { query } from '../../src/ecs/query.ts';
import type { TreeListener } from '../../src/ecs/registry.ts';
import type { Store } from '../../src/ecs/store.ts';
import type { World } from '../../src/ecs/world.ts';
import { tableOf } from '../boxes/box-reader.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { claimOf, type FocusClaim, wayDown } from './focus-claim.ts';
import { hitTest } from './hit-test.ts';
import { TreePointer } from './tree-pointer.ts';

const FOCUSABLES = query(Focusable);
const INTERACTIVE = [OnMouse, OnMouseEnter, OnMouseLeave, Focusable, Modal];
const MODALS = query(Modal);

/** A modal that shows, and what had the focus before it. */
interface OpenModal {
  readonly modal: EntityRef;
  returnTo: EntityRef | undefined;
}

/** What `Focus` injects. After each alignment it keeps the focus on something that shows. */
export class FocusManager implements Focus, TreeListener {
  readonly focusPointer: TreePointer;
  readonly hoverPointer: TreePointer;

  private readonly boxTree: BoxTree;
  private readonly world: World;
  private readonly scrollTo: (entity: Entity, part?: Rect) => void;
  private readonly toReveal: { readonly ref: EntityRef; readonly part: Rect | undefined }[] = [];
  private readonly modals: OpenModal[] = [];
  /** The `autofocus` entities that have had their turn since they last appeared. */
  private readonly autofocused = new Set<Entity>();
  /** The entity that came just before the focused one in tree order, when that left the tree. */
  private gap: Entity = NONE;
  private requested: EntityRef | undefined = undefined;
  /** It holds until the user moves the focus, or uses where it went. */
  private claim: FocusClaim | undefined = undefined;
  private readonly hoverHandlers: readonly [Store, Store];
  private structure = -1;

  constructor(boxTree: BoxTree, world: World, scrollTo: (entity: Entity, part?: Rect) => void) {
    const onMove = (): void => world.touch(Focus);
    this.boxTree = boxTree;
    this.world = world;
    this.scrollTo = scrollTo;
    this.focusPointer = new TreePointer('focus', world.registry, onMove);
    this.hoverPointer = new TreePointer('hover', world.registry, onMove);
    this.hoverHandlers = [world.registry.store(OnMouseEnter), world.registry.store(OnMouseLeave)];
    world.registry.listeners.push(this);
  }

  get current(): Entity | undefined {
    return this.focusPointer.entity;
  }

  get hovered(): Entity | undefined {
    this.hoverPointer.watched = true;
    return this.hoverPointer.entity;
  }

  get hasHoverHandlers(): boolean {
    return this.hoverHandlers[0].count + this.hoverHandlers[1].count > 0;
  }

  /** The modal that opened last, or the screen. */
  get scope(): Entity {
    return this.modals.at(-1)?.modal.entity ?? this.world.root;
  }

  focus(entity: Entity): void {
    // It may not be laid out yet, nor a view inside it have run, so `update` finishes the job.
    this.requested = this.world.ref(entity);
    this.claim = undefined;
    if (this.canFocus(entity)) this.focusPointer.moveTo(entity);
    this.world.registry.markChanged();
  }

  /** Focuses what was clicked, without scrolling. */
  choose(entity: Entity): void {
    this.claim = undefined;
    this.focusPointer.moveTo(entity);
  }

  /** The user has used what has the focus, so it must not be taken away for what had it before. */
  keep(): void {
    if (this.current !== undefined) this.claim = undefined;
  }

  reveal(entity: Entity, part?: RectLike): void {
    this.toReveal.push({ ref: this.world.ref(entity), part: part === undefined ? undefined : Rect.from(part) });
    this.world.registry.markChanged();
  }

  blur(): void {
    this.requested = this.claim = undefined;
    this.focusPointer.moveTo(undefined);
  }

  next(): void {
    this.step(1);
  }

  previous(): void {
    this.step(-1);
  }

  /** Moves through the focusable entities, round the ends. Returns whether there are any. */
  step(by: 1 | -1): boolean {
    const order = this.focusablesIn(this.scope);
    const index = order.indexOf(this.current ?? NONE);
    const next = order.at(index < 0 ? Math.min(0, by) : (index + by) % order.length);
    if (next !== undefined) this.focus(next);
    return next !== undefined;
  }

  entityAt(x: number, y: number): Entity | undefined {
    const { world } = this;
    return hitTest(this.boxTree, x, y, (entity) => INTERACTIVE.some((component) => world.has(entity, component)));
  }

  attached(): void {}

  detaching(entity: Entity): void {
    if (!this.focusPointer.isSet) return;
    const { tree } = this.world.registry;
    if (!tree.contains(entity, this.current ?? this.gap)) return;
    if (this.current !== undefined && this.claim?.parent.entity === undefined)
      this.claim = claimOf(this.boxTree, this.world, entity, this.current);
    let last: Entity = tree.previous[entity];
    while (last !== NONE && tree.last[last] !== NONE) last = tree.last[last];
    this.gap = last || tree.parent[entity];
  }

  despawned(entity: Entity): void {
    this.focusPointer.forget(entity);
    this.hoverPointer.forget(entity);
    if (this.autofocused.size > 0) this.autofocused.delete(entity);
  }

  /** Follows modals, `autofocus` and entities that went, and scrolls a newly focused one into view. */
  update(): void {
    const { world } = this;
    if (this.structure !== world.registry.structure.revision) {
      this.structure = world.registry.structure.revision;
      const inUse =
        this.focusPointer.isSet ||
        world.registry.store(Focusable).count + world.registry.store(Modal).count + this.modals.length > 0;
      if (inUse) this.follow();
    }
    const wanted = this.requested?.entity;
    this.requested = undefined;
    if (wanted !== undefined) this.grant(wanted);
    if (this.toReveal.length === 0) return;
    for (const { ref, part } of this.toReveal.splice(0)) {
      if (ref.entity !== undefined) this.scrollTo(ref.entity, part);
    }
  }

  private grant(wanted: Entity): void {
    const target = this.canFocus(wanted) ? wanted : this.focusablesIn(wanted).find((entity) => this.canFocus(entity));
    this.focusPointer.moveTo(target ?? (this.canFocus(this.current) ? this.current : undefined));
    if (target !== undefined) this.scrollTo(target);
  }

  private follow(): void {
    const hadFocus = this.focusPointer.isSet;
    const { scope } = this;
    const returnTo = this.followModals();
    const newcomer = this.takeAutofocus();
    const kept = this.canFocus(this.current) ? this.current : undefined;
    const entered = this.scope !== scope && this.modals.length > 0;
    const target =
      this.redeemClaim() ??
      newcomer ??
      kept ??
      (this.canFocus(returnTo?.entity) ? returnTo?.entity : undefined) ??
      (entered
        ? this.focusablesIn(this.scope)[0]
        : returnTo || (hadFocus && returnTo !== null)
          ? this.nearest()
          : undefined);
    if (target !== undefined && target !== kept) this.requested ??= this.world.ref(target);
    this.focusPointer.moveTo(target);
    this.gap = NONE;
  }

  /** The entity that a view has put back where the focused one was. */
  private redeemClaim(): Entity | undefined {
    const { claim, boxTree } = this;
    const parent = claim?.parent.entity;
    if (claim === undefined || parent === undefined) return undefined;
    const found = this.focusablesIn(parent).find(
      (entity) => wayDown(boxTree, parent, entity) === claim.way && this.canFocus(entity),
    );
    if (found !== undefined) this.claim = undefined;
    return found;
  }

  /** Returns what had the focus before the modal that just closed: `null` if nothing had, `undefined` if none closed. */
  private followModals(): EntityRef | null | undefined {
    const { world, modals } = this;
    let returnTo: EntityRef | null | undefined;
    for (let index = modals.length - 1; index >= 0; index--) {
      const { entity } = modals[index].modal;
      if (entity !== undefined && world.has(entity, Modal) && this.boxTree.takesInput(entity)) continue;
      const [closed] = modals.splice(index, 1);
      if (index < modals.length) modals[index].returnTo = closed.returnTo;
      else returnTo = closed.returnTo ?? null;
    }
    const opened: Entity[] = [];
    for (const entity of world.registry.query(MODALS)) {
      if (this.boxTree.takesInput(entity) && !modals.some(({ modal }) => modal.entity === entity)) opened.push(entity);
    }
    if (opened.length === 0) return returnTo;
    for (const entity of world.registry.tree.sort(opened, world.root)) {
      const before = this.current === undefined ? undefined : world.ref(this.current);
      modals.push({ modal: world.ref(entity), returnTo: returnTo === undefined ? before : (returnTo ?? undefined) });
    }
    return returnTo;
  }

  /** The first `autofocus` entity that has just appeared. One outside a modal waits for that to close. */
  private takeAutofocus(): Entity | undefined {
    const { registry } = this.world;
    const { autofocus } = tableOf(registry, Focusable).columns;
    const fresh: Entity[] = [];
    for (const entity of registry.query(FOCUSABLES)) {
      if (!autofocus[entity]) continue;
      if (!this.boxTree.takesInput(entity)) this.autofocused.delete(entity);
      else if (!this.autofocused.has(entity) && registry.tree.contains(this.scope, entity)) fresh.push(entity);
    }
    for (const entity of fresh) this.autofocused.add(entity);
    return fresh.length === 0 ? undefined : registry.tree.sort(fresh, this.scope)[0];
  }

  /** The first focusable entity from where the focused one was, which may be what replaced it, or else the last. */
  private nearest(): Entity | undefined {
    const place = this.current ?? this.gap;
    const candidates = this.focusablesIn(this.scope);
    const order = this.world.registry.tree.sort([...candidates, place], this.scope);
    const index = order.indexOf(place);
    return index < 0 ? candidates[0] : (order[index + 1] ?? candidates.at(-1));
  }

  private focusablesIn(root: Entity): Entity[] {
    const { registry } = this.world;
    return registry.tree.sort(registry.query(FOCUSABLES), root).filter((entity) => this.boxTree.takesInput(entity));
  }

  private canFocus(entity: Entity | undefined): boolean {
    const { world } = this;
    return (
      entity !== undefined &&
      world.has(entity, Focusable) &&
      this.boxTree.takesInput(entity) &&
      world.registry.tree.contains(this.scope, entity)
    );
  }
}
