import { type App, definePaint, defineSystem, type Entity, Padding, query, Surface, service } from 'runeframe';
import type { TileId } from '../components/tile-kinds.ts';
import { type TileMap, TileMapContent } from '../components/tile-map.ts';
import { TilePainter } from './tile-painter.ts';

const UNPADDED = { left: 0, top: 0 };

/** Touched when a map that shows is edited. */
const MapEdits = service<undefined>('MapEdits');

/** Adds the painter of tile maps, and the system that lets go of those that no longer show. */
export function tileMaps(app: App): void {
  const painters = new Map<TileMap<TileId>, TilePainter>();
  const onEdit = (): void => app.world.touch(MapEdits);
  let scratch = new Surface(0, 0);

  const paint = definePaint(TileMapContent, (pen, { map }, entity) => {
    const { x, y, width, height } = pen.visible;
    // Tiles count from the border, as the positions of children do.
    const { left, top } = pen.world.has(entity, Padding) ? pen.world.get(entity, Padding) : UNPADDED;
    // One more cell each way keeps a wide glyph whole until the clip cuts it.
    const from = Math.max(0, x + Math.floor(left) - 1);
    if (scratch.width !== width + 2 || scratch.height !== height) scratch = new Surface(width + 2, height);
    const painter = painters.get(map) ?? new TilePainter(map);
    painters.set(map, painter);
    painter.paint(scratch, from, y + Math.floor(top));
    pen.blit([from - Math.floor(left), y], scratch);
    pen.world.inject(MapEdits);
    map.watchers.add(onEdit);
  });

  const keepOnly = (shown: ReadonlySet<TileMap<TileId>>): void => {
    for (const map of painters.keys()) {
      if (shown.has(map)) continue;
      map.watchers.delete(onEdit);
      painters.delete(map);
    }
  };
  const tidy = defineSystem({
    name: 'tilemaps',
    phase: 'alignment',
    after: 'camera',
    inject: { maps: query(TileMapContent), content: TileMapContent },
    runIf: () => painters.size > 0,
    run({ maps, content }) {
      const only = maps.size === 1 && painters.size === 1 ? content.map[maps.first() as Entity] : undefined;
      // The usual case makes no garbage.
      if (only === undefined || !painters.has(only)) keepOnly(new Set([...maps].map((entity) => content.map[entity])));
    },
  });
  app
    .insertResource(MapEdits, undefined)
    .use(paint)
    .addSystem(tidy)
    .onStop(() => keepOnly(new Set()));
}
