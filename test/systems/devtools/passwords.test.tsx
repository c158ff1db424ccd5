import { readFileSync } from 'node:fs';
import { createApp, Keyboard, state } from 'runeframe';
import { record } from 'runeframe/devtools';
import { players } from 'runeframe/players';
import { drive, replay } from 'runeframe/testing';
import { TextInput } from 'runeframe/widgets';
import { expect, test } from 'vitest';
import { scratchFile } from '../../support/scratch.ts';

const Form = state('Form', () => ({ open: false, password: '' }));
const login = (props) => (options?) =>
  createApp((ctx) => {
    const form = ctx.inject(Form);
    if (ctx.inject(Keyboard).is('f2')) form.getMut().open = true;
    const onChange = (password) => Object.assign(form.getMut(), { password });
    return (
      <vstack>
        {form.get().open && <TextInput mask autofocus with={[]} onChange={onChange} {...props} />}
        <TextInput />
        {form.get().password.length} long
      </vstack>
    );
  }, options);

const flags = { shift: false, control: false, alt: false, super: false, hyper: false, meta: false };
const key = (code, char = '', action = 'press') => ({ type: 'key', code, char, action, willRelease: true, ...flags });
const typed = (text) => [...text].map((char) => key(char.toLowerCase(), char));

/** Plays frames, each a list of events, and returns what the file has of their text. */
async function played(create, ...frames) {
  const path = scratchFile('run.jsonl');
  const app = create().use(record(path));
  const hosts = [];
  app.start({ start: (host) => hosts.push(host) && { width: 30, height: 4 }, present() {}, stop() {} });
  let failure: unknown;
  try {
    for (const events of [[], ...frames]) {
      for (const event of events) hosts[0].emit(event);
      app.step();
    }
    await app.stop();
  } catch (error) {
    failure = error;
  }
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  const events = lines.flatMap((line) => JSON.parse(line).events ?? []);
  return { path, failure, events, text: events.map((event) => event.text ?? event.char).join('') };
}

test('what is typed or pasted into a masked field is recorded as stand-ins, which replay', async () => {
  const path = scratchFile('run.jsonl');
  const game = drive(login()().use(record(path)));
  game.press('f2').type('Zürich').paste('€ 😀é\n').press('backspace').press('tab').type('ann');
  await game.stop();
  expect(game.lines().slice(0, 3)).toEqual(['•••••••••', 'ann', '10 long']);
  expect(readFileSync(path, 'utf8')).not.toMatch(/[Zü€é😀]|"[zrich]"|"shift"/u);
  expect((await replay(login(), path)).surface.lines()).toEqual(game.lines());
});

test('it goes by where each event lands, also within one frame, and covers a late release', async () => {
  const { path, text, events } = await played(
    login(),
    [key('f2'), ...typed('pw'), key('tab'), ...typed('ann')],
    [key('w', '', 'release'), key('n', '', 'release')],
  );
  expect(text).toBe('xxann');
  expect(events.slice(-2).map(({ code }) => code)).toEqual(['x', 'n']);
  await replay(login(), path);
});

test('a stand-in is taken or refused as the real text was', async () => {
  const create = login({ accept: (text) => /^\d*$/.test(text) });
  const { path, text } = await played(create, [key('f2')], typed('47k'), [{ type: 'paste', text: '11' }]);
  expect(text).toBe('00x00');
  expect((await replay(create, path)).surface.lines()[0].trim()).toBe('••••');
});

test('a frame that crashes gives nothing away', async () => {
  const onChange = () => {
    throw new Error('broken');
  };
  const { text, failure } = await played(login({ onChange }), [key('f2')], typed('open'));
  expect([text, failure.message]).toEqual(['xxxx', expect.stringContaining('broken')]);
});

test("a player's password is kept out of the host's recording, even if it was typed ahead", async () => {
  const path = scratchFile('run.jsonl');
  const Login = () => [<TextInput key="a" mask autofocus />, <TextInput key="b" />];
  const create = (options?) => createApp(undefined, options).use(players(() => createApp(Login)));
  const app = create().use(record(path));
  const hosts = [];
  const backend = { start: (host) => hosts.push(host) && { width: 30, height: 4 }, present() {}, stop() {} };
  app.start(backend).step();
  for (const name of ['one', 'two']) hosts[0].join(backend, { name });
  for (const event of typed('zz')) hosts[1].emit(event);
  app.step();
  for (const event of [...typed('z'), key('tab'), ...typed('ann')]) hosts[1].emit(event);
  hosts[2].emit({ type: 'paste', text: 'zzzz' });
  app.step();
  await app.stop();
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  const events = lines.flatMap((line) => JSON.parse(line).events ?? []).map(({ event }) => event);
  expect(events.map(({ text, char }) => text ?? char).join('')).toBe('xxxannxxxx');
  await replay(create, path);
});
