import type { RgbaImage } from 'runeframe/game';
import type { AssetFile } from '../asset-file.ts';
import { Fields, isRecord } from '../fields.ts';
import { budget } from '../limits.ts';
import { decodeImage } from '../png.ts';
import { blankImage, layOver, type Region } from '../regions.ts';
import { crop } from '../sheet.ts';
import type { Animation } from './animation.ts';
import { timelineOf } from './timeline.ts';

/** What the JSON calls a frame: all of one, or one of its layers. */
interface Piece {
  readonly name: string;
  /** Where it lies in the sheet. */
  readonly region: Region;
  /** Where that goes in the sprite, whose empty edges may have been trimmed. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly seconds: number;
}

function readPiece(frame: Fields, name: string): Piece {
  if (frame.flag('rotated', false)) throw new Error('It has a rotated frame. Pack the sheet without rotation.');
  const place = frame.object('frame');
  const kept = frame.object('spriteSourceSize', {});
  const [outerWidth, outerHeight] = [place.whole('w', 0), place.whole('h', 0)];
  // Inner Padding lies evenly around what was kept, and shows only in the difference of the two sizes.
  const padding = Math.max(
    0,
    Math.min(outerWidth - kept.whole('w', 0, outerWidth), outerHeight - kept.whole('h', 0, outerHeight)) >> 1,
  );
  const region = {
    x: place.whole('x', 0) + padding,
    y: place.whole('y', 0) + padding,
    width: outerWidth - 2 * padding,
    height: outerHeight - 2 * padding,
  };
  const whole = frame.object('sourceSize', { w: region.width, h: region.height });
  const [left, top] = [kept.whole('x', -Infinity, 0), kept.whole('y', -Infinity, 0)];
  const [width, height] = [whole.whole('w', 1), whole.whole('h', 1)];
  return { name, region, left, top, width, height, seconds: frame.whole('duration', 1, 100) / 1000 };
}

/** Reads the JSON of File > Export Sprite Sheet, and its image. */
export async function readExport(bytes: Uint8Array, file: AssetFile): Promise<Animation> {
  const sheet = Fields.fromJson(bytes, 'an Aseprite sheet');
  const pieces = isRecord(sheet.raw.frames)
    ? Object.entries(sheet.raw.frames).map(([name, frame]) => readPiece(new Fields(frame, 'a frame'), name))
    : sheet.list('frames', 'a frame').map((frame) => readPiece(frame, frame.text('filename', '')));
  if (pieces.length === 0) throw new Error('It has no frames.');
  const meta = sheet.object('meta');
  const { frames, tags } = timelineOf(
    pieces.map(({ name }) => name),
    meta,
  );
  // Older versions wrote the path that the image had on its maker's machine.
  const path = meta.text('image').replace(/^(?:[a-z]:)?[\\/](?:.*[\\/])?/i, '');
  const image = await file.beside(path).read(decodeImage);
  const width = pieces.reduce((most, piece) => Math.max(most, piece.width), 0);
  const height = pieces.reduce((most, piece) => Math.max(most, piece.height), 0);
  const spend = budget('pixels');
  return {
    width,
    height,
    frames: frames.map(({ number, parts }) => ({ number, seconds: pieces[parts[0]].seconds })),
    tags,
    slices: meta.list('slices', 'a slice', []),
    picture(index): RgbaImage {
      const picture = blankImage(width, height);
      for (const part of frames[index].parts) {
        const { region, left, top } = pieces[part];
        spend(region.width * region.height);
        layOver(crop(image, region, `Frame ${part}`), picture, left, top);
      }
      return picture;
    },
  };
}
