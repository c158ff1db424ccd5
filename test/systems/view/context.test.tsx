import { createApp, hstack, Padding, Rect, rune, runes, Size, Surface, text, view, vstack } from 'runeframe';
import { Fragment } from 'runeframe/jsx-runtime';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { boundsOf, mount, rows } from '../../support/mount.ts';

const ShowSize = (ctx) => ctx.insert(0, `${ctx.size().width}x${ctx.size().height}`);
const Hatch = (ctx) => ctx.fillAll(rune('/'));
const screenOf = (root, width = 12, height = 6) => drive(createApp(root), { width, height });
const drawn = (root) => screenOf(root).text().split('\n');

describe('drawing', () => {
  test('takes every spelling of a position and a rect, and paints in order', () => {
    const Picture = (ctx) => {
      ctx.fill([4, 3], rune('.'));
      ctx.fill(new Rect(5, 0, 2, 1), rune('#'));
      ctx.insert([1, 0], 'ab');
      ctx.insert({ x: 0, y: 2 }, 7);
      ctx.setRune(1, rune('@'));
    };
    expect(drawn(Picture)).toEqual(['.ab. ##', '.@..', '7...']);
  });

  test('a colour given as a rune is a space with that background', () => {
    const screen = screenOf((ctx) => {
      ctx.fillAll(1);
      ctx.insert(0, 'abc');
      ctx.setRune([1, 0], 2);
    });
    expect([screen.text(), screen.cell(0, 0).bg, screen.cell(1, 0).bg, screen.cell(11, 5).bg]).toEqual([
      'a c',
      1,
      2,
      1,
    ]);
  });

  test('makes one entity per run, not per cell', () => {
    const Two = (ctx) => {
      ctx.fillAll(rune('.'));
      ctx.insert(0, runes('long text').bold().add('!'));
    };
    expect(screenOf(Two).app.world.size).toBe(3);
  });

  test('each view has its own coordinates, and is clipped to its rect', () => {
    const Inner = (ctx) => ctx.insert([-1, 0], 'abcdef\nghijkl\nmnopqr');
    const Outer = (ctx) =>
      ctx.component(
        [
          [1, 1],
          [3, 2],
        ],
        Inner,
      );
    expect(
      drawn((ctx) =>
        ctx.component(
          [
            [2, 0],
            [9, 9],
          ],
          Outer,
        ),
      ),
    ).toEqual(['', '   bcd', '   hij']);
  });

  test('component takes a node, whose size and place it decides', () => {
    expect(drawn((ctx) => ctx.component([1, [4, 2]], <vstack border="ascii" x={7} width={9} />))).toEqual([
      '',
      ' +--+',
      ' +--+',
    ]);
  });

  test('a view can draw and return nodes', () => {
    expect(drawn((ctx) => ctx.insert([5, 0], 'drawn') ?? 'flow')).toEqual(['flow drawn']);
  });

  test('drawing after the view returned is an error', () => {
    let kept;
    screenOf(function Late(ctx) {
      kept = ctx;
    });
    expect(() => kept.insert(0, 'x')).toThrow('The view Late drew after it had returned');
  });
});

describe('size', () => {
  test('is right on the first frame: its own, or the space on offer', () => {
    expect(drawn(ShowSize)).toEqual(['12x6']);
    expect(rows(view(ShowSize, { width: 7, height: 4, padding: [0, 1] }))).toEqual([' 5x4']);
    expect(rows(vstack({ width: 9, height: 5, padding: [0, 1] }, ShowSize))).toEqual([' 7x5']);
    expect(rows(hstack({ width: 10 }, ['ab', view(ShowSize, { grow: 1, height: 2 })]))).toEqual(['ab8x2']);
  });

  test('drawing starts inside the padding and the border, and follows them', () => {
    const screen = mount(view(Hatch, { width: 7, height: 3, padding: [0, 1], border: 'ascii', name: 'a' }));
    const { world } = screen.app;
    expect(screen.lines()[1]).toBe('| /// |');
    world.set(world.find('a'), Padding, { left: 2, right: 0 });
    expect(screen.step().lines()[1]).toBe('|  ///|');
    expect(rows(view((ctx) => ctx.insert(0, 'ab'), { padding: [0, 1], border: 'ascii' }))[1]).toBe('| ab |');
  });

  test('without one, a view hugs what it drew', () => {
    const screen = mount([view((ctx) => ctx.insert([2, 1], 'abc'), { name: 'a' }), 'next']);
    expect([boundsOf(screen, 'a'), screen.locate('next').y]).toEqual([[0, 0, 5, 2], 2]);
  });

  test('a view that only returns nodes is transparent, so grow and gap work through it', () => {
    const Pair = () => [<rect key="a" grow={1} height={1} fill="-" />, 'b'];
    const Wrapper = () => <Pair />;
    expect(rows(hstack({ width: 9, gap: 1 }, ['a', Wrapper, () => null, 'c']))).toEqual(['a --- b c']);
  });

  test('a view with a size lends it to the one stack that it returns', () => {
    expect(rows(view(() => <vstack border="ascii" />, { width: 4, height: 2 }))).toEqual(['+--+', '+--+']);
  });
});

