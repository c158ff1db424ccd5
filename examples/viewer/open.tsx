// Turns a file of any format into a view.
import { type Child, canvas, text } from 'runeframe';
import { type Level, loadAseprite, loadImage, loadLdtk, loadRexPaint, loadTiled } from 'runeframe/assets';
import { Camera, Picture, type PixelMode, sprite, tilemap } from 'runeframe/game';

export interface Opened {
  readonly facts: string;
  show(mode: PixelMode | undefined): Child;
}

async function openImage(file: string | URL): Promise<Opened> {
  const image = await loadImage(file);
  return { facts: `${image.width} by ${image.height} pixels`, show: (mode) => <Picture image={image} mode={mode} /> };
}

async function openSheet(file: string | URL): Promise<Opened> {
  const tags = Object.entries(await loadAseprite(file));
  const shown = tags.map(([name, art]) => (
    <vstack align="center" gap={1}>
      {sprite(art)}
      {name}
    </vstack>
  ));
  return { facts: `tags: ${tags.length}`, show: () => <hstack gap={4}>{shown}</hstack> };
}

async function openRexPaint(file: string | URL): Promise<Opened> {
  const { width, height, layers } = await loadRexPaint(file);
  const shown = layers.map((layer) => canvas(layer, { x: 0, y: 0 }));
  return {
    facts: `${width} by ${height} cells, layers: ${layers.length}`,
    show: () => (
      <vstack width={width} height={height}>
        {shown}
      </vstack>
    ),
  };
}

async function openLevel(level: Level | undefined): Promise<Opened> {
  if (level === undefined) throw new Error('The project has no levels.');
  const map = await level.toTileMap(undefined, { tileSize: [4, 2], objects: true });
  const labels = level.objects.map(({ name, rect }) =>
    text(name, { x: rect.x * map.tileWidth, y: rect.y * map.tileHeight, fg: 0xffffff, bg: 0x000000 }),
  );
  const camera = Camera({ fitWidth: map.width * map.tileWidth, fitHeight: map.height * map.tileHeight });
  return {
    facts: `${level.width} by ${level.height} tiles, objects: ${level.objects.length}`,
    show: () => tilemap(map, { with: [camera] }, labels),
  };
}

export async function open(file: string | URL): Promise<Opened> {
  const ending = String(file).split('.').at(-1)?.toLowerCase();
  if (ending === 'png') return openImage(file);
  if (ending === 'json' || ending === 'aseprite' || ending === 'ase') return openSheet(file);
  if (ending === 'xp') return openRexPaint(file);
  return openLevel(ending === 'ldtk' ? (await loadLdtk(file))[0] : await loadTiled(file));
}
