import type { Brush } from '../../src/core/brush.ts';
import { NO_COLOR, roleUse } from '../../src/core/color.ts';
import type { Damage } from '../../src/core/damage.ts';
import { Rect } from '../../src/core/geometry.ts';
import { SPACE } from '../../src/core/shaped-text.ts';
import { Surface } from '../../src/core/surface.ts';
import type { Reads } from '../../src/ecs/reads.ts';
import type { World } from '../../src/ecs/world.ts';
import type { Box } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { Extras } from '../boxes/extras.ts';
import { isShown, type ScreenArea, visibleArea } from '../boxes/screen-space.ts';
import { blendCell } from './opacity.ts';
import type { PaintTarget } from './paint-target.ts';

/** The cells of one box that is blended or has effects. They use the screen's ids for clusters and links. */
class Sheet {
  readonly screen: Surface;
  /** What lay beneath the box. */
  readonly beneath: Surface;
  /** What its effects were last given, and what they made of it. */
  input: Surface | undefined = undefined;
  output: Surface | undefined = undefined;
  /** Where the cells lie on the screen and in the box, and the box's size, which the effects were told. */
  left = 0;
  top = 0;
  context = '';
  /** The screen's epoch of ids when the effects last ran. */
  epoch = -1;
  effects: Extras['effects'] = [];
  /** The sum of their revisions. */
  revision = -1;

  constructor(screen: Surface, width: number, height: number) {
    this.screen = screen;
    this.beneath = this.createSurface(width, height);
  }

  createSurface(width: number, height: number): Surface {
    const surface = new Surface(width, height);
    surface.clusters = this.screen.clusters;
    surface.links = this.screen.links;
    return surface;
  }

  /** Effects and blending work on real colours. */
  resolveRoles(): void {
    const { screen, beneath } = this;
    for (let y = this.top; roleUse.seen && y < this.top + beneath.height; y++) {
      screen.resolveRoles(y * screen.width + this.left, y * screen.width + this.left + beneath.width);
    }
  }

  /** Copies its part of the screen. */
  read(target: Surface): void {
    const { screen, left, top } = this;
    const { width, height } = target;
    this.resolveRoles();
    if (width === screen.width && height === screen.height) {
      target.words.set(screen.words);
      return;
    }
    for (let plane = 0; plane < 4; plane++) {
      const from = screen.planes[plane];
      const to = target.planes[plane];
      for (let y = 0; y < height; y++) {
        const shift = (top + y) * screen.width + left - y * width;
        for (let at = y * width; at < (y + 1) * width; at++) to[at] = from[at + shift];
      }
    }
  }

  /** Puts what the effects made on the screen. Where that is transparent, what lay beneath shows. */
  write(cells: Surface): void {
    const { screen, beneath } = this;
    const { width, height, glyph, fg, bg, attrs } = cells;
    if (width === screen.width && height === screen.height && isSolid(cells)) {
      screen.words.set(cells.words);
      return;
    }
    for (let y = 0; y < height; y++) {
      const shift = (this.top + y) * screen.width + this.left - y * width;
      for (let at = y * width; at < (y + 1) * width; at++) {
        const solid = bg[at] < NO_COLOR && fg[at] <= NO_COLOR;
        screen.glyph[at + shift] = solid ? glyph[at] || SPACE : beneath.glyph[at];
        screen.fg[at + shift] = solid ? fg[at] : beneath.fg[at];
        screen.bg[at + shift] = solid ? bg[at] : beneath.bg[at];
        screen.attrs[at + shift] = solid ? attrs[at] : beneath.attrs[at];
        if (!solid && (glyph[at] !== 0 || bg[at] !== NO_COLOR))
          screen.blendCell(at + shift, glyph[at] || SPACE, fg[at], bg[at], attrs[at]);
      }
    }
  }
}

/** Whether every cell has colours that hide what lies beneath. */
function isSolid({ words }: Surface): boolean {
  const plane = words.length >> 2;
  let signs = 0;
  for (let at = 0; at < plane; at++) signs |= (NO_COLOR - words[at + plane]) | (NO_COLOR - 1 - words[at + 2 * plane]);
  return signs >= 0;
}

function sameCells({ words }: Surface, { words: others }: Surface): boolean {
  for (let at = 0; at < words.length; at++) if (words[at] !== others[at]) return false;
  return true;
}

function touches(stale: Damage, { left, top, right, bottom }: ScreenArea): boolean {
  for (let y = top; y < bottom; y++) if (stale.left[y] < right && stale.right[y] > left) return true;
  return false;
}

/** Applies effects and opacity to the cells of a subtree, once it has been painted. */
export class Compositor {
  /** Whether any box was composited since this was last cleared. */
  used = false;
  private readonly boxTree: BoxTree;
  private readonly world: World;
  private readonly target: PaintTarget;
  private readonly onRun: (reads: Reads) => void;
  private readonly sheets = new WeakMap<Box, Sheet>();
  /** The input that was last compared with, to be read into again. */
  private spare: Surface | undefined = undefined;
  private readonly open: { readonly box: Box; readonly sheet: Sheet; readonly x: number; readonly y: number }[] = [];

