import { createApp, hstack, rect, runes, Terminal, TextContent, terminal, text, view, vstack } from 'runeframe';
import { drive } from 'runeframe/testing';
import { TextInput } from 'runeframe/widgets';
import { describe, expect, test } from 'vitest';
import { emulator, picture } from '../../support/emulator.ts';
import { onTerminal } from '../../support/on-terminal.ts';
import { historyOf } from '../../support/pty.ts';

const setText = ({ world }, name, content) => world.set(world.find(name), TextContent, { content });
const panel = () =>
  vstack({ border: true, title: 'Box', bg: 0x102030 }, [
    text('中文 and some words that wrap at the edge of a narrow screen', { wrap: 'word', fg: 0xff8800 }),
    rect({ grow: 1, width: 'fill', fill: '.' }),
  ]);

test('one changed digit in a full-height box is one small write', async () => {
  const tty = await onTerminal(vstack({ border: true }, text('count 1', { name: 'n' })), { width: 80, height: 24 });
  const writes = tty.writes.length;
  setText(tty, 'n', 'count 2');
  expect(await tty.frame()).toBe('\x1b[2;8H2');
  expect([tty.writes.length, tty.lines()[1]]).toEqual([writes + 1, `│count 2${' '.repeat(71)}│`]);
  expect(await tty.frame()).toBe('');
  setText(tty, 'n', 'x'.repeat(40));
  expect(await tty.frame()).toBe(`\x1b[?2026h\x1b[2G${'x'.repeat(40)}\x1b[?2026l`);
});

test.each(['#', '中', '❤️'])('filling the bottom-right cell with %s scrolls nothing', async (fill) => {
  const tty = await onTerminal(vstack({}, ['top', rect({ grow: 1, width: 'fill', fill })]), { width: 6, height: 3 });
  expect(tty.lines()[0]).toBe('top');
  expect(tty.cell(4, 2).char).toBe(fill);
});

test.each(
  [
    [
      [80, 24],
      [40, 12],
      [80, 24],
    ],
    [[1, 1]],
    [[509, 143]],
  ].map((sizes) => [sizes]),
)('after resizes to %j the screen is that of a fresh render', async (sizes) => {
  const tty = await onTerminal(panel(), { width: 60, height: 20 });
  for (const [width, height] of sizes) {
    tty.resize(width, height);
    await tty.frame();
    expect(picture(tty, width, height)).toEqual(picture(drive(createApp(panel()), { width, height }), width, height));
  }
});

test('a screen of 0 by 0 draws nothing, and a terminal that reports that size counts as 80 by 24', async () => {
  const screen = drive(createApp(panel()), { width: 0, height: 0 });
  expect([screen.lines(), screen.resize(7, 2).lines()[1]]).toEqual([[], '└─────┘']);
  const prepare = ({ output }) => Object.assign(output, { columns: 0, rows: 0 });
  const tty = await onTerminal(panel(), { width: 80, height: 24, prepare });
  expect(tty.lines()[23]).toBe(`└${'─'.repeat(78)}┘`);
});

test('a terminal past the size limit is used up to it, and the user is told', async () => {
  const prepare = ({ output }) => Object.assign(output, { columns: 65_535, rows: 3 });
  const tty = await onTerminal(text('fits'), { prepare });
  expect([tty.world.inject(Terminal).width, tty.text()]).toEqual([2048, 'fits']);
  await tty.app.stop();
  await tty.settled();
  expect(historyOf(tty.term).replaceAll('\n', '')).toMatch(/At most ?2048/);
});

