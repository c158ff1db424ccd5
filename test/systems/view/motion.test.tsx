import {
  Color,
  canvas,
  darkTheme,
  ErrorBoundary,
  Focus,
  Log,
  lightTheme,
  rect,
  runes,
  Surface,
  state,
  Terminal,
  Theme,
  Time,
  text,
  view,
  vstack,
} from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';
import { describe, expect, test, vi } from 'vitest';
import { mount } from '../../support/mount.ts';

const Value = state('Value', () => 0);
const asleep = ({ app }) => toolsOf(app).idleFor === Number.POSITIVE_INFINITY;
function start(Root) {
  const screen = mount(Root, 30, 4);
  return {
    screen,
    world: screen.app.world,
    set: (value) => screen.app.world.inject(Value).set(value) || screen.step(),
  };
}

test('a role follows a switch of themes: in props, in runes and surfaces made earlier, under a tint, and in print', () => {
  const early = runes('a').fg('accent');
  const surface = new Surface(1, 1);
  surface.fill(1, 'danger');
  const screen = mount([
    early,
    text('b', { bg: 'surface' }),
    canvas(surface),
    text('c', { bg: 'surface' }),
    rect({ y: 3, width: 1, height: 1, bg: '#00000080' }),
  ]);
  const colors = () => [screen.cell(0, 0).fg, ...[1, 2, 3].map((y) => screen.cell(0, y).bg)];
  const of = ({ accent, surface, danger }) => [accent, surface, danger, Color.mix(surface, 0, 0.5)];
  expect(colors()).toEqual(of(darkTheme));
  screen.app.world.inject(Theme).set(lightTheme);
  screen.app.world.inject(Terminal).print(early);
  screen.step();
  expect([colors(), screen.effects[0].content]).toEqual([of(lightTheme), runes('a').fg(lightTheme.accent)]);
});

describe('ctx.animate', () => {
  test('eases a number in real time, turns in mid-way, and lets the app sleep', () => {
    const { screen, world, set } = start((ctx) =>
      Math.round(ctx.animate(ctx.inject(Value).get(), { seconds: 1, ease: 'linear' })),
    );
    world.inject(Time).scale = 0;
    expect([asleep(screen), set(100).text(), screen.advance(0.5).text(), asleep(screen)]).toEqual([
      true,
      '0',
      '50',
      false,
    ]);
    expect([set(0).advance(0.5).text(), screen.advance(0.5).text(), asleep(screen)]).toEqual(['26', '0', true]);
  });

  test('eases a colour, from a start of its own', () => {
    const { screen } = start((ctx) =>
      text('a', { fg: ctx.animate('accent', { from: '#000', seconds: 1, ease: 'linear' }) }),
    );
    expect([0, 0.5, 0.5].map((seconds) => screen.advance(seconds).cell(0, 0).fg)).toEqual([
      0,
      Color.mix(0, darkTheme.accent, 0.5),
      darkTheme.accent,
    ]);
    expect(() => mount((ctx) => ctx.animate(Number.NaN))).toThrow(/finite number or a colour/);
  });
});

test('a node eases in and out, takes no input on its way out, and is then despawned', () => {
  const onMouse = vi.fn();
  const transition = { seconds: 1, ease: 'linear', x: 10 };
  const { screen, world, set } = start(
    (ctx) => ctx.inject(Value).get() === 1 && text('a', { x: 2, fg: 0xc8c8c8, transition, onMouse }),
  );
  const size = world.size;
  const look = () => [screen.locate('a').x, screen.cell(screen.locate('a').x, 0).fg];
  expect([set(1).text(), screen.advance(0.5) && look(), screen.advance(0.5) && look(), asleep(screen)]).toEqual([
    '',
    [7, 0x646464],
    [2, 0xc8c8c8],
    true,
  ]);
  expect(set(0).advance(0.5) && look()).toEqual([7, 0x646464]);
  screen.click('a').advance(0.5);
  expect([screen.text(), world.size, onMouse.mock.calls.length, asleep(screen)]).toEqual(['', size, 0, true]);
});

