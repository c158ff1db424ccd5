import { Color, graphemes, type Point, type Runes, type SizeLike, Surface, textWidth } from 'runeframe';
import { alphaOf, show } from 'runeframe/lowlevel';
import { isPlaying } from '../sprites/animation.ts';
import type { SpriteArt } from '../sprites/sprite-art.ts';

/** A kind of tile. */
export interface Tile {
  /** What it shows: a line of text, or sprite art, which plays if it is animated. Without it, it is invisible, like a marker. */
  readonly look?: string | Runes | SpriteArt | undefined;
  /** Whether it stops a `TileBody`. */
  readonly solid?: boolean | undefined;
  /** From 0 to 1, the default: how much it covers the layers beneath. */
  readonly opacity?: number | undefined;
  /** Moves its look, in cells or in the units of a layout's `grid`. */
  readonly offset?: Point | undefined;
  /** The size that art from an image is drawn in, in the same units. It then stands on the tile's bottom left, and may overlap others. */
  readonly size?: SizeLike | undefined;
}

/** What names a kind of tile: one character, or a whole number from 0. */
export type TileId = string | number;

/** The kinds of tile, each under the character that stands for it. A space is always there, and empty by default. */
export type TileSet = Readonly<Record<string, Tile>>;

/** The kinds of tile, each under its id. Among numbers, 0 is always there, and empty by default. */
export type TileTable<Id extends TileId = number> = ReadonlyMap<Id, Tile>;

export type KindArray = Uint8Array | Uint16Array | Uint32Array;

/** A tile as cells. */
export interface Look {
  readonly surface: Surface;
  /** Whether its cells mean the same on any surface. Wide glyphs, clusters and links do not. */
  readonly portable: boolean;
  readonly translucent: boolean;
}

const LAST_CODE_POINT = 0x10ffff;
const ATTRIBUTE_BITS = 0xff;
const MOST_LISTED = 40;
/** Stands for the terminal's own text colour, which cannot be dimmed without knowing it. */
export const USUAL_INK = 0xe5e5e5;

export const isArt = (look: Tile['look']): look is SpriteArt => typeof look === 'object' && 'surface' in look;

const isLoose = ({ look, offset, size }: Tile): boolean =>
  offset !== undefined || size !== undefined || (isArt(look) && isPlaying(look, 0));

function draw(look: NonNullable<Tile['look']>, flip: number, frame: number): Surface {
  if (isArt(look)) return look.surface(frame, (flip & 1) !== 0, (flip & 2) !== 0, (flip & 4) !== 0);
  const surface = new Surface(textWidth(look), 1);
  surface.write(0, look);
  return surface;
}

function faded(solid: Surface, opacity: number): Surface {
  const surface = new Surface(solid.width, solid.height);
  if (!(opacity > 0)) return surface;
  surface.blit(0, solid);
  const { fg, bg } = surface;
  const fade = (color: Color): Color => Color.alpha(Color.toRgb(color, USUAL_INK), alphaOf(color) * opacity);
  for (let at = 0; at < fg.length; at++) {
    fg[at] = fade(fg[at]);
    if (bg[at] !== Color.none) bg[at] = fade(bg[at]);
  }
  return surface;
}

/** One frame of a tile, as cells. */
export function lookOf({ look = '', opacity = 1 }: Tile, flip: number, frame = 0): Look {
  const solid = draw(look, flip, frame);
  const surface = opacity < 1 ? faded(solid, opacity) : solid;
  const { glyph, fg, bg, attrs } = surface;
  const portable = glyph.every((code) => code <= LAST_CODE_POINT) && attrs.every((bits) => bits <= ATTRIBUTE_BITS);
  return { surface, portable, translucent: fg.some((ink, at) => Math.max(ink, bg[at]) > Color.none) };
}

function checkId(id: TileId, numbered: boolean): void {
  if (numbered ? Number.isSafeInteger(id) && Number(id) >= 0 : typeof id === 'string' && graphemes(id).length === 1)
    return;
  throw new Error(
    `A tile is named ${show(id)}. Name it by one character, or give a Map whose keys are all whole numbers from 0.`,
  );
}

/** A tile set whose kinds are counted from 0, the empty one. Looks are drawn when they first show. */
export class TileKinds<Id extends TileId> {
  readonly ids: readonly Id[];
  readonly solids: readonly boolean[];
  /** Whether a kind is more than a still look in its own place. */
  readonly loose: readonly boolean[];
  /** The size of the largest look. */
  readonly width: number;
  readonly height: number;
  readonly tiles: readonly Tile[];
  private readonly kinds: ReadonlyMap<Id, number>;
  /** By flip, then by kind. */
  private readonly looks: (Look | undefined)[][] = [];

  static forLayers<Id extends TileId>(given: TileSet | TileTable<Id> | readonly TileTable<Id>[]): TileKinds<Id>[] {
    const sets: readonly (TileSet | TileTable<Id>)[] = Array.isArray(given) ? given : [given];
    if (sets.length === 0) return [new TileKinds(new Map())];
    const made = new Map([...new Set(sets)].map((set) => [set, new TileKinds<Id>(set)]));
    return sets.map((set) => made.get(set) as TileKinds<Id>);
  }

  constructor(set: TileSet | TileTable<Id>) {
    const table: ReadonlyMap<TileId, Tile> = set instanceof Map ? set : new Map(Object.entries(set));
    const numbered = set instanceof Map && typeof table.keys().next().value !== 'string';
    this.ids = [...new Set([numbered ? 0 : ' ', ...table.keys()])] as Id[];
    for (const id of this.ids) checkId(id, numbered);
    this.kinds = new Map(this.ids.map((id, kind) => [id, kind]));
    this.tiles = this.ids.map((id) => table.get(id) ?? {});
    this.solids = this.tiles.map((tile) => tile.solid === true);
    this.loose = this.tiles.map(isLoose);
    const fitted = this.tiles.filter(({ size }) => size === undefined);
    this.width = fitted.reduce((most, { look = '' }) => Math.max(most, isArt(look) ? look.width : textWidth(look)), 1);
    this.height = fitted.reduce((most, { look }) => Math.max(most, isArt(look) ? look.height : 1), 1);
  }

  has(id: Id): boolean {
    return this.kinds.has(id);
  }

  kindOf(id: Id): number {
    const kind = this.kinds.get(id);
    if (kind === undefined) throw this.unknown(id);
    return kind;
  }

  unknown(id: Id): Error {
    const listed = this.ids.slice(0, MOST_LISTED).map(show).join(' ') + (this.ids.length > MOST_LISTED ? ' …' : '');
    return new Error(`${show(id)} is not a tile. Add it to the tile set, or use one of: ${listed}.`);
  }

  /** The smallest array that holds any kind. */
  newArray(length: number): KindArray {
    const count = this.ids.length;
    return count <= 2 ** 8
      ? new Uint8Array(length)
      : count <= 2 ** 16
        ? new Uint16Array(length)
        : new Uint32Array(length);
  }

  look(kind: number, flip: number): Look {
    return this.looks[flip]?.[kind] ?? this.drawLook(kind, flip);
  }

  private drawLook(kind: number, flip: number): Look {
    this.looks[flip] ??= new Array(this.ids.length).fill(undefined);
    const look = lookOf(this.tiles[kind], flip);
    this.looks[flip][kind] = look;
    return look;
  }
}