describe('graphemes', () => {
  test.each([1, 2])('X follows ❤️ in column 2 where the heart is drawn %i wide', async (cells) => {
    const prepare = ({ term }) => {
      const widthOf = (code) => (code === 0x2764 ? cells : code === 0xfe0f ? 0 : 1);
      // Bit 0 joins a character to the one before, and the next two bits are the width of the whole.
      const charProperties = (code) => (code === 0xfe0f ? (cells << 1) | 1 : widthOf(code) << 1);
      term.unicode.register({ version: 'test', wcwidth: widthOf, charProperties });
      term.unicode.activeVersion = 'test';
    };
    const tty = await onTerminal(text('❤️X'), { prepare });
    expect([0, 1, 2].map((x) => tty.cell(x, 0).char)).toEqual(['❤️', cells === 1 ? ' ' : '', 'X']);
  });

  test.each([
    [0, 'X 文'],
    [1, ' X文'],
    [2, '中X'],
    [3, '中 X'],
  ])('X drawn at column %i over 中文 leaves no half', async (x, expected) => {
    const tty = await onTerminal(vstack({}, '中文'));
    const over = tty.world.spawn(text('X', { x, y: 0 }));
    await tty.frame();
    expect(tty.text()).toBe(expected);
    tty.world.despawn(over);
    await tty.frame();
    expect(tty.text()).toBe('中文');
  });

  test.each(['中', '👩‍🚀', '🇳🇴', '👍🏽', '❤️'])('%s is wrapped, cut and clipped whole, at either edge', (wide) => {
    const shown = (props, outer = {}) =>
      drive(createApp(hstack({}, [vstack({ width: 3, height: 2, ...outer }, text(wide + wide, props)), '|\n|'])))
        .text()
        .split('\n');
    expect(shown({ wrap: 'char' })).toEqual([`${wide} |`, `${wide} |`]);
    expect(shown({ wrap: 'ellipsis' })[0]).toBe(`${wide}…|`);
    expect(shown({})[0]).toBe(`${wide} |`);
    expect(shown({ x: -1 })[0]).toBe(` ${wide}|`);
  });

  test('combining marks stay with their letter, and past 64 code points a grapheme shows as U+FFFD', async () => {
    const marked = (marks) => `e${'\u0301'.repeat(marks)}`;
    const tty = await onTerminal(text(`${marked(63)}|${marked(64)}|${marked(100_000)}|`));
    expect(tty.text()).toBe(`${marked(63)}|\ufffd|\ufffd|`);
  });

  test('the tables of graphemes and links stay bounded, and the screen right', async () => {
    const tty = await onTerminal(
      vstack({}, [text('o\u0308', { link: 'https://example.com' }), text('', { name: 'n' })]),
      {
        width: 4,
        height: 2,
      },
    );
    const cluster = (index) => String.fromCodePoint(0x61, 0x300 + (index % 100), 0x300 + Math.floor(index / 100));
    for (let index = 0; index < 3000; index++) {
      setText(tty, 'n', runes(cluster(index), { link: `https://example.com/${index}` }));
      tty.app.step();
    }
    await tty.settled();
    expect(tty.lines()).toEqual(['o\u0308', cluster(2999)]);
    const { clusters, links } = tty.app.runner.display.surface;
    expect(Math.max(clusters.strings.length, links.strings.length)).toBeLessThan(300);
  });
});

describe("users' text never becomes a sequence", () => {
  const hostile = 'a\x1b[2J\0\x9b2J\x07\x1b\\\tb';

  test.each([
    ['a label', () => text(hostile)],
    ['a border title', () => vstack({ title: hostile })],
    ['a link', () => text('a', { link: hostile })],
    ['a fill', () => rect({ fill: hostile })],
    ['the window title', (ctx) => void Object.assign(ctx.inject(Terminal), { title: hostile })],
    ['a printed line', (ctx) => ctx.inject(Terminal).print(hostile)],
    ['the clipboard', (ctx) => ctx.inject(Terminal).copy(hostile)],
  ])('in %s', async (_, root) => {
    const tty = await onTerminal(root, { width: 40 });
    await tty.app.stop();
    const sent = Buffer.concat(tty.writes).toString();
    for (const part of ['\x1b[2J', '\0', '\x9b', '\x07\x1b\\']) expect(sent).not.toContain(part);
  });

  test('a tab is expanded', async () => {
    const tty = await onTerminal(text('a\x1b[2J\0\tb'));
    expect([tty.text(), tty.first.includes('\t')]).toEqual(['a[2J    b', false]);
  });
});

