import {
  type App,
  Bounds,
  CanvasContent,
  canvas,
  defineSystem,
  type Entity,
  type EntityRef,
  Position,
  query,
  Surface,
  Terminal,
  type World,
} from 'runeframe';
import { Camera } from '../components/camera.ts';
import { type TileMap, TileMapContent } from '../components/tile-map.ts';
import { TilePainter } from './tile-painter.ts';

/** The canvas, beneath a map's children, that covers the part of it that can be seen. */
class MapWindow {
  readonly owner: EntityRef;
  readonly painter: TilePainter;
  private readonly world: World;
  private readonly canvas: EntityRef;
  private surface = new Surface(0, 0);
  private left = -1;
  private top = -1;
  /** It also wakes the app, for a change made between frames. */
  private readonly onMapChange = (): void => this.surface.touch();

  constructor(world: World, entity: Entity, map: TileMap) {
    this.world = world;
    this.owner = world.ref(entity);
    this.painter = new TilePainter(map);
    this.canvas = world.ref(world.spawn(canvas(this.surface, { x: 0, y: 0, z: Number.MIN_SAFE_INTEGER }), entity));
  }

  get broken(): boolean {
    return this.canvas.entity === undefined;
  }

  show(left: number, top: number, width: number, height: number): void {
    const { world, painter } = this;
    const { entity } = this.canvas;
    const { watchers } = painter.map;
    const resized = width !== this.surface.width || height !== this.surface.height;
    const unchanged = !resized && left === this.left && top === this.top && watchers.has(this.onMapChange);
    if (unchanged || entity === undefined) return;
    if (resized) {
      this.surface = new Surface(width, height);
      world.set(entity, CanvasContent, { surface: this.surface });
    }
    this.left = left;
    this.top = top;
    world.set(entity, Position, { x: left, y: top });
    painter.paint(this.surface, left, top);
    watchers.add(this.onMapChange);
  }

  close(): void {
    this.painter.map.watchers.delete(this.onMapChange);
    if (this.canvas.entity !== undefined) this.world.despawn(this.canvas.entity);
  }
}

function showVisiblePart(world: World, entity: Entity, window: MapWindow, screen: Terminal): void {
  const own = world.get(entity, Bounds);
  const parent = world.get(world.parent(entity) ?? world.root, Bounds);
  // The camera has just moved it, so its bounds are a step behind.
  const moved = world.has(entity, Camera) && world.has(entity, Position) ? world.get(entity, Position) : undefined;
  const x = moved ? parent.x + moved.x : own.x;
  const y = moved ? parent.y + moved.y : own.y;
  // One more cell each way covers a parent's border, and a wide glyph that the edge cuts.
  const width = Math.min(own.width, parent.width + 2, screen.width + 2);
  const height = Math.min(own.height, parent.height + 2, screen.height + 2);
  const left = Math.max(0, Math.min(own.width - width, Math.max(0, parent.x) - x - 1));
  const top = Math.max(0, Math.min(own.height - height, Math.max(0, parent.y) - y - 1));
  window.show(left, top, width, height);
}

/** Adds the system that draws tile maps. */
export function tileMaps(app: App): void {
  const windows = new Map<Entity, MapWindow>();
  const draw = defineSystem({
    name: 'tilemaps',
    phase: 'alignment',
    after: 'camera',
    inject: { maps: query(TileMapContent), content: TileMapContent, screen: Terminal },
    runIf: ({ maps }) => maps.size > 0 || windows.size > 0,
    run({ maps, content, screen }, world) {
      for (const [entity, window] of windows) {
        if (window.owner.entity === entity && content.map[entity] === window.painter.map && !window.broken) continue;
        window.close();
        windows.delete(entity);
      }
      for (const entity of maps) {
        const window = windows.get(entity) ?? new MapWindow(world, entity, content.map[entity]);
        windows.set(entity, window);
        showVisiblePart(world, entity, window, screen);
      }
    },
  });
  app.addSystem(draw).onStop(() => {
    for (const window of windows.values()) window.close();
  });
}
