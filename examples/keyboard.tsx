// Shows each key with its modifiers, and consumes the quit key until you confirm.
import { createApp, Keyboard, state, type ViewContext } from 'runeframe';

const MODIFIERS = ['shift', 'control', 'alt', 'super', 'hyper', 'meta'] as const;

const Recent = state<string[]>('Recent', () => []);
const Asking = state('Asking', () => false);

function KeyLog(ctx: ViewContext) {
  const keyboard = ctx.inject(Keyboard);
  const recent = ctx.local(Recent);
  const code = keyboard.code();
  if (code !== undefined) {
    const chord = [...MODIFIERS.filter((name) => keyboard[name]()), code].join('+');
    const char = keyboard.char();
    recent.set([char ? `${chord}, which types "${char}"` : chord, ...recent.get().slice(0, 99)]);
  }
  return (
    <vstack title="Press any key" width="fill" grow={1} padding={[0, 1]}>
      {recent.get().map((line, age) => (
        <text bold={age === 0} dim={age > 0}>
          {line}
        </text>
      ))}
    </vstack>
  );
}

function QuitGuard(ctx: ViewContext) {
  const keyboard = ctx.inject(Keyboard);
  const asking = ctx.local(Asking);
  if (keyboard.is('q') && !asking.get()) {
    asking.set(true);
    keyboard.reset();
  } else if (keyboard.code() !== undefined) {
    asking.set(false);
  }
  return asking.get() ? <text fg="yellow">Press q again to quit</text> : <text dim>q quits</text>;
}

await createApp(
  <vstack>
    <KeyLog />
    <QuitGuard />
  </vstack>,
).run();
