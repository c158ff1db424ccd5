// Draws the pictures of the README and the manual from real output.
import { mkdirSync, writeFileSync } from 'node:fs';
import { devtools, toSvg } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { defender } from '../test/examples/keep-player.ts';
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

const keep = (await play('keep/main.ts', { width: 100, height: 30 })).press('enter').advance(1);
for (const defend = defender(); !keep.text().includes('Wave 9/'); ) defend(keep);
save('keep', keep.advance(16), 'keep, a tower defence');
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
