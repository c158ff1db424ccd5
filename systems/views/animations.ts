import type { AnimateOptions } from '../../components/view.ts';
import {
  alphaOf,
  type Color,
  mixRgb,
  NO_COLOR,
  OWN_PAPER,
  resolveRole,
  rgbOf,
  toColor,
  withAlpha,
} from '../../src/core/color.ts';
import { easing } from '../../src/core/easing.ts';
import { show } from '../../src/core/show.ts';
import type { Key } from '../../src/ecs/node-spec.ts';

interface Animation {
  from: number;
  to: number;
  startedAt: number;
  /** The run of the view that last asked for it. */
  usedIn: number;
}

/** What an animation needs to know of its frame. */
export interface AnimationClock {
  /** Real seconds. */
  readonly now: number;
  readonly roles: readonly Color[];
}

function mixColors(from: Color, to: Color, amount: number, roles: readonly Color[]): Color {
  const [a, b] = [resolveRole(from, roles), resolveRole(to, roles)];
  const share = Math.max(0, Math.min(1, amount));
  // No colour is the other one, fully clear.
  const [first, second] = [rgbOf(a, rgbOf(b, roles[OWN_PAPER])), rgbOf(b, rgbOf(a, roles[OWN_PAPER]))];
  const [start, end] = [a, b].map((color) => (color === NO_COLOR ? 0 : alphaOf(color)));
  return withAlpha(mixRgb(first, second, share), start + (end - start) * share);
}

/** The values that one view eases. Each is known by its `key`, or else by the order of the calls. */
export class Animations {
  /** Whether any is still on its way. */
  moving = false;
  private readonly byKey = new Map<Key, Animation>();
  private run = 0;
  private calls = 0;

  /** Comes before each run of the view. */
  begin(): void {
    for (const [key, { usedIn }] of this.byKey) if (usedIn !== this.run) this.byKey.delete(key);
    this.run++;
    this.calls = 0;
    this.moving = false;
  }

  valueFor(target: number | string, options: AnimateOptions<number | string>, { now, roles }: AnimationClock): number {
    const { seconds = 0.2, ease = 'out', from = target, color = typeof target === 'string' } = options;
    if (!(seconds >= 0 && seconds < Infinity))
      throw new RangeError(`ctx.animate() got seconds: ${show(seconds)}. Give a number from 0.`);
    const read = (value: unknown): number => {
      if (color) return toColor(value, 'The value of ctx.animate()');
      if (Number.isFinite(value)) return value as number;
      throw new TypeError(`ctx.animate() got ${show(value)}. Give a finite number or a colour.`);
    };
    const curve = easing(ease);
    const to = read(target);
    const key = options.key === undefined ? this.calls++ : `#${options.key}`;
    const animation = this.byKey.get(key) ?? { from: read(from), to, startedAt: now, usedIn: 0 };
    const current = (): number => {
      const time = (now - animation.startedAt + 1e-9) / seconds;
      if (time >= 1 || animation.from === animation.to) return animation.to;
      const share = curve(time < 1e-6 ? 0 : time);
      return color
        ? mixColors(animation.from, animation.to, share, roles)
        : animation.from + (animation.to - animation.from) * share;
    };
    if (animation.to !== to) Object.assign(animation, { from: current(), to, startedAt: now });
    animation.usedIn = this.run;
    this.byKey.set(key, animation);
    this.moving ||= animation.from !== to && now - animation.startedAt + 1e-9 < seconds;
    return current();
  }
}
