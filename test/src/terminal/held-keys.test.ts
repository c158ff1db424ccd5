import { createApp, Input, Log, Terminal, view } from 'runeframe';
import { TextInput } from 'runeframe/widgets';
import { expect, test } from 'vitest';
import { MAX_SEQUENCE_BYTES } from '../../../src/backends/ansi/decoder.ts';
import { system } from '../../support/mount.ts';
import { onTerminal } from '../../support/on-terminal.ts';

const KITTY = '\x1b[?0u\x1b[?31u';

/** A game that shows whether a key is held, and counts its presses and releases. */
async function watching(code, replies = '') {
  const counts = { presses: 0, releases: 0 };
  const count = ({ input }) => {
    counts.presses += Number(input.pressed(code));
    counts.releases += Number(input.released(code));
  };
  const app = createApp((ctx) => (ctx.inject(Input).held(code) ? 'held' : 'up'));
  const tty = await onTerminal(app.addSystem(system('count', count, { inject: { input: Input } })));
  if (replies) await tty.send(replies);
  const after = async (seconds) => tty.frame(seconds).then(tty.text);
  return { ...tty, counts, after };
}

test('with the kitty protocol a key is held exactly from press to release', async () => {
  const game = await watching('right', KITTY);
  expect(game.world.inject(Terminal).capabilities.keyRelease).toBe(true);
  await game.send('\x1b[1;1:1C');
  expect(await game.after(5)).toBe('held');
  await game.send('\x1b[1;1:3C');
  expect([game.text(), game.counts]).toEqual(['up', { presses: 1, releases: 1 }]);
});

test('a repeat types, but is no new press', async () => {
  const game = await watching('a', KITTY);
  await game.send('\x1b[97u');
  await game.send('\x1b[97;1:2u');
  expect(game.counts.presses).toBe(1);
  const field = await onTerminal(view(TextInput, { autofocus: true }));
  await field.send(`${KITTY}\x1b[97u\x1b[97;1:2u\x1b[97;1:3u`);
  expect(field.text()).toBe('aa');
});

test('without releases, two spaces 150 ms apart are two presses, and silence releases the key', async () => {
  const game = await watching('space');
  expect(game.world.inject(Terminal).capabilities.keyRelease).toBe(false);
  await game.send(' ');
  await game.send(' ', 0.15);
  expect([await game.after(0.1), game.counts.presses]).toEqual(['held', 2]);
  expect(await game.after(0.05)).toBe('up');
});

test('a plain key from a multiplexer is released by time, though releases were negotiated', async () => {
  const game = await watching('w', KITTY);
  await game.send('w');
  expect([game.text(), await game.after(0.2)]).toEqual(['held', 'up']);
});

test('losing the focus lets go of every key', async () => {
  const game = await watching('right', KITTY);
  await game.send('\x1b[1;1:1C');
  await game.send('\x1b[O');
  expect([game.text(), game.counts.releases]).toEqual(['up', 1]);
});

test('ESC and x in two reads are Alt+x, and a lone ESC is Escape after escapeMs', async () => {
  const seen = [];
  const note = ({ input: { current } }) => seen.push(`${current.alt ? 'alt+' : ''}${current.code}`);
  const app = () => createApp().addSystem(system('note', note, { phase: 'input', inject: { input: Input } }));
  const patient = await onTerminal(app(), { escapeMs: 60_000 });
  await patient.send('\x1b');
  await patient.send('x');
  expect(seen).toEqual(['alt+x']);
  const prompt = await onTerminal(app(), { escapeMs: 5 });
  await prompt.send('\x1b');
  await expect.poll(() => prompt.frame().then(() => seen)).toEqual(['alt+x', 'escape']);
});

test('an overlong sequence rings the bell and is logged, and the next key works', async () => {
  const field = await onTerminal(view(TextInput, { autofocus: true }));
  expect(await field.send(`\x1b]${'x'.repeat(2 * MAX_SEQUENCE_BYTES)}\x07k`)).toContain('\x07');
  expect([field.text(), field.world.inject(Log).entries[0].level]).toEqual(['k', 'warn']);
});
