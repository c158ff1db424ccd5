// What real terminals do, as bytes. test/terminals plays some of it in those terminals.
import { isUtf8 } from 'node:buffer';
import { createApp, Input, runes, Terminal, TextContent, text, vstack } from 'runeframe';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { system } from '../../support/mount.ts';
import { onTerminal } from '../../support/on-terminal.ts';
import { historyOf } from '../../support/pty.ts';

const KITTY = '\x1b[?0u\x1b[?31u';
const GNU_SCREEN = { TERM: 'screen', STY: '1.pts-0' };

/** An app on a terminal that has confirmed the kitty protocol. */
async function onKitty(options = {}, ...systems) {
  const events = [];
  const hear = ({ input }) => events.push(input.current);
  const app = createApp(undefined, { quitKey: false });
  app.addSystem(system('hear', hear, { phase: 'input', inject: { input: Input } }), ...systems);
  const tty = await onTerminal(app, options);
  await tty.send(KITTY);
  // Spares the wait for the replies that the app reads before it ends.
  onTestFinished(() => void tty.input.destroy());
  const held = async (code, seconds = 0.5) => tty.frame(seconds).then(() => app.world.inject(Input).held(code));
  return { ...tty, events, held };
}

const sent = ({ writes }) => Buffer.concat(writes).toString();

describe('held keys', () => {
  test('the first key of a run holds, though it is a bare arrow', async () => {
    const tty = await onKitty();
    await tty.send('\x1b[C');
    expect(await tty.held('right')).toBe(true);
    await tty.send('\x1b[1;1:3C');
    expect(await tty.held('right', 0)).toBe(false);
  });

  test.each([
    ['an arrow', '\x1b[C', 'right'],
    ['Shift+Enter', '\x1b[13;2u', 'enter'],
  ])('%s does not stick where the promised release never comes', async (_, bytes, code) => {
    const tty = await onKitty();
    await tty.send(bytes);
    await expect.poll(() => tty.held(code), { timeout: 20_000 }).toBe(false);
  });

  test('a repeat shows that the release will come', async () => {
    const tty = await onKitty();
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    tty.input.emit('data', '\x1b[C');
    tty.input.emit('data', '\x1b[1;1:2C');
    vi.advanceTimersByTime(5000);
    vi.useRealTimers();
    expect(await tty.held('right')).toBe(true);
  });

  test.each([
    ['in a known multiplexer', { TERM: 'tmux-256color' }, '\x1b[C'],
    ['after a plain key', undefined, 'a\x1b[C'],
    ['pressed twice with no release between', undefined, '\x1b[C\x1b[C'],
  ])('an arrow %s is timed', async (_, env, bytes) => {
    const tty = await onKitty({ env });
    await tty.send(bytes);
    expect([await tty.held('right', 0), await tty.held('right', 0.2)]).toEqual([true, false]);
  });

  test.each([
    ['AltGr was let go first', '@', '\x1b[64;1;64u', '\x1b[113;1:3u'],
    ['AltGr was let go, and it repeated', '@', '\x1b[64;1;64u\x1b[113;1:2;113u', '\x1b[113;1:3u'],
    ['AltGr went down meanwhile', 'e', '\x1b[101;;101u', '\x1b[8364;1:3u'],
    ['the layout was switched', 'y', '\x1b[121;;121u', '\x1b[122::121;1:3u'],
    ['Num Lock went off', '4', '\x1b[57403;129;52u', '\x1b[57417;1:3u'],
    ['Num Lock came on', 'left', '\x1b[57417u', '\x1b[57403;129:3u'],
    ['Num Lock went off, for the middle key', '5', '\x1b[57404;129;53u', '\x1b[1;1:3E'],
  ])('a key is released, and no other, when %s', async (_, code, press, release) => {
    const tty = await onKitty();
    await tty.send(`\x1b[119;;119u${press}`);
    expect(await tty.held(code)).toBe(true);
    await tty.send(release);
    expect([await tty.held(code), await tty.held('q'), await tty.held('w')]).toEqual([false, false, true]);
  });

  test('the release of a key that went down before the app started lets no other go', async () => {
    const tty = await onKitty();
    await tty.send('\x1b[119;;119u\x1b[13;1:3u\x1b[120;1:3u');
    expect(await tty.held('w')).toBe(true);
  });

  test.each([
    ['a key', 'w', '\x1b[119;1:1u', '\x1b[119;1:3u'],
    ['a button', 'mouseleft', '\x1b[<0;1;1M', '\x1b[<0;1;1m'],
    ['the focus', 'w', '\x1b[119;1:1u', '\x1b[O'],
  ])('a system before `focus` cannot swallow the going of %s', async (_, code, press, release) => {
    const swallow = ({ input }) => input.current.action === 'press' || input.consume();
    const tty = await onKitty(
      {},
      system('swallow', swallow, { phase: 'input', before: 'focus', inject: { input: Input } }),
    );
    await tty.send(press);
    expect(await tty.held(code)).toBe(true);
    await tty.send(release);
    expect(await tty.held(code)).toBe(false);
  });
});

