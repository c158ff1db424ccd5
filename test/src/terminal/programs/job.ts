// An inline job of three steps. Its arguments name the ways in which it differs.
import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp, Keyboard, state, Terminal, terminal } from 'runeframe';

const has = (word) => process.argv.includes(word);
const note = (line) => process.env.NOTES && appendFileSync(process.env.NOTES, `${line}\n`);
const Status = state('Status', () => 'starting');

const app = createApp((ctx) => {
  const status = ctx.inject(Status);
  const char = ctx.inject(Keyboard).char();
  if (char) status.set(`${status.get()} ${char}`);
  return status.get();
});

app.task(async ({ world, signal }) => {
  const status = world.inject(Status);
  if (has('reads')) {
    for await (const data of process.stdin) status.set(`read ${String(data).trim()}`);
    return;
  }
  for (const step of [1, 2, 3]) {
    if (step === 2) console.log('step 2');
    else world.inject(Terminal).print(`step ${step}`);
    status.set(`${step} of 3`);
  }
  await sleep(30);
  if (has('fails')) {
    world.inject(Terminal).print('last words');
    throw new Error('failed on purpose');
  }
  if (has('hangs')) await new Promise(() => {});
  if (has('waits')) {
    world.inject(Terminal).print(`waiting in ${process.pid}.`);
    await sleep(60_000, undefined, { signal });
  }
  status.set('done');
  if (has('stops')) await app.stop();
});

app.onStop(async () => {
  await sleep(has('never-saves') ? 600_000 : 100);
  note(`saved after ${app.stopReason}`);
  if (has('cannot-save')) throw new Error('the disk is full');
});

await app.run(terminal({ mode: 'inline', ...(has('tty') && { input: 'tty' }) }));
note('run resolved');
