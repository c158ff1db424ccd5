import type { Surface } from './surface.ts';

/** A rectangle whose edges may lie between cells or pixels. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Four bytes a pixel, row by row: red, green, blue, alpha. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
}

/**
 * A picture that some cells of a frame show as blocks. A backend may lay its real pixels over just those. Its rectangle is
 * in whole cells, and may reach off the screen.
 */
export interface ShownPicture extends Area {
  /** The same from frame to frame, whatever it shows. */
  readonly owner: number;
  readonly image: Bitmap;
  /** Equal for images with equal pixels. */
  readonly imageId: string;
  /** The part of its rectangle that the image is fitted to, in cells from its top left. */
  readonly room: Area;
  readonly fit: 'contain' | 'cover' | 'stretch';
  readonly filter: 'area' | 'smooth' | 'nearest';
  /** For each of its cells, row by row: 1 if that shows it. No two pictures have the same cell. */
  readonly mask: Uint8Array;
  /** For each of its cells, the colours beneath its upper and its lower half. */
  readonly beneath: Uint32Array;
  /** A part of the image, filtered to another size. It is missing if the frame came over a network. */
  scale?(part: Area, width: number, height: number): Bitmap;
}

/** Finds a picture on the screen, if any of it shows. */
export type PictureSource = (screen: Surface) => ShownPicture | undefined;
