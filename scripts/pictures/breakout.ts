import { writeFileSync } from 'node:fs';
import { toSvg } from 'runeframe/devtools';
import { drive } from 'runeframe/testing';
import { createBreakout } from '../../examples/breakout/game.ts';

const game = drive(createBreakout({ seed: 7 }), { width: 80, height: 22 })
  .press('enter')
  .press('space');
const ball = () => game.locate('●');
for (let frame = 0; frame < 1500 || ball().y !== 13; frame++)
  game.mouse('move', ball().x + ((frame >> 7) % 5) * 2 - 4, 5);
writeFileSync('docs/images/breakout.svg', toSvg(game.surface));
