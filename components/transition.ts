import { type Ease, easing } from '../src/core/easing.ts';
import { defineComponent } from '../src/ecs/component.ts';
import type { Column, Field } from '../src/ecs/fields.ts';
import { amount, scalar } from './length.ts';

const ease: Field<Ease, Ease, Column<Ease[], Ease>> = {
  initial: 'out',
  encode: (input) => easing(input as Ease) && input,
};

/**
 * Eases a node in when it appears, and out when its view stops describing it. `opacity`, `x` and `y` are how it looks when
 * it is away; `x` and `y` count from its own, and move only a node that has those. It runs in real time.
 */
export const NodeTransition = defineComponent(
  'NodeTransition',
  { seconds: amount, ease, opacity: amount, x: scalar, y: scalar },
  { seconds: 0.2 },
);
