// Follows where a picture's blocks end up on the screen, so that a backend can lay its real pixels over them.
import {
  Attribute,
  Bounds,
  Color,
  defineComponent,
  defineEffect,
  type EffectContext,
  type Entity,
  obj,
  type Surface,
  type World,
} from 'runeframe';
import type { ShownPicture } from 'runeframe/lowlevel';
import { type Region, type RgbaImage, resample } from './rgba-image.ts';

const SPACE = 0x20;
const UPPER_HALF = 0x2580;
const LOWER_HALF = 0x2584;
const FULL_BLOCK = 0x2588;
const RECOLOURED = Attribute.inverse | Attribute.dim;

const isHalves = (glyph: number): boolean =>
  glyph === SPACE || glyph === UPPER_HALF || glyph === LOWER_HALF || glyph === FULL_BLOCK;

function idOf({ width, height, data }: RgbaImage): string {
  let [one, other] = [1, 2];
  for (let at = 0; at < data.length; at += 4) {
    const pixel = data[at] | (data[at + 1] << 8) | (data[at + 2] << 16) | (data[at + 3] << 24);
    one = Math.imul(one ^ pixel, 0x9e3779b1);
    one ^= one >>> 15;
    other = Math.imul(other + one, 0x85ebca6b) ^ (other >>> 13);
  }
  return [width, height, one >>> 0, other >>> 0].join('.');
}

/** One run of a `Picture`. `room` is the part of its blocks that the image takes, in cells. */
export class PaintedPicture {
  private readonly look: Pick<ShownPicture, 'image' | 'fit' | 'filter' | 'room'>;
  private readonly blocks: Surface;
  /** The whole cells around the room. */
  private readonly area: Region;
  /** The glyph and the two colours that each of those came to have on the screen. */
  private readonly painted: Uint32Array;
  private readonly beneath: Uint32Array;
  private entity: Entity | undefined = undefined;
  private imageId: string | undefined = undefined;

  constructor(blocks: Surface, room: Region, look: Pick<ShownPicture, 'image' | 'fit' | 'filter'>) {
    const [x, y] = [Math.floor(room.x), Math.floor(room.y)];
    const [width, height] = [Math.ceil(room.x + room.width) - x, Math.ceil(room.y + room.height) - y];
    this.blocks = blocks;
    this.area = { x, y, width, height };
    this.look = { ...look, room: { ...room, x: room.x - x, y: room.y - y } };
    this.painted = new Uint32Array(3 * width * height);
    this.beneath = new Uint32Array(2 * width * height).fill(Color.default);
  }

  /** Notes what its blocks made of the cells beneath them. */
  note(cells: Surface, entity: Entity, { visible, beneath: under }: EffectContext): void {
    const { area, painted, beneath, blocks } = this;
    this.entity = entity;
    const right = Math.min(area.x + area.width, visible.x + cells.width);
    for (let y = Math.max(area.y, visible.y); y < Math.min(area.y + area.height, visible.y + cells.height); y++) {
      for (let x = Math.max(area.x, visible.x); x < right; x++) {
        const at = (y - visible.y) * cells.width + x - visible.x;
        const own = (y - area.y) * area.width + x - area.x;
        const glyph = under.glyph[at];
        const ink = under.fg[at] < Color.default ? under.fg[at] : under.bg[at];
        // Text stays in sight through clear cells.
        const hidesText = blocks.glyph[y * blocks.width + x] > SPACE;
        painted[3 * own] = hidesText || isHalves(glyph) ? cells.glyph[at] : 0;
        painted[3 * own + 1] = cells.fg[at];
        painted[3 * own + 2] = cells.bg[at];
        beneath[2 * own] = glyph === UPPER_HALF || glyph === FULL_BLOCK ? ink : under.bg[at];
        beneath[2 * own + 1] = glyph === LOWER_HALF || glyph === FULL_BLOCK ? ink : under.bg[at];
      }
    }
  }

  /** The cells of the screen that are still as it left them. */
  find(world: World, owner: number, screen: Surface): ShownPicture | undefined {
    const { area, painted, entity, blocks, look } = this;
    if (entity === undefined || !world.alive(entity)) return undefined;
    const bounds = world.get(entity, Bounds);
    // It is hidden, or zoomed.
    if (bounds.width !== blocks.width || bounds.height !== blocks.height) return undefined;
    const { width, height } = area;
    const [x, y] = [bounds.x + area.x, bounds.y + area.y];
    const mask = new Uint8Array(width * height);
    let showsInk = false;
    for (let row = Math.max(0, -y); row < Math.min(height, screen.height - y); row++) {
      for (let column = Math.max(0, -x); column < Math.min(width, screen.width - x); column++) {
        const own = row * width + column;
        const at = (y + row) * screen.width + x + column;
        const glyph = painted[3 * own];
        if (glyph === 0 || glyph !== screen.glyph[at] || screen.attrs[at] & RECOLOURED) continue;
        if (painted[3 * own + 1] !== screen.fg[at] || painted[3 * own + 2] !== screen.bg[at]) continue;
        mask[own] = 1;
        showsInk ||= blocks.glyph[(area.y + row) * blocks.width + area.x + column] !== 0;
      }
    }
    if (!showsInk) return undefined;
    this.imageId ??= idOf(look.image);
    const scale = (part: Region, wide: number, high: number): RgbaImage =>
      resample(look.image, wide, high, look.filter, part);
    return { ...look, owner, x, y, width, height, mask, beneath: this.beneath.slice(), imageId: this.imageId, scale };
  }
}

/** On the canvas of a `Picture`. */
export const RealPixels = defineComponent('RealPixels', { picture: obj<PaintedPicture>() });

export const realPixels = defineEffect(RealPixels, (cells, { picture }, entity, context) =>
  picture.note(cells, entity, context),
);
