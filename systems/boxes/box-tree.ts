import { CanvasContent } from '../../components/appearance.ts';
import { Inert } from '../../components/input.ts';
import { Bounds, Placement } from '../../components/layout.ts';
import type { Display } from '../../src/app/display.ts';
import type { FrameProfiler } from '../../src/app/profiler.ts';
import { Changes } from '../../src/ecs/changes.ts';
import { type Entity, NONE } from '../../src/ecs/entity.ts';
import { grown, NO_NUMBERS } from '../../src/ecs/grown.ts';
import type { Key } from '../../src/ecs/node-spec.ts';
import type { Registry, TreeListener } from '../../src/ecs/registry.ts';
import type { World } from '../../src/ecs/world.ts';
import { Figures } from '../figures/figures.ts';
import { ANCHORED, Box, FLOAT, FLOW, Group } from './box.ts';
import { BoxReader, type Table, tableOf } from './box-reader.ts';
import { CanvasWatch } from './canvas-watch.ts';
import { ChoreList, Chores } from './chores.ts';
import { ExtensionRunner } from './extension-runner.ts';
import { ExtensionSet } from './extension-set.ts';
import { ImpliedParts } from './implied-parts.ts';
import { Membership } from './membership.ts';
import { Placements } from './placements.ts';
import { isShown } from './screen-space.ts';
import { Changed, MEASURED, REPAINTED, WATCHED } from './watched.ts';

/** The render world: a box for every node and a record of every figure, derived from the components, and the work that their changes cause. */
export class BoxTree implements TreeListener {
  readonly registry: Registry;
  readonly reader: BoxReader;
  readonly chores: Chores;
  readonly placements: Placements;
  readonly membership: Membership;
  readonly extensions: ExtensionSet;
  readonly figures: Figures;
  readonly implied: ImpliedParts;
  /** For each entity that a view described, its slot among its siblings. */
  readonly slots: (Key | undefined)[] = [];
  /** The box of the world's root. */
  readonly root: Box;
  /** The host of the root, which stands for the whole screen. */
  readonly screen = new Group(new Box(0 as number));
  readonly boxes: (Box | undefined)[] = [];
  /** The boxes that are magnified. */
  readonly zoomed = new Set<Box>();
  /** Canvases that were drawn on since the last render. */
  readonly drawnCanvases = new ChoreList<CanvasWatch>();
  /** 1 for each entity whose place may decide its host's size. */
  hugged = new Uint8Array(0);
  /** For each floating entity, the x and y that it was last placed by, rounded down. */
  placedBy = new Float64Array(0);
  /** Called for a box whose view component changed, or that is gone. */
  onViewChange: (box: Box) => void = () => {};

  private readonly profiler: FrameProfiler;
  private readonly changes = new Changes();
  private readonly newCanvases = new ChoreList<Box>();
  private moved = NO_NUMBERS;
  private readonly canvases: Table<typeof CanvasContent.schema>;

  constructor(world: World, display: Display, profiler: FrameProfiler) {
    const { registry } = world;
    this.registry = registry;
    this.profiler = profiler;
    this.reader = new BoxReader(registry);
    this.chores = new Chores(display);
    this.canvases = tableOf(registry, CanvasContent);
    this.placements = new Placements(registry, this.chores, this.changes);
    this.membership = new Membership(this.chores, this.placements);
    this.extensions = new ExtensionSet(registry, this.chores, new ExtensionRunner(registry, profiler));
    this.figures = new Figures(this, this.changes, display);
    this.implied = new ImpliedParts(registry, (entity) => this.figures.kinds.has(entity));
    for (const [component, bits, written = bits] of WATCHED)
      registry.store(component).watch(this.changes, { added: bits, written, removed: bits, deaths: false });
    registry.store(Bounds).source = registry.store(Placement).source = registry.store(Placement).log;
    registry.listeners.push(this);
    this.root = this.createBox(world.root);
    this.root.container = this.root.placed = this.screen.box.layout.queued = true;
    this.root.host = this.screen;
  }

  /** Whether layout has anything to do. */
  get unsettled(): boolean {
    return this.changes.count > 0 || this.root.layout.queued || this.extensions.pending;
  }

  /** The box of an entity's parent in the tree. */
  parentOf(box: Box): Box | undefined {
    return this.boxes[this.registry.tree.parent[box.entity]];
  }

  /** Whether an entity or one around it is `Inert`. */
  isInert(entity: Entity): boolean {
    const { members, count } = this.registry.store(Inert);
    const { parent } = this.registry.tree;
    if (count > 0) for (let at: number = entity; at !== NONE; at = parent[at]) if (members[at] === 1) return true;
    return false;
  }

  /** Whether keys and the focus can reach an entity. */
  takesInput(entity: Entity): boolean {
    return isShown(this.boxes[entity], this.root) && !this.isInert(entity);
  }

  /** Notes the slot that a view described an entity in. */
  describe(entity: Entity, slot: Key): void {
    while (this.slots.length < entity) this.slots.push(undefined);
    this.slots[entity] = slot;
  }

