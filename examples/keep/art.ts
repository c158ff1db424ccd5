// The sprites, cut from the sheets that art/make.mjs draws.
import { loadImage } from 'runeframe/assets';
import { defineSprite, type RgbaImage, type SpriteArt } from 'runeframe/game';
import { FOES, type FoeKind, SHOP, type TowerKind } from './kinds.ts';

// Each URL is written out, so that `runeframe build` finds its file.
const [castleSheet, caveSheet, towerSheet, shotSheet, imp, wolf, bat, knight, ogre, warlord] = await Promise.all([
  loadImage(new URL('art/castle.png', import.meta.url)),
  loadImage(new URL('art/cave.png', import.meta.url)),
  loadImage(new URL('art/towers.png', import.meta.url)),
  loadImage(new URL('art/shots.png', import.meta.url)),
  loadImage(new URL('art/imp.png', import.meta.url)),
  loadImage(new URL('art/wolf.png', import.meta.url)),
  loadImage(new URL('art/bat.png', import.meta.url)),
  loadImage(new URL('art/knight.png', import.meta.url)),
  loadImage(new URL('art/ogre.png', import.meta.url)),
  loadImage(new URL('art/warlord.png', import.meta.url)),
]);
const foeSheets = { imp, wolf, bat, knight, ogre, warlord };

/** A row of a foe's sheet, which is two frames by two. */
const walk = (image: RgbaImage, frames: number[]): SpriteArt =>
  defineSprite({ image, frameWidth: image.width / 2, frameHeight: image.height / 2, frames });

type ArtName = TowerKind | FoeKind | `${TowerKind} shot` | `${FoeKind} iced` | 'bar';

/** The art of all that a save holds, which has these names in its place. A tower's frame is its level less 1. */
export const ART = {} as Record<ArtName, SpriteArt>;

for (const [row, kind] of SHOP.entries()) {
  const frames = [3 * row, 3 * row + 1, 3 * row + 2];
  ART[kind] = defineSprite({ image: towerSheet, frameWidth: 6, frameHeight: 8, frames });
  ART[`${kind} shot`] = defineSprite({ image: shotSheet, frameWidth: 2, frames: [row] });
}
for (const kind of Object.keys(FOES) as FoeKind[]) {
  ART[kind] = walk(foeSheets[kind], [0, 1]);
  ART[`${kind} iced`] = walk(foeSheets[kind], [2, 3]);
}

/** The pixels of a full health bar. Its frame is how many are left. */
export const BAR_WIDTH = 8;

ART.bar = defineSprite({
  frames: Array.from({ length: BAR_WIDTH + 1 }, (_, left) => ['#'.repeat(left).padEnd(BAR_WIDTH, '-')]),
  palette: { '#': 0xff4a4a, '-': 0x30141c },
  pixels: true,
});

/** Where the foes go. */
export const dusk = await loadImage(new URL('art/title.png', import.meta.url));
export const castle = defineSprite({ image: castleSheet, frameWidth: 18, fps: 2 });
/** Where they come from. */
export const cave = defineSprite({ image: caveSheet });
