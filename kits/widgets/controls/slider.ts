import {
  type AriaDetails,
  type Child,
  type NodeKeyInput,
  type NodeMouseInput,
  runes,
  Theme,
  text,
  type ViewContext,
  vstack,
} from 'runeframe';
import { clamp, control, highlight, isPressOrDrag, part, rootProps, sized, type WidgetProps } from '../common.ts';
import { heldValue, holdValue } from '../held-value.ts';
import { Followed } from '../text/caret-follower.ts';

/** The props of `Slider`. */
export interface SliderProps extends WidgetProps {
  readonly value?: number | undefined;
  readonly onChange?: ((value: number) => void) | undefined;
  /** The default is 0. */
  readonly min?: number | undefined;
  /** The default is 100. */
  readonly max?: number | undefined;
  /** Values are whole steps from `min`, or `max`. The default is 1. */
  readonly step?: number | undefined;
}

const Chosen = heldValue<number>('SliderValue');

/**
 * A number to choose along a line. Left and Right move it by a step, Page Up and Down by a tenth, Home and End to the
 * ends, and the mouse drags it. It is 20 cells wide unless told otherwise.
 */
export function Slider(ctx: ViewContext, props: SliderProps): Child {
  const { value: given, onChange, min = 0, max = 100, step = 1, ...layout } = props;
  if (!(step > 0 && min <= max && Number.isFinite(max - min + step))) {
    throw new RangeError(`A Slider from ${min} to ${max} by ${step} has no values. Give min ≤ max and a step above 0.`);
  }
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const [held = min, change] = holdValue(ctx, Chosen, given, onChange);
  const value = clamp(held, min, max);
  const follower = ctx.local(Followed).get();
  const range = max - min;

  function stepTo(steps: number): true {
    // Rounding to the digits that the range leaves makes three steps of 0.1 come to 0.3.
    const digits = clamp(13 - Math.floor(Math.log10(Math.max(Math.abs(min), Math.abs(max), step))), 0, 100);
    const next = clamp(Number((min + steps * step).toFixed(digits)), min, max);
    if (next !== value) change(next);
    return true;
  }

  function onKey(key: NodeKeyInput): boolean {
    follower.keyed();
    const at = (value - min) / step;
    const page = Math.max(1, Math.round(range / step / 10));
    if (key.is('left', 'pagedown')) return stepTo(Math.ceil(at - 1e-6) - (key.is('left') ? 1 : page));
    if (key.is('right', 'pageup')) return stepTo(Math.floor(at + 1e-6) + (key.is('right') ? 1 : page));
    return key.is('home') ? stepTo(0) : key.is('end') && stepTo(Infinity);
  }

  const track = sized('Slider', ({ width }, inner) => {
    const travel = Math.max(0, width - 1);
    const at = Math.round(clamp((value - min) / range, 0, 1) * travel);

    function onMouse(event: NodeMouseInput): boolean {
      if (!isPressOrDrag(event) || travel === 0) return event.button === 'left';
      follower.pointed();
      return stepTo(event.localX >= travel ? Infinity : Math.round((range * event.localX) / travel / step));
    }

    follower.follow(inner, focused, [[at, 0], 1]);
    const rest = runes('─'.repeat(travel - at)).fg(theme.border);
    const thumb = runes('●', focused ? highlight(theme) : {});
    return text(runes('━'.repeat(at)).add(thumb, rest), { fg: theme.accent, ...part(onMouse, 'x') });
  });
  const describe = (): AriaDetails => ({ role: 'slider', now: value, min, max });
  return vstack(rootProps(layout, { ...control(theme, focused), width: 20, onKey, describe }), track);
}
