import {
  Bounds,
  type Entity,
  Focus,
  type HandlerContext,
  type NodeKeyInput,
  Rect,
  type RectLike,
  state,
  type ViewContext,
  type World,
} from 'runeframe';
import { rowAfterKey } from '../lists/scrolling.ts';

/** Has the stacks around a focused widget scroll to its caret or selection, when the keyboard puts that somewhere. */
export class CaretFollower {
  /** The place that was last in view. Until it changes, the user may scroll away from it. */
  private shown = '';
  private byMouse = false;
  private peeked = 0;

  /** The user pressed a key, so the place must show even if it stays the same. */
  keyed(): void {
    this.shown = '';
    this.byMouse = false;
  }

  /** The user pressed a button on the widget, which must not slide from under the mouse. */
  pointed(): void {
    this.byMouse = true;
  }

  /** Takes the place of this run, counted from the top left of what the view returns, or `undefined` if it has none.
   * So many rows `above` it come into view too, if there is room. */
  follow(ctx: ViewContext, focused: boolean, place: RectLike | undefined, above = 0): void {
    if (!focused) this.keyed();
    if (!focused || place === undefined) return;
    const part = Rect.from(place);
    const summary = `${part.x} ${part.y} ${part.width}`;
    if (summary !== this.shown && !this.byMouse) {
      const focus = ctx.world.inject(Focus);
      if (above > 0) focus.reveal(ctx.entity, [[part.x, part.y - above], 1]);
      focus.reveal(ctx.entity, part);
    }
    this.shown = summary;
  }

  /** For a widget with no caret. Once it is `stuck` at an end, keys bring the rest of its own `height` into view. */
  peek(
    { world, entity }: Pick<HandlerContext, 'world' | 'entity'>,
    key: NodeKeyInput,
    stuck: boolean,
    height: number,
  ): void {
    if (!stuck && !key.is('home', 'end')) return;
    this.peeked = rowAfterKey(key, this.peeked, height - 1, 1) ?? this.peeked;
    world.inject(Focus).reveal(entity, [[0, this.peeked], 1]);
  }
}

/** How many of an entity's rows the stacks around it have room for. */
export function rowsInSight(world: World, entity: Entity): number {
  let rows = Infinity;
  for (let at: Entity | undefined = entity; at !== undefined && at !== world.root; at = world.parent(at))
    rows = Math.min(rows, world.get(at, Bounds).height);
  return Math.max(1, rows);
}

/** The local state of a widget that has a caret or a selection. */
export const Followed = state('Caret', () => new CaretFollower());
