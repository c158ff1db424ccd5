import { Border, CanvasContent, Fill, Style, TextContent } from '../../components/appearance.ts';
import { Focusable, Inert, Modal, OnScroll } from '../../components/input.ts';
import { Hidden, Layer, Padding, Position, Scroll, Sizing, Stack } from '../../components/layout.ts';
import { ViewContent } from '../../components/view.ts';
import type { Display } from '../../src/app/display.ts';
import { Changes } from '../../src/ecs/changes.ts';
import type { AnyComponent } from '../../src/ecs/component.ts';
import { type Entity, NONE } from '../../src/ecs/entity.ts';
import { grown } from '../../src/ecs/grown.ts';
import type { Registry, TreeListener } from '../../src/ecs/registry.ts';
import type { World } from '../../src/ecs/world.ts';
import { Box, Group } from './box.ts';
import { BoxReader, type Table, tableOf } from './box-reader.ts';
import { CanvasWatch } from './canvas-watch.ts';
import { ChoreList, Chores } from './chores.ts';
import { isShown } from './screen-space.ts';

// What changed about an entity.
const POSITION = 1;
const ROLE = 2;
const SIZING = 4;
const EDGES = 8;
const STYLE = 16;
const TEXT = 32;
const FILL = 64;
const CANVAS = 128;
const STACK = 256;
const SCROLL = 512;
const VIEW = 1024;
const FOCUS = 2048;
const MOVE = 4096;

const WATCHED: readonly (readonly [component: AnyComponent, bits: number, writeBits?: number])[] = [
  [Position, POSITION, MOVE],
  [Layer, ROLE],
  [Hidden, ROLE],
  [Sizing, SIZING],
  [Padding, EDGES],
  [Border, EDGES],
  [Style, STYLE],
  [TextContent, TEXT],
  [Fill, FILL],
  [CanvasContent, CANVAS],
  [Stack, STACK],
  [Scroll, SCROLL],
  [OnScroll, SCROLL],
  [ViewContent, VIEW],
  [Focusable, FOCUS],
  [Modal, FOCUS],
  [Inert, FOCUS],
];

/** A box for every entity, kept in step with the world, and the work that their changes cause. */
export class BoxTree implements TreeListener {
  readonly registry: Registry;
  readonly reader: BoxReader;
  readonly chores: Chores;
  /** The box of the world's root. */
  readonly root: Box;
  /** The host of the root, which stands for the whole screen. */
  readonly screen = new Group(new Box(0 as number));
  readonly boxes: (Box | undefined)[] = [];
  /** Canvases that were drawn on since the last render. */
  readonly drawnCanvases = new ChoreList<CanvasWatch>();
  /** 1 for each entity whose place may decide its host's size. */
  hugged = new Uint8Array(0);
  /** For each floating entity, the x and y that it was last placed by, rounded down. */
  placedBy = new Float64Array(0);
  /** Rises when anything appears, goes, moves in the tree or changes how it takes the focus. */
  structure = 0;
  /** Called for a box whose view component changed, or that is gone. */
  onViewChange: (box: Box) => void = () => {};

  private readonly changes = new Changes();
  private readonly canvases: Table<typeof CanvasContent.schema>;

  constructor(world: World, display: Display) {
    const { registry } = world;
    this.registry = registry;
    this.reader = new BoxReader(registry);
    this.chores = new Chores(display);
    this.canvases = tableOf(registry, CanvasContent);
    for (const [component, ...bits] of WATCHED) registry.store(component).watch(this.changes, ...bits);
    registry.listeners.push(this);
    this.root = this.createBox(world.root);
    this.root.container = this.root.placed = this.screen.box.queued = true;
    this.root.host = this.screen;
  }

  /** Whether layout has anything to do. */
  get unsettled(): boolean {
    return this.changes.count > 0 || this.root.queued;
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

  attached(entity: Entity): void {
    const parent = this.parentOf(this.boxes[entity] ?? this.createBox(entity));
    if (parent) parent.container = true;
    this.chores.collect(parent);
    this.structure++;
  }

  detaching(entity: Entity): void {
    this.chores.collect(this.boxes[this.registry.tree.parent[entity]]);
    this.structure++;
  }

  despawned(entity: Entity): void {
    const box = this.boxes[entity];
    this.boxes[entity] = undefined;
    this.hugged[entity] = 0;
    box?.canvas?.release();
    if (box?.view) this.onViewChange(box);
  }

  /** Brings the boxes up to date with what changed in the world. */
  sync(): void {
    const { changes, boxes, chores, hugged, placedBy } = this;
    const { x, y } = this.reader.position.columns;
    for (let index = 0; index < changes.count; index++) {
      const entity = changes.entities[index];
      const bits = changes.take(entity);
      // Most changes in a game are moves. They need no layout, nor even a look at the box, and most stay in their cell.
      if (bits === MOVE && hugged[entity] === 0) {
        if (Math.floor(x[entity]) !== placedBy[2 * entity] || Math.floor(y[entity]) !== placedBy[2 * entity + 1])
          chores.place(entity);
        continue;
      }
      const box = boxes[entity];
      if (box !== undefined) this.update(box, bits);
    }
    changes.count = 0;
  }

  /** Lets go of the surfaces, which may outlive the app. */
  release(): void {
    for (const box of this.boxes) box?.canvas?.release();
  }

  private createBox(entity: Entity): Box {
    const box = new Box(entity);
    this.hugged = grown(this.hugged, this.registry.length);
    this.placedBy = grown(this.placedBy, 2 * this.registry.length);
    while (this.boxes.length < entity) this.boxes.push(undefined);
    this.boxes[entity] = box;
    this.chores.moved?.push(box);
    return box;
  }

  private update(box: Box, bits: number): void {
    const { reader, chores } = this;
    const { floating, hasContent, loose } = box;
    if (bits & POSITION) box.floating = reader.position.members[box.entity] === 1;
    if (bits & ROLE) reader.readRole(box);
    if (bits & SIZING) reader.readSizing(box);
    if (bits & EDGES) reader.readEdges(box);
    if (bits & STYLE) reader.readStyle(box);
    if (bits & TEXT) reader.readText(box);
    if (bits & FILL) reader.readFill(box);
    if (bits & CANVAS) this.readCanvas(box);
    if (bits & VIEW) this.onViewChange(box);
    if (bits & (VIEW | STACK)) box.container = true;
    if (bits & (ROLE | FOCUS)) this.structure++;

    const { host, group } = box;
    if (bits & (ROLE | EDGES | STYLE | TEXT | FILL | CANVAS)) chores.repaint(box);
    if (bits & (SIZING | EDGES | TEXT | CANVAS | STACK)) chores.measure(box);
    if (bits & SCROLL && group) chores.scroll(group);
    if (bits & ROLE || floating !== box.floating || hasContent !== box.hasContent || loose !== box.loose) {
      chores.collect(this.parentOf(box));
    } else if (host && bits & (POSITION | MOVE | SIZING | EDGES)) {
      if (box.floating && !host.hugsFloats) chores.place(box.entity);
      else chores.measure(host.box);
    }
  }

  private readCanvas(box: Box): void {
    const surface = this.canvases.members[box.entity] === 1 ? this.canvases.columns.surface[box.entity] : undefined;
    box.canvas?.release();
    box.canvas =
      surface &&
      new CanvasWatch(box, surface, (watch) => {
        this.drawnCanvases.push(watch);
        this.registry.markChanged();
      });
  }
}
