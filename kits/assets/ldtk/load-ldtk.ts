import { blame, show } from 'runeframe/lowlevel';
import { AssetFile, type AssetSource, type LoadOptions } from '../asset-file.ts';
import { Fields } from '../fields.ts';
import type { Level, LevelObject } from '../level.ts';
import { makeLevel } from '../level-map.ts';
import { budget, checkLimit } from '../limits.ts';
import { crop, type SourceBackdrop, type SourceLayer, type TilePicture } from '../sheet.ts';
import { Definitions } from './definitions.ts';
import { fieldsOf, readEntities } from './entities.ts';
import { readLayers } from './layers.ts';

const TYPES = ['IntGrid', 'Entities', 'Tiles', 'AutoLayer'];

/** The size that most layers have. Entities count only where nothing else does, and the project's default breaks a tie. */
function tileSizeOf(layers: readonly Fields[], usual: number): number {
  const grids = layers.filter((layer) => layer.raw.__type !== 'Entities');
  const votes = new Map([[usual, 0.5]]);
  for (const layer of grids.length > 0 ? grids : layers) {
    const size = layer.whole('__gridSize', 1);
    votes.set(size, (votes.get(size) ?? 0) + 1);
  }
  return [...votes].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
}

function backdropsOf(level: Fields, definitions: Definitions): SourceBackdrop[] {
  if (!level.has('bgRelPath') || !level.has('__bgPos')) return [];
  const place = level.object('__bgPos');
  const [[x, y], [across, down]] = [place.pair('topLeftPx'), place.pair('scale')];
  const repeats = level.raw.bgPos === 'Repeat';
  const picture = async (): Promise<TilePicture> => {
    const whole = await definitions.image(level.text('bgRelPath'));
    if (repeats) return { image: whole, size: whole };
    const [left, top, wide, high] = place.array('cropRect').map(Number);
    if (!(left >= 0 && top >= 0 && wide > 0 && high > 0)) place.refuse('cropRect', 'four numbers');
    const region = {
      x: Math.floor(left),
      y: Math.floor(top),
      width: Math.max(1, Math.floor(wide)),
      height: Math.max(1, Math.floor(high)),
    };
    return { image: crop(whole, region, 'Its part that shows'), size: { width: wide * across, height: high * down } };
  };
  return [
    { name: 'background', visible: true, beneath: 0, offset: { x, y }, repeatX: repeats, repeatY: repeats, picture },
  ];
}

function readLevel(
  level: Fields,
  usualSize: number,
  definitions: Definitions,
  spend: (tiles: number) => void,
  file: string,
): Level {
  // LDtk lists the top layer first.
  const instances = level.list('layerInstances', 'a layer').reverse();
  const tileSize = tileSizeOf(instances, usualSize);
  const [width, height] = [
    Math.ceil(level.whole('pxWid', 1) / tileSize),
    Math.ceil(level.whole('pxHei', 1) / tileSize),
  ];
  checkLimit(width * height, 'tiles');
  const layers: SourceLayer[][] = [];
  const objects: LevelObject[][] = [];
  const name = level.text('identifier');
  for (const layer of instances) {
    try {
      if (!TYPES.includes(layer.text('__type'))) layer.refuse('__type', `one of ${TYPES.join(', ')}`);
      if (layer.raw.__type === 'Entities') objects.push(readEntities(layer, tileSize, definitions));
      else layers.push(readLayers(layer, { width, height, tileSize }, definitions, spend, layers.length * 2 ** 32));
    } catch (error) {
      throw blame(`The layer ${show(layer.raw.__identifier)} of ${show(name)}`, error);
    }
  }
  const color = level.text('__bgColor', '').toLowerCase();
  const found = {
    name,
    width,
    height,
    tileWidth: tileSize,
    tileHeight: tileSize,
    origin: { x: level.number('worldX', 0) / tileSize, y: level.number('worldY', 0) / tileSize },
    background: /^#[\da-f]{6}$/.test(color) ? (color as `#${string}`) : undefined,
    properties: fieldsOf(level),
    objects: objects.flat(),
  };
  const parallaxOrigin = { x: (width * tileSize) / 2, y: (height * tileSize) / 2 };
  const scenery = { layers: layers.flat(), backdrops: backdropsOf(level, definitions), parallaxOrigin };
  return makeLevel(found, scenery, `${show(name)} of ${file}`);
}

/** Levels in a row or a column have no place of their own: they follow each other. */
function placed(levels: readonly Level[], layout: string): readonly Level[] {
  if (!layout.startsWith('Linear')) return levels;
  let pixels = 0;
  return levels.map((level) => {
    const along = pixels / level.tileWidth;
    const across = layout === 'LinearHorizontal';
    pixels += (across ? level.width : level.height) * level.tileWidth;
    return { ...level, origin: across ? { x: along, y: 0 } : { x: 0, y: along } };
  });
}

/** Reads every level of an LDtk project, also from separate files. Its images are not read yet. */
export async function loadLdtk(file: AssetSource, options?: LoadOptions): Promise<Level[]> {
  const source = new AssetFile(file, options);
  return source.read(async (bytes) => {
    const project = Fields.fromJson(bytes, 'an LDtk project');
    if (project.has('layerInstances')) throw new Error('It is one level of an LDtk project. Load the .ldtk file.');
    const definitions = new Definitions(project.object('defs', {}), source);
    const spend = budget('tiles');
    const read = (level: Fields): Level =>
      readLevel(level, project.whole('defaultGridSize', 1, 16), definitions, spend, source.name);
    const worlds: (readonly Level[])[] = [];
    for (const world of [project, ...project.list('worlds', 'a world', [])]) {
      const levels: Level[] = [];
      for (const level of world.list('levels', 'a level')) {
        if (level.has('layerInstances')) levels.push(read(level));
        else
          levels.push(
            await source.beside(level.text('externalRelPath')).read((own) => read(Fields.fromJson(own, 'a level'))),
          );
      }
      worlds.push(placed(levels, world.text('worldLayout', '')));
    }
    return worlds.flat();
  });
}
