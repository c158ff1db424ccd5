import { readFileSync } from 'node:fs';
import { createApp, Keyboard } from 'runeframe';
import { players } from 'runeframe/players';
import { defineSound, loadSound, Speaker, soundKeys, Volume } from 'runeframe/sound';
import { beforeAll, expect, test } from 'vitest';
import { served } from '../serve/support.ts';
import { isNear, loudnessOf, pitchOf, RATE, wav } from '../support/audio.ts';
import { frames, ROOT, screenOf, useChromium, writePage } from './page.ts';

const open = useChromium();
const file = (name) => readFileSync(`${ROOT}test/sound/files/${name}`);

beforeAll(() =>
  writePage(
    'sound',
    `import { createApp, Log } from 'runeframe';
    import * as kit from 'runeframe/sound';
    const app = createApp(() => 'ready').use(kit.sound);
    Object.assign(window, kit, { speaker: app.world.inject(kit.Speaker), log: app.world.inject(Log) });
    if (location.search) {
      speaker.play(defineSound({ pitch: 1000, seconds: 60 }));
      speaker.play(defineSound({ wave: 'sine', pitch: 300, seconds: 1, sustain: 1 }), { loop: true });
    }
    app.run();`,
  ),
);

/** In the page: its device is two seconds that `heard` renders, once so many sounds have started. */
function useOfflineDevice(rate) {
  window.AudioContext = class extends OfflineAudioContext {
    started = 0;
    running = true;
    constructor() {
      super(2, 2 * rate, rate);
      window.device = this;
    }
    createBufferSource() {
      this.started++;
      return super.createBufferSource();
    }
    resume = async () => Object.assign(this, { running: true });
    suspend = async () => Object.assign(this, { running: false });
    close = this.suspend;
  };
}

async function visit(url) {
  const page = await open({ path: 'web/sound/' });
  await page.addInitScript(useOfflineDevice, RATE);
  await page.goto(new URL(url, page.url()).href);
  return page;
}

/** The two channels, each as a function of a stretch in seconds. */
async function heard(page, sounds) {
  await expect.poll(() => page.evaluate('window.device?.started')).toBe(sounds);
  const channels = await page.evaluate(async () => {
    const buffer = await device.startRendering();
    return [0, 1].map((channel) => [...buffer.getChannelData(channel)].join());
  });
  return channels
    .map((text) => text.split(',').map(Number))
    .map((all) => (from, to) => all.slice(from * RATE, to * RATE));
}

async function unlocked() {
  const page = await visit('');
  await page.keyboard.press('a');
  await frames(page);
  return page;
}

test('a tune has its notes, its rests and its length, and an effect glides', async () => {
  const page = await unlocked();
  await page.evaluate(() => {
    speaker.play(window.defineSound({ notes: 'A4 - . C#5 Bb3', seconds: 0.3 }), { pan: -1 });
    speaker.play(window.defineSound({ wave: 'sine', pitch: [880, 220], seconds: 2, sustain: 1 }), { pan: 1, fade: 2 });
  });
  const [left, right] = await heard(page, 2);
  const pitches = [left(0.1, 0.4), left(0.95, 1.1), left(1.25, 1.4), right(0.98, 1.03)].map(pitchOf);
  expect(pitches).toSatisfy(() => [440, 554.37, 233.08, 440].every((pitch, at) => isNear(pitches[at], pitch)));
  expect([left(0.65, 0.85), left(1.55, 2)].map(loudnessOf)).toEqual([expect.closeTo(0, 4), expect.closeTo(0, 4)]);
  expect(loudnessOf(right(1.45, 1.55)) / loudnessOf(right(0.45, 0.55))).toBeCloseTo(3, 0);
});

test.each([
  ['WAV', wav(330, 1), 330],
  ['Ogg', file('550.ogg'), 550],
  ['MP3', file('770.mp3'), 770],
])('%s is heard at its pitch times the rate, and loops', async (_, bytes, pitch) => {
  const page = await unlocked();
  await page.evaluate(
    async (data) => void speaker.play(await window.loadSound(new Uint8Array(data)), { rate: 2, loop: true }),
    [...bytes],
  );
  const [left] = await heard(page, 1);
  expect(pitchOf(left(1.2, 1.4))).toSatisfy((found) => isNear(found, 2 * pitch));
});

test('the first input unlocks it: an effect from before is dropped, and a loop starts', async () => {
  const page = await open({ path: 'web/sound/' });
  await page.addInitScript(useOfflineDevice, RATE);
  // Whatever Playwright evaluates counts as input, so the page is told when there has been any.
  await page.addInitScript(() => {
    const userActivation = { hasBeenActive: false };
    Object.defineProperty(navigator, 'userActivation', { value: userActivation });
    addEventListener('keydown', () => Object.assign(userActivation, { hasBeenActive: true }), true);
  });
  await page.goto(`${page.url()}?early`);
  await screenOf(page).toContain('ready');
  expect(await page.evaluate('window.device')).toBeUndefined();
  await page.keyboard.press('a');
  const [left] = await heard(page, 1);
  expect(pitchOf(left(0.1, 0.5))).toSatisfy((found) => isNear(found, 300));
});

test('a hidden tab suspends the real device, and the end of the app closes it', async () => {
  const page = await open({ path: 'web/sound/' });
  await page.addInitScript(() => {
    window.AudioContext = new Proxy(AudioContext, {
      construct: (Real) => Object.assign(window, { device: new Real() }).device,
    });
  });
  await page.goto(`${page.url()}?early`);
  await page.keyboard.press('a');
  const state = () => expect.poll(() => page.evaluate('window.device?.state'));
  for (const hidden of [false, true, false]) {
    await page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, hidden);
    await state().toBe(hidden ? 'suspended' : 'running');
  }
  await page.keyboard.press('q');
  await state().toBe('closed');
  expect(await page.evaluate('log.entries')).toEqual([]);
});

test('players in a served page hear their own, and the page keeps their volume', async () => {
  const clips = { ann: await loadSound(file('550.ogg')), bob: defineSound({ pitch: 300, seconds: 1 }) };
  const game = players(({ name }) =>
    createApp((ctx) => {
      if (ctx.inject(Keyboard).is('a')) ctx.inject(Speaker).play(clips[name], { loop: true });
      return `volume ${ctx.inject(Volume).get().level}`;
    }).use(soundKeys()),
  );
  const { web } = await served({}, createApp().use(game));
  const pages = [];
  for (const name of ['ann', 'bob']) pages.push(await visit(`http://127.0.0.1:${web}/?name=${name}`));
  for (const page of pages) {
    await screenOf(page).toContain('volume 0.7');
    await page.keyboard.press('a');
  }
  for (const [index, pitch] of [550, 300].entries())
    expect(pitchOf((await heard(pages[index], 1))[0](0.1, 0.4))).toSatisfy((found) => isNear(found, pitch));
  await pages[0].keyboard.press('-');
  await screenOf(pages[0]).toContain('volume 0.6');
  await pages[0].evaluate('sessionStorage.clear()');
  await pages[0].reload();
  await screenOf(pages[0]).toContain('volume 0.6');
});
