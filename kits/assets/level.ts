import type { Point, Rect, Runes, SizeLike } from 'runeframe';
import type { ImageLook, RgbaImage, SpriteArt, Tile, TileMap } from 'runeframe/game';

/** What a level's maker typed into the editor. A colour is `'#rrggbb'` or `'#rrggbbaa'`; another object is its id. */
export type LevelValue = string | number | boolean | null | readonly LevelValue[] | LevelProperties;

/** Values by their names. */
export interface LevelProperties {
  readonly [name: string]: LevelValue;
}

/** A grid of ids. */
export interface LevelLayer {
  readonly name: string;
  /** `'values'` is an IntGrid of LDtk, whose ids are its own and name no picture. */
  readonly kind: 'tiles' | 'values';
  /** `width * height` ids, row by row, 0 for none. */
  readonly tiles: Uint32Array;
  /** Bits of `TileFlip` for each of `tiles`. */
  readonly flips: Uint8Array;
  /** Set if its grid is not the level's. `tiles` is then only a sample of this. */
  readonly ownGrid?:
    | { readonly width: number; readonly height: number; readonly tileSize: number; readonly tiles: Uint32Array }
    | undefined;
  /** These four include what its groups add. The offset is in tiles. */
  readonly visible: boolean;
  readonly opacity: number;
  readonly offset: Point;
  readonly parallax: Point;
  readonly properties: LevelProperties;
}

/** An object of Tiled, or an entity of LDtk. */
export interface LevelObject {
  readonly id: number | string;
  readonly name: string;
  readonly type: string;
  /** The name of its layer. */
  readonly layer: string;
  /** In tiles, from the level's top left, before any rotation. */
  readonly rect: Rect;
  readonly shape: 'rectangle' | 'ellipse' | 'capsule' | 'point' | 'polygon' | 'polyline' | 'text' | 'tile' | 'image';
  /** The corners of a polygon or polyline, in tiles, from the level's top left. Others have none. */
  readonly points: readonly Point[];
  /** Degrees clockwise around `pivot`, which is the place that the editor shows for it. */
  readonly rotation: number;
  readonly pivot: Point;
  /** The id of the tile that it shows, or 0, and its bits of `TileFlip`. */
  readonly tile: number;
  readonly flip: number;
  /** What a text says. */
  readonly text: string;
  readonly visible: boolean;
  readonly properties: LevelProperties;
  /** Reads the picture that it shows, if it has one, unflipped. */
  image(): Promise<RgbaImage | undefined>;
}

/** What the editor knows of an id. */
export interface LevelTile {
  readonly id: number;
  /** Its class in Tiled. In LDtk, the name of an IntGrid value, or a tile's first tag. */
  readonly type: string;
  readonly properties: LevelProperties;
  /** Its collision shapes in Tiled, if it has any: in tiles, from the top left of its place, before any flip. */
  readonly shapes?: readonly LevelObject[] | undefined;
}

/** How an id shows: a `Tile`, or only its look. */
export type TileLook = Tile | string | Runes | SpriteArt;

/** The looks of a level's tiles, by id or by type, or as a function. What is left out does not show. */
export type TileLooks =
  | Readonly<Record<number | string, TileLook>>
  | ReadonlyMap<number | string, TileLook>
  | ((tile: LevelTile, layer: LevelLayer) => TileLook | undefined);

/** The options of `toTileMap`. */
export interface TileMapOptions extends Omit<ImageLook, 'size'> {
  /** The cells that each tile's picture is scaled to. By default each of its pixels is one pixel of the mode. */
  readonly tileSize?: SizeLike | undefined;
  /** The names of the layers to take, image layers among them. LDtk's background image is `'background'`. The default is all. */
  readonly layers?: readonly string[] | undefined;
  /** Which of Tiled's tile objects are drawn into the map, as scenery. By default none is, and they are the game's to spawn. */
  readonly objects?: boolean | ((object: LevelObject) => boolean) | undefined;
  /** Which tiles stop a `TileBody`, where their look does not say. By default, those with the property `solid`, or on a layer with it. */
  readonly solid?: ((tile: LevelTile, layer: LevelLayer) => boolean) | undefined;
}

/** A map from a level editor. */
export interface Level {
  readonly name: string;
  /** Its size in tiles. */
  readonly width: number;
  readonly height: number;
  /** The size of a tile in pixels. */
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** Where its top left lies in the editor, in tiles: in an infinite map of Tiled, or in a world of LDtk. */
  readonly origin: Point;
  readonly background: `#${string}` | undefined;
  readonly properties: LevelProperties;
  /** From the bottom up, with groups opened. */
  readonly layers: readonly LevelLayer[];
  readonly objects: readonly LevelObject[];
  /** What is known of an id. In LDtk that depends on the layer, whose default is the first. */
  tile(id: number, layer?: LevelLayer): LevelTile;
  /** A new map of its layers, with the same ids. They show as `looks`, or else as their pictures, which are read now. */
  toTileMap(looks?: TileLooks, options?: TileMapOptions): Promise<TileMap<number>>;
}
