import type { Display } from '../../src/app/display.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Changes } from '../../src/ecs/changes.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import type { Box } from '../boxes/box.ts';
import type { BoxReader } from '../boxes/box-reader.ts';
import type { Chores } from '../boxes/chores.ts';
import { Look } from '../boxes/look.ts';
import type { Placements } from '../boxes/placements.ts';
import { Changed, MOTION } from '../boxes/watched.ts';
import { isInCells } from './box-needs.ts';
import type { FigureKinds } from './figure-kinds.ts';
import { crossesChunks, FigureLayer } from './figure-layer.ts';
import { FigureOrder } from './figure-order.ts';
import { ATTRIBUTES, FIELDS, FigureTable, HEIGHT, INK, WIDTH, X, Y } from './figure-table.ts';
import { Stamps } from './stamps.ts';

/** What figures need of the box tree. */
export interface FigureHost {
  readonly registry: Registry;
  readonly reader: BoxReader;
  readonly chores: Chores;
  readonly placements: Placements;
}

/** Keeps the figures that show without a box in step with their columns, and marks the cells that they leave and enter. */
export class LooseFigures {
  readonly table = new FigureTable();
  /** For each of them, the box of its parent. */
  private readonly parents: (Box | undefined)[] = [];
  private readonly host: FigureHost;
  private readonly kinds: FigureKinds;
  private readonly order = new FigureOrder(this.table);
  private readonly stamps: Stamps;
  private readonly style = new Look();

  constructor(host: FigureHost, kinds: FigureKinds, display: Display) {
    this.host = host;
    this.kinds = kinds;
    this.stamps = new Stamps(() => {
      display.stale.addAll();
      host.chores.stages.touchAll();
      host.registry.markChanged();
    });
  }

  /** The box that draws an entity, if that is one of them. */
  parentOf(entity: Entity): Box | undefined {
    return entity < this.parents.length ? this.parents[entity] : undefined;
  }

  /** Makes room for every id of the world. */
  grow(): void {
    const { length } = this.host.registry;
    this.table.grow(length);
    while (this.parents.length < length) this.parents.push(undefined);
  }

  /** Shows a figure in its parent, or reads all of it again. */
  show(entity: Entity, parent: Box): void {
    const { table, style } = this;
    const { registry, reader, chores } = this.host;
    this.hide(entity);
    this.grow();
    if (parent.figures === undefined) {
      parent.figures = new FigureLayer(parent.entity, table, this.order, registry.tree);
      parent.container = true;
      if (parent.group === undefined) chores.collect(parent);
    }
    this.parents[entity] = parent;
    reader.readStyle(entity, style);
    const { x, y } = reader.position.columns;
    const { numbers } = table;
    const at = FIELDS * entity;
    numbers[at + X] = Math.floor(x[entity]);
    numbers[at + Y] = Math.floor(y[entity]);
    numbers[at + INK] = style.fg;
    numbers[at + ATTRIBUTES] = style.attrsOn | (style.attrsOff << 16);
    table.z[entity] = reader.zOf(entity);
    this.setPicture(entity, this.kinds.pictureOf(entity) as Surface);
    parent.figures.file(entity);
    this.repaint(entity, parent);
    this.reshaped(parent);
  }

  /** Takes an entity off the screen, if it is one of them. */
  hide(entity: Entity): void {
    const parent = this.parentOf(entity);
    if (parent === undefined) return;
    const { stamps } = this.table;
    this.repaint(entity, parent);
    this.reshaped(parent);
    parent.figures?.remove(entity);
    if (stamps[entity] !== undefined) this.stamps.giveBack(stamps[entity]);
    this.parents[entity] = stamps[entity] = undefined;
    this.table.numbers[FIELDS * entity + WIDTH] = 0;
  }

  /** Takes the changes that are only a new place, `z` or picture of one of them. Most changes in a game are. */
  readMotion(changes: Changes): void {
    const { parents, table, kinds } = this;
    const { reader, chores } = this.host;
    const { numbers, z: depths, stamps } = table;
    const { x: xs, y: ys } = reader.position.columns;
    const { entities, count } = changes;
    let others = 0;
    let met: Box | undefined;
    let tracked = true;
    for (let index = 0; index < count; index++) {
      const entity = entities[index];
      const parent = entity < parents.length ? parents[entity] : undefined;
      const bits = changes.bitsOf(entity);
      const x = parent === undefined ? 0 : Math.floor(xs[entity]);
      const y = parent === undefined ? 0 : Math.floor(ys[entity]);
      if (parent === undefined || (bits & ~MOTION) !== 0 || !isInCells(x) || !isInCells(y)) {
        if (parent !== undefined) changes.mark(entity, Changed.need);
        changes.entities[others++] = entity;
        continue;
      }
      changes.take(entity);
      const at = FIELDS * entity;
      const changedX = x ^ numbers[at + X];
      const changedY = y ^ numbers[at + Y];
      const z = bits & Changed.depth ? reader.zOf(entity) : depths[entity];
      const picture = bits & Changed.picture ? kinds.pictureOf(entity) : undefined;
      const swapped = picture !== undefined && picture !== stamps[entity]?.surface;
      if ((changedX | changedY) === 0 && !swapped && z === depths[entity]) continue;
      if (parent !== met) {
        met = parent;
        this.reshaped(parent);
        if (chores.outnumbers(count)) chores.repaint(parent);
        tracked = chores.moved !== undefined || !chores.repaintsAllOf(parent.group);
      }
      if (tracked) this.repaint(entity, parent);
      depths[entity] = z;
      numbers[at + X] = x;
      numbers[at + Y] = y;
      if (swapped) this.setPicture(entity, picture);
      if (swapped || crossesChunks(changedX, changedY)) parent.figures?.file(entity);
      if (tracked) this.repaint(entity, parent);
    }
    changes.count = others;
  }

  /** Lets go of the surfaces, which may outlive the app. */
  release(): void {
    for (const stamp of this.table.stamps) if (stamp !== undefined && stamp.users > 0) this.stamps.giveBack(stamp);
  }

  private setPicture(entity: Entity, picture: Surface): void {
    const { numbers, stamps } = this.table;
    if (stamps[entity] !== undefined) this.stamps.giveBack(stamps[entity]);
    stamps[entity] = this.stamps.take(picture);
    numbers[FIELDS * entity + WIDTH] = picture.width;
    numbers[FIELDS * entity + HEIGHT] = picture.height;
  }

  /** It goes by where the parent was last painted, as `Chores.repaint` does. */
  private repaint(entity: Entity, { group, edges }: Box): void {
    const { chores } = this.host;
    chores.moved?.push(entity);
    if (group === undefined || chores.repaintsAllOf(group)) return;
    const { numbers } = this.table;
    const at = FIELDS * entity;
    const x = edges.border + numbers[at + X];
    const y = edges.border + numbers[at + Y];
    chores.repaintIn(group, x, y, x + numbers[at + WIDTH], y + numbers[at + HEIGHT]);
  }

  /** Some figure of a parent has other `Bounds`, so it may scroll further or less far. */
  private reshaped(parent: Box): void {
    const { group } = parent;
    this.host.chores.stages.touch(parent);
    this.host.placements.revise();
    if (group === undefined) return;
    group.extentStale = true;
    if (group.scrolls) this.host.chores.scroll(group);
  }
}
