// An app that turns every mode on, and ends or misbehaves on a key.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createApp, defineSystem, Keyboard, Log, state, Terminal, terminal, text, vstack } from 'runeframe';

const Seen = state('Seen', () => ({ keys: '', gapSteps: 'none' }));

async function edit() {
  const editor = spawn('sh', ['-c', 'echo editing; read line; echo "$line" >&3'], {
    stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
  });
  const [line] = await once(editor.stdio[3], 'data');
  return String(line).trim();
}

const actions = {
  t() {
    throw new Error('thrown on purpose');
  },
  r: () => Promise.reject(new Error('rejected on purpose')),
  u: () =>
    setTimeout(() => {
      throw new Error('uncaught on purpose');
    }),
  x: () => process.exit(7),
  w: () => console.warn('careful: %d', 42),
  o() {
    for (const piece of ['straight ', Buffer.from('\x1b[1mout\x1b[m\nunended')]) process.stdout.write(piece);
    app.onStop(() => app.world.inject(Terminal).print('last words'));
  },
  e: async () => console.log(`the editor got ${await app.suspend(edit)}`),
  i: () => app.suspend(() => once(spawn('sh', ['-c', 'echo sleeping; exec sleep 60'], { stdio: 'inherit' }), 'exit')),
};

const app = createApp((ctx) => {
  const { keys, gapSteps } = ctx.inject(Seen).get();
  const screen = ctx.inject(Terminal);
  screen.title = 'subject';
  return vstack({ onMouse() {} }, [
    text(`ready ${process.pid} at ${screen.width}x${screen.height}`, { cursor: { x: 0, y: 0, shape: 'bar' } }),
    text(`keys [${keys}] releases ${screen.capabilities.keyRelease}`, { fg: 0xff0000 }),
    text(`steps after a gap: ${gapSteps}`),
    ...ctx.inject(Log).entries.map((entry) => text(`log ${entry.level} ${entry.text}`)),
  ]);
});
let steps = 0;
let afterGap = false;
process.on('SIGCONT', () => {
  afterGap = true;
});
app.addSystem(
  defineSystem({
    name: 'keys',
    phase: 'input',
    inject: { keyboard: Keyboard, seen: Seen },
    run({ keyboard, seen }) {
      const char = keyboard.char() ?? '';
      seen.getMut().keys += char;
      actions[char]?.();
    },
  }),
  defineSystem({ name: 'step', phase: 'fixed', run: () => void steps++ }),
  defineSystem({
    name: 'count',
    inject: { seen: Seen },
    run({ seen }) {
      // The fixed steps of the first frame after the process was continued.
      if (afterGap) seen.getMut().gapSteps = String(steps);
      afterGap = false;
      steps = 0;
    },
  }),
);
if (process.env.STOP_FILE) app.onStop(() => writeFileSync(process.env.STOP_FILE, 'stopped'));
await app.run(terminal({ mode: process.env.SUBJECT_MODE ?? 'fullscreen' }));
