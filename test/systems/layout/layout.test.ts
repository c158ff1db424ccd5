import { createApp, Hidden, hstack, Position, Profiler, rect, Scroll, TextContent, text, vstack } from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { boundsOf, mount, rows } from '../../support/mount.ts';

/** A row of `width` cells in which each child, given by its props, is drawn as its own letter. */
const bar = (width, children, props = {}) =>
  rows(
    hstack(
      { width, ...props },
      children.map((child, index) => rect({ height: 1, fill: 'abcd'[index], ...child })),
    ),
  )[0];

describe('sizes', () => {
  test('the root fills the screen through a resize, unless it has a size or a position', () => {
    const rootOf = (props) =>
      boundsOf(drive(createApp(vstack({ name: 'root', ...props }, 'ab'))).resize(30, 9), 'root');
    expect([{}, { width: 5 }, { x: 1 }].map(rootOf)).toEqual([
      [0, 0, 30, 9],
      [0, 0, 5, 9],
      [1, 0, 2, 1],
    ]);
  });

  test('a stack hugs its children, gaps, padding and border, but not its floats', () => {
    const screen = mount(
      vstack({ name: 'box', gap: 1, padding: [0, 1, 2, 3], border: true }, [
        'a',
        text('bcd', { name: 'last' }),
        text('a long float', { x: 0 }),
      ]),
      20,
      9,
    );
    expect([boundsOf(screen, 'box'), boundsOf(screen, 'last')]).toEqual([
      [0, 0, 9, 7],
      [4, 3, 3, 1],
    ]);
  });

  test.each([
    ['cells floor', [{ width: 2.9 }, { width: 1 }], 'aab'],
    ['percentages cover an odd size', [{ width: '50%' }, { width: '50%' }], 'aaaabbbbb'],
    ['fill takes what is left', [{ width: 2 }, { width: 'fill' }, { width: 1 }], 'aabbbbbbc'],
    ['grow shares by weight, and fill is 1', [{ grow: 2 }, { width: 'fill' }], 'aaaaaabbb'],
    ['grow starts from 0, whatever the width', [{ grow: 1, width: 8 }, { grow: 2 }], 'aaabbbbbb'],
    ['no cell is left over', [{ grow: 1 }, { grow: 1 }, { grow: 1 }, { grow: 1 }], 'aabbccddd'],
    ['what a maximum refuses goes to the others', [{ grow: 1, maxWidth: 2 }, { grow: 1 }], 'aabbbbbbb'],
    ['what a minimum needs comes from the others', [{ grow: 1, minWidth: '80%' }, { grow: 1 }], 'aaaaaaabb'],
    ['a minimum beats a maximum', [{ width: 1, minWidth: 4, maxWidth: 2 }], 'aaaa'],
    ['nothing shrinks', [{ width: 6 }, { grow: 1 }, { width: 6 }], 'aaaaaaccc'],
    ['hidden takes no space', [{ width: 2, hidden: true }, { width: 1 }], 'b'],
  ])('%s', (_, children, expected) => {
    expect(bar(9, children)).toBe(expected);
  });

  test('percentages and fill count inside the padding', () => {
    const screen = mount(
      vstack({ width: 12, height: 6, padding: 1 }, rect({ name: 'a', width: '50%', height: 'fill' })),
    );
    expect(boundsOf(screen, 'a')).toEqual([1, 1, 5, 4]);
  });

  test('across a stack that hugs, fill stretches to the widest sibling', () => {
    expect(rows(vstack({}, ['title', rect({ width: 'fill', height: 1, fill: '-' })]))).toEqual(['title', '-----']);
  });

  test('grow shares out outer sizes', () => {
    expect(
      rows(hstack({ width: 10 }, [rect({ grow: 1, border: 'ascii' }), rect({ grow: 1, height: 1, fill: '#' })]))[0],
    ).toBe('+---+#####');
  });

  test('children are clipped inside their parent’s border, and keep their Bounds', () => {
    const screen = mount(
      vstack({ width: 5, height: 3, border: 'ascii' }, [
        text('abcdef', { name: 'a' }),
        'hidden',
        text('XY', { x: -1 }),
      ]),
    );
    expect([screen.text(), boundsOf(screen, 'a')]).toEqual(['+---+\n|Ybc|\n+---+', [1, 1, 6, 1]]);
  });

  test('a hidden subtree has no gap and Bounds of 0, until it shows', () => {
    const screen = mount(
      hstack({ gap: 1 }, ['a', vstack({ hidden: true, name: 'box' }, text('b', { name: 'b' })), 'c']),
    );
    expect([screen.text(), boundsOf(screen, 'b')]).toEqual(['a c', [0, 0, 0, 0]]);
    screen.app.world.remove(screen.app.world.find('box'), Hidden);
    expect([screen.step().text(), boundsOf(screen, 'b')]).toEqual(['a b c', [2, 0, 1, 1]]);
  });
});

