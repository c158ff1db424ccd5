// A program for the tests on a real terminal. Each key plays something, and the screen shows the log.
import { createApp, Keyboard, Log, text, type ViewContext } from 'runeframe';
import { defineSound, loadSound, Speaker, sound, Volume } from 'runeframe/sound';

const loop = (clip, options = {}) => [clip, { loop: true, ...options }];
const sine = defineSound({ wave: 'sine', pitch: 440, seconds: 1, sustain: 1 });
const SOUNDS = {
  a: loop(sine),
  l: loop(sine, { pan: -1, rate: 1.5 }),
  n: loop(defineSound({ notes: 'C5 -', seconds: 0.5, sustain: 1 })),
  b: [defineSound({ pitch: 1000, seconds: 0.05 })],
};
for (const [index, path] of process.argv.slice(2).entries()) SOUNDS[index + 1] = loop(await loadSound(path));

function Screen(ctx: ViewContext) {
  const keyboard = ctx.inject(Keyboard);
  const speaker = ctx.inject(Speaker);
  for (const [key, [clip, options]] of Object.entries(SOUNDS)) {
    if (!keyboard.is(key)) continue;
    speaker.stop();
    speaker.play(clip, options);
  }
  if (keyboard.is('m')) ctx.world.inject(Volume).getMut().muted = true;
  if (keyboard.is('x')) throw new Error('a crash');
  const lines = ctx.inject(Log).entries.map((entry) => entry.text);
  return text(['ready', ...lines].join('\n'), { wrap: 'word' });
}

await createApp(Screen).use(sound).run();
