import fc from 'fast-check';
import {
  createApp,
  defineComponent,
  defineSystem,
  i32,
  Keyboard,
  Log,
  Position,
  Profiler,
  query,
  state,
  Terminal,
  Timers,
  text,
  vstack,
} from 'runeframe';
import { defineActions, Viewport } from 'runeframe/game';
import { toolsOf } from 'runeframe/lowlevel';
import { Players, players, Shared } from 'runeframe/players';
import { drive } from 'runeframe/testing';
import { Dialog, TextInput } from 'runeframe/widgets';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

const Controls = defineActions('Controls', { step: ['right'] });
const Hero = defineComponent('Hero', { player: i32, steps: i32 });
const Score = state('Score', () => 0);
const Asking = state('Asking', () => false);

const walk = defineSystem({
  name: 'walk',
  phase: 'fixed',
  inject: { heroes: query(Hero), hero: Hero, pos: Position, players: Players, score: Score },
  runIf: ({ players }) => [...players].some((player) => player.inject(Controls).held('step')),
  run({ heroes, hero, pos, players, score }) {
    for (const each of heroes) {
      if (!players.get(hero.player[each]).inject(Controls).pressed('step')) continue;
      pos.x[each]++;
      hero.steps[each]++;
      score.set(score.get() + 1);
    }
  },
});

function createGame(options = {}) {
  const app = createApp(undefined, options).addSystem(walk);
  const { world } = app;
  const stage = world.spawn(vstack({ x: 0, y: 0, width: 12, height: 3 }));
  return app.use(
    players((player) => {
      if (player.name === 'eve') player.kick('Not you.');
      const hero = world.spawn(
        text(player.name[0], { x: 0, y: player.id - 1, with: [Hero({ player: player.id })] }),
        stage,
      );
      player.onLeave(() => world.despawn(hero));
      function Screen(ctx) {
        const [shared, keys, asking] = [ctx.inject(Shared), ctx.inject(Keyboard), ctx.inject(Asking)];
        if (keys.is('!')) throw new Error('Broken');
        if (keys.is('?')) asking.set(true);
        return (
          <vstack>
            <text>{`${shared.watch(hero, Hero)?.steps} of ${shared.inject(Score).get()}`}</text>
            <Viewport world={world} stage={stage} follow={hero} width={12} height={3} />
            {asking.get() && (
              <Dialog title="Say">
                <TextInput width={6} autofocus />
              </Dialog>
            )}
          </vstack>
        );
      }
      return createApp(Screen).use(Controls);
    }),
  );
}

function start(options) {
  const host = drive(createGame(options), { width: 0, height: 0 });
  return { host, ann: host.join({ name: 'ann', width: 20, height: 6 }), bob: host.join({ name: 'bob', key: 'k' }) };
}

test('each player has a screen of their own, and sees in the same frame what another did', () => {
  const { host, ann, bob } = start();
  ann.press('right');
  expect([ann.text(), bob.text()]).toEqual(['1 of 1\n a\nb', '0 of 1\n a\nb']);
  expect([ann, bob].map(({ app }) => app.world.inject(Terminal).width)).toEqual([20, 80]);
  expect([...host.app.world.inject(Players)].map(({ id, name, key }) => [id, name, key])).toEqual([
    [1, 'ann', undefined],
    [2, 'bob', 'k'],
  ]);
});

test("one player's dialog takes their keys, and nobody else's", () => {
  const { ann, bob } = start();
  bob.press('?').type('hi').press('right');
  ann.press('right');
  expect([bob.text().includes('hi'), bob.lines()[0].trim(), ann.text()]).toEqual([true, '0 of 1', '1 of 1\n a\nb']);
});

test('the host sees each press in exactly one fixed step, at any rates', () => {
  const frames = fc.array(fc.tuple(fc.boolean(), fc.constantFrom(0.001, 1 / 60, 0.03, 0.09)), { maxLength: 30 });
  const property = fc.property(frames, fc.constantFrom(10, 25, 60, 240), (frames, fixedHz) => {
    const app = createApp(undefined, { fixedHz }).use(players(() => createApp().use(Controls)));
    let [seen, pressed, unseen] = [0, 0, false];
    const count = ({ players }) => {
      for (const player of players) seen += Number(player.inject(Controls).pressed('step'));
      unseen = false;
    };
    app.addSystem(defineSystem({ name: 'count', phase: 'fixed', inject: { players: Players }, run: count }));
    const ann = drive(app).join();
    for (const [presses, seconds] of frames) {
      // Two presses that wait for one step are one.
      if (presses && !unseen) {
        unseen = true;
        pressed++;
        ann.press('right');
      }
      app.step(seconds);
    }
    ann.advance(0.3);
    expect(seen).toBe(pressed);
  });
  fc.assert(property, runs(40));
});

test("when nothing changes all sleep, and a player's timer wakes them", () => {
  const { host, ann } = start();
  ann.press('right').advance(0.3);
  expect(toolsOf(host.app).idleFor).toBe(Infinity);
  ann.app.world.inject(Timers).after(2, () => {});
  expect(toolsOf(host.step().app).idleFor).toBeCloseTo(2, 1);
});

test.each([
  ['stop()', (ann) => ann.stop()],
  ['the quit key', (ann) => ann.press('q')],
  ['a kick', (_, host) => host.app.world.inject(Players).get(1).kick('Bye.') || host.step()],
])('a player leaves by %s, and the others play on', async (how, leave) => {
  const { host, ann, bob } = start();
  await leave(ann, host);
  expect([bob.step().press('right').text(), ann.app.running]).toEqual(['1 of 1\n\n b', false]);
  expect(ann.effects.map(({ content }) => String(content))).toEqual(how === 'a kick' ? ['Bye.'] : []);
});

test('a view that throws ends one game, and the host logs it', () => {
  const { host, ann, bob } = start();
  expect(() => ann.press('!')).toThrow(/Broken/);
  expect(bob.press('right').text()).toBe('1 of 1\n\n b');
  expect(host.app.world.inject(Log).entries.at(-1).text).toMatch(/player "ann" ended.*Broken/s);
});

test('a player can be turned away as they join, and an app without players says so', () => {
  const { host } = start();
  expect(() => host.join({ name: 'eve' })).toThrow('Not you.');
  expect([host.app.world.inject(Players).size, host.app.world.inject(query(Hero)).size]).toEqual([2, 2]);
  expect(() => drive(createApp()).join()).toThrow(/app.use\(players/);
});

test.each([
  ['\x1b[2J\x07ann\r\n', '[2Jann'],
  ['\u202eevil', 'evil'],
  ['  ', 'guest'],
  ['界'.repeat(500), '界'.repeat(12)],
])('the name %j is %j', (name, clean) => {
  const host = drive(createGame());
  host.join({ name });
  expect(host.app.world.inject(Players).get(1).name).toBe(clean);
});

test("the profiler has the host's systems and each player's cost", () => {
  const { host, ann } = start();
  const profiler = host.app.world.inject(Profiler);
  profiler.enabled = true;
  ann.step().press('right').step();
  expect(profiler.stats().map(({ name }) => name)).toEqual(
    expect.arrayContaining(['walk', 'player ann', 'player bob']),
  );
});

test("the host's end stops every player, and leaves the world as it was", async () => {
  const { host, ann, bob } = start();
  await host.stop();
  expect([ann.app.running, bob.app.running, host.app.world.inject(query(Hero)).size]).toEqual([false, false, 2]);
});
