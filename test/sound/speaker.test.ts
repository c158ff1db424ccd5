import { createApp, headless, Position, text, view, vstack } from 'runeframe';
import { Camera, Fade, gameKit, Scenes, scenes } from 'runeframe/game';
import { toolsOf } from 'runeframe/lowlevel';
import { players } from 'runeframe/players';
import { defineSave, persist, saves } from 'runeframe/save';
import { defineSound, loadSound, Sound, Speaker, sound, soundKeys, Volume } from 'runeframe/sound';
import { drive } from 'runeframe/testing';
import { TextInput } from 'runeframe/widgets';
import { expect, test } from 'vitest';
import { wav } from '../support/audio.ts';

const hit = defineSound({ name: 'hit', pitch: [880, 220], seconds: 0.1 });
const tune = defineSound({ name: 'tune', notes: 'C4 - E4 . | G4', seconds: 1 });

/** An app whose backend tells what it was last asked to have sounding. */
function start(...plugins) {
  const app = createApp().use(sound, ...plugins);
  const backend = headless({ width: 40, height: 4 });
  app.start(backend).step(0);
  const after = (seconds = 0) => {
    app.step(seconds);
    return backend.effects.at(-1).voices;
  };
  const names = (seconds?) => after(seconds).map(({ clip }) => clip.name);
  return { app, world: app.world, speaker: app.world.inject(Speaker), backend, after, names };
}

test('drive lists what was played, and sound leaves the app asleep', () => {
  const game = drive(createApp().use(sound));
  const speaker = game.app.world.inject(Speaker);
  speaker.play(hit, { volume: 0.5, pan: -3, rate: 2, channel: 'blows' });
  game.app.world.spawn([Sound({ clip: tune, loop: true })]);
  game.advance(6);
  speaker.play(hit);
  expect(game.step().sounds).toMatchObject([
    { clip: hit, volume: 0.5, pan: -1, rate: 2, channel: 'blows', at: 0 },
    { clip: tune, loop: true, channel: 'music' },
    { clip: hit, channel: 'effects' },
  ]);
  expect([game.effects, toolsOf(game.app).idleFor]).toEqual([[], Infinity]);
});

test('sounds fade in and out, follow their channel, and send nothing while nothing changes', () => {
  const { speaker, world, backend, after } = start();
  const playing = speaker.play(tune, { loop: true, fade: 2 });
  expect(after()).toMatchObject([{ volume: 0, fade: { to: 1, seconds: 2 } }]);
  const sent = backend.effects.length;
  after(1);
  expect(backend.effects.length).toBe(sent);
  world.inject(Volume).getMut().channels.music = 0.5;
  expect(after()).toMatchObject([{ at: 1, volume: 0.25, fade: { to: 0.5, seconds: 1 } }]);
  after(5);
  playing.stop(1);
  expect(after()).toMatchObject([{ at: 1, volume: 0.5, fade: { to: 0, seconds: 1 } }]);
  after(1);
  speaker.play(hit, { channel: 'a' });
  speaker.play(hit, { channel: 'b' });
  speaker.stop({ channel: 'a' });
  expect(after().map(({ channel }) => channel)).toEqual(['b']);
});

test('past the cap the oldest effects stop, and those that have ended do not count', () => {
  const { speaker, after, names } = start();
  speaker.maxVoices = 3;
  speaker.play(tune);
  for (let count = 0; count < 10; count++) {
    speaker.play(hit);
    after();
    after(0.2);
  }
  expect(names()[0]).toBe('tune');
  after(2);
  speaker.play(tune, { loop: true });
  for (let count = 0; count < 1000; count++) speaker.play(hit, { rate: 1 + count / 1000 });
  expect(after().map(({ rate }) => rate)).toEqual([1, 1.998, 1.999].map((rate) => expect.closeTo(rate, 6)));
});

