import fc from 'fast-check';
import { Commands, command, createApp, defineIo, Keyboard, state, Timers, view, vstack } from 'runeframe';
import { record } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../../support/arbitraries.ts';
import { scratchFile } from '../../support/scratch.ts';

const Word = state('Word', () => 0);
const Open = state('Open', () => true);
const Notes = state('Notes', () => [] as string[]);
const [Search, Follow, Hurry] = ['Search', 'Follow', 'Hurry'].map((name) => command<number>(name));
const Echo = defineIo('Echo', async (word: number) => `${word}`);
const Ticks = defineIo('Ticks', async function* (word: number) {
  yield `${word}`;
});

const DELAYS = {
  microtask: () => Promise.resolve(),
  turn: () => new Promise(setImmediate),
  timer: () => new Promise((done) => setTimeout(done, 2)),
};

function Loader(ctx, { word }) {
  const { value, error, reload } = ctx.load(Echo, word);
  if (ctx.inject(Keyboard).is('r')) reload();
  return [
    `echo ${word} ${value ?? ''} ${error?.message ?? ''}`,
    `ticks ${word} ${ctx.load(Ticks, word).items.join(' ')}`,
  ];
}

function Root(ctx) {
  const [word, open, char] = [ctx.inject(Word), ctx.inject(Open), ctx.inject(Keyboard).char()];
  const sent = { s: Search, f: Follow, h: Hurry }[char];
  if (char === 'w') word.set(word.get() + 1);
  if (char === 'o') open.set(!open.get());
  if (sent) ctx.inject(Commands).send(sent, word.get());
  return vstack({}, [open.get() && view(Loader, { word: word.get() }), ctx.inject(Notes).get().slice(-12)]);
}

function create(options?) {
  const app = createApp(Root, options);
  const { world } = app;
  const note = (what) => world.inject(Notes).getMut().push(what);
  const noting = (work) => (word, _, signal) =>
    work(word, signal).catch((error) => note(`${error.name} ${error.message}`));
  const search = async (word, signal) =>
    note(await world.io(Echo, word, signal).then(() => world.io(Echo, -word, signal)));
  const follow = async (word, signal) => {
    for await (const tick of world.io(Ticks, word, signal)) if (note(tick) % 5 === 0) break;
  };
  world.inject(Timers).every(0.05, () => world.inject(Commands).send(Search, 100));
  return app
    .onCommand(Search, noting(search), { latest: true })
    .onCommand(Follow, noting(follow), { latest: true })
    .onCommand(
      Hurry,
      noting(async (word) => note(await world.io(Echo, word, AbortSignal.timeout(1)))),
    );
}

/** Has each call take the next of the fates. An answer says which input and which call it is for. */
function withFates(app, fates) {
  let calls = 0;
  const answer = (word) => {
    const number = calls++;
    const { delay, fails } = fates[number % fates.length];
    const give = () => {
      if (fails) throw new Error(`failure${number}`);
      return `for${word}.${number}`;
    };
    return delay === 'none' ? give() : DELAYS[delay]().then(give);
  };
  return app.mockIo(Echo, answer).mockIo(Ticks, async function* (word) {
    for (let count = 0; count < 4; count++) yield answer(word);
  });
}

const fate = fc.record({
  delay: fc.constantFrom('none', ...Object.keys(DELAYS)),
  fails: fc.constantFrom(false, false, true),
});
const keys = fc.string({ unit: fc.constantFrom(...'worsfh'), maxLength: 3 });
const move = fc.record({ keys, wait: fc.constantFrom(undefined, 'turn', 'timer') });

test('whatever its I/O does, a run shows no late answer, and replays with no call made', async () => {
  const path = scratchFile();
  const seen = new Set();
  const property = fc.asyncProperty(
    fc.array(fate, { minLength: 1 }),
    fc.array(move, { minLength: 5, maxLength: 25 }),
    async (fates, moves) => {
      const screen = drive(withFates(create(), fates).use(record(path)), { width: 70, height: 14 });
      for (const { keys, wait } of moves) {
        for (const [, word, rest] of screen
          .type(keys)
          .text()
          .matchAll(/^(?:echo|ticks) (\d+)(.*)/gm))
          for (const [, answered] of rest.matchAll(/for(\d+)/g)) expect(answered).toBe(word);
        for (const [kind] of screen.text().matchAll(/AbortError|TimeoutError|failure|for/g)) seen.add(kind);
        if (wait) await DELAYS[wait]();
      }
      await screen.stop();

      let calls = 0;
      const count = () => void calls++;
      const { surface } = await replay((options) => create(options).mockIo(Echo, count).mockIo(Ticks, count), path);
      expect([surface.lines(), calls]).toEqual([screen.lines(), 0]);
    },
  );
  await fc.assert(property, runs(40));
  expect([...seen].sort()).toEqual(['AbortError', 'TimeoutError', 'failure', 'for']);
});
