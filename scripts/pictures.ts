// Draws the pictures of the README and the manual from real output.
import { mkdirSync, writeFileSync } from 'node:fs';
import { devtools, toSvg } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { bolts } from '../examples/keep/model.ts';
import { defender, hurry } from '../test/examples/keep-player.ts';
import { delve, fly, hop } from '../test/examples/players.ts';
import { createBreakout } from '../test/fixtures/breakout-v1/game.ts';
import { appOf } from '../test/support/load.ts';
import { extractPrograms } from '../test/support/manual.ts';
import { play } from '../test/support/play.ts';

const save = (name, { surface }, title) => writeFileSync(`docs/images/${name}.svg`, toSvg(surface, { title }));
const count = (screen, label) => Number(screen.match(new RegExp(`${label} +(\\d+)`))[1]);

async function playUntil(file, act, isReady) {
  const [name] = file.split('/');
  const game = (await play(file, { width: 100, height: 30 })).press('enter');
  for (let actions = 0; !isReady(game.text()); actions++) {
    if (actions > 2000) throw new Error(`The ${name} example never reached the moment for its picture.`);
    act(game, actions);
  }
  save(name, game, `The ${name} example`);
  await game.stop();
}

const keep = (await play('keep/main.ts', { width: 100, height: 34 })).press('enter').advance(1).press('f', 'f');
for (const defend = defender(); !/Wave 10\/10 +\d+ slain/.test(keep.text()); ) defend(keep);
// The warlord is near the castle, and a bolt has just gone through him.
hurry(keep.press('f'), 415);
const flying = keep.app.world.inject(bolts);
for (let frames = 0; flying.size === 0; frames++) {
  if (frames > 600) throw new Error('The keep example never reached the moment for its picture.');
  keep.step();
}
save('keep', keep.step(7), 'keep, a tower defence');
await keep.stop();

save('breakout', await replay(createBreakout, 'test/fixtures/breakout.v1.jsonl', { frame: 1005 }), 'Breakout');
await playUntil(
  'dungeon/main.ts',
  delve,
  (screen) => count(screen, 'Turn') > 100 && /hits you/.test(screen.split('\n').at(-3)),
);
await playUntil('swarm/main.tsx', fly, (screen) => count(screen, 'Wave') === 3 && count(screen, 'Bullets') > 2200);
await playUntil(
  'platformer/main.ts',
  (game, beat) => hop(game, 0, beat),
  (screen) => count(screen, 'Coins') >= 5,
);

// The site shows these on its cards.
for (const [name, file] of [
  ['gallery', 'gallery.tsx'],
  ['custom-systems', 'custom-systems/main.tsx'],
]) {
  const screen = await play(file, { width: 80, height: 24 });
  if (name === 'gallery') screen.click('Charts');
  save(name, screen.advance(2), `The ${name} example`);
  await screen.stop();
}

const inspected = await play('profiling.tsx', { width: 80, height: 20 });
inspected.app.use(devtools);
save('panel', inspected.advance(2).press('f12', '2', 'down'), 'The panel');
await inspected.stop();

mkdirSync('docs/images/widgets', { recursive: true });
for (const { path, picture } of extractPrograms('out/pictures').filter((program) => program.picture)) {
  const screen = drive(await appOf(path), { width: 36, height: 7 });
  save(picture.slice('images/'.length, -'.svg'.length), screen.resize(36, screen.text().split('\n').length));
  await screen.stop();
}