test.each([
  ['Option+3 on a Mac', '\x1b[51;3;35u', { code: '#', char: '#', alt: false }],
  ['Option+Shift+7', '\x1b[55:47;4;92u', { code: '\\', char: '\\', alt: false, shift: false }],
  ['Alt+a', '\x1b[97;3;97u', { code: 'a', char: '', alt: true }],
  ['Alt+Shift+a', '\x1b[97:65;4;65u', { code: 'a', char: '', alt: true, shift: true }],
  ['Alt+?', '\x1b[47:63;4;63u', { code: '?', char: '', alt: true }],
  ['Ctrl+ф', '\x1b[1092;5;1092u', { code: 'a', char: '', control: true }],
  ['French Shift+é', '\x1b[233:50;2;50u', { code: '2', char: '2', shift: false }],
  ['German Shift+ß', '\x1b[223:63;2;63u', { code: '?', char: '?', shift: false }],
  ['German Shift+ö', '\x1b[246:214;2;214u', { code: 'ö', char: 'Ö', shift: true }],
  ['Swiss Shift+ü', '\x1b[252:232;2;232u', { code: 'è', char: 'è', shift: false }],
  ["urxvt's motion after the wheel", '\x1b[<97;5;5M', { action: 'move', button: 'none', x: 4, y: 4 }],
])('%s is %j', async (_, bytes, event) => {
  const tty = await onKitty();
  await tty.send(bytes);
  expect(tty.events).toMatchObject([event]);
});

test("xterm is told to send Alt as ESC, and gets the user's setting back", async () => {
  const tty = await onTerminal(text(''), { env: { TERM: 'xterm' } });
  await tty.app.stop();
  expect(sent(tty).match(/\?1036./g)).toEqual(['?1036s', '?1036h', '?1036r']);
});

test.each([
  [{ OS: 'Windows_NT' }, 'truecolor'],
  [{ TERM: 'xterm-kitty', FORCE_COLOR: '' }, '16'],
  [{ TERM: 'xterm-kitty', NODE_DISABLE_COLORS: '1' }, 'none'],
  [{ TERM: 'xterm-kitty', NODE_DISABLE_COLORS: '1', FORCE_COLOR: '2' }, '256'],
])('with %j the colours are %s, as Node decides', async (env, colors) => {
  expect((await onTerminal(text(''), { env })).world.inject(Terminal).capabilities.colors).toBe(colors);
});

describe('an inline app with a cursor, when its window narrows from 60 to 30', () => {
  const form = (ctx) => {
    const { width } = ctx.inject(Terminal);
    return vstack({}, [text('a'.repeat(width - 5)), text('b'.repeat(width)), text('name', { cursor: { x: 4, y: 0 } })]);
  };
  const EXPECTED = `$ one\n$ two\n${'a'.repeat(25)}\n${'b'.repeat(30)}\nname`;
  const start = (root) =>
    onTerminal(root, {
      width: 60,
      height: 12,
      mode: 'inline',
      prepare: ({ term }) => term.write('$ one\r\n$ two\r\n'),
    });

  test('is one frame where rows are rewrapped', async () => {
    const tty = await start(form);
    tty.resize(30, 12);
    await tty.frame();
    expect(historyOf(tty.term)).toBe(EXPECTED);
  });

  test('erases nothing above itself in xterm, which cuts them', async () => {
    const tty = await start(form);
    // This turns the emulator's rewrapping off.
    tty.term.options.windowsPty = { backend: 'winpty', buildNumber: 1 };
    await tty.send('\x1b[?64;1;2;6;9;15;16;17;18;21;22;28c');
    tty.resize(30, 12);
    await tty.frame();
    // It keeps the cells past the edge, where nobody sees them.
    expect(tty.text().replace(/^(.{30}).*/gm, (_, seen) => seen.trimEnd())).toBe(EXPECTED);
  });

  test('is one frame after a row got shorter', async () => {
    const tty = await start(
      vstack({}, [text('a'.repeat(32), { name: 'row' }), text('name', { cursor: { x: 4, y: 0 } })]),
    );
    tty.world.set(tty.world.find('row'), TextContent, { content: 'a'.repeat(30) });
    await tty.frame();
    tty.resize(30, 12);
    await tty.frame();
    expect(historyOf(tty.term)).toBe(`$ one\n$ two\n${'a'.repeat(30)}\nname`);
  });
});