  /** `onRun` is told what each run of an effect read. */
  constructor(boxTree: BoxTree, world: World, target: PaintTarget, onRun: (reads: Reads) => void) {
    this.boxTree = boxTree;
    this.world = world;
    this.target = target;
    this.onRun = onRun;
  }

  /** An effect may take any of its cells from any other, so all of them are painted again if one is. So it is with `others`. */
  widenStale(others: readonly ScreenArea[]): void {
    const { extensions, root } = this.boxTree;
    const { stale } = this.target;
    const waiting = new Set<ScreenArea>(others);
    for (const box of extensions.withEffects) {
      const area = isShown(box, root) ? visibleArea(box) : undefined;
      if (area === undefined || area.left >= area.right) continue;
      if (box.extras?.effects.some((use) => use.reads.outdated))
        stale.add(area.left, area.top, area.right, area.bottom);
      else waiting.add(area);
    }
    for (let size = -1; size !== waiting.size; ) {
      size = waiting.size;
      for (const area of waiting) {
        if (!touches(stale, area)) continue;
        stale.add(area.left, area.top, area.right, area.bottom);
        waiting.delete(area);
      }
    }
  }

  /** Comes before a box is painted at `x`, `y`, with the brush clipped to it. */
  begin(box: Box, brush: Brush, x: number, y: number): void {
    const { surface, stale } = this.target;
    const width = brush.right - brush.left;
    const height = brush.bottom - brush.top;
    if (width <= 0 || height <= 0 || !touches(stale, brush)) return;
    let sheet = this.sheets.get(box);
    if (sheet?.screen !== surface || sheet.beneath.width !== width || sheet.beneath.height !== height) {
      sheet = new Sheet(surface, width, height);
      this.sheets.set(box, sheet);
    }
    sheet.left = brush.left;
    sheet.top = brush.top;
    sheet.beneath.roles = surface.roles;
    sheet.read(sheet.beneath);
    this.open.push({ box, sheet, x, y });
    this.used = true;
  }

  /** Comes after its subtree is. */
  end(box: Box, extras: Extras): void {
    const top = this.open.at(-1);
    if (top?.box !== box) return;
    this.open.pop();
    const { sheet, x, y } = top;
    if (extras.effects.length > 0) sheet.write(this.applyEffects(box, extras, sheet, x, y));
    if (extras.opacity === 1) return;
    sheet.resolveRoles();
    this.blend(sheet, extras.opacity);
  }

  private applyEffects(box: Box, { effects }: Extras, sheet: Sheet, x: number, y: number): Surface {
    const { runner } = this.boxTree.extensions;
    const { width, height } = sheet.beneath;
    const visible = new Rect(sheet.left - x, sheet.top - y, width, height);
    const { reducedMotion = false } = this.target.capabilities;
    const context = `${visible.x} ${visible.y} ${box.width} ${box.height} ${reducedMotion}`;
    const last = sheet.input;
    const fresh = this.spare?.width === width && this.spare.height === height ? this.spare : new Surface(width, height);
    sheet.read(fresh);
    sheet.input = fresh;
    this.spare = last;
    let revision = 0;
    // A viewport may run an effect too, so its flags alone do not tell whether this sheet is behind.
    for (const use of effects) revision += use.dirty || use.reads.outdated ? ++use.revision : use.revision;
    const unchanged =
      revision === sheet.revision &&
      effects === sheet.effects &&
      context === sheet.context &&
      sheet.epoch === sheet.screen.idEpoch;
    if (sheet.output?.roles === sheet.screen.roles && last && unchanged && sameCells(fresh, last)) {
      return sheet.output;
    }
    sheet.effects = effects;
    sheet.revision = revision;
    sheet.context = context;
    sheet.epoch = sheet.screen.idEpoch;
    sheet.output ??= sheet.createSurface(width, height);
    sheet.output.words.set(fresh.words);
    sheet.output.roles = sheet.screen.roles;
    for (const use of effects) {
      const values = runner.enter(use.extension, box.entity, use.reads);
      try {
        use.extension.run(sheet.output, values, box.entity, {
          width: box.width,
          height: box.height,
          visible,
          beneath: sheet.beneath,
          reducedMotion,
          world: this.world,
        });
      } catch (error) {
        throw runner.failure(use.extension, box.entity, error);
      }
      runner.leave();
      use.dirty = false;
      this.onRun(use.reads);
    }
    return sheet.output;
  }

  private blend({ screen, beneath, left, top }: Sheet, opacity: number): void {
    const { stale } = this.target;
    for (let y = top; y < top + beneath.height; y++) {
      const end = Math.min(stale.right[y], left + beneath.width);
      for (let x = Math.max(stale.left[y], left); x < end; x++) {
        blendCell(screen, y * screen.width + x, beneath, (y - top) * beneath.width + x - left, opacity);
      }
    }
  }
}