  attached(entity: Entity): void {
    this.implied.complete(entity);
    if (this.figures.inUse) this.figures.attached(entity);
    if (this.boxes[entity] !== undefined || this.reader.isNode(entity))
      this.arrive(this.boxes[entity] ?? this.createBox(entity));
  }

  detaching(entity: Entity): void {
    if (this.figures.inUse) this.figures.detaching(entity);
    const box = this.boxes[entity];
    if (box !== undefined) this.leave(box);
  }

  despawned(entity: Entity): void {
    if (this.figures.inUse) this.figures.despawned(entity);
    if (entity < this.slots.length) this.slots[entity] = undefined;
    const box = this.boxes[entity];
    if (box !== undefined) this.dropBox(box);
  }

  /** Takes its box and its `Placement` from a node that has no children with either. */
  demote(entity: Entity): void {
    const box = this.boxes[entity] as Box;
    this.leave(box);
    this.dropBox(box);
    this.registry.remove(entity, this.registry.store(Placement));
  }

  private arrive(box: Box): void {
    const parent = this.parentOf(box) ?? this.promote(this.registry.tree.parent[box.entity]);
    parent.container = true;
    this.membership.arrive(box, parent);
  }

  private leave(box: Box): void {
    this.membership.leave(box);
    if (this.chores.moved === undefined) return;
    // A transparent view lies around what it holds.
    const parent = this.parentOf(box);
    if (parent?.transparent) this.chores.moved.push(parent.entity);
  }

  private dropBox(box: Box): void {
    const { entity } = box;
    this.boxes[entity] = undefined;
    this.hugged[entity] = 0;
    if (box.extras !== undefined) this.zoomed.delete(box);
    this.placements.clear(box);
    this.releaseBox(box);
    if (box.view) this.onViewChange(box);
  }

  resizeScreen(width: number, height: number): void {
    const { screen } = this;
    if (width === screen.painted.right && height === screen.painted.bottom) return;
    screen.painted.right = screen.box.width = width;
    screen.painted.bottom = screen.box.height = height;
    for (const box of this.membership.anchored) this.chores.visit(box);
  }

  /** Has the canvases that were drawn on repainted. */
  flushCanvases(): void {
    while (this.drawnCanvases.count > 0) this.drawnCanvases.pop()?.flush(this.chores);
  }

  /** Has a box take its part in its parent anew. */
  readonly rejoin = (box: Box): void => {
    this.registry.structure.revision++;
    if (box === this.root) return;
    this.membership.leave(box);
    this.membership.arrive(box, this.parentOf(box));
  };

  /** Brings the boxes up to date with what changed in the world. */
  sync(): void {
    if (this.changes.count > 0) this.readChanges();
    if (this.extensions.pending) this.extensions.sync(this.boxes, this.rejoin);
    while (this.newCanvases.count > 0) {
      const box = this.newCanvases.pop() as Box;
      if (box.extras?.size === undefined && this.boxes[box.entity] === box) box.canvas?.show();
    }
  }

  private readExtras(box: Box): void {
    const before = box.extras?.zoom ?? 1;
    this.reader.readExtras(box);
    const zoom = box.extras?.zoom ?? 1;
    if (zoom === before) return;
    if (zoom > 1) this.zoomed.add(box);
    else this.zoomed.delete(box);
    this.placements.shifted(box);
  }

  /** Most changes in a game are moves. They need no layout, and most stay in their cell. Only a new `z` needs a look at the box. */
  private readMoves(): void {
    const { changes, hugged, placedBy } = this;
    const { entities, count } = changes;
    const { x, y } = this.reader.position.columns;
    const moved = grown(this.moved, entities.length);
    let movers = 0;
    let others = 0;
    for (let index = 0; index < count; index++) {
      const entity = entities[index];
      const bits = changes.bitsOf(entity);
      const box = bits === (Changed.move | Changed.depth) ? this.boxes[entity] : undefined;
      if ((bits !== Changed.move && box?.role !== FLOAT) || hugged[entity] !== 0) {
        entities[others++] = entity;
        continue;
      }
      changes.take(entity);
      if (box !== undefined) {
        this.readDepth(box);
        this.chores.repaint(box);
      }
      if (Math.floor(x[entity]) !== placedBy[2 * entity] || Math.floor(y[entity]) !== placedBy[2 * entity + 1])
        moved[movers++] = entity;
    }
    changes.count = others;
    this.moved = moved;
    if (movers > 0) this.chores.toPlace.markAll(moved, movers, 1);
  }

  private readChanges(): void {
    const { changes, boxes, figures } = this;
    if (figures.inUse) figures.loose.readMotion(changes);
    if (this.reader.position.count > 0) this.readMoves();
    for (let index = 0; index < changes.count; index++) {
      const entity = changes.entities[index];
      const bits = figures.inUse ? figures.review(entity, changes.take(entity)) : changes.take(entity);
      const box = boxes[entity];
      if (bits === 0) continue;
      if (bits === Changed.text && box !== undefined && this.reader.swapLabel(box)) this.relabel(box);
      else if (box !== undefined) this.update(box, bits);
      else if (bits & Changed.placement && this.reader.isNode(entity)) this.promote(entity);
    }
    changes.count = 0;
  }

