import { defineSprite, type ImageLook, type RgbaImage, type SpriteArt } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { AssetFile, type AssetSource, type LoadOptions } from './asset-file.ts';
import { Fields, isRecord } from './fields.ts';
import { budget, checkLimit } from './limits.ts';
import { decodeImage } from './png.ts';
import { blankImage, checkInside, copyRegion, type Region } from './regions.ts';
import { viewOf } from './unpack.ts';

const PROJECT_MARK = 0xa5e0;
const DIRECTIONS = ['forward', 'reverse', 'pingpong', 'pingpong_reverse'];

interface SheetFrame {
  /** Where it lies in the sheet. */
  readonly region: Region;
  /** Where that goes in the sprite, whose empty edges may have been trimmed. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly seconds: number;
}

function readFrame(frame: Fields): SheetFrame {
  if (frame.flag('rotated', false)) throw new Error('It has a rotated frame. Pack the sheet without rotation.');
  const place = frame.object('frame');
  const region = {
    x: place.whole('x', 0),
    y: place.whole('y', 0),
    width: place.whole('w', 0),
    height: place.whole('h', 0),
  };
  const kept = frame.object('spriteSourceSize', {});
  const whole = frame.object('sourceSize', place.raw);
  const [left, top] = [kept.whole('x', 0, 0), kept.whole('y', 0, 0)];
  // Inner padding makes a frame larger than its sprite.
  const width = Math.max(whole.whole('w', 1), left + region.width);
  const height = Math.max(whole.whole('h', 1), top + region.height);
  return { region, left, top, width, height, seconds: frame.whole('duration', 1, 100) / 1000 };
}

/** The frames at their full size, one below the other. */
function stripOf(sheet: RgbaImage, frames: readonly SheetFrame[]): RgbaImage {
  const width = frames.reduce((most, frame) => Math.max(most, frame.width), 0);
  const height = frames.reduce((most, frame) => Math.max(most, frame.height), 0);
  checkLimit(width * height * frames.length, 'pixels');
  const strip = blankImage(width, height * frames.length);
  for (const [index, { region, left, top }] of frames.entries()) {
    checkInside(sheet, region, `Frame ${index}`);
    copyRegion(sheet, region, strip, left, index * height + top);
  }
  return strip;
}

function playOrder(
  tag: Fields,
  count: number,
  spend: (frames: number) => void,
): { frames: number[]; repeat: number | undefined } {
  const from = tag.whole('from', 0);
  const to = tag.whole('to', from);
  if (to >= count) {
    throw new Error(
      `The tag ${show(tag.raw.name)} ends at frame ${to}, and the last is ${count - 1}. Export every frame.`,
    );
  }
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

/** Reads a sheet that Aseprite exported as JSON, with its PNG: art for each tag. With no tags, all frames are `default`. */
export async function loadAseprite(
  file: AssetSource,
  options: ImageLook & LoadOptions = {},
): Promise<Record<string, SpriteArt>> {
  const source = new AssetFile(file, options);
  return source.read(async (bytes) => {
    if (bytes.length > 6 && viewOf(bytes).getUint16(4, true) === PROJECT_MARK) {
      throw new Error("It is Aseprite's own file. Use File > Export Sprite Sheet, with JSON Data and Tags.");
    }
    const sheet = Fields.fromJson(bytes, 'an Aseprite sheet');
    const listed = isRecord(sheet.raw.frames) ? Object.values(sheet.raw.frames) : sheet.array('frames');
    if (listed.length === 0) throw new Error('It has no frames.');
    const frames = listed.map((frame) => readFrame(new Fields(frame, 'a frame')));
    const meta = sheet.object('meta');
    // Older versions wrote the path that the image had on its maker's machine.
    const path = meta.text('image').replace(/^(?:[a-z]:)?[\\/](?:.*[\\/])?/i, '');
    const image = stripOf(await source.beside(path).read(decodeImage), frames);
    const tags = meta.list('frameTags', 'a tag', []);
    if (tags.length === 0) tags.push(new Fields({ name: 'default', from: 0, to: frames.length - 1 }, 'a tag'));
    const spend = budget('frames');
    const arts = new Map<string, SpriteArt>();
    for (const tag of tags) {
      const name = tag.text('name');
      if (arts.has(name)) throw new Error(`Two tags are named ${show(name)}. Rename one.`);
      const order = playOrder(tag, frames.length, spend);
      const durations = order.frames.map((index) => frames[index].seconds);
      arts.set(
        name,
        defineSprite({ ...options, image, frameHeight: image.height / frames.length, ...order, durations }),
      );
    }
    return Object.fromEntries(arts);
  });
}
