import { createApp, defineSystem, Keyboard, state, Terminal, Time, text } from 'runeframe';
import { record } from 'runeframe/devtools';
import { players } from 'runeframe/players';
import { drive, replay } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { onTerminal } from '../../support/on-terminal.ts';
import { scratchFile } from '../../support/scratch.ts';

const Run = state('Run', () => ({ steps: 0, typed: '', narrowest: Number.POSITIVE_INFINITY }));
const count = defineSystem({
  name: 'count',
  phase: 'fixed',
  inject: { run: Run },
  run: ({ run }) => void run.getMut().steps++,
});

function Shown(ctx) {
  const [run, char, { width }] = [ctx.inject(Run), ctx.inject(Keyboard).char(), ctx.inject(Terminal)];
  if (char) run.getMut().typed += char;
  if (width < run.get().narrowest) run.getMut().narrowest = width;
  return Object.values(run.get()).join(' ');
}

const create = (options) => createApp(Shown, { ...options, minSize: [30, 5] }).addSystem(count);

test('a small screen asks for room, and the app waits: no time, no keys, and never fewer cells', async () => {
  const path = scratchFile('run.jsonl');
  const screen = drive(create().use(record(path)), { width: 20, height: 9 });
  expect(screen.type('ab').advance(1).text()).toMatch(/Enlarge the window\s+to 30 x 5\.\s+It is 20 x 9\./);
  expect(screen.app.world.inject(Time).elapsed).toBe(0);
  expect(screen.resize(40, 5).type('c').text()).toBe('2 c 30');
  expect(screen.resize(40, 4).type('q').advance(1).text()).toContain('It is 40 x 4.');
  expect(screen.resize(30, 5).text()).toBe('3 c 30');
  await screen.stop();
  expect((await replay(create, path)).surface.lines()[0]).toBe('3 c 30');
});

test('on a terminal the screen comes back whole, and Ctrl+C works meanwhile', async () => {
  const tty = await onTerminal(createApp(text('Hello'), { minSize: [10, 3] }));
  for (const [rows, shown] of [
    [2, 'Enlarge'],
    [3, 'Hello'],
    [1, 'Enlarge'],
  ]) {
    tty.resize(30, rows);
    await tty.frame();
    expect(tty.text().trim().split(/\s/)[0]).toBe(shown);
  }
  await tty.send('\x03');
  expect(tty.app.running).toBe(false);
});

test("one player's small screen holds up nobody else, and a page is told the size", () => {
  const host = drive(createApp().use(players(() => create())));
  const [small, page] = [host.join({ width: 25, height: 4 }), host.join({ capabilities: { page: true } })];
  expect([small.text(), page.type('x').text()]).toEqual([
    expect.stringContaining('Enlarge'),
    expect.stringMatching(/^\d+ x 80$/),
  ]);
  expect([small.effects, page.effects]).toEqual([[], [{ type: 'minSize', width: 30, height: 5 }]]);
});

test.each([[[30]], [[30.5, 2]], [[-1, 2]], [[1e6, 2]], ['30x5']])('%j is refused', (minSize) => {
  expect(() => createApp(undefined, { minSize })).toThrow(/minSize is .* Give \[columns, rows\]/);
});
