import { Attribute, type Frame, type Rect, Surface } from 'runeframe';
import { Damage } from 'runeframe/lowlevel';

const OUTLINE = 0xff5fd7;

/** A frame of the terminal's size, on which the app's picture and the panel are put together. Neither is touched. */
export class Compositor implements Frame {
  readonly surface: Surface;
  readonly damage: Damage;
  redraw = true;
  cursor: Frame['cursor'] = undefined;
  wantsMouse = false;
  describe: Frame['describe'] = undefined;

  constructor(width: number, height: number) {
    this.surface = new Surface(width, height);
    this.damage = new Damage(width, height);
  }

  /** Starts again from the app's picture. */
  begin({ surface, redraw, cursor, wantsMouse, describe }: Frame): void {
    const { width, height } = this.surface;
    this.surface.fill([width, height], 'default');
    this.surface.blit(0, surface);
    this.damage.addAll();
    this.redraw = redraw;
    this.cursor = cursor && cursor.x < width && cursor.y < height ? cursor : undefined;
    this.wantsMouse = wantsMouse;
    this.describe = describe;
  }

  /** Marks the cells along the inside of a rectangle's edges, leaving them legible. Inverse shows without colour too. */
  outline({ x, y, width, height }: Pick<Rect, 'x' | 'y' | 'width' | 'height'>): void {
    const { surface } = this;
    for (let row = Math.max(0, y); row < Math.min(y + height, surface.height); row++) {
      for (let column = Math.max(0, x); column < Math.min(x + width, surface.width); column++) {
        if (row > y && row < y + height - 1 && column > x && column < x + width - 1) continue;
        const index = row * surface.width + column;
        surface.fg[index] = OUTLINE;
        surface.bg[index] = 0;
        surface.attrs[index] |= Attribute.inverse;
      }
    }
  }
}
