import {
  createApp,
  defineComponent,
  defineEvent,
  f32,
  Keyboard,
  Log,
  Profiler,
  query,
  relation,
  resource,
  state,
  Time,
  text,
  vstack,
} from 'runeframe';
import { devtools, record } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { appOf } from '../../support/load.ts';
import { system } from '../../support/mount.ts';
import { play } from '../../support/play.ts';
import { scratchFile } from '../../support/scratch.ts';

const Fuel = defineComponent('Fuel', { left: f32 });
const Steps = state('Steps', () => 0);
const Level = resource('Level');

function make(options?) {
  const Counter = (ctx) => `steps ${ctx.inject(Steps).get()} key ${ctx.inject(Keyboard).char() ?? ''}`;
  const burn = ({ steps, fuel, ships }) => {
    steps.set(steps.get() + 1);
    for (const ship of ships) fuel.left[ship]--;
  };
  return createApp(
    vstack({}, [Counter, text('ship', { x: 10, y: 3, name: 'hero', with: [Fuel({ left: 500 })] })]),
    options,
  )
    .insertResource(Level, { name: 'caves' })
    .addSystem(system('burn', burn, { phase: 'fixed', inject: { steps: Steps, fuel: Fuel, ships: query(Fuel) } }));
}
const open = (app = make()) => drive(app.use(devtools)).press('f12');
const steps = (game) => game.app.world.inject(Steps).get();
const stepsIn = (game, frames) => -steps(game) + steps(game.step(frames));

test('F12 shows the graph, the costs and its own cost apart at 80x24, and takes them away', () => {
  const game = open().advance(0.3);
  expect(game.text()).toMatch(
    /^steps 19[\s\S]*budget 16\.67 ms[\s\S]*app +[\d.]+ ms[\s\S]*tools [\d.]+ ms, not counted/,
  );
  expect(game.text()).toMatch(/burn +system/);
  expect(game.press('f12').text()).toBe('steps 20 key\n\n\n          ship');
});

test('keys are the panel’s until it hands them over', () => {
  const game = open().press('x');
  expect(game.lines()[0]).toMatch(/key$/);
  expect(game.press('a').press('q').app.running).toBe(false);
});

test('pause, single step and slow motion', () => {
  const game = open().press('p');
  expect([stepsIn(game, 10), game.text().includes('PAUSED')]).toEqual([0, true]);
  const paused = steps(game);
  expect(steps(game.press('n').step(5))).toBe(paused + 1);
  expect(stepsIn(game.press('p', 's', 's'), 40)).toBe(10);
});

test('a system is switched off and on', () => {
  const game = open().press('p').step(10);
  game.click('burn').press('enter');
  expect(game.text()).toMatch(/burn +OFF/);
  expect(stepsIn(game.press('p'), 10)).toBe(0);
  expect(stepsIn(game.press('enter'), 10)).toBe(10);
});

