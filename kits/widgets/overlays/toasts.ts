import {
  type AriaDetails,
  type Child,
  type Content,
  hstack,
  type NodeKeyInput,
  type NodeMouseInput,
  runes,
  type StateHandle,
  state,
  Terminal,
  Theme,
  text,
  type ViewContext,
  type VStackProps,
  view,
  vstack,
  type World,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { highlight, isPress, part, partOf, rootProps, type WidgetProps } from '../common.ts';
import { checkSeconds, hasLasted } from '../delay.ts';
import { LAYERS } from './popup.ts';

/** The options of `toast`. */
export interface ToastOptions {
  /** Its colour and its mark. The default is `'info'`. */
  readonly tone?: 'info' | 'success' | 'warning' | 'danger' | undefined;
  /** How long it shows. The default is 4. With `Infinity` it stays until it is dismissed, and Tab reaches it. */
  readonly seconds?: number | undefined;
}

/** The props of `Toasts`. */
export interface ToastsProps extends WidgetProps {
  /** How many show at once. The others wait their turn. The default is 3. */
  readonly limit?: number | undefined;
}

interface Notice {
  readonly id: number;
  readonly message: Content;
  readonly tone: keyof typeof MARKS;
  readonly seconds: number;
  /** How often it was sent in a row. */
  readonly times: number;
}

interface Queue {
  readonly notices: readonly Notice[];
  readonly sent: number;
}

const Queued = state<Queue>('Toasts', () => ({ notices: [], sent: 0 }));

const MARKS = { info: '•', success: '✓', warning: '!', danger: '✗' } as const;
const TONE_WORDS = { info: 'Notice', success: 'Success', warning: 'Warning', danger: 'Danger' } as const;
const MAX_WAITING = 100;
const MAX_WIDTH = 44;

function dismiss(queue: StateHandle<Queue>, id: number): void {
  const { notices, sent } = queue.get();
  if (notices.some((notice) => notice.id === id))
    queue.set({ sent, notices: notices.filter((notice) => notice.id !== id) });
}

/**
 * Sends a short message to the app's `<Toasts />`, and returns the function that takes it away. `from` is a view's
 * `ctx` or the world. Call it from a handler, a system or a task.
 */
export function toast(from: ViewContext | World, message: Content, options: ToastOptions = {}): () => void {
  const { tone = 'info', seconds = 4 } = options;
  if (typeof from?.inject !== 'function')
    throw new TypeError(`toast() got ${show(from)} first. Write toast(ctx, message) or toast(world, message).`);
  if (!Object.hasOwn(MARKS, tone))
    throw new TypeError(`A toast's tone is ${show(tone)}. Use one of: ${Object.keys(MARKS).join(', ')}.`);
  checkSeconds('A toast\'s "seconds"', seconds);
  const queue = from.inject(Queued);
  const { notices, sent } = queue.get();
  const last = notices.at(-1);
  const repeats = last?.tone === tone && last.seconds === seconds && String(last.message) === String(message);
  const notice = repeats
    ? { ...last, times: last.times + 1 }
    : { id: sent, message: runes(message), tone, seconds, times: 1 };
  const kept = [...notices.slice(0, repeats ? -1 : undefined), notice];
  // In a flood the oldest go, and those that wait for the user go last.
  const fleeting = kept.findIndex((each) => each.seconds < Infinity);
  if (kept.length > MAX_WAITING) kept.splice(Math.max(0, fleeting), 1);
  queue.set({ notices: kept, sent: sent + 1 });
  return () => dismiss(queue, notice.id);
}

interface CardProps {
  readonly notice: Notice;
  readonly focusable: boolean;
  readonly transition: WidgetProps['transition'];
  readonly onDismiss: () => void;
}

const Card = partOf('Toasts', (ctx: ViewContext, { notice, focusable, transition, onDismiss }: CardProps): Child => {
  const { message, tone, seconds, times } = notice;
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  if (hasLasted(ctx, ctx.hovered() ? undefined : times, seconds)) onDismiss();
  const color = tone === 'info' ? theme.accent : theme[tone];

  function onKey(key: NodeKeyInput): boolean {
    if (!key.is('enter', 'space', 'escape')) return false;
    onDismiss();
    return true;
  }

  function onMouse(event: NodeMouseInput): boolean {
    if (isPress(event)) onDismiss();
    return event.button === 'left';
  }

  const describe = (): AriaDetails => ({ role: tone === 'danger' ? 'alert' : 'status', name: TONE_WORDS[tone] });
  const look = { border: 'round', borderColor: color, fg: theme.text, bg: theme.background } as const;
  const input = { focusable: focusable && seconds === Infinity, ...part(onMouse) };
  return vstack({ ...look, ...input, maxWidth: '100%', padding: [0, 1], transition, onKey, describe }, [
    hstack({ gap: 1, maxWidth: '100%' }, [
      text(MARKS[tone], { bold: true, ...(focused ? highlight(theme) : { fg: color }) }),
      text(times > 1 ? runes(message).add(runes(` ×${times}`).fg(theme.muted)) : message, { wrap: 'word', shrink: 1 }),
    ]),
  ]);
});

/** Shows what `toast()` sends, at the screen's bottom right. Put it in the app once. A click dismisses a toast, and the mouse holds it. */
export function Toasts(ctx: ViewContext, props: ToastsProps): Child {
  const { limit = 3, focusable = true, autofocus: _, transition, ...layout } = props;
  if (!(limit >= 1)) throw new RangeError(`The prop "limit" is ${show(limit)}. Give a number from 1.`);
  const queue = ctx.inject(Queued);
  const shown = queue.get().notices.slice(0, limit);
  // The last toast needs the stack to ease out in.
  if (shown.length === 0 && !transition) return undefined;
  const corner: VStackProps = {
    anchor: ctx.world.root,
    side: 'over',
    x: 'end',
    y: 'end',
    z: LAYERS.toast,
    maxWidth: Math.min(MAX_WIDTH, ctx.inject(Terminal).width),
    maxHeight: '100%',
    align: 'right',
    onMouse: () => false,
  };
  return vstack(
    rootProps(layout, corner),
    shown.map((notice) =>
      view(Card, { key: notice.id, notice, focusable, transition, onDismiss: () => dismiss(queue, notice.id) }),
    ),
  );
}