describe('stacks by hand', () => {
  const stacked = (start, alignment) => (ctx) => {
    const stack = ctx[start]([6, 4]).alignment(alignment).insert('ab').component([3, 2], Hatch);
    ctx.component(
      [
        [1, 0],
        [6, 4],
      ],
      stack,
    );
  };

  test.each([
    ['verticalStack', 'left', [' ab', ' ///', ' ///']],
    ['verticalStack', 'center', ['   ab', '  ///', '  ///']],
    ['verticalStack', 'right', ['     ab', '    ///', '    ///']],
    ['verticalStack', 'bottom', [' ab', ' ///', ' ///']],
    ['horizontalStack', 'top', [' ab///', '   ///']],
    ['horizontalStack', 'center', ['', ' ab///', '   ///']],
    ['horizontalStack', 'bottom', ['', '', '   ///', ' ab///']],
    ['horizontalStack', 'right', [' ab///', '   ///']],
  ])('%s, %s', (start, alignment, expected) => {
    expect(drawn(stacked(start, alignment))).toEqual(expected);
  });

  test('an item is aligned by its declared size, not by what it draws', () => {
    expect(
      drawn((ctx) =>
        ctx.component(
          [8, 1],
          ctx
            .verticalStack([8, 1])
            .alignment('right')
            .component([5, 1], () => 'a'),
        ),
      ),
    ).toEqual(['   a']);
  });

  test('they nest, keep their declared size, and are clipped to their rect', () => {
    const Nested = (ctx) => {
      const row = ctx.horizontalStack(new Size(4, 1)).insert('ab').insert('cd');
      ctx.component(
        [5, 2],
        ctx.verticalStack([6, 3]).alignment('right').component([4, 1], row).insert('xyz').insert('gone'),
      );
    };
    expect(drawn(Nested)).toEqual(['  abc', '   xy']);
  });

  test('an unknown alignment is named', () => {
    expect(() => screenOf(stacked('verticalStack', 'middle'))).toThrow(/"middle". Give one of 'left'/);
  });
});

describe('spellings', () => {
  const Named = (ctx) => ctx.insert(0, 'named');
  const labelled = (label) => (ctx) => ctx.insert(0, label);
  const Card = (_ctx, { title, children }) => (
    <hstack gap={1}>
      {title}
      {children}
    </hstack>
  );

  test('mix freely', () => {
    const Root = () => (
      <vstack>
        <Named />
        {Named}
        {(ctx) => ctx.insert(0, 'closure')}
        {labelled('parameter')}
        <Card title="jsx">{view(Card, { title: 'view', children: text('node') })}</Card>
      </vstack>
    );
    expect(rows(Root)).toEqual(['named', 'named', 'closure', 'parameter', 'jsx view node']);
  });

  test('fragments, conditionals and lists take their places in the parent', () => {
    const items = ['x', 'y'].map((item) => (
      <Fragment key={item}>
        <text>{item}</text>
        <text>,</text>
      </Fragment>
    ));
    const Group = () => (
      <>
        <text>a</text>
        <text>b</text>
      </>
    );
    expect(
      rows(
        <hstack gap={1}>
          <Group />
          {false}
          {null}
          {undefined}
          {true}
          {items}
          {0}
        </hstack>,
      ),
    ).toEqual(['a b x , y , 0']);
  });

  test('neighbouring text is one node, and keeps the style of its runes', () => {
    const screen = mount(
      <vstack>
        Score {3} {runes('up').bold()}
        <text>
          a{1}
          {false}
          {['b', 'c']}
        </text>
      </vstack>,
    );
    expect([screen.text(), screen.cell(8, 0).bold, screen.cell(0, 0).bold]).toEqual(['Score 3 up\na1bc', true, false]);
  });

  test('<canvas> shows its surface', () => {
    const surface = new Surface(2, 1);
    surface.write(0, 'hi');
    expect(rows(<canvas surface={surface} padding={[0, 1]} />)).toEqual([' hi']);
  });

  test('a view with a second parameter keeps its props to itself', () => {
    const Own = (_ctx, { x }) => `x is ${x}`;
    expect(rows([<Own key="a" x={5} />, <Named key="b" x={8} />])).toEqual(['x is 5  named']);
  });
});

describe('bad use', () => {
  test('a view that throws is reported with its path from the root', () => {
    const Broken = () => JSON.parse('{');
    const Panel = (ctx) => ctx.component(5, Broken);
    const Root = () => (
      <vstack>
        <Panel />
      </vstack>
    );
    expect(() => screenOf(Root)).toThrow(/The view Root > Panel > Broken threw: .*JSON/);
  });

  test.each([
    [() => [1, 1].map((key) => text('a', { key })), 'Two children have the key 1'],
    [(ctx) => [0, 1].forEach(() => void ctx.component(1, text('a', { key: 'k' }))), 'Two children have the key "k"'],
    [() => <vstack>{{ id: 1 }}</vstack>, '{"id":1} is not a valid child'],
    [async () => 'a', 'A view cannot be async'],
    [
      () => (
        <text>
          <rect />
        </text>
      ),
      '<text> holds only strings',
    ],
    [() => <rect>a</rect>, '<rect> takes no children'],
    [() => <div />, '"div" is not an element'],
    [(ctx) => ctx.fillAll('#'), 'if it is not a rune()'],
    [(ctx) => ctx.local('Count'), 'a token from state()'],
    [(ctx) => ctx.invalidate(-1), 'ctx.invalidate() got -1'],
  ])('case %#', (Bad, message) => {
    expect(() => screenOf(Bad)).toThrow(message);
  });
});
