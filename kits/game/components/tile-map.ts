import {
  type Child,
  Color,
  type ColorLike,
  defineComponent,
  graphemes,
  type NodeProps,
  type NodeSpec,
  obj,
  type Point,
  type Runes,
  Size,
  type SizeLike,
  Surface,
  textWidth,
  vstack,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import type { SpriteArt } from './sprite-art.ts';

/** A kind of tile. */
export interface Tile {
  /** What it shows: a line of text, or the first frame of a sprite. Without it, it is invisible, like a marker. */
  readonly look?: string | Runes | SpriteArt;
  /** Whether it stops a `TileBody`. */
  readonly solid?: boolean;
}

/** The kinds of tile, each under the character that stands for it. A space is always there, and empty by default. */
export type TileSet = Readonly<Record<string, Tile>>;

/** The light that leaves colours as they are. */
export const FULL_LIGHT = 0xffffff;

const MAX_TILES = 2 ** 28;
const MAX_KINDS = 256;
const MAX_LAYERS = 16;

function draw({ look = '' }: Tile): Surface {
  if (typeof look === 'object' && 'surface' in look) return look.surface();
  const surface = new Surface(textWidth(look), 1);
  surface.write(0, look);
  return surface;
}

/** A grid of tiles in layers, each named by a character. Its methods count in tiles, and fractions floor. */
export class TileMap {
  /** Its size in tiles. */
  readonly width: number;
  readonly height: number;
  /** The size of a tile in cells: that of the largest look. */
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** @internal For each layer, the kind of each tile. */
  readonly layers: Uint8Array[];
  /** @internal The picture of each kind. */
  readonly looks: readonly Surface[];
  /** @internal Unset until some light is. */
  lights: Uint32Array | undefined = undefined;
  /** @internal Called once, at the next change. */
  readonly watchers = new Set<() => void>();

  private readonly chars: readonly string[];
  private readonly kinds: ReadonlyMap<string, number>;
  private readonly solids: readonly boolean[];

  /** An empty map, fully lit. */
  constructor(size: SizeLike, tiles: TileSet) {
    const { width, height } = Size.from(size);
    if (!(Number.isInteger(width) && Number.isInteger(height) && width * height <= MAX_TILES)) {
      throw new RangeError(
        `A map cannot be ${width} by ${height}. Give whole numbers, for at most ${MAX_TILES} tiles.`,
      );
    }
    this.chars = [...new Set([' ', ...Object.keys(tiles)])];
    if (this.chars.length > MAX_KINDS) {
      throw new RangeError(`A tile set has ${this.chars.length} kinds. Give at most ${MAX_KINDS}, counting the space.`);
    }
    for (const char of this.chars) {
      if (graphemes(char).length !== 1) throw new Error(`A tile is named ${show(char)}. Name it by one character.`);
    }
    this.width = width;
    this.height = height;
    this.kinds = new Map(this.chars.map((char, kind) => [char, kind]));
    this.solids = this.chars.map((char) => tiles[char]?.solid === true);
    this.looks = this.chars.map((char) => draw(tiles[char] ?? {}));
    this.tileWidth = Math.max(1, ...this.looks.map((look) => look.width));
    this.tileHeight = Math.max(1, ...this.looks.map((look) => look.height));
    this.layers = [new Uint8Array(width * height)];
  }

  /** The tile at a place, or `undefined` off the map. */
  get(x: number, y: number, layer = 0): string | undefined {
    const index = this.indexOf(x, y);
    return index < 0 ? undefined : this.chars[this.layers[layer]?.[index] ?? 0];
  }

  /** Changes a tile. Higher layers are drawn over lower ones. Off the map it does nothing. */
  set(x: number, y: number, tile: string, layer = 0): void {
    const kind = this.kindOf(tile);
    const kinds = this.layer(layer);
    const index = this.indexOf(x, y);
    if (index < 0 || kinds[index] === kind) return;
    kinds[index] = kind;
    this.changed();
  }

  /** Makes a whole layer one tile. */
  fill(tile: string, layer = 0): void {
    this.layer(layer).fill(this.kindOf(tile));
    this.changed();
  }

  /** Every place that has this tile on some layer, row by row. */
  find(tile: string): Point[] {
    const kind = this.kindOf(tile);
    const found = new Set<number>();
    for (const kinds of this.layers) {
      for (let index = kinds.indexOf(kind); index >= 0; index = kinds.indexOf(kind, index + 1)) found.add(index);
    }
    return [...found]
      .sort((a, b) => a - b)
      .map((index) => ({ x: index % this.width, y: Math.floor(index / this.width) }));
  }

  /** Whether a place is solid on some layer. Off the map nothing is. */
  solid(x: number, y: number): boolean {
    const { layers, solids } = this;
    const index = this.indexOf(x, y);
    if (index < 0) return false;
    for (let layer = 0; layer < layers.length; layer++) if (solids[layers[layer][index]]) return true;
    return false;
  }

  /** The light on a place, as `0xRRGGBB`. Off the map it is black. */
  light(x: number, y: number): Color {
    const index = this.indexOf(x, y);
    return index < 0 ? 0 : (this.lights?.[index] ?? FULL_LIGHT);
  }

  /** Lights a place: its colours are multiplied by the light, and in `0x000000` it is not drawn. Off the map it does nothing. */
  setLight(x: number, y: number, light: ColorLike): void {
    const rgb = Color.toRgb(light, FULL_LIGHT);
    const index = this.indexOf(x, y);
    if (index < 0 || rgb === this.light(x, y)) return;
    this.lit()[index] = rgb;
    this.changed();
  }

  /** Gives every place one light. */
  fillLight(light: ColorLike): void {
    this.lit().fill(Color.toRgb(light, FULL_LIGHT));
    this.changed();
  }

  private lit(): Uint32Array {
    this.lights ??= new Uint32Array(this.width * this.height).fill(FULL_LIGHT);
    return this.lights;
  }

  private indexOf(x: number, y: number): number {
    return x >= 0 && y >= 0 && x < this.width && y < this.height ? Math.floor(y) * this.width + Math.floor(x) : -1;
  }

  private kindOf(tile: string): number {
    const kind = this.kinds.get(tile);
    if (kind !== undefined) return kind;
    throw new Error(
      `${show(tile)} is not a tile. Add it to the tile set, or use one of: ${this.chars.map(show).join(' ')}.`,
    );
  }

  private layer(layer: number): Uint8Array {
    if (!(Number.isInteger(layer) && layer >= 0 && layer < MAX_LAYERS)) {
      throw new RangeError(`The layer is ${show(layer)}. Give a whole number from 0 to ${MAX_LAYERS - 1}.`);
    }
    while (this.layers.length <= layer) this.layers.push(new Uint8Array(this.width * this.height));
    return this.layers[layer];
  }

  private changed(): void {
    if (this.watchers.size === 0) return;
    for (const watcher of this.watchers) watcher();
    this.watchers.clear();
  }
}

/** The map that an entity shows beneath its children. */
export const TileMapContent = defineComponent('TileMapContent', { map: obj<TileMap>() });

/** A node that shows a map, and takes its size. Its children lie on the map, and their positions count in cells. */
export function tilemap(map: TileMap, props: NodeProps = {}, children?: Child): NodeSpec {
  if (!(map instanceof TileMap)) throw new TypeError(`tilemap() got ${show(map)}. Give it a TileMap.`);
  const size = { width: map.width * map.tileWidth, height: map.height * map.tileHeight };
  return vstack({ ...size, ...props, with: [TileMapContent({ map }), ...(props.with ?? [])] }, children);
}