describe('alignment', () => {
  test.each([
    ['start', 'a b c'],
    ['center', '  a b c'],
    ['end', '     a b c'],
    ['between', 'a   b    c'],
  ])('justify: %s', (justify, expected) => {
    expect(bar(10, [{ width: 1 }, { width: 1 }, { width: 1 }], { justify, gap: 1 })).toBe(expected);
  });

  test.each([
    [vstack, 'left', [0, 0]],
    [vstack, 'center', [2, 0]],
    [vstack, 'right', [5, 0]],
    [hstack, 'top', [0, 0]],
    [hstack, 'center', [0, 1]],
    [hstack, 'bottom', [0, 3]],
  ])('align %# moves and never resizes, and centring rounds down', (stack, align, position) => {
    expect(boundsOf(mount(stack({ width: 6, height: 4, align }, text('a', { name: 'a' }))), 'a')).toEqual([
      ...position,
      1,
      1,
    ]);
  });

  test.each([
    [{ x: 2.9 }, [3, 1]],
    [{ y: -0.5 }, [1, 0]],
    [{ x: 'center', y: 'center' }, [4, 2]],
    [{ x: 'end', y: 'end' }, [8, 4]],
  ])('%j floats inside its parent’s border, whatever the padding', (props, position) => {
    const screen = mount(
      vstack({ width: 11, height: 6, border: true, padding: 1 }, [
        text('ab', { name: 'a', ...props }),
        text('c', { name: 'c' }),
      ]),
    );
    expect([boundsOf(screen, 'a'), boundsOf(screen, 'c')]).toEqual([
      [...position, 2, 1],
      [2, 2, 1, 1],
    ]);
  });

  test('without Position, an entity is back in the flow', () => {
    const screen = mount(hstack({ width: 9 }, [text('a', { x: 5, name: 'a' }), 'b']));
    screen.app.world.remove(screen.app.world.find('a'), Position);
    expect([screen.text(), screen.step().text()]).toEqual(['b    a', 'ab']);
  });
});

describe('scrolling', () => {
  function list(props) {
    const lines = ['0abc', '1abc', '2abc', '3abc'].map((line) => text(line, { name: line[0] }));
    const screen = mount(vstack({ name: 'list', width: 4, height: 4, border: true, ...props }, lines));
    const { world } = screen.app;
    const shown = () =>
      screen
        .step()
        .lines()
        .slice(1, 3)
        .map((line) => line.slice(1, 3))
        .join(' ');
    return { screen, world, shown, entity: world.find('list') };
  }

  test.each([
    [{}, '0a 1a'],
    [{ scrollY: 1.9 }, '1a 2a'],
    [{ scrollX: 1 }, 'ab ab'],
    [{ scrollY: 99 }, '2a 3a'],
    [{ scrollY: -5 }, '0a 1a'],
  ])('%j stays inside the content', (props, expected) => {
    expect(list(props).shown()).toBe(expected);
  });

  test('any stack scrolls by its component, and Bounds follow', () => {
    const { screen, world, shown, entity } = list();
    world.set(entity, Scroll, { y: 2 });
    expect([shown(), boundsOf(screen, '0')]).toEqual(['2a 3a', [1, -1, 4, 1]]);
  });

  test('Infinity follows the end, and onScroll is told', () => {
    const told = [];
    const { world, shown, entity } = list({
      scrollY: Number.POSITIVE_INFINITY,
      onScroll: (info) => void told.push({ ...info }),
    });
    world.spawn(text('4a'), entity);
    expect([shown(), shown()]).toEqual(['3a 4a', '3a 4a']);
    expect(told).toEqual([2, 3].map((y) => ({ x: 0, y, maxX: 2, maxY: y, width: 2, height: 2 })));
  });
});

test('a frame lays out what changed, not what exists', () => {
  const laidOut = (count) => {
    const screen = mount(
      Array.from({ length: count }, (_, index) =>
        hstack({}, text('aaa', { name: `n${index}`, x: index === 1 ? 0 : undefined })),
      ),
    );
    const { world } = screen.app;
    const after = (change) => {
      change();
      screen.step();
      return world.inject(Profiler).counts.nodesLaidOut;
    };
    return [
      after(() => {}),
      after(() => world.set(world.find('n1'), Position, { x: 1 })),
      after(() => world.set(world.find('n2'), TextContent, { content: 'bbb' })),
    ];
  };
  expect(laidOut(2000)).toEqual(laidOut(5));
  expect(laidOut(5)).toEqual([0, 0, 1]);
});