describe('GNU screen', () => {
  test('without an alternate screen, no frame is left for the prompt to land in', async () => {
    const prepare = ({ term }) => {
      for (const final of 'hl') term.parser.registerCsiHandler({ prefix: '?', final }, ([mode]) => mode === 1049);
    };
    const tty = await onTerminal(vstack({ border: true }, 'frame'), { env: GNU_SCREEN, prepare });
    await tty.app.stop();
    tty.term.write('$');
    await tty.settled();
    expect(tty.text()).toBe('$');
  });

  test.each([GNU_SCREEN, { TERM: 'screen' }])(
    'with %j no copy, title or link is longer than it can take',
    async (env) => {
      const tty = await onTerminal(text('link', { link: `https://example.com/${'l'.repeat(1000)}` }), { env });
      const screen = tty.world.inject(Terminal);
      screen.copy('c'.repeat(2100));
      screen.title = 'ü'.repeat(1000);
      await tty.frame();
      const strings = [...sent(tty).matchAll(/\x1b([\]P])(.*?)(?:\x1b\\|\x07(?!\x1b\\))/gs)];
      expect(Math.max(...strings.map(([, , body]) => Buffer.byteLength(body)))).toBeLessThan(768);
      const passedOn = strings.flatMap(([, kind, body]) => (kind === 'P' ? body : [])).join('');
      expect(passedOn).toBe(`\x1b]52;c;${btoa('c'.repeat(2100))}\x07`);
    },
  );
});

describe('printed lines and titles are cleaned as a text node is', () => {
  test.each([
    ['half an emoji', 'ok 😀'.slice(0, 4), 'ok'],
    ['a bidi override', 'a\u202eb\u2066c', 'abc'],
    ['an overlong grapheme', `e${'\u0301'.repeat(100)}`, '\ufffd'],
    ['nothing to clean', '👩‍🚀 e\u0301', '👩‍🚀 e\u0301'],
  ])('with %s', async (_, given, shown) => {
    const tty = await onTerminal(text(given), { mode: 'inline' });
    let title;
    tty.term.onTitleChange((each) => (title = each));
    tty.world.inject(Terminal).title = given;
    tty.world.inject(Terminal).print(given);
    await tty.frame();
    expect([isUtf8(Buffer.concat(tty.writes)), title.trim(), tty.lines()[0]]).toEqual([true, shown, shown]);
  });

  test('a long title is cut between graphemes', async () => {
    const tty = await onTerminal(text(''));
    tty.world.inject(Terminal).title = `${'t'.repeat(999)}😀`;
    expect(await tty.frame()).toBe(`\x1b[22;2t\x1b]2;${'t'.repeat(999)}\x07`);
  });

  test('an accent stays though a style ends before it', async () => {
    const tty = await onTerminal(text(''), { mode: 'inline' });
    tty.world.inject(Terminal).print(runes('cafe').bold().add(runes('\u0301!')));
    await tty.frame();
    expect(tty.lines()[0]).toBe('cafe\u0301!');
  });
});

test.each(['👨‍👩‍👧‍👦', '👍🏽', '🏳️‍🌈'])(
  'a row is whole beside and after %s, where its parts are drawn apart',
  async (emoji) => {
    const row = (cell) => `|${cell}|abcdefghij|`;
    const tty = await onTerminal(text(row('..'), { name: 'row' }));
    const show = (cell) => tty.world.set(tty.world.find('row'), TextContent, { content: row(cell) }) ?? tty.frame();
    await show(emoji);
    expect(tty.text()).toMatch(/\|abcdefghij\|$/);
    await show('..');
    expect(tty.text()).toBe(row('..'));
  },
);