  /** Its text measures as it did, which is all the layout that it needs. */
  private relabel(box: Box): void {
    this.profiler.counts.nodesLaidOut++;
    this.chores.repaint(box);
  }

  /** Lets go of the surfaces, which may outlive the app. */
  release(): void {
    for (const box of this.boxes) if (box !== undefined) this.releaseBox(box);
    this.figures.loose.release();
  }

  private createBox(entity: Entity): Box {
    const box = new Box(entity);
    this.hugged = grown(this.hugged, this.registry.length);
    this.placedBy = grown(this.placedBy, 2 * this.registry.length);
    while (this.boxes.length < entity) this.boxes.push(undefined);
    this.boxes[entity] = box;
    this.chores.moved?.push(entity);
    return box;
  }

  /** Makes a node of an entity that was only data, and of those around it. */
  promote(entity: Entity): Box {
    const { registry } = this;
    const placement = registry.store(Placement);
    const chain: Box[] = [];
    for (let at = entity; this.boxes[at] === undefined; at = registry.tree.parent[at]) chain.push(this.createBox(at));
    for (const box of chain.toReversed()) {
      this.figures.loose.hide(box.entity);
      if (placement.members[box.entity] === 0) {
        this.figures.lending(box.entity);
        registry.add(box.entity, placement, Placement.shape.initial);
      }
      this.implied.complete(box.entity);
      this.changes.mark(box.entity, Changed.everything);
      this.extensions.revisit(box);
      this.arrive(box);
    }
    return chain[0];
  }

  private releaseBox(box: Box): void {
    box.canvas?.release();
    if (box.role === ANCHORED) this.membership.anchored.delete(box);
    if (box.extras !== undefined) this.extensions.forget(box);
  }

  private update(box: Box, bits: number): void {
    const { reader, chores } = this;
    const { floating, hidden, hasContent, loose, shrinks } = box;
    const anchored = box.extras?.anchored === true;
    if (bits & Changed.position) box.floating = reader.position.members[box.entity] === 1;
    if (bits & Changed.hidden) reader.readHidden(box);
    if (bits & Changed.depth) this.readDepth(box);
    if (bits & Changed.sizing) reader.readSizing(box);
    if (bits & Changed.edges) reader.readEdges(box);
    if (bits & Changed.edges && box.figures) this.placements.shifted(box);
    if (bits & Changed.style) reader.readStyle(box.entity, box.look);
    if (bits & Changed.text) reader.readText(box);
    if (bits & Changed.fill) reader.readFill(box);
    if (bits & Changed.canvas) this.readCanvas(box);
    if (bits & Changed.extras) this.readExtras(box);
    if (bits & Changed.view) this.onViewChange(box);
    if (bits & Changed.placement) this.placements.read(box);
    if (bits & (Changed.view | Changed.stack)) box.container = true;
    if (bits & Changed.focus) this.registry.structure.revision++;

    const { host, group } = box;
    if (bits & REPAINTED) chores.repaint(box);
    if (bits & MEASURED) chores.measure(box);
    if (bits & Changed.scroll && group) chores.scroll(group);
    const sameRole = floating === box.floating && hidden === box.hidden && anchored === (box.extras?.anchored === true);
    if (!sameRole || hasContent !== box.hasContent || loose !== box.loose) {
      this.rejoin(box);
    } else if (
      host &&
      box.role === FLOW &&
      (host.noteShrinker(box) || (host.layout.adaptive && shrinks !== box.shrinks))
    ) {
      chores.measure(host.box);
    } else if (host && bits & (Changed.position | Changed.move | Changed.sizing | Changed.edges)) {
      if (box.role === FLOAT && !host.layout.hugsFloats) chores.place(box.entity);
      else if (box.role !== ANCHORED) chores.measure(host.box);
    }
  }

  private readDepth(box: Box): void {
    const { host } = box;
    const z = this.reader.zOf(box.entity);
    if (z === box.z) return;
    box.z = z;
    const layered = box.role === FLOAT || (box.role === FLOW && (z !== 0 || host?.scattered));
    if (box.slot >= 0 && layered) host?.layers?.requeue(box);
    else if (box.slot >= 0) host?.layers?.remove(box);
    else if (layered) host?.layer(box);
  }

  private readonly onCanvasDrawn = (watch: CanvasWatch): void => {
    this.drawnCanvases.push(watch);
    this.registry.markChanged();
  };

  private readCanvas(box: Box): void {
    const { members, columns } = this.canvases;
    const surface =
      this.figures.kinds.pictureOf(box.entity) ?? (members[box.entity] === 1 ? columns.surface[box.entity] : undefined);
    box.canvas?.release();
    box.canvas = surface && new CanvasWatch(box, surface, this.onCanvasDrawn);
    this.newCanvases.push(box);
  }
}
