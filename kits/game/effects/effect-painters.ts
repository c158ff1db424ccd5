import { type App, Color, defineEffect, defineSystem, type EffectContext, query, type Surface, Time } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { Dissolve, Fade, Flash, Tint, Wipe } from './effects.ts';

const WHITE = 0xffffff;
const SPACE = 0x20;
/** Shares are whole numbers up to this. */
const WHOLE = 256;

interface Strength {
  readonly amount: number;
  readonly color: Color;
}

function shareOf(amount: number): number {
  return amount > 0 ? Math.round(Math.min(1, amount) * WHOLE) : 0;
}

/** Takes each channel of a plane's colours a share of the way to those of `rgb`, or with `multiply` to its product with them. */
function recolor(plane: Uint32Array, usual: number, rgb: number, share: number, multiply: boolean): void {
  const [red, green, blue] = [rgb >> 16, (rgb >> 8) & 255, rgb & 255];
  const gain = (channel: number): number => WHOLE - share + (multiply ? Math.round((share * channel) / 255) : 0);
  const bias = (channel: number): number => WHOLE / 2 + (multiply ? 0 : share * channel);
  const [redGain, greenGain, blueGain] = [gain(red) | 0, gain(green) | 0, gain(blue) | 0];
  const [redBias, greenBias, blueBias] = [bias(red) | 0, bias(green) | 0, bias(blue) | 0];
  const { none, default: terminals } = Color;
  for (let at = 0; at < plane.length; at++) {
    let color = plane[at] | 0;
    if (color > WHITE) {
      // The cells of a zoomed stage are see-through where nothing is drawn, and must stay so.
      if (color >= none) continue;
      color = color === terminals ? usual : Color.toRgb(color);
    }
    plane[at] =
      ((((color >> 16) * redGain + redBias) >> 8) << 16) |
      ((((color >> 8) & 255) * greenGain + greenBias) & 0xff00) |
      (((color & 255) * blueGain + blueBias) >> 8);
  }
}

function shade(cells: Surface, { color, amount }: Strength, multiply: boolean): void {
  const share = shareOf(amount);
  if (share === 0) return;
  const isUnset = color === Color.default || color === Color.none;
  const rgb = multiply && isUnset ? WHITE : cells.toRgb(color, 'bg');
  recolor(cells.fg, cells.toRgb('default', 'fg'), rgb, share, multiply);
  recolor(cells.bg, cells.toRgb('default', 'bg'), rgb, share, multiply);
}

/** Takes away the cells whose `turn`, from 0 up to 1 by their place in the entity, has come. */
function erase(
  { width, height, glyph, fg, bg, attrs }: Surface,
  { amount, color }: Strength,
  { visible }: EffectContext,
  turn: (x: number, y: number) => number,
): void {
  if (!(amount > 0)) return;
  const blank = color === Color.none ? 0 : SPACE;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (turn(visible.x + x, visible.y + y) >= amount) continue;
      glyph[at] = blank;
      fg[at] = Color.default;
      bg[at] = color;
      attrs[at] = 0;
    }
  }
}

/** It is the same in every run, and leaves `Random` to the game. */
function scattered(x: number, y: number): number {
  let bits = Math.imul(x + 1, 0x9e3779b1) ^ Math.imul(y + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return (bits >>> 8) / 2 ** 24;
}

const tint = defineEffect(Tint, (cells, values) => shade(cells, values, true));
const flash = defineEffect(Flash, (cells, values, _entity, { reducedMotion }) => {
  if (!reducedMotion) shade(cells, values, false);
});

const fade = defineEffect(Fade, (cells, values) => {
  shade(cells, values, false);
  if (!(values.amount >= 1)) return;
  // Emoji keep their own colours, and some terminals show none.
  cells.glyph.fill(0);
  cells.attrs.fill(0);
});

const dissolve = defineEffect(Dissolve, (cells, values, _entity, context) => erase(cells, values, context, scattered));

const wipe = defineEffect(Wipe, (cells, values, _entity, context) => {
  const { from } = values;
  if (!['left', 'right', 'top', 'bottom'].includes(from)) {
    throw new TypeError(`Wipe.from is ${show(from)}. Give 'left', 'right', 'top' or 'bottom'.`);
  }
  const across = from === 'left' || from === 'right';
  const backwards = from === 'right' || from === 'bottom';
  erase(cells, values, context, (x, y) => {
    const share = across ? (x + 0.5) / context.width : (y + 0.5) / context.height;
    return backwards ? 1 - share : share;
  });
});

// A flash that waited for the game would leave it white under a menu.
const dieDown = defineSystem({
  name: 'game:flash',
  keepsColumns: false,
  last: true,
  inject: { lit: query(Flash), flash: Flash, time: Time },
  runIf: ({ lit }) => lit.size > 0,
  run({ lit, flash: { amount, seconds }, time }, world) {
    for (const entity of lit) {
      amount[entity] -= time.realDelta / Math.max(Number.MIN_VALUE, seconds[entity]);
      if (!(amount[entity] > 1e-9)) world.remove(entity, Flash);
    }
  },
});

/** Adds the effects. Those of one entity apply in this order. */
export function effects(app: App): void {
  app.use(tint, flash, fade, dissolve, wipe).addSystem(dieDown);
}
