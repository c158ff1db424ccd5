import { readFileSync, writeFileSync } from 'node:fs';
import { createApp, Keyboard, Random, runes, Time, Timers, text } from 'runeframe';
import { record, toAsciicast } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { createBreakout } from '../../fixtures/breakout-v1/game.ts';
import { emulator, picture } from '../../support/emulator.ts';
import { system } from '../../support/mount.ts';
import { scratchFile } from '../../support/scratch.ts';

/** A game that was played on a terminal. Every release must open it, so it is never recorded again. */
const VERSION_1 = new URL('../../fixtures/breakout.v1.jsonl', import.meta.url);

function Dice(ctx) {
  const char = ctx.inject(Keyboard).char();
  if (char === '!') throw new Error('a bad throw');
  return `${char ?? '-'} ${ctx.inject(Random).int(1, 1e6)} in ${ctx.size().width}`;
}
const dice = (options?) => createApp(Dice, options);

async function recorded(app, play) {
  const path = scratchFile('run.jsonl');
  const game = drive(app.use(record(path)));
  play(game);
  await game.stop();
  return { path, screen: game.lines(), content: readFileSync(path, 'utf8') };
}
const diceRun = () => recorded(dice(), (game) => game.press('a').resize(30, 3).press('é').step());

describe('format version 1', () => {
  test('a game of Breakout with a resize plays to the same screens', async () => {
    const { frames, surface } = await replay(createBreakout, VERSION_1);
    expect([frames, surface.width, surface.height]).toEqual([1122, 60, 18]);
    expect(surface.lines().join('\n')).toMatch(/Score 180[\s\S]*Paused/);
  });

  test('its asciicast shows the last screen on a terminal', async () => {
    const [header, ...events] = (await toAsciicast(createBreakout, VERSION_1)).trim().split('\n').map(JSON.parse);
    expect(header).toMatchObject({ version: 2, width: 80, height: 22 });
    const tty = emulator(header.width, header.height);
    for (const [, kind, data] of events) {
      if (kind === 'r') await tty.settled().then(() => tty.resize(...data.split('x').map(Number)));
      else tty.term.write(data);
    }
    await tty.settled();
    expect(picture(tty, 60, 18)).toEqual(picture((await replay(createBreakout, VERSION_1)).surface, 60, 18));
    const times = events.map(([time]) => time);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });

  test('the hash of a screen is the one that docs/replay.md defines', async () => {
    const content = runes('a', { fg: 0x123456, bold: true, link: 'u' }).add(runes('中e\u0301', { bg: 'red' }));
    const { content: file } = await recorded(createApp(text(content)), (game) => game.resize(5, 1));
    const [NONE, STYLE] = [0x2000000, 0x4000000];
    const words = [
      [5, 1],
      [0x61, STYLE + 1, 0x123456, NONE, 0x75],
      [0x4e2d, STYLE, NONE, 0x1000001],
      [0x65, 0x301, STYLE, NONE, 0x1000001],
      [0x20, STYLE, NONE, NONE],
    ];
    const hash = words.flat().reduce((sum, word) => {
      const product = Math.imul(sum ^ word, 0x9e3779b1);
      return product ^ (product >>> 15);
    }, 1);
    expect(JSON.parse(file.trim().split('\n').at(-1)).hash).toBe((hash >>> 0).toString(16).padStart(8, '0'));
  });
});

test('a replay has the seed, the sizes and the events, and can stop at a frame', async () => {
  const { path, screen } = await diceRun();
  expect((await replay(dice, path)).surface.lines()).toEqual(screen);
  expect((await replay(dice, path, { frame: 1 })).surface.lines()[0]).toMatch(/^a \d+ in 80$/);
  await expect(replay(dice, path, { frame: 9 })).rejects.toThrow('no frame 9. Give a whole number from 0 to 4');
});

test('uneven frames, timers and a system that was switched off replay too', async () => {
  const make = (options?) => {
    let shown = 0;
    const app = createApp((ctx) => `${ctx.inject(Time).frame} ${shown}`, options);
    app.world.inject(Timers).every(0.03, () => (shown += 100));
    return app.addSystem(system('count', () => shown++, { phase: 'fixed' }));
  };
  const { path, screen } = await recorded(make({ fixedHz: 100 }), ({ app }) => {
    for (const delta of [0.004, 0.05, 0.017]) app.step(delta);
    app.enableSystem('count', false).step(0.08);
  });
  expect((await replay(make, path)).surface.lines()).toEqual(screen);
});

test('the first screen that differs is named, with the usual causes', async () => {
  const make = () => createApp((ctx) => (ctx.inject(Time).frame < 2 ? 'same' : Math.random()));
  const { path } = await recorded(make(), (game) => game.step(4));
  await expect(replay(make, path)).rejects.toThrow(
    /Frame 2 is the first[\s\S]*Math\.random[\s\S]*Date\.now[\s\S]*I\/O/,
  );
});

test('the frame that crashed is recorded, and crashes again', async () => {
  const { path, content } = await recorded(dice(), (game) => expect(() => game.press('a').press('!')).toThrow());
  expect(JSON.parse(content.trim().split('\n').at(-1))).toMatchObject({
    frame: 2,
    hash: null,
    error: expect.stringContaining('a bad throw'),
  });
  await expect(replay(dice, path)).rejects.toThrow('a bad throw');
});

test.each([
  ['CRLF', (content) => content.replaceAll('\n', '\r\n')],
  ['a BOM', (content) => `\ufeff${content}`],
  ['UTF-16', (content) => Buffer.from(`\ufeff${content}`, 'utf16le')],
  ['no last newline', (content) => content.trimEnd()],
  ['blank lines', (content) => `\n${content.replaceAll('\n', ' \n\n')}`],
])('a file with %s plays whole', async (_, change) => {
  const { path, screen, content } = await diceRun();
  writeFileSync(path, change(content));
  const { frames, surface } = await replay(dice, path);
  expect([frames, surface.lines()]).toEqual([5, screen]);
});

test('a file cut off at any byte plays every finished frame', async () => {
  const { path, content } = await diceRun();
  const bytes = Buffer.from(content);
  for (let end = content.indexOf('{"frame":1'); end < bytes.length; end += 3) {
    writeFileSync(path, bytes.subarray(0, end));
    const finished = String(bytes.subarray(0, end)).match(/"hash":"\w{8}"\}/g).length;
    expect([finished, finished + 1]).toContain((await replay(dice, path)).frames);
  }
});

test.each([
  ['a newer version', (content) => content.replace('"version":3', '"version":4'), /line 1: .*version 4.*Upgrade/],
  ['a line that is not JSON', (content) => content.replace('{"frame":2', '{frame:2'), /line 4: .*not a JSON object/],
  ['a missing frame', (content) => content.replace(/\{"frame":1.*\n/, ''), /line 3: .*frame 1 must come/],
  ['a bad field', (content) => content.replace('"width":30', '"width":-1'), /line 4: "width" is -1/],
  ['another kind of file', () => 'a,b\n1,2\n', /line 1: .*RUNEFRAME_RECORD/],
  ['an empty file', () => '', /holds no frames/],
])('%s gets an error that says where', async (_, change, message) => {
  const { path, content } = await diceRun();
  writeFileSync(path, change(content));
  await expect(replay(dice, path)).rejects.toThrow(message);
});
