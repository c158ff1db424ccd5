// Plays the dungeon and swarm examples for a while, and saves their screens.
import { writeFileSync } from 'node:fs';
import { Random } from 'runeframe';
import { toSvg } from 'runeframe/devtools';
import { drive } from 'runeframe/testing';
import { appOf } from '../../test/examples/load.ts';
import { delve, fly } from '../../test/examples/players.ts';

async function picture(name, file, screen, act, isReady) {
  const app = await appOf(`${name}/${file}`);
  app.world.inject(Random).reseed(1);
  const game = drive(app, screen).press('enter');
  for (let actions = 0; !isReady(game.text()); actions++) {
    if (actions > 2000) throw new Error(`The ${name} example never reached the moment for its picture.`);
    act(game);
  }
  writeFileSync(`docs/images/${name}.svg`, toSvg(game.surface, { title: `The ${name} example` }));
  await game.stop();
}

const count = (screen, label) => Number(screen.match(new RegExp(`${label} +(\\d+)`))[1]);

await picture(
  'dungeon',
  'main.ts',
  { width: 100, height: 30 },
  delve,
  (screen) => count(screen, 'Turn') > 100 && /hits you/.test(screen.split('\n').at(-3)),
);
await picture(
  'swarm',
  'main.tsx',
  { width: 100, height: 30 },
  fly,
  (screen) => count(screen, 'Wave') === 3 && count(screen, 'Bullets') > 2200,
);
