import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { headless } from 'runeframe';
import { Autosave } from 'runeframe/save';
import { drive } from 'runeframe/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { runs, small } from '../support/arbitraries.ts';
import { ROOT, WITH_TSX } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';
import { createCellar, Gold } from './cellar.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** One process's view of a shared disk. It can be killed after any number of changes, or find the disk full. */
function viewOf(disk) {
  const view = {
    changesLeft: Infinity,
    full: false,
    get: (name) => disk.get(name),
    keys: () => disk.keys(),
    delete: (name) => view.changesLeft-- > 0 && disk.delete(name),
    set(name, text) {
      if (view.full) throw new Error('No room');
      if (view.changesLeft-- > 0) disk.set(name, text);
    },
  };
  return view;
}

/** Every game that a player who starts now is offered. */
async function offered(game, settle = () => game.settle()) {
  await settle();
  const auto = game.app.world.inject(Autosave);
  const found = [auto.saved];
  for (const slot of auto.others) {
    await Promise.all([auto.use(slot), settle()]);
    found.push(auto.saved);
  }
  await game.app.stop();
  return found.flatMap((saved) => saved?.state.Gold ?? []);
}

const ACTIONS = ['save', 'save', 'save', 'leave', 'quit', 'error', 'full', 'kill', 'damage'];
const steps = fc.array(fc.record({ who: small(1), action: fc.constantFrom(...ACTIONS), pick: small(5) }), {
  minLength: 8,
  maxLength: 30,
});

test('two apps write, fail, quit, are damaged and killed, and the newest good progress of each can be loaded', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const seen = { besides: 0, setAside: 0 };
  const property = fc.asyncProperty(steps, async (list) => {
    const disk = new Map();
    const apps = [undefined, undefined];
    // A game is the list of its moves, so it holds the progress of each game that it went on from.
    let owed = [];
    let moves = 0;
    for (const { who, action, pick } of list) {
      if (apps[who] === undefined) {
        const view = viewOf(disk);
        apps[who] = { view, game: (await drive(createCellar(view)).settle()).press('enter') };
      }
      const { view, game } = apps[who];
      const { world } = game.app;
      world.inject(Gold).getMut().owner += `${moves++},`;
      const progress = world.inject(Gold).get().owner;
      const save = () => Promise.all([world.inject(Autosave).now(), game.settle()]);
      view.full = action === 'full';
      if (action === 'kill') view.changesLeft = pick % 3;
      if (action === 'error') expect(() => game.press('e')).toThrow('a bug');
      else if (action === 'leave') await game.press('t', 'enter').settle();
      else if (action === 'damage') {
        const slots = [...disk.keys()].filter((name) => /^auto( \(\d+\))?$/.test(name));
        const slot = slots[pick % slots.length];
        // All that may be lost is what that file held beyond its spare.
        const [lost, spare] = [slot, `previous:${slot}`].map((name) => /"owner":"(.*?)"/.exec(disk.get(name))?.[1]);
        if (slot) disk.set(slot, `{"cut off at move ${moves}`);
        if (lost) owed = [...owed.filter((each) => !lost.startsWith(each)), ...(spare ? [spare] : [])];
      } else if (action !== 'quit') await save();
      if (['quit', 'error', 'kill'].includes(action)) {
        await game.stop();
        apps[who] = undefined;
      }
      if (['save', 'leave', 'quit'].includes(action)) owed.push(progress);
      const games = await offered(drive(createCellar(new Map(disk))));
      expect(owed.filter((each) => !games.some(({ owner }) => owner.startsWith(each)))).toEqual([]);
    }
    seen.besides += disk.has('auto (2)');
    seen.setAside += disk.has('auto (unreadable)');
    for (const each of apps) await each?.game.stop();
  });
  await fc.assert(property, runs(25));
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});

test('processes that save at once on a disk, and are killed, each keep what they were told was saved', async () => {
  vi.stubEnv('XDG_DATA_HOME', dirname(scratchFile()));
  const program = `
    import { once } from 'node:events';
    import { headless } from 'runeframe';
    import { Scenes } from 'runeframe/game';
    import { Autosave } from 'runeframe/save';
    import { createCellar, Gold } from './test/save/cellar.ts';
    await createCellar().task(async ({ world }) => {
      world.inject(Scenes).go('play');
      process.send(0);
      await once(process, 'message');
      for (let coins = 1; ; coins++) {
        world.inject(Gold).set({ coins, owner: String(process.pid) });
        await world.inject(Autosave).now();
        if (world.inject(Autosave).saved) process.send(coins);
      }
    }).run(headless());`;
  const args = [...WITH_TSX, '--input-type=module', '-e', program];
  const children = [1, 2].map(() =>
    spawn(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit', 'ipc'] }),
  );
  await Promise.all(children.map((child) => once(child, 'message')));
  await Promise.all(
    children.map((child) => {
      child.on('message', (coins) => coins === 10 && child.kill('SIGKILL')).send('go');
      return once(child, 'exit');
    }),
  );
  const app = createCellar().start(headless());
  const settle = async () => {
    await vi.waitFor(() => {
      app.step();
      expect(app.world.inject(Autosave).others).toHaveLength(1);
    }, 30_000);
  };
  const games = await offered({ app }, settle);
  expect(
    games
      .filter(({ coins }) => coins >= 10)
      .map(({ owner }) => Number(owner))
      .sort(),
  ).toEqual(children.map(({ pid }) => pid).sort());
});
