import type { PictureSource, ShownPicture } from '../src/core/shown-picture.ts';
import type { Surface } from '../src/core/surface.ts';
import type { World } from '../src/ecs/world.ts';
import { ENGINE } from './engine.ts';

const shareShown = ({ mask }: ShownPicture): number => mask.reduce((sum, cell) => sum + cell, 0) / mask.length;

/** Where two have the same blocks in one cell, the one that shows more of itself lies on top. */
function findPictures(sources: ReadonlySet<PictureSource>, screen: Surface): ShownPicture[] {
  const found = [...sources].flatMap((source) => source(screen) ?? []);
  if (found.length < 2) return found;
  const taken = new Uint8Array(screen.glyph.length);
  const ranked = found.map((picture) => ({ picture, share: shareShown(picture) })).sort((a, b) => b.share - a.share);
  for (const { x, y, width, mask } of ranked.map(({ picture }) => picture)) {
    for (let at = 0; at < mask.length; at++) {
      if (mask[at] === 0) continue;
      const cell = (y + Math.floor(at / width)) * screen.width + x + (at % width);
      mask[at] -= taken[cell];
      taken[cell] = 1;
    }
  }
  return found;
}

/** Lists a picture in each frame's `pictures`. It is asked only if the backend wants them. This returns the function that ends that. */
export function showPicture(world: World, source: PictureSource): () => void {
  const { display } = world.inject(ENGINE).painter;
  display.pictureSources.add(source);
  display.findPictures = findPictures;
  return () => void display.pictureSources.delete(source);
}
