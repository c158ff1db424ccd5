// What the real terminals run: it shows what it hears, and changes its screen on function keys.
import { createApp, defineSystem, Input, state, Terminal, Theme, Time, terminal, text, vstack } from 'runeframe';

const inline = process.argv[2] === 'inline';
const Seen = state('Seen', () => ({ keys: [], typed: '', pasted: 0, cell: '..', downAt: new Map(), longHolds: [] }));
const LONG_SECONDS = 1.5;

function onKey({ code, char, alt, control }, seen, screen) {
  seen.keys.push(`${control ? 'ctrl+' : ''}${alt ? 'alt+' : ''}${code}`);
  seen.typed += char;
  if (code === 'f2') seen.cell = seen.cell === '..' ? '👨‍👩‍👧‍👦' : '..';
  if (code === 'f3') {
    screen.copy('c'.repeat(2100));
    screen.title = 'ü'.repeat(1000);
  }
}

const listen = defineSystem({
  name: 'listen',
  phase: 'input',
  inject: { input: Input, seen: Seen, screen: Terminal },
  run({ input: { current }, seen, screen }) {
    if (current.type === 'paste') seen.getMut().pasted = current.text.length;
    if (current.type === 'key' && current.action === 'press') onKey(current, seen.getMut(), screen);
  },
});

/** Notes the keys that were held for a long time without a gap. */
const watch = defineSystem({
  name: 'watch',
  inject: { input: Input, seen: Seen, time: Time },
  run({ input, seen, time }) {
    const { downAt, longHolds } = seen.getMut();
    for (const code of ['right', 'w', '@']) {
      if (!input.held(code)) downAt.delete(code);
      else if (input.pressed(code)) downAt.set(code, time.elapsed);
      else if (time.elapsed - downAt.get(code) > LONG_SECONDS && !longHolds.includes(code)) longHolds.push(code);
    }
  },
});

function Subject(ctx) {
  const { keys, typed, pasted, cell, longHolds } = ctx.inject(Seen).get();
  const { width, height, capabilities } = ctx.inject(Terminal);
  const input = ctx.inject(Input);
  if (inline) {
    return vstack({}, [
      text(`first ${'='.repeat(width - 10)}`),
      text(keys.length > 0 ? 'second' : `second ${'-'.repeat(width - 10)}`),
      text(`width ${width}`, { cursor: { x: 2, y: 0 } }),
    ]);
  }
  return vstack({ border: true }, [
    `size ${width}x${height} releases ${capabilities.keyRelease}`,
    `keys [${keys.join(' ')}]`,
    `typed [${typed}] pasted ${pasted}`,
    `held [${['right', 'w', '@', 'q'].filter((code) => input.held(code))}] long [${longHolds}]`,
    `paper ${capabilities.bg?.toString(16)} text ${ctx.inject(Theme).get().text.toString(16)}`,
    '|中文|한|é|😀|end',
    `|${cell}|abcdefghij|`,
    text('a link', { link: `https://example.com/${'l'.repeat(1500)}` }),
  ]);
}

await createApp(Subject, { quitKey: 'f4', fps: 20 })
  .addSystem(listen, watch)
  .run(terminal({ mode: inline ? 'inline' : 'fullscreen' }));
