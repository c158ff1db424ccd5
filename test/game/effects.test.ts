import { createApp, lightTheme, rect, Theme, Time, text, vstack } from 'runeframe';
import { Dissolve, Fade, Flash, gameKit, Tint, Wipe } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

function start(...effects) {
  const card = rect({
    name: 'card',
    x: 0,
    y: 0,
    width: 10,
    height: 4,
    fill: '#',
    fg: 0xc86400,
    bg: 0x204060,
    with: effects,
  });
  const app = createApp(vstack({}, [rect({ width: 12, height: 4, fill: '.' }), card])).use(gameKit);
  return { app, world: app.world, card: app.world.find('card'), screen: drive(app, { width: 12, height: 4 }) };
}

test('a fade mixes both colours, never compounds, and at last leaves one colour', () => {
  const { world, card, screen } = start(Fade({ amount: 0.5 }));
  expect(screen.step(3).cell(0, 0)).toMatchObject({ char: '#', fg: 0x643200, bg: 0x102030 });
  expect(screen.cell(10, 0)).toMatchObject({ char: '.', fg: undefined, bg: undefined });
  world.set(card, Fade, { amount: 7, color: 0xffffff });
  expect(screen.step().cell(0, 0)).toMatchObject({ char: ' ', bg: 0xffffff });
  world.set(card, Fade, { amount: Number.NaN });
  expect(screen.step().cell(0, 0)).toMatchObject({ char: '#', fg: 0xc86400, bg: 0x204060 });
});

test("the terminal's own and named colours fade too", () => {
  const app = createApp(vstack({ with: [Fade({ amount: 0.5 })] }, ['a', text('b', { fg: 'brightRed' })])).use(gameKit);
  const screen = drive(app);
  expect([screen.cell(0, 0).fg, screen.cell(0, 1).fg]).toEqual([0x737373, 0x800000]);
});

test('a fade to a role follows the theme', () => {
  const { world, screen } = start(Fade({ amount: 1, color: 'background' }));
  world.inject(Theme).set(lightTheme);
  expect(screen.step().cell(0, 0).bg).toBe(lightTheme.background);
});

test('effects compose', () => {
  const { screen } = start(Wipe({ amount: 0.3 }), Fade({ amount: 0.5 }), Tint({ color: 0xff0000 }));
  expect(screen.lines()[0]).toBe('...#######..');
  expect(screen.cell(3, 0)).toMatchObject({ fg: 0x640000, bg: 0x100000 });
});

test.each([
  ['right', '#####.......\n'.repeat(4)],
  ['top', '............\n'.repeat(2) + '##########..\n'.repeat(2)],
  ['bottom', '##########..\n'.repeat(2) + '............\n'.repeat(2)],
])('a wipe from the %s', (from, shown) => {
  expect(start(Wipe({ amount: 0.5, from })).screen.text()).toBe(shown.trimEnd());
});

test('a wipe can paint, and refuses an unknown side', () => {
  expect(start(Wipe({ amount: 0.5, color: 0x0000ff })).screen.cell(0, 0)).toMatchObject({ char: ' ', bg: 0x0000ff });
  expect(() => start(Wipe({ from: 'up' }))).toThrow("Give 'left', 'right', 'top' or 'bottom'");
});

test('a dissolve takes ever more cells, and gives none back', () => {
  const { world, card, screen } = start(Dissolve);
  const left = [0, 0.25, 0.5, 0.75, 1].map((amount) => {
    world.set(card, Dissolve, { amount });
    return [...screen.step().text()].flatMap((char, at) => (char === '#' ? [at] : []));
  });
  for (const [index, cells] of left.entries()) {
    expect(Math.abs(cells.length - (40 - 10 * index))).toBeLessThanOrEqual(index % 4 === 0 ? 0 : 7);
    expect(left[Math.max(0, index - 1)]).toEqual(expect.arrayContaining(cells));
  }
});

test('a flash dies down and goes, even while time stands still', () => {
  const { app, world, card, screen } = start(Flash({ seconds: 0.5 }));
  world.inject(Time).scale = 0;
  expect(screen.cell(0, 0).bg).toBe(0xffffff);
  expect(screen.advance(0.25).cell(0, 0).bg).toBe(0x90a0b0);
  expect([screen.advance(0.25).cell(0, 0).bg, world.has(card, Flash), app.runner.busy]).toEqual([
    0x204060,
    false,
    false,
  ]);
});
