import { createApp, defineSystem, Input, Keyboard, state, text, view } from 'runeframe';
import { record } from 'runeframe/devtools';
import { defineActions, Scenes, scenes } from 'runeframe/game';
import { parseChord } from 'runeframe/lowlevel';
import { players } from 'runeframe/players';
import { drive, replay } from 'runeframe/testing';
import { Dialog } from 'runeframe/widgets';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createWalk } from '../fixtures/keys-v2/app.ts';
import { emulator } from '../support/emulator.ts';
import { onTerminal } from '../support/on-terminal.ts';
import { scratchFile } from '../support/scratch.ts';

const Controls = defineActions(
  'Controls',
  { up: ['w'], down: ['s'], left: ['left'], right: ['right'], pause: ['p'], next: ['tab'], save: ['ctrl+s'] },
  { run: { minus: 'left', plus: 'right' } },
);
const repeat = (chord) => ({ ...parseChord(chord), action: 'repeat', willRelease: true });

test.each([
  ['W', 'up'],
  ['ц', 'up'],
  ['Ц', 'up'],
  ['ς', 'up'],
  ['і', 'down'],
  ['ד', 'down'],
  ['ص', 'up'],
  ['\x1b[1;2D', 'left'],
])('%j from a plain terminal is %s', async (bytes, action) => {
  const tty = await onTerminal(createApp(text('')).use(Controls));
  await tty.send(bytes);
  const controls = tty.world.inject(Controls);
  expect([controls.pressed(action), controls.held(action)]).toEqual([true, true]);
});

test('a key with a binding of its own, in any set, means only that, and a deliberate Shift counts', () => {
  const More = defineActions('More', { sprint: ['W'], local: ['ы'] });
  const app = createApp(text('')).use(Controls, More);
  const screen = drive(app);
  const [controls, more] = [app.world.inject(Controls), app.world.inject(More)];
  const meant = (chord) => {
    screen.press(chord);
    const first = ['up', 'down', 'next', 'save'].filter((action) => controls.pressed(action));
    return [...first, ...['sprint', 'local'].filter((action) => more.pressed(action))].join();
  };
  const chords = ['W', 'ы', 'Ц', 'ц', 'shift+tab', 'ctrl+shift+s', 'alt+w'];
  expect(chords.map(meant)).toEqual(['sprint', 'local', 'sprint', 'up', '', '', '']);
});

function pausable() {
  const pause = defineSystem({
    name: 'pause',
    phase: 'input',
    inject: { controls: Controls, stack: Scenes },
    run: ({ controls, stack }) => void (controls.current === 'pause' && stack.push('pause')),
  });
  const Resume = (ctx) => void (ctx.inject(Keyboard).is('p') && ctx.inject(Scenes).pop());
  const screens = scenes({
    play: { systems: [pause] },
    pause: { view: () => view(Dialog, { children: [Resume, text('Paused', { focusable: true })] }), overlay: true },
  });
  const app = createApp().use(Controls, screens);
  return { app, stack: app.world.inject(Scenes), controls: app.world.inject(Controls) };
}

test('a held pause key flips once', () => {
  const { app, stack } = pausable();
  const screen = drive(app);
  for (const scene of ['pause', 'play']) {
    screen.hold('p');
    expect([1, 2, 3].map(() => screen.send(repeat('p')) && stack.current)).toEqual([scene, scene, scene]);
    screen.release('p');
  }
});

const alone = (app, backend) => app.run(backend);
function asPlayer(app, link) {
  const start = (host) => host.join(link, { name: 'ann' }) && { width: 0, height: 0 };
  const server = createApp().use(players(() => app));
  onTestFinished(() => server.stop());
  return server.run({ serves: true, start, present() {}, stop() {} });
}

test.each([alone, asPlayer])(
  'so it does where repeats look like presses, and two taps still flip twice: %o',
  async (run) => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const { app, stack } = pausable();
    const tty = emulator();
    void run(app, tty.backend());
    await vi.advanceTimersByTimeAsync(100);
    onTestFinished(() => vi.useRealTimers() && app.stop());
    const tapAndWait = async (ms) => {
      tty.input.emit('data', 'p');
      await vi.advanceTimersByTimeAsync(ms);
      return stack.current;
    };
    for (const [firstRepeat, scene] of [
      [250, 'pause'],
      [660, 'play'],
    ]) {
      for (const ms of [firstRepeat, 33, 33, 90, 33, 1000]) expect(await tapAndWait(ms)).toBe(scene);
    }
    expect([await tapAndWait(300), await tapAndWait(150)]).toEqual(['pause', 'play']);
  },
);

test('a key that went down in a pause steers once the game resumes', () => {
  const { app, controls } = pausable();
  const screen = drive(app).press('p').hold('left').hold('right').hold('w').release('w').press('p').step();
  expect([controls.axis('run'), controls.pressed('right'), controls.held('up')]).toEqual([1, false, false]);
  screen.release('right').release('left');
  expect(controls.axis('run')).toBe(0);
});

test('a modal without scenes hands the keys over in the same way', () => {
  const Open = state('Open', () => false);
  const Root = (ctx) => {
    const open = ctx.inject(Open);
    if (ctx.inject(Keyboard).is('escape')) open.set(true);
    return open.get() && view(Dialog, { onClose: () => open.set(false), children: 'Menu' });
  };
  const screen = drive(createApp(Root)).hold('escape').send(repeat('escape'));
  expect(screen.text()).toContain('Menu');
  screen.release('escape').hold('d').press('escape');
  expect([screen.text(), screen.app.world.inject(Input).held('d')]).toEqual(['', true]);
});

test('a game recorded by 0.1.0 ends as it did, and a new recording keeps what its keys and colours meant', async () => {
  const old = await replay(createWalk, new URL('../fixtures/keys.v2.jsonl', import.meta.url));
  expect(old.surface.lines().slice(0, 2).join().replaceAll(' ', '')).toBe('oxyne,3steps');

  const path = scratchFile('run.jsonl');
  const screen = drive(createWalk().use(record(path)), { capabilities: { fg: 0, bg: 0xffffff } });
  screen.hold('shift+right').step(4);
  await screen.stop();
  expect((await replay(createWalk, path)).surface.lines()[1]).toContain('5 steps');
});
