import { type App, definePaint, defineSystem, type Entity, Padding, query, service, Time } from 'runeframe';
import { Frozen } from '../scenes/frozen.ts';
import { MapWindows, Viewer } from './map-windows.ts';
import type { TileId } from './tile-kinds.ts';
import { type TileMap, TileMapContent } from './tile-map.ts';

const UNPADDED = { left: 0, top: 0 };

/** Touched when a map that shows is edited. */
const MapEdits = service<undefined>('MapEdits');

const thawed = query(TileMapContent).without(Frozen);

/** Adds the painter of tile maps, and the systems that animate them and let go of those that no longer show. */
export function tileMaps(app: App): void {
  const windows = new Map<TileMap<TileId>, MapWindows>();
  const viewer = app.world.inject(Viewer).get();
  const onEdit = (): void => app.world.touch(MapEdits);

  const paint = definePaint(TileMapContent, (pen, { map }, entity) => {
    const { x, y, width, height } = pen.visible;
    // Tiles count from the border, as the positions of children do.
    const { left, top } = pen.world.has(entity, Padding) ? pen.world.get(entity, Padding) : UNPADDED;
    const ofMap = windows.get(map) ?? new MapWindows(map, onEdit);
    windows.set(map, ofMap);
    const window = ofMap.cover(viewer.current, { x: x + Math.floor(left), y: y + Math.floor(top), width, height });
    pen.blit([window.left - Math.floor(left), window.top - Math.floor(top)], window.surface);
    pen.world.inject(MapEdits);
  });

  const anyPlays = (): boolean => {
    for (const window of windows.values()) if (window.plays) return true;
    return false;
  };
  const playing = (): Set<MapWindows> => {
    const maps = [...app.world.inject(thawed)].map((entity) => windows.get(app.world.get(entity, TileMapContent).map));
    return new Set(maps.filter((window): window is MapWindows => window?.plays === true));
  };
  const animate = defineSystem({
    name: 'animateTiles',
    last: true,
    keepsColumns: false,
    inject: { time: Time },
    runIf: ({ time }) => time.scale > 0 && anyPlays() && playing().size > 0,
    run({ time }) {
      for (const window of playing()) window.advance(time.fullDelta);
    },
  });

  const keepOnly = (shown: ReadonlySet<TileMap<TileId>>): void => {
    for (const [map, window] of windows) {
      if (shown.has(map)) continue;
      window.close();
      windows.delete(map);
    }
  };
  const tidy = defineSystem({
    name: 'tilemaps',
    keepsColumns: false,
    phase: 'alignment',
    after: 'camera',
    inject: { maps: query(TileMapContent), content: TileMapContent },
    runIf: () => windows.size > 0,
    run({ maps, content }) {
      const only = maps.size === 1 && windows.size === 1 ? content.map[maps.first() as Entity] : undefined;
      // The usual case makes no garbage.
      if (only === undefined || !windows.has(only)) keepOnly(new Set([...maps].map((entity) => content.map[entity])));
    },
  });
  app
    .insertResource(MapEdits, undefined)
    .use(paint)
    .addSystem(animate, tidy)
    .onStop(() => keepOnly(new Set()));
}
