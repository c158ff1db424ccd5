import { DEFAULT_COLOR, PALETTE } from './color.ts';
import { CLUSTER, SPACE } from './shaped-text.ts';
import { ATTRIBUTE_MASK, Attribute, LINK_SHIFT } from './style.ts';
import type { Surface } from './surface.ts';

// Version 1 of the format fixes these values, whatever the planes come to store.
const HASHED_PALETTE = 0x1000000;
const HASHED_DEFAULT = 0x2000000;
const HASHED_STYLE = 0x4000000;

const SHOWN_ON_A_SPACE = Attribute.underline | Attribute.undercurl | Attribute.inverse | Attribute.strike;

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixText(hash: number, text: string): number {
  for (const char of text) hash = mix(hash, char.codePointAt(0) ?? 0);
  return hash;
}

function mixColor(hash: number, color: number): number {
  return mix(hash, color < PALETTE ? color : color < DEFAULT_COLOR ? color - PALETTE + HASHED_PALETTE : HASHED_DEFAULT);
}

/** A hash of what a reader sees, as docs/replay.md defines it. It must never change: recordings hold it. */
export function hashScreen(surface: Surface): string {
  const { width, height, glyph, fg, bg, attrs } = surface;
  // V8 checks an import at each use, and this file is built apart from those that it imports.
  const space = SPACE;
  const unset = DEFAULT_COLOR;
  let hash = mix(mix(1, width), height);
  for (let row = 0; row < height; row++) {
    const end = (row + 1) * width;
    for (let index = row * width; index < end; ) {
      const stored = glyph[index];
      const isAscii = stored >= space && stored < 0x7f;
      if (isAscii && attrs[index] === 0 && fg[index] >= unset && bg[index] >= unset) {
        hash = mix(mix(mix(mix(hash, stored), HASHED_STYLE), HASHED_DEFAULT), HASHED_DEFAULT);
        index++;
        continue;
      }
      const covered = isAscii ? 1 : surface.widthAt(index, end);
      const shown = covered === 0 ? SPACE : stored;
      const blank = shown === SPACE && (attrs[index] & SHOWN_ON_A_SPACE) === 0;
      hash = shown >= CLUSTER ? mixText(hash, surface.textOf(shown)) : mix(hash, shown);
      hash = mix(hash, HASHED_STYLE + (blank ? 0 : attrs[index] & ATTRIBUTE_MASK));
      hash = mixColor(mixColor(hash, blank ? DEFAULT_COLOR : fg[index]), bg[index]);
      if (attrs[index] > ATTRIBUTE_MASK) hash = mixText(hash, surface.links.get(attrs[index] >>> LINK_SHIFT));
      index += covered || 1;
    }
  }
  return (hash >>> 0).toString(16).padStart(8, '0');
}