test('the mouse enters and leaves a subtree once, also when the subtree moves under it', () => {
  const log = [];
  const hover = (name) => ({ onMouseEnter: () => log.push(`+${name}`), onMouseLeave: () => log.push(`-${name}`) });
  const { screen, set } = start((ctx) =>
    vstack({ ...hover('all'), y: ctx.inject(Value).get() }, [text('a', hover('a')), text('b', hover('b'))]),
  );
  expect(toolsOf(screen.app).frame.wantsMouse).toBe(true);
  screen.mouse('move', 0, 0).mouse('move', 0, 0).mouse('move', 0, 1);
  set(2);
  expect(log.join(' ')).toBe('+all +a -a +b -b -all');
});

test('a dropped view stays, as it last was, until the nodes that it returned have eased out', () => {
  const transition = { seconds: 1, opacity: 1 };
  const Label = (ctx) => ['gone', 'here'][ctx.inject(Value).get()];
  const Card = (_ctx, { title }) => [vstack({ transition, name: 'card' }, [title, Label]), 'plain'];
  const { screen, world, set } = start((ctx) => ctx.inject(Value).get() === 1 && view(Card, { title: 'a' }));
  const size = world.size;
  expect(set(1).advance(1).text()).toBe('a\nhere\nplain');
  expect([set(0).advance(0.5).text(), world.find('card')]).toEqual(['a\nhere', undefined]);
  expect([screen.advance(0.6).text(), world.size, asleep(screen)]).toEqual(['', size, true]);
});

describe('the focus', () => {
  const Pane = () =>
    vstack(
      {},
      [...'ab'].map((name) => text(name, { name, focusable: true })),
    );
  const Root = (ctx) => [ctx.inject(Value).get() ? 'Loading' : Pane, text('other', { name: 'other', focusable: true })];

  test('comes back to a subtree that was replaced for a moment', () => {
    const { screen, world, set } = start(Root);
    screen.click('b');
    set(1).step(5);
    set(0);
    expect(world.inject(Focus).current).toBe(world.find('b'));
  });

  test('stays where the user has put it meanwhile', () => {
    const { screen, world, set } = start(Root);
    screen.click('b');
    set(1).click('other');
    set(0);
    expect(world.inject(Focus).current).toBe(world.find('other'));
  });
});

test('a clean-up runs once, when its view goes or the app stops', async () => {
  const log = [];
  const Part = (ctx, { name }) => ctx.onUnmount(() => log.push(`${name} ${ctx.inject(Value).get()}`));
  const { screen, set } = start((ctx) => [
    ctx.inject(Value).get() < 2 && view(Part, { name: 'gone', run: ctx.inject(Value).get() }),
    view(Part, { name: 'stays' }),
  ]);
  set(1);
  set(2);
  await screen.stop();
  expect(log).toEqual(['gone 2', 'stays 2']);
});

describe('ErrorBoundary', () => {
  function Risky(ctx) {
    if (ctx.inject(Value).get() === 1) throw new Error('no data');
    return 'fine';
  }

  test('shows its fallback in the place of what threw, logs the error, and retries', () => {
    const fallback = (error, retry) => text(`${error.message}: retry`, { onMouse: retry });
    const { screen, world, set } = start([
      'top',
      <ErrorBoundary fallback={fallback}>{vstack({}, [Risky, Risky])}</ErrorBoundary>,
    ]);
    expect([set(1).text(), world.inject(Log).entries[0]]).toMatchObject([
      'top\nno data: retry',
      { level: 'error', text: expect.stringContaining('ErrorBoundary > Risky threw') },
    ]);
    set(0);
    expect(screen.click('retry').text()).toBe('top\nfine\nfine');
  });

  test('an error in a fallback goes to the boundary around it', () => {
    const { set } = start(
      <ErrorBoundary>
        <ErrorBoundary fallback={() => Risky}>{Risky}</ErrorBoundary>
      </ErrorBoundary>,
    );
    expect(set(1).text()).toBe('no data');
  });
});
