// The sprites, cut from the sheets that art/make.mjs draws.
import { loadImage } from 'runeframe/assets';
import { defineSprite, type RgbaImage, type SpriteArt } from 'runeframe/game';
import { FOES, type FoeKind, SHOP, TOWERS, type TowerKind } from './kinds.ts';

const [castleSheet, towerSheet, imp, wolf, bat, knight, ogre, warlord] = await Promise.all([
  loadImage(new URL('art/castle.png', import.meta.url)),
  loadImage(new URL('art/towers.png', import.meta.url)),
  loadImage(new URL('art/imp.png', import.meta.url)),
  loadImage(new URL('art/wolf.png', import.meta.url)),
  loadImage(new URL('art/bat.png', import.meta.url)),
  loadImage(new URL('art/knight.png', import.meta.url)),
  loadImage(new URL('art/ogre.png', import.meta.url)),
  loadImage(new URL('art/warlord.png', import.meta.url)),
]);
const foeSheets = { imp, wolf, bat, knight, ogre, warlord };

const cut = (image: RgbaImage, size: number, frames: number[], fps = 0): SpriteArt =>
  defineSprite({ image, frameWidth: size, frameHeight: size, frames, fps });

/** All art by name. A save holds these names in its place. */
export const ART: Record<string, SpriteArt> = {};

for (const [row, kind] of SHOP.entries()) {
  ART[kind] = cut(towerSheet, 6, [3 * row, 3 * row + 1, 3 * row + 2]);
  ART[`${kind} shot`] = defineSprite({ frames: [['#']], palette: { '#': TOWERS[kind].color }, pixels: true });
}
for (const kind of Object.keys(FOES) as FoeKind[]) {
  ART[kind] = cut(foeSheets[kind], FOES[kind].size, [0, 1], 5);
  ART[`${kind} iced`] = cut(foeSheets[kind], FOES[kind].size, [2, 3], 2);
}

/** Its frame is the pixels of health that are left. */
ART.bar = defineSprite({
  frames: Array.from({ length: 7 }, (_, left) => ['......', '#'.repeat(left).padEnd(6, '-')]),
  palette: { '#': 0x7cf060, '-': 0x701820 },
  pixels: true,
});

export const artOf = (name: TowerKind | FoeKind | `${TowerKind} shot` | `${FoeKind} iced` | 'bar'): SpriteArt =>
  ART[name] as SpriteArt;

export const castle = cut(castleSheet, 18, [0, 1], 2);
