import { type Point, Rect } from 'runeframe';
import { defineSprite, type ImageLook, Pixels, type SpriteArt } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { AssetFile, type AssetSource, type LoadOptions } from '../asset-file.ts';
import type { Fields } from '../fields.ts';
import { budget, checkLimit } from '../limits.ts';
import { blankImage, copyRegion } from '../regions.ts';
import { type Animation, DIRECTIONS, wholeTag } from './animation.ts';
import { readExport } from './export.ts';
import { isProject, readProject } from './project.ts';

/** A named part of a frame, such as a hit box. It counts in cells from the art's top left, with fractions. */
export interface AsepriteSlice {
  readonly rect: Rect;
  /** The middle of a nine-slice. */
  readonly center: Rect | undefined;
  readonly pivot: Point | undefined;
  /** Its user data. */
  readonly data: string;
}

/** The art of one tag. */
export interface AsepriteArt extends SpriteArt {
  /** The slices of one of its frames, by their names. `frame` floors and wraps around. */
  slices(frame?: number): Record<string, AsepriteSlice>;
}

function playOrder(
  tag: Fields,
  count: number,
  spend: (frames: number) => void,
): { frames: number[]; repeat: number | undefined } {
  const from = tag.whole('from', 0);
  const to = tag.whole('to', from);
  if (to >= count) throw new Error(`The tag ${show(tag.raw.name)} ends at frame ${to}, and the last is ${count - 1}.`);
  const direction = tag.text('direction', 'forward');
  if (!DIRECTIONS.includes(direction)) tag.refuse('direction', `one of ${DIRECTIONS.join(', ')}`);
  const repeat = tag.whole('repeat', 0, 0) || undefined;
  const span = to - from;
  const bounces = direction.startsWith('pingpong') && span > 0;
  // Each way counts as one repeat, and the frame at a turn shows once.
  const length = !bounces ? span + 1 : repeat === undefined ? 2 * span : repeat * span + 1;
  spend(length);
  const frames = Array.from({ length }, (_, step) => {
    const along = bounces ? span - Math.abs(span - (step % (2 * span))) : step;
    return direction.endsWith('reverse') ? to - along : from + along;
  });
  return { frames, repeat: bounces && repeat !== undefined ? 1 : repeat };
}

/** A key holds from its frame until the next, and one of no size hides its slice. `scale` is the cells in a pixel. */
function slicesAt(slices: readonly Fields[], frame: number, scale: Point): Record<string, AsepriteSlice> {
  const found = slices.flatMap((slice): [string, AsepriteSlice][] => {
    const key = slice.list('keys', 'a key', []).findLast((each) => each.whole('frame', 0) <= frame);
    if (key === undefined) return [];
    const pointOf = (name: string, from = { x: 0, y: 0 }): Point => ({
      x: from.x + key.object(name).number('x') * scale.x,
      y: from.y + key.object(name).number('y') * scale.y,
    });
    const rectOf = (name: string, from?: Point): Rect => {
      const { x, y } = pointOf(name, from);
      return new Rect(x, y, key.object(name).number('w') * scale.x, key.object(name).number('h') * scale.y);
    };
    const rect = rectOf('bounds');
    if (rect.width * rect.height === 0) return [];
    const center = key.has('center') ? rectOf('center', rect) : undefined;
    const pivot = key.has('pivot') ? pointOf('pivot', rect) : undefined;
    return [[slice.text('name'), { rect, center, pivot, data: slice.text('data', '') }]];
  });
  return Object.fromEntries(found);
}

function artsOf(animation: Animation, look: ImageLook): Record<string, AsepriteArt> {
  const { width, height, frames, slices } = animation;
  checkLimit(width * height * frames.length, 'pixels');
  const image = blankImage(width, height * frames.length);
  for (let index = 0; index < frames.length; index++)
    copyRegion(animation.picture(index), { x: 0, y: 0, width, height }, image, 0, index * height);
  const cell = new Pixels(1, look.mode);
  const spend = budget('frames');
  const arts = new Map<string, AsepriteArt>();
  for (const tag of animation.tags.length > 0 ? animation.tags : [wholeTag('default', frames.length)]) {
    const name = tag.text('name');
    if (arts.has(name)) throw new Error(`Two tags are named ${show(name)}. Rename one.`);
    const order = playOrder(tag, frames.length, spend);
    const durations = order.frames.map((index) => frames[index].seconds);
    const art = defineSprite({ ...look, image, frameHeight: height, ...order, durations });
    const scale =
      look.size === undefined
        ? { x: 1 / cell.width, y: 1 / cell.height }
        : { x: art.width / width, y: art.height / height };
    const numberAt = (frame: number): number =>
      frames[order.frames.at(Math.floor(frame) % art.frameCount) as number].number;
    arts.set(name, { ...art, slices: (frame = 0) => slicesAt(slices, numberAt(frame), scale) });
  }
  return Object.fromEntries(arts);
}

/** Reads an `.aseprite` file, or a sheet exported as JSON with its PNG: art for each tag. With no tags, all frames are `default`. */
export async function loadAseprite(
  file: AssetSource,
  options: ImageLook & LoadOptions = {},
): Promise<Record<string, AsepriteArt>> {
  const source = new AssetFile(file, options);
  return source.read(async (bytes) =>
    artsOf(isProject(bytes) ? readProject(bytes) : await readExport(bytes, source), options),
  );
}