test('an entity that is picked with the mouse is outlined, and its values are live', () => {
  const game = open().press('e').click(11, 3);
  expect(game.text()).toMatch(/›.*"ship" #hero/);
  expect([9, 10, 13, 14].map((x) => game.cell(x, 3).inverse)).toEqual([false, true, true, false]);
  game.advance(0.5).press('p');
  expect(game.text()).toContain(`Fuel: {left: ${500 - steps(game)}}`);
});

test('state, resources and the log', () => {
  const game = open().press('p', '4');
  expect(game.click('Steps (state)').text()).toContain(`Steps: ${steps(game)}`);
  expect(game.click('Level (resource)').text()).toContain('Level: {name: "caves"}');
  game.app.world.inject(Log).write('a remark');
  expect(game.press('5').text()).toContain('a remark');
});

test('every page works on any screen', () => {
  const game = open();
  for (const size of [0, 1, 20, 200]) for (const page of '612345') game.resize(size, size >> 2).press(page, 'down');
  expect(game.resize(80, 24).text()).toContain('Nothing has been logged');
});

test('a run that was recorded with the panel replays without it', async () => {
  const path = scratchFile();
  const game = open(make().use(record(path)))
    .press('s')
    .step(9)
    .press('p')
    .step(3)
    .press('n', 'n')
    .step(3)
    .press('p');
  await game.stop();
  expect((await replay(make, path)).surface.lines()[0]).toBe(`steps ${steps(game)} key`);
});

test('in the profiling example, it finds the slow system and the view that re-runs needlessly', async () => {
  const game = await play('profiling.tsx');
  game.app.use(devtools);
  expect(game.advance(1.6).press('f12').text()).toMatch(/› planRoute +system.*\n.* tourLength +user/);
  expect(game.press('2').text()).toMatch(new RegExp(`Summary +${game.app.world.inject(Time).frame + 1} every frame`));
  await game.stop();
});

test('in the profiling example, it finds the task that stalls', async () => {
  const app = (await appOf('profiling.tsx')).use(devtools);
  const game = drive(app).advance(2.1);
  await game.settle(() => app.world.inject(Log).entries.length > 0, 60);
  expect(
    app.world
      .inject(Profiler)
      .stalls()
      .map(({ name }) => name),
  ).toContain('checkAddresses');
  expect(game.press('f12').text()).toMatch(/checkAddresses +task/);
  await game.stop();
});

describe('the inspector', () => {
  const Tower = defineComponent('Tower', { range: f32 });
  const Held = defineComponent('Held', { by: relation() });
  const Hit = defineEvent<{ damage: number }>('Hit');
  const Purse = state('Purse', () => ({ coins: 3, owner: 'Ada' }));

  function keep(plugin = () => {}) {
    const app = createApp((ctx) => `${ctx.inject(Purse).get().owner} has ${ctx.inject(Purse).get().coins}`).use(plugin);
    const tower = app.world.spawn(text('T', { name: 'north', with: [Tower({ range: 4 })] }));
    app.world.spawn([Fuel({ left: 1 }), Held({ by: tower })]);
    return { game: open(app), range: () => app.world.get(tower, Tower).range };
  }

  test('names entities by their own components, and filters by those or by name', () => {
    const { game } = keep();
    expect(game.press('3').text()).toMatch(/Tower "T" #north[\s\S]*(Fuel\+Held|Held\+Fuel)/);
    expect(game.type('/held\n').text()).not.toMatch(/screen|Tower: /);
    expect(game.text()).toContain('Fuel: {left: 1}');
    expect(game.press('escape').type('/nor\n').text()).toMatch(/› +Tower "T"/);
    expect(game.type('/x\n').text()).toContain('No entity matches');
  });

  test('shows relations both ways, and follows one', () => {
    const { game } = keep();
    game.type('/held\n').click('Held.by →').press('enter');
    expect(game.text()).toMatch(/Entity \d+: Tower[\s\S]*Held\.by ← \d+ (Fuel|Held)/);
  });

  test('shows the latest events, read or not', () => {
    const { game } = keep();
    for (let damage = 1; damage <= 300; damage++) game.app.world.inject(Hit).send({ damage });
    expect(game.press('6').text()).toMatch(/1 +Hit \{damage: 300\}/);
    expect(game.press('home').text()).toContain('{damage: 101}');
  });

  test('edits a field of a component, and refuses a value of the wrong kind', () => {
    const { game, range } = keep();
    game.type('/north\n').press('tab', 'down', 'enter', 'down', 'enter');
    expect(game.text()).toContain('Tower.range: 4');
    game.press('backspace').type('9.5\n');
    expect(range()).toBe(9.5);
    expect(game.press('enter').type('q\n').text()).toContain('Give a number.');
    expect([range(), game.app.running]).toEqual([9.5, true]);
  });

  test('edits state, and the app shows it', () => {
    const { game } = keep();
    game
      .press('4')
      .click('Purse (state)')
      .press('tab', 'enter', 'down', 'down', 'enter', 'ctrl+u')
      .paste('Bo')
      .press('enter');
    expect(game.lines()[0]).toBe('Bo has 3');
  });

  test('does not edit a run that is recorded', () => {
    const { game } = keep(record(scratchFile()));
    expect(game.type('/north\n').press('tab', 'down', 'enter', 'down', 'enter').text()).toContain('would not replay');
  });
});
