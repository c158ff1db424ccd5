import { createApp, Random, Terminal, text, vstack } from 'runeframe';
import { Camera, Flash, gameKit, Viewport } from 'runeframe/game';
import { expect, test } from 'vitest';
import { picture, TRUE_COLOR } from '../support/emulator.ts';
import { onTerminal } from '../support/on-terminal.ts';

/** Jolts a stage, and returns how many different pictures followed, and the game's next random number. */
async function jolt(env, cause, { viewed = false } = {}) {
  const stage = vstack({ name: 'stage', width: 26, height: 1, with: [Camera({ x: 13 })] }, [
    text('abcdefghijklmnopqrstuvwxyz', { name: 'letters', fg: 0x808080, bg: 0x101010 }),
  ]);
  const root = vstack({}, [
    vstack({ width: 10, height: 1 }, stage),
    viewed && <Viewport stage="stage" width={10} height={1} />,
  ]);
  const app = createApp(root).use(gameKit);
  app.world.inject(Random).reseed(1);
  const tty = await onTerminal(app, { width: 10, height: 2, env: { ...TRUE_COLOR, ...env } });
  await tty.frame(1 / 60);
  const look = () => picture(tty, 10, 2)[viewed ? 1 : 0];
  const seen = new Set([look()]);
  cause(app.world);
  for (let frame = 0; frame < 20; frame++) seen.add(await tty.frame(1 / 60).then(look));
  const { reducedMotion } = app.world.inject(Terminal).capabilities;
  return { pictures: seen.size, next: app.world.inject(Random).next(), reducedMotion };
}

const shake = (world) => world.set(world.find('stage'), Camera, { shake: 5 });
const flash = (world) => world.add(world.find('letters'), Flash);

test.each([
  ['a shake', shake, {}],
  ['a flash', flash, {}],
  ['a flash in a viewport', flash, { viewed: true }],
])('reduced motion stills %s, and the game goes the same way', async (_name, cause, options) => {
  const usual = await jolt({}, cause, options);
  expect(usual.pictures).toBeGreaterThan(2);
  expect(await jolt({ RUNEFRAME_REDUCED_MOTION: '1' }, cause, options)).toEqual({
    pictures: 1,
    next: usual.next,
    reducedMotion: true,
  });
});