test('a sound waits while its scene is covered, and a loop ends with it', () => {
  const play = { enter: (world, root) => void world.spawn([Sound({ clip: tune, loop: true })], root) };
  const { world, speaker, after, names } = start(gameKit, scenes({ play, pause: { overlay: true }, over: {} }));
  speaker.play(tune);
  after();
  after(2);
  speaker.play(hit);
  world.inject(Scenes).push('pause');
  expect(names()).toEqual(['hit']);
  after(30);
  world.inject(Scenes).pop();
  expect(after().map(({ at }) => at)).toEqual([2, 2]);
  speaker.play(tune, { channel: 'farewell' });
  world.inject(Scenes).go('over', { transition: Fade });
  for (let frame = 0; frame < 10; frame++) after(0.1);
  expect(after().map(({ channel }) => channel)).toEqual(['farewell']);
});

test('a sound pans with its place on the screen, wherever the camera is', () => {
  const { world, speaker, after } = start(gameKit);
  const stage = world.spawn(vstack({ width: 200, height: 4, with: [Camera({ x: 100 })] }));
  const bee = world.spawn(text('**', { x: 99, y: 0, with: [Sound({ clip: tune, loop: true })] }), stage);
  world.spawn([Position({ x: 109.5, y: 0 }), Sound({ clip: tune, loop: true })], stage);
  const pans = () => after().map(({ pan }) => pan);
  expect(pans()).toEqual([0, 0.4]);
  world.set(bee, Position, { x: 0 });
  expect(pans()).toEqual([-0.8, 0.4]);
  speaker.play(hit, { from: bee });
  world.despawn(bee);
  world.set(stage, Camera, { x: 120 });
  expect(pans()).toEqual([-0.4, -0.8]);
});

test('a loaded game goes on with its sounds, and does not repeat those that had ended', async () => {
  const song = await loadSound(wav(440, 4));
  const Game = defineSave({ name: 'game', assets: { song } });
  const { world, after } = start();
  const root = world.spawn(vstack());
  for (const values of [{ clip: hit }, { clip: song }, { clip: tune, loop: true }]) world.spawn([Sound(values)], root);
  after();
  after(2.5);
  const data = JSON.parse(JSON.stringify(Game.capture(world, root)));
  const loaded = start();
  Game.restore(loaded.world, data, loaded.world.spawn(vstack()));
  expect(loaded.after()).toMatchObject([
    { clip: { name: song.name }, at: 2 },
    { clip: tune, loop: true },
  ]);
});

test('keys set the volume, show it, and leave a text field its letters; persist keeps it', async () => {
  const memory = new Map();
  const create = (root?) => createApp(root).use(soundKeys(), saves('game', { memory }), persist(Volume));
  const game = drive(create()).press('-', '-', '+');
  expect([game.text().trim(), game.press('m').text().trim(), game.advance(2).text()]).toEqual([
    'Volume 60%',
    'Sound off',
    '',
  ]);
  await game.stop();
  const again = drive(create(view(TextInput, { autofocus: true }))).type('m-');
  expect([again.text(), again.app.world.inject(Volume).get()]).toMatchObject(['m-', { level: 0.6, muted: true }]);
  await again.stop();
});

test('each player hears their own sounds', () => {
  const host = drive(createApp().use(players(() => createApp().use(sound))));
  const [ann, bob] = [host.join({ capabilities: { volume: 0.2, muted: true } }), host.join()];
  ann.app.world.inject(Speaker).play(hit);
  host.step();
  expect([host, ann, bob].map(({ sounds }) => sounds.length)).toEqual([0, 1, 0]);
  expect(ann.app.world.inject(Volume).get()).toMatchObject({ level: 0.2, muted: true });
});

test('mistakes are named', () => {
  const { speaker, world, after } = start();
  expect(() => speaker.play(loadSound(wav(440, 0.01)))).toThrow('Await loadSound() first');
  expect(() => speaker.play(hit, { volume: Number.NaN })).toThrow('volume is NaN');
  expect(() => speaker.play(hit, { gain: 1 })).toThrow('no option "gain"');
  expect(() => createApp().world.inject(Speaker)).toThrow('app.use(sound)');
  world.spawn([Sound({ clip: 'hit.wav' })]);
  expect(after).toThrow(/has a Sound that cannot play.*"hit.wav"/);
});