describe('colours', () => {
  test.each([
    [{ TERM: 'xterm-256color', COLORTERM: 'truecolor' }, '38;2;255;0;0'],
    [{ TERM: 'xterm-kitty' }, '38;2;255;0;0'],
    [{ TERM: 'alacritty' }, '38;2;255;0;0'],
    [{ TERM: 'xterm-256color' }, '38;5;196'],
    [{ TERM: 'screen-256color', STY: '1', COLORTERM: 'truecolor' }, '38;5;196'],
    [{ TERM: 'linux' }, '91'],
    [{ TERM: 'xterm-kitty', NO_COLOR: '1' }, undefined],
    [{ TERM: 'xterm-kitty', NO_COLOR: '' }, '38;2;255;0;0'],
    [{ TERM: 'xterm', FORCE_COLOR: '2' }, '38;5;196'],
    [{ TERM: 'xterm-kitty', FORCE_COLOR: '0' }, undefined],
  ])('with %j, pure red is %s', async (env, code) => {
    const tty = await onTerminal(text('R', { fg: 0xff0000, bold: true }), { env });
    expect(tty.first).toContain(`\x1b[1${code ? `;${code}` : ''}mR`);
  });

  test.each([
    [{}, 'R\n'],
    [{ FORCE_COLOR: '2' }, '\x1b[38;5;196mR\x1b[m\n'],
  ])('a pipe with %j gets %j', async (env, expected) => {
    const { output, writes } = emulator();
    await createApp(text('R', { fg: 0xff0000 })).run(
      terminal({ output: Object.assign(output, { isTTY: false }), env }),
    );
    expect(Buffer.concat(writes).toString()).toBe(expected);
  });
});

test('the real cursor ends the frame behind the text of a field, for the IME', async () => {
  const tty = await onTerminal(hstack({}, ['Name ', view(TextInput, { autofocus: true })]), { width: 40 });
  await tty.send('中文');
  const { cursorX, cursorY } = tty.term.buffer.active;
  expect([tty.text(), cursorX, cursorY, tty.term._core.coreService.isCursorHidden]).toEqual(['Name 中文', 9, 0, false]);
});

test('the title, the bell and the clipboard reach the terminal', async () => {
  const heard = [];
  const tty = await onTerminal(text(''));
  tty.term.onTitleChange((title) => heard.push(title));
  tty.term.onBell(() => heard.push('bell'));
  tty.term.parser.registerOscHandler(52, (data) => heard.push(Buffer.from(data.slice(2), 'base64').toString()) > 0);
  const screen = tty.world.inject(Terminal);
  screen.title = 'Löve';
  screen.bell();
  screen.copy('中\ntwo');
  await tty.frame();
  expect(heard).toEqual(['Löve', 'bell', '中\ntwo']);
});

describe('inline', () => {
  const rows = (count, label) => Array.from({ length: count }, (_, row) => `${label} ${row}`).join('\n');
  const start = (content, height) =>
    onTerminal(text(content, { name: 'n' }), {
      height,
      mode: 'inline',
      prepare: ({ term }) => term.write('$ run\r\n'),
    });

  test('40 rows on a 24-row terminal leave no frame in the scrollback, and wipe none of it', async () => {
    const tty = await start(rows(40, 'frame 0'), 24);
    for (let frame = 1; frame < 5; frame++) {
      setText(tty, 'n', rows(40, `frame ${frame}`));
      await tty.frame();
    }
    await tty.app.stop();
    await tty.settled();
    expect(historyOf(tty.term)).toBe(`$ run\n${rows(24, 'frame 4')}`);
    expect(Buffer.concat(tty.writes).toString()).not.toContain('\x1b[3J');
  });

  test('lines print above a region that grows and shrinks, and the prompt returns under its last frame', async () => {
    const tty = await start('starting', 5);
    for (const count of [3, 5, 1, 4, 2]) {
      tty.world.inject(Terminal).print(`done ${count}`);
      setText(tty, 'n', rows(count, 'job'));
      await tty.frame();
    }
    await tty.app.stop();
    tty.term.write('$');
    await tty.settled();
    expect(historyOf(tty.term)).toBe('$ run\ndone 3\ndone 5\ndone 1\ndone 4\ndone 2\njob 0\njob 1\n$');
  });
});
