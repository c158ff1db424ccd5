import {
  Border,
  Color,
  createApp,
  hstack,
  Position,
  rect,
  runes,
  Sizing,
  Stack,
  Style,
  TextContent,
  text,
  vstack,
} from 'runeframe';
import { describe, expect, test } from 'vitest';
import { emulator } from '../support/emulator.ts';
import { mount, rows } from '../support/mount.ts';

describe('text', () => {
  test('is a string, a number or runes, on one line or more', () => {
    expect(rows([text('a\nb'), text(0), text(runes('c').bold()), text(''), text('d')])).toEqual([
      'a',
      'b',
      '0',
      'c',
      '',
      'd',
    ]);
  });

  test.each([
    ['none', ['one two']],
    ['word', ['one two', 'three']],
    ['char', ['one two', 'three']],
    ['ellipsis', ['one two…']],
  ])('wrap: %s, in its parent’s width', (wrap, expected) => {
    expect(rows(vstack({ width: 8 }, text('one two three', { wrap })))).toEqual(expected);
  });

  test('word wrap breaks only a word that is too long, and pushes its siblings down', () => {
    expect(rows([text('ab cdefghi j', { width: 4, wrap: 'word' }), 'next'])).toEqual([
      'ab',
      'cdef',
      'ghi',
      'j',
      'next',
    ]);
    expect(rows(text('ab cdef', { width: 4, wrap: 'char' }))).toEqual(['ab c', 'def']);
  });

  test('aligns each line', () => {
    expect(rows(['center', 'right'].map((align) => text('a\nabc', { width: 6, align })))).toEqual([
      '  a',
      ' abc',
      '     a',
      '   abc',
    ]);
  });

  test('control characters never reach the terminal', async () => {
    const screen = emulator(40, 4);
    const attack = '\x1b]0;owned\x07\x1b[41m\x9b41m\b';
    const titles = [];
    screen.term.onTitleChange((title) => titles.push(title));
    const node = vstack({ title: attack, link: attack }, [text(`a${attack}`), text(runes('b').link(attack))]);
    const app = createApp(node).start(screen.backend());
    app.step();
    await screen.settled();
    expect(screen.lines()[1]).toMatch(/^│a.*owned.*41m/);
    expect([titles, screen.cell(30, 1).bg]).toEqual([[], undefined]);
    expect(Buffer.concat(screen.writes).toString()).not.toMatch(/\x1b\[41m|[\x9b\b]/);
    await app.stop();
  });
});

describe('borders', () => {
  test.each([
    [true, '┌─┐│a│└─┘'],
    ['round', '╭─╮│a│╰─╯'],
    ['double', '╔═╗║a║╚═╝'],
    ['heavy', '┏━┓┃a┃┗━┛'],
    ['ascii', '+-+|a|+-+'],
    [false, 'a'],
  ])('border: %s', (border, expected) => {
    expect(rows(text('a', { border })).join('')).toBe(expected);
  });

  test('a title implies a border, and stays inside its corners', () => {
    expect(rows(rect({ title: 'Hi', width: 10 }))).toMatchInlineSnapshot(`
      [
        "┌ Hi ────┐",
        "└────────┘",
      ]
    `);
    expect(rows(rect({ title: 'A long title', width: 8 }))[0]).toMatch(/^┌.{6}┐$/);
  });

  test('borderColor colours only the border', () => {
    const screen = mount(text('a', { border: true, borderColor: 1, fg: 2 }));
    expect([screen.cell(0, 0).fg, screen.cell(1, 1).fg]).toEqual([1, 2]);
  });
});

describe('style', () => {
  test.each(['bold', 'dim', 'italic', 'underline', 'undercurl', 'inverse', 'strike'])(
    '%s is inherited unless it is false',
    (name) => {
      const screen = mount(hstack({ [name]: true }, [vstack({}, 'a'), text('b', { [name]: false })]));
      expect([screen.cell(0, 0)[name], screen.cell(1, 0)[name]]).toEqual([true, false]);
    },
  );

  test('an unset fg and link are inherited, and follow a change', () => {
    const screen = mount(
      hstack({ fg: 1, link: 'https://example.com', name: 'row' }, ['a', text('b', { fg: 'default' })]),
    );
    expect(screen.cell(0, 0)).toMatchObject({ fg: 1, link: 'https://example.com' });
    screen.app.world.set(screen.app.world.find('row'), Style, { fg: 'red' });
    expect([screen.step().cell(0, 0).fg, screen.cell(1, 0).fg]).toEqual([Color.from('red'), undefined]);
  });

  test('an unset bg shows what lies beneath, and a set one covers it', () => {
    const screen = mount([
      text('under', { bg: 1 }),
      text('a', { x: 0 }),
      rect({ x: 1, width: 1, height: 1 }),
      rect({ x: 2, width: 1, height: 1, bg: 2 }),
    ]);
    expect([screen.text(), ...[0, 1, 2].map((x) => screen.cell(x, 0).bg)]).toEqual(['an er', 1, 1, 2]);
  });

  test('z, then tree order, paints', () => {
    expect(
      rows([
        text('aaaa', { x: 0, z: 1 }),
        text('bbbbbb', { x: 0 }),
        text('c', { x: 4 }),
        text('ddddddd', { x: 0, z: -1 }),
      ]),
    ).toEqual(['aaaacbd']);
  });

  test('z orders siblings only', () => {
    expect(rows([vstack({}, text('aa', { z: 9 })), text('b', { x: 0 })])).toEqual(['ba']);
  });
});

test('props are components, and set takes what the props take', () => {
  const screen = mount(
    hstack({ name: 'row', x: 1.5, width: '50%', height: 'fill', gap: 2, title: 'T' }, text('a', { name: 'a' })),
  );
  const { world } = screen.app;
  const row = world.find('row');
  expect(world.get(row, Position)).toEqual({ x: 1.5, y: 0 });
  expect(world.get(row, Sizing)).toMatchObject({ width: '50%', height: 'fill', minWidth: 'auto' });
  expect(world.get(row, Stack)).toMatchObject({ direction: 'horizontal', gap: 2 });
  expect(world.get(world.find('a'), TextContent).content).toBe('a');
  world.set(row, Sizing, { width: '33.3%', height: 'auto' });
  world.set(row, Position, { x: 'end' });
  world.set(row, Border, { title: '', style: 'ascii' });
  expect(world.get(row, Sizing).width).toBe('33.3%');
  expect(
    screen
      .step()
      .lines()
      .slice(0, 3)
      .map((line) => line.slice(13)),
  ).toEqual([' +----+', ' |a   |', ' +----+']);
});

describe('bad use', () => {
  test.each([
    [{ width: -1 }, `The prop "width" is -1. Give cells from 0, a percentage such as '50%', 'fill' or 'auto'.`],
    [{ height: Number.NaN }, 'The prop "height" is NaN'],
    [{ width: '-5%' }, 'The prop "width" is "-5%"'],
    [{ width: '10' }, 'The prop "width" is "10"'],
    [{ minWidth: 'fill' }, 'The prop "minWidth" is "fill"'],
    [{ grow: -1 }, 'The prop "grow" is -1. Give a number from 0.'],
    [{ gap: Number.NaN }, 'The prop "gap" is NaN'],
    [{ padding: [1, 2, 3] }, '[vertical, horizontal]'],
    [{ x: 'middle' }, `The prop "x" is "middle". Give a number of cells, 'center' or 'end'.`],
    [{ justify: 'around' }, `Give one of 'start', 'center', 'end', 'between'.`],
    [{ bold: 1 }, 'The prop "bold" is 1. Give true or false.'],
    [{ with: [{}] }, 'a list of components'],
    [{ colour: 'red' }, /vstack\(\) has no prop "colour". Its props are: .*fg/],
    [['child'], 'children come after it'],
  ])('%j', (props, message) => {
    expect(() => vstack(props)).toThrow(message);
  });

  test('a bad size is refused by set, and found in a column', () => {
    const screen = mount(rect({ name: 'box' }));
    const { world } = screen.app;
    expect(() => world.set(world.find('box'), Sizing, { width: -3 })).toThrow('Sizing.width is -3');
    world.store(Sizing).height[world.find('box')] = Number.NaN;
    expect(() => screen.step()).toThrow(/height.*NaN/);
  });
});
