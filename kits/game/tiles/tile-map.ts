import {
  type Child,
  Color,
  type ColorLike,
  defineComponent,
  type NodeProps,
  type NodeSpec,
  obj,
  type Point,
  Size,
  type SizeLike,
  vstack,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { type KindArray, type TileId, TileKinds, type TileSet, type TileTable } from './tile-kinds.ts';
import { checkLayout, isLayout, isPlain, type TileLayout } from './tile-layout.ts';

/** The light that leaves colours as they are. */
export const FULL_LIGHT = 0xffffff;

/** The bits that mirror a tile. `diagonal` swaps its axes first, so `diagonal | x` is a quarter turn clockwise. */
export const TileFlip = { x: 1, y: 2, diagonal: 4 } as const;

const MAX_TILES = 2 ** 28;
const MAX_LAYERS = 256;

/** @internal */
export interface TileLayer<Id extends TileId> {
  readonly kinds: TileKinds<Id>;
  /** The kind of each tile. */
  readonly tiles: KindArray;
  /** Unset until some tile is flipped. */
  flips: Uint8Array | undefined;
  /** The whole tiles that its offset moves it by. */
  readonly shiftX: number;
  readonly shiftY: number;
}

/** A grid of tiles in layers, each named by a character or by a number. Its methods count in tiles, and fractions floor. */
export class TileMap<Id extends TileId = string> {
  /** Its size in tiles. */
  readonly width: number;
  readonly height: number;
  /** The size of a tile in cells: that of the largest look, unless its layout gives one. */
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** The kinds of tile that it was made with. */
  readonly tileSet: TileSet | TileTable<Id> | readonly TileTable<Id>[] | TileLayout<Id>;
  /** @internal */
  readonly layout: TileLayout<Id> | undefined;
  /** @internal Whether it has ever held more than still looks in their own places. */
  loose: boolean;
  /** @internal */
  readonly layers: TileLayer<Id>[] = [];
  /** @internal Unset until some light is. */
  lights: Uint32Array | undefined = undefined;
  /** @internal Called once, at the next change. */
  readonly watchers = new Set<() => void>();

  /** For each layer. The last serves all above it too. */
  private readonly kinds: readonly TileKinds<Id>[];

  /** An empty map, fully lit. A list of tables gives each layer ids of its own, and a layout a place as well. */
  constructor(size: SizeLike, tiles: TileSet | TileTable<Id> | readonly TileTable<Id>[] | TileLayout<Id>) {
    const { width, height } = Size.from(size);
    if (!(Number.isInteger(width) && Number.isInteger(height) && width * height <= MAX_TILES)) {
      throw new RangeError(
        `A map cannot be ${width} by ${height}. Give whole numbers, for at most ${MAX_TILES} tiles.`,
      );
    }
    this.width = width;
    this.height = height;
    this.tileSet = tiles;
    this.layout = isLayout(tiles) ? checkLayout(tiles) : undefined;
    this.loose = this.layout !== undefined && !isPlain(this.layout);
    this.kinds = TileKinds.forLayers(isLayout(tiles) ? tiles.layers.map((layer) => layer.tiles) : tiles);
    const largest = (side: 'width' | 'height'): number => Math.max(...this.kinds.map((kinds) => kinds[side]));
    const tileSize = Size.from(this.layout?.tileSize ?? [largest('width'), largest('height')]);
    this.tileWidth = tileSize.width;
    this.tileHeight = tileSize.height;
    this.layer(0);
  }

  /** How many layers are in use: one more than the highest that was written to. */
  get layerCount(): number {
    return this.layers.length;
  }

  /** The tile at a place, or `undefined` off the map. */
  get(x: number, y: number, layer = 0): Id | undefined {
    const index = this.indexOf(x, y);
    if (index < 0) return undefined;
    const found = this.layers[layer];
    return found === undefined ? this.kinds[0].ids[0] : found.kinds.ids[found.tiles[index]];
  }

  /** Changes a tile. Higher layers are drawn over lower ones. `flip` is bits of `TileFlip`. Off the map it does nothing. */
  set(x: number, y: number, tile: Id, layer = 0, flip = 0): void {
    const target = this.layer(layer);
    const kind = target.kinds.kindOf(tile);
    if (flip !== (flip & 7)) throw new RangeError(`A tile's flip is ${show(flip)}. Give bits of TileFlip.`);
    const index = this.indexOf(x, y);
    if (index < 0 || (target.tiles[index] === kind && (target.flips?.[index] ?? 0) === flip)) return;
    target.tiles[index] = kind;
    this.loose ||= target.kinds.loose[kind];
    if (flip !== 0) target.flips ??= new Uint8Array(target.tiles.length);
    if (target.flips !== undefined) target.flips[index] = flip;
    this.changed();
  }

  /** How the tile at a place is mirrored, as bits of `TileFlip`. */
  flip(x: number, y: number, layer = 0): number {
    return this.layers[layer]?.flips?.[this.indexOf(x, y)] ?? 0;
  }

  /** Makes a whole layer one tile. */
  fill(tile: Id, layer = 0): void {
    const target = this.layer(layer);
    const kind = target.kinds.kindOf(tile);
    target.tiles.fill(kind);
    this.loose ||= target.kinds.loose[kind];
    target.flips = undefined;
    this.changed();
  }

  /** Every place that has this tile on some layer, row by row. */
  find(tile: Id): Point[] {
    if (!this.kinds.some((kinds) => kinds.has(tile))) throw this.kinds[0].unknown(tile);
    const found = new Set<number>();
    for (const { kinds, tiles } of this.layers) {
      const kind = kinds.has(tile) ? kinds.kindOf(tile) : -1;
      for (let index = tiles.indexOf(kind); index >= 0; index = tiles.indexOf(kind, index + 1)) found.add(index);
    }
    return [...found]
      .sort((a, b) => a - b)
      .map((index) => ({ x: index % this.width, y: Math.floor(index / this.width) }));
  }

  /** Whether a place is solid on some layer, to the nearest tile of where that shows. Off the map nothing is. */
  solid(x: number, y: number): boolean {
    const { layers } = this;
    const index = this.indexOf(x, y);
    if (index < 0) return false;
    for (let at = 0; at < layers.length; at++) {
      const { kinds, tiles, shiftX, shiftY } = layers[at];
      const own = shiftX === 0 && shiftY === 0 ? index : this.indexOf(x - shiftX, y - shiftY);
      if (own >= 0 && kinds.solids[tiles[own]]) return true;
    }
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

  private layer(layer: number): TileLayer<Id> {
    const { layers, width, height } = this;
    if (!(Number.isInteger(layer) && layer >= 0 && layer < MAX_LAYERS)) {
      throw new RangeError(`The layer is ${show(layer)}. Give a whole number from 0 to ${MAX_LAYERS - 1}.`);
    }
    while (layers.length <= layer) {
      const kinds = this.kinds[Math.min(layers.length, this.kinds.length - 1)];
      const { x, y } = this.layout?.layers[layers.length]?.offset ?? { x: 0, y: 0 };
      const grid = Size.from(this.layout?.grid ?? [this.tileWidth, this.tileHeight]);
      const [shiftX, shiftY] = [Math.round(x / grid.width) | 0, Math.round(y / grid.height) | 0];
      layers.push({ kinds, tiles: kinds.newArray(width * height), flips: undefined, shiftX, shiftY });
    }
    return layers[layer];
  }

  private changed(): void {
    if (this.watchers.size === 0) return;
    for (const watcher of this.watchers) watcher();
    this.watchers.clear();
  }
}

/** The map that an entity shows beneath its children. */
export const TileMapContent = defineComponent('TileMapContent', {
  // biome-ignore lint/suspicious/noExplicitAny: it takes both kinds of map, and its reader knows which it holds
  map: obj<TileMap<any>>(),
});

/** A node that shows a map, and takes its size. Its children lie on the map, and their positions count in cells. */
export function tilemap(map: TileMap<TileId>, props: NodeProps = {}, children?: Child): NodeSpec {
  if (!(map instanceof TileMap)) throw new TypeError(`tilemap() got ${show(map)}. Give it a TileMap.`);
  const size = { width: map.width * map.tileWidth, height: map.height * map.tileHeight };
  return vstack({ ...size, ...props, with: [TileMapContent({ map }), ...(props.with ?? [])] }, children);
}
