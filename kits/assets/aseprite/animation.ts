import type { RgbaImage } from 'runeframe/game';
import { Fields } from '../fields.ts';

/** In the order of their numbers in a saved file. */
export const DIRECTIONS = ['forward', 'reverse', 'pingpong', 'pingpong_reverse'];

/** What a sprite of Aseprite holds, whether it was saved or exported. */
export interface Animation {
  readonly width: number;
  readonly height: number;
  /** `number` is the frame's in the editor, from 0. */
  readonly frames: readonly { readonly number: number; readonly seconds: number }[];
  /** As in an exported sheet. They count in `frames`. */
  readonly tags: readonly Fields[];
  /** As in an exported sheet. They count in the editor's frames. */
  readonly slices: readonly Fields[];
  /** One of `frames`, with all its layers. */
  picture(index: number): RgbaImage;
}

export const wholeTag = (name: string, count: number): Fields => new Fields({ name, from: 0, to: count - 1 }, 'a tag');
