// What 39a891a recorded and saved. The figures are how those games ended on it.
import { readFileSync } from 'node:fs';
import { Placement, query } from 'runeframe';
import { Sprite } from 'runeframe/game';
import { drive, replay } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { createKeep } from '../../examples/keep/game.ts';
import { Run } from '../../examples/keep/model.ts';
import { hurry } from '../examples/keep-player.ts';
import { createRaid, Tally } from '../fixtures/raid-v2/game.ts';
import { scratchFile } from '../support/scratch.ts';

const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);
const outcome = ({ world }) => [world.inject(Tally).get(), world.size];

test('a recording whose pixels overlapped plays to the end that it had, and is written afresh', async () => {
  const [old, fresh] = [fixture('raid.v2.jsonl'), scratchFile()];
  await expect(replay(createRaid, old)).rejects.toThrow(/set RUNEFRAME_RECORD too/);
  await expect(replay(createRaid, old, { record: old })).rejects.toThrow(/over its own file/);
  const first = await replay(createRaid, old, { record: fresh });
  const second = await replay(createRaid, fresh);
  for (const { app } of [first, second]) expect(outcome(app)).toEqual([{ score: 7, born: 68, trail: 419_303 }, 63]);
  expect([first.differed > 0, second.differed, second.frames]).toEqual([true, 0, first.frames]);
});

test('its screens differ only in cells where pixels met', async () => {
  const fresh = scratchFile();
  await replay(createRaid, fixture('raid.v2.jsonl'), { record: fresh });
  const [before, after] = [fixture('raid.v2.jsonl'), fresh].map((file) => {
    const rows = {};
    const frames = readFileSync(file, 'utf8').trim().split('\n').slice(1);
    return frames.map((line) => Object.values(Object.assign(rows, JSON.parse(line).screen.text)).join('\n'));
  });
  const shapes = (screens) => screens.map((screen) => screen.replace(/[▀▄█]/g, '#'));
  expect(shapes(after)).toEqual(shapes(before));
});

test('a save with sprites goes on as it did, and they get no boxes', () => {
  const app = createRaid({ fixedHz: 30 }, JSON.parse(readFileSync(fixture('raid.v1.json'), 'utf8')));
  drive(app, { width: 36, height: 12 });
  const sprites = [...app.world.inject(query(Sprite))];
  expect(sprites.filter((each) => app.world.has(each, Placement)).length).toBeLessThan(sprites.length / 4);
  for (let frame = 0; frame < 150; frame++) app.step(1 / 30);
  expect(outcome(app)).toEqual([{ score: 12, born: 160, trail: 732_462 }, 69]);
});

test('a save of keep in mid-wave ends that wave as it did', async () => {
  const game = drive(createKeep({ memory: new Map([['siege', readFileSync(fixture('keep.v1.json'), 'utf8')]]) }));
  await game.settle();
  hurry(game.press('enter'), 400);
  expect(game.app.world.inject(Run).get()).toMatchObject({ gold: 144, lives: 20, slain: 52, wave: 5, fighting: false });
  await game.stop();
});
