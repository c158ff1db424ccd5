import { graphemes } from 'runeframe';
import { blame, decodeText, platform, printable } from 'runeframe/lowlevel';
import type { TileSet } from './tile-kinds.ts';
import { TileMap } from './tile-map.ts';

interface Source {
  readonly name: string;
  readonly text: string;
}

/** The characters of each line. What an editor adds or drops unseen, at the ends of lines and of the file, is left out. */
function rowsOf(text: string): (readonly string[])[] {
  const lines = text.replace(/^\uFEFF/, '').trimEnd();
  return lines === '' ? [] : lines.split(/\r*\n|\r/).map((line) => graphemes(line.trimEnd().normalize()));
}

function build(sources: readonly Source[], tiles: TileSet): TileMap {
  const layers = sources.map(({ text }) => rowsOf(text));
  const width = layers.flat().reduce((most, row) => Math.max(most, row.length), 0);
  if (width === 0) throw new Error(`${sources[0]?.name ?? 'The map'} is empty. Give at least one row of tiles.`);
  const map = new TileMap([width, Math.max(...layers.map((rows) => rows.length))], tiles);
  for (const [layer, rows] of layers.entries()) {
    for (const [y, row] of rows.entries()) {
      let x = 0;
      try {
        for (; x < row.length; x++) map.set(x, y, row[x], layer);
      } catch (error) {
        throw blame(`${sources[layer].name}, line ${y + 1}, column ${x + 1}`, error);
      }
    }
  }
  return map;
}

/** Reads a map from text with one character a tile, or from one text for each layer. Short rows end in spaces. */
export function parseTileMap(text: string | readonly string[], tiles: TileSet): TileMap {
  if (typeof text === 'string') return build([{ name: 'The map', text }], tiles);
  return build(
    text.map((layer, index) => ({ name: `Layer ${index} of the map`, text: layer })),
    tiles,
  );
}

/** Reads a map from a text file, or from one for each layer, as `parseTileMap` does. */
export function loadTileMap(file: string | URL | readonly (string | URL)[], tiles: TileSet): TileMap {
  const sources = [file].flat().map((path) => {
    const name = printable(typeof path === 'string' ? path : decodeURIComponent(path.pathname));
    try {
      return { name, text: decodeText(platform.readFile(path)) };
    } catch (error) {
      throw blame(`Cannot read the map ${name}`, error);
    }
  });
  return build(sources, tiles);
}
