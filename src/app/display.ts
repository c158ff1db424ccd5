import type { Capabilities, Effect, Frame } from '../core/backend.ts';
import { type Color, DEFAULT_COLOR, DEFAULT_ROLES, resolveRole, roleUse } from '../core/color.ts';
import { Damage } from '../core/damage.ts';
import { Runes } from '../core/runes.ts';
import { SPACE } from '../core/shaped-text.ts';
import type { PictureSource, ShownPicture } from '../core/shown-picture.ts';
import { Surface } from '../core/surface.ts';

/** The picture between the systems that draw it and the backend that shows it. */
export class Display implements Frame {
  surface = new Surface(0, 0);
  /** What the backend has yet to be shown. */
  damage = new Damage(0, 0);
  /** What the render system must paint again. */
  stale = new Damage(0, 0);
  redraw = true;
  cursor: Frame['cursor'] = undefined;
  wantsMouse = false;
  describe: Frame['describe'] = undefined;
  capabilities: Capabilities = { colors: 'truecolor', keyRelease: false, inline: false };
  /** Effects that wait for the end of the frame. */
  readonly effects: Effect[] = [];
  /** Rises to make layout start from nothing. */
  epoch = 0;
  /** Called when the size or the capabilities change. */
  onChange: () => void = () => {};
  /** Called when too many effects wait. The session then hands the printed lines on without a frame. */
  onCrowded: () => void = () => {};

  /** Gives the theme's colours and the terminal's own, as the same list while they are the same. */
  roles: () => readonly Color[] = () => DEFAULT_ROLES;

  readonly pictureSources = new Set<PictureSource>();
  /** Set with the first of those. */
  findPictures: ((sources: ReadonlySet<PictureSource>, screen: Surface) => ShownPicture[]) | undefined = undefined;

  /** What systems drew over the entities, which lasts one frame. */
  private drawn = new Damage(0, 0);

  /** Whether a system has drawn on the surface in this frame. */
  get drawnOn(): boolean {
    return !this.drawn.empty;
  }

  get pictures(): Frame['pictures'] {
    return this.findPictures?.(this.pictureSources, this.surface);
  }

  resize(width: number, height: number): void {
    // A terminal reflows on any resize, even one that ends at the old size.
    this.redraw = true;
    if (width === this.surface.width && height === this.surface.height) return;
    this.surface = new Surface(width, height);
    this.damage = new Damage(width, height);
    this.stale = new Damage(width, height);
    this.drawn = new Damage(width, height);
    this.stale.addAll();
    this.erase(this.stale);
    this.surface.watchers.add((left, top, right, bottom) => this.drawn.add(left, top, right, bottom));
    this.onChange();
  }

  setCapabilities(capabilities: Partial<Capabilities>): void {
    this.capabilities = { ...this.capabilities, ...capabilities };
    this.onChange();
  }

  /** Adds an effect of which only the last of its type counts, so that a slow link is not sent the others. */
  supersede(effect: Effect): void {
    const { effects } = this;
    const index = effects.findIndex(({ type }) => type === effect.type);
    effects[index < 0 ? effects.length : index] = effect;
  }

  /** Blanks the given cells. */
  erase(cells: Damage): void {
    const { surface } = this;
    if (cells.whole) {
      surface.fillSpan(0, surface.glyph.length, SPACE, DEFAULT_COLOR, DEFAULT_COLOR, 0);
      return;
    }
    for (let y = cells.top; y < cells.bottom; y++) {
      const row = y * surface.width;
      surface.fillSpan(row + cells.left[y], row + cells.right[y], SPACE, DEFAULT_COLOR, DEFAULT_COLOR, 0);
    }
  }

  /** Takes back what systems drew in the last frame. */
  beginRender(): void {
    const roles = this.roles();
    if (roles !== this.surface.roles) this.stale.addAll();
    this.surface.roles = roles;
    this.surface.keepsLogicalOrder = this.capabilities.logicalOrder === true;
    if (this.drawn.empty) return;
    this.erase(this.drawn);
    this.damage.merge(this.drawn);
    this.stale.merge(this.drawn);
    this.drawn.clear();
  }

  endRender(): void {
    this.damage.merge(this.drawn);
    if (this.redraw) this.damage.addAll();
    if (roleUse.seen) this.resolveRoles();
  }

  /** Backends know nothing of themes. */
  private resolveRoles(): void {
    const { surface, damage, effects } = this;
    const { roles, width } = surface;
    for (let y = damage.top; y < damage.bottom; y++)
      surface.resolveRoles(y * width + damage.left[y], y * width + damage.right[y]);
    for (const [index, effect] of effects.entries()) {
      if (effect.type !== 'print' || !(effect.content instanceof Runes)) continue;
      const runs = effect.content.runs.map((run) => ({
        ...run,
        fg: resolveRole(run.fg, roles),
        bg: resolveRole(run.bg, roles),
      }));
      effects[index] = { type: 'print', content: new Runes(runs) };
    }
  }

  /** The backend has shown the frame. */
  presented(): void {
    this.damage.clear();
    this.redraw = false;
  }
}
