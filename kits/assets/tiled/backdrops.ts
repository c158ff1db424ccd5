// What a map shows between its tile layers: image layers, and objects that are tiles.
import { TileFlip } from 'runeframe/game';
import type { AssetFile } from '../asset-file.ts';
import type { LevelObject } from '../level.ts';
import { budget } from '../limits.ts';
import { blankImage } from '../regions.ts';
import type { SourceBackdrop, TilePicture } from '../sheet.ts';
import type { FlatLayer } from './layer-tree.ts';
import { boundsOf, type MapGrid } from './objects.ts';
import { hasImage, type TileSets } from './tile-sets.ts';

/** Absorbs the error of turning, so that a whole number stays one. */
const SLACK = 1e-6;

/** A tile stretched to its object, flipped, and turned about its pivot, from which its `offset` then counts. */
function posed(tile: TilePicture, object: LevelObject, grid: MapGrid, spend: (pixels: number) => void): TilePicture {
  const { image, size, offset = { x: 0, y: 0 }, durations } = tile;
  const { rect, pivot, flip, rotation } = object;
  const [wide, high] = [rect.width * grid.tileWidth || size.width, rect.height * grid.tileHeight || size.height];
  const left = (rect.x - pivot.x) * grid.tileWidth + (offset.x * wide) / size.width;
  const top = (rect.y - pivot.y) * grid.tileHeight + (offset.y * high) / size.height;
  const [sin, cos] = [Math.sin((rotation * Math.PI) / 180), Math.cos((rotation * Math.PI) / 180)];
  const corners = [left, left + wide].flatMap((x) =>
    [top, top + high].map((y) => ({ x: x * cos - y * sin, y: x * sin + y * cos })),
  );
  const bounds = boundsOf(corners);
  // A picture that is only stretched keeps its own pixels: the map scales it.
  const [width, height] =
    rotation === 0 ? [size.width, size.height] : [Math.ceil(bounds.width - SLACK), Math.ceil(bounds.height - SLACK)];
  const frames = durations?.length ?? 1;
  spend(width * height * frames);
  const turned = blankImage(width, height * frames);
  for (let at = 0; at < width * height; at++) {
    const x = bounds.x + (((at % width) + 0.5) * bounds.width) / width;
    const y = bounds.y + ((Math.floor(at / width) + 0.5) * bounds.height) / height;
    const across = (x * cos + y * sin - left) / wide;
    const down = (y * cos - x * sin - top) / high;
    if (!(across > 0 && across < 1 && down > 0 && down < 1)) continue;
    const mirrored = [flip & TileFlip.x ? 1 - across : across, flip & TileFlip.y ? 1 - down : down];
    if (flip & TileFlip.diagonal) mirrored.reverse();
    const [column, row] = [Math.floor(mirrored[0] * size.width), Math.floor(mirrored[1] * size.height)];
    for (let frame = 0; frame < frames; frame++) {
      const from = 4 * ((frame * size.height + row) * size.width + column);
      const to = 4 * (frame * width * height + at);
      for (let channel = 0; channel < 4; channel++) turned.data[to + channel] = image.data[from + channel];
    }
  }
  return { ...tile, image: turned, size: bounds, offset: bounds };
}

/** `objects` has those of each layer. */
export function backdropsOf(
  layers: readonly FlatLayer[],
  objects: readonly (readonly LevelObject[])[],
  sets: TileSets,
  file: AssetFile,
  grid: MapGrid,
): SourceBackdrop[] {
  const { tileWidth, tileHeight, origin } = grid;
  const spend = budget('pixels');
  const pictures = new Map<string, Promise<TilePicture>>();
  const pictureOf = (object: LevelObject): Promise<TilePicture> => {
    const { tile, flip, rotation, rect } = object;
    const pose = [tile, flip, rotation, rect.width, rect.height].join();
    const picture = pictures.get(pose) ?? sets.loosePicture(tile).then((own) => posed(own, object, grid, spend));
    pictures.set(pose, picture);
    return picture;
  };
  let beneath = 0;
  return layers.flatMap(({ type, fields, name, visible, opacity, tint, offset, parallax }, index): SourceBackdrop[] => {
    if (type === 'tilelayer') beneath++;
    const shared = { name, visible, opacity, tint, parallax, beneath };
    if (type === 'imagelayer' && hasImage(fields)) {
      const x = offset.x + fields.number('x', 0) - origin.x * tileWidth;
      const y = offset.y + fields.number('y', 0) - origin.y * tileHeight;
      const [repeatX, repeatY] = [fields.flag('repeatx', false), fields.flag('repeaty', false)];
      const picture = () => sets.imageOf(fields, file).then((image) => ({ image, size: image }));
      return [{ ...shared, offset: { x, y }, repeatX, repeatY, picture }];
    }
    const tiles = objects[index].filter(({ shape }) => shape === 'tile');
    if (fields.text('draworder', 'topdown') === 'topdown') tiles.sort((a, b) => a.pivot.y - b.pivot.y);
    return tiles.map((object) => ({
      ...shared,
      object,
      visible: object.visible,
      offset: { x: object.pivot.x * tileWidth, y: object.pivot.y * tileHeight },
      picture: () => pictureOf(object),
    }));
  });
}
