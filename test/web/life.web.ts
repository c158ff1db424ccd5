import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FROM_SOURCE } from '../../scripts/setup.mjs';
import { frames, OUT, photograph, ROOT, screenOf, useChromium } from './page.ts';

const open = useChromium();

test('an idle app asks for no frames and holds no timers', async () => {
  const page = await open();
  await page.evaluate(() => {
    window.asked = 0;
    for (const name of ['requestAnimationFrame', 'setTimeout']) {
      const real = window[name];
      window[name] = (...args) => {
        asked++;
        return real(...args);
      };
    }
    start(rf.text('still'));
  });
  const askedInAWhile = async () => {
    await page.evaluate('asked = 0');
    await new Promise((done) => setTimeout(done, 700));
    return page.evaluate('asked');
  };
  await expect.poll(askedInAWhile).toBe(0);
  await page.keyboard.press('a');
  expect(await page.evaluate('asked')).toBeGreaterThan(0);
});

test('a hidden tab pauses, and its time does not count', async () => {
  const page = await open();
  const { whileHidden, firstDelta } = await page.evaluate(async () => {
    const deltas = [];
    const system = rf.defineSystem({
      name: 'clock',
      inject: { time: rf.Time },
      run: ({ time }) => void deltas.push(time.realDelta),
    });
    start(undefined, {}, (own) => own.addSystem(system));
    // Without a window, Chromium never hides a tab.
    const hide = (value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    };
    while (deltas.length < 3) await new Promise(requestAnimationFrame);
    hide(true);
    deltas.length = 0;
    await new Promise((done) => setTimeout(done, 800));
    const count = deltas.length;
    hide(false);
    while (deltas.length < count + 3) await new Promise(requestAnimationFrame);
    return { whileHidden: count, firstDelta: deltas[0] };
  });
  expect(whileHidden).toBe(0);
  expect(firstDelta).toBeLessThan(0.8);
});

test('an error shows in the page as text, and run() rejects', async () => {
  const page = await open();
  const message = await page.evaluate(() => {
    const Broken = () => {
      throw new Error('<b>no dice</b>');
    };
    return start(Broken).ended;
  });
  expect(message).toContain('no dice');
  expect(await page.getByRole('alert').innerText()).toMatch(/Broken.*<b>no dice<\/b>/);
  expect(new Set((await photograph(page, 'error')).area(0, 0, 400, 40)).size).toBeGreaterThan(20);
});

test.each([
  ['a stray rejection', "start(rf.text('a')); void Promise.reject(new Error('astray'))", 'astray'],
  ['a stray exception', "start(rf.text('a')); setTimeout(() => { throw new Error('astray') })", 'astray'],
  [
    'a fault before the start',
    "void rf.createApp().addSystem(rf.defineSystem({ name: 'a', after: 'b', run() {} })).run()",
    '"b"',
  ],
])('%s shows too', async (_, program, wanted) => {
  const page = await open({ mayThrow: true });
  await page.addScriptTag({ content: program });
  expect(await page.getByRole('alert').innerText()).toContain(wanted);
});

test('an error from outside the app can be closed, and the app runs on', async () => {
  const page = await open({ mayThrow: true });
  await page.addScriptTag({ content: "start(rf.view(rf.TextInput, { autofocus: true })); throw new Error('astray')" });
  await page.getByRole('button', { name: 'Close' }).click();
  await page.keyboard.type('alive');
  await screenOf(page).toContain('alive');
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('leaving the page stops the app in time to save', async () => {
  const page = await open();
  await page.evaluate(() => {
    start(rf.text('a')).app.onStop(() => rf.platform.storage('keep').write('last', app.stopReason));
  });
  await page.reload();
  expect(await page.evaluate(() => rf.platform.storage('keep').readNow('last'))).toBe('closed');
});

test('bad options are refused by name', async () => {
  const page = await open();
  const messages = await page.evaluate(() =>
    [{ element: null }, { fontSize: '12' }, { fontFamily: '1;' }, { size: 1 }, { bg: 'mud' }, { keys: ['ctl+s'] }].map(
      (options) => {
        try {
          return rf.browser(options);
        } catch (error) {
          return error.message;
        }
      },
    ),
  );
  const wanted = ['element is null', 'fontSize is "12"', 'fontFamily is', 'no option "size"', 'bg is "mud"', 'ctl+s'];
  expect(messages).toEqual(wanted.map((part) => expect.stringContaining(part)));
});

test('an app that starts where one has ended takes its place', async () => {
  const page = await open();
  await page.evaluate(async () => {
    await start(rf.text('first')).app.stop();
    void rf.createApp(rf.text('second')).run(rf.terminal({ mode: 'inline' }));
  });
  await screenOf(page).toMatch(/^second\n+$/);
});

test('saves outlive the page, and a full storage says so and loses nothing', async () => {
  const page = await open();
  await page.evaluate(async () => {
    await rf.platform.storage('keep/b').write('other', 'app');
    const storage = rf.platform.storage('keep');
    for (const text of ['one', 'two']) await storage.write('Slot 1', text);
    await storage.write('gone', '');
    await storage.remove('gone');
  });
  await page.reload();
  const found = await page.evaluate(async () => {
    const storage = rf.platform.storage('keep');
    const failure = await storage.write('Slot 1', 'x'.repeat(2e7)).catch((error) => error.message);
    return [
      failure,
      await storage.read('Slot 1'),
      await storage.readPrevious('Slot 1'),
      await storage.read('gone'),
      await storage.list(),
    ];
  });
  expect(found).toEqual([
    expect.stringMatching(/^Cannot save "Slot 1".* is full/),
    'two',
    'one',
    undefined,
    ['Slot 1'],
  ]);
});

test('files beside the page are read, with and without waiting', async () => {
  const page = await open();
  const bytes = [...Array(256).keys()];
  writeFileSync(`${OUT}/kit/all.bin`, Uint8Array.from(bytes));
  writeFileSync(`${OUT}/kit/map.txt`, '\uFEFF#勇', 'utf16le');
  const found = await page.evaluate(async () => {
    const { readFile, loadFile } = rf.platform;
    const missing = await loadFile('none').catch(({ code }) => code);
    return [[...readFile('all.bin')], [...(await loadFile('all.bin'))], rf.decodeText(readFile('map.txt')), missing];
  });
  expect(found).toEqual([bytes, bytes, '#勇', 'ENOENT']);
});

test('the devtools panel opens on F12', async () => {
  const page = await open({ path: 'site/breakout/app/?RUNEFRAME_DEVTOOLS=1', viewport: { width: 1200, height: 640 } });
  await screenOf(page).toContain('Play');
  await page.evaluate(() =>
    addEventListener('keydown', (event) => Object.assign(window, { taken: event.defaultPrevented })),
  );
  await page.keyboard.press('F12');
  await screenOf(page).toMatch(/Frames.*Entities/is);
  expect(await page.evaluate('taken')).toBe(true);
  await photograph(page, 'devtools');
});

async function playBreakout(query) {
  const page = await open({ path: `site/breakout/app/?${query}` });
  await screenOf(page).toContain('Play');
  await page.keyboard.press('Space');
  await screenOf(page).toContain('Lives');
  await page.keyboard.press('Space');
  await page.mouse.move(300, 300);
  await page.keyboard.down('ArrowLeft');
  await page.setViewportSize({ width: 900, height: 520 });
  await screenOf(page).toMatch(/Score [1-9]/);
  await frames(page);
  for (const key of ['q', 'ArrowDown']) await page.keyboard.press(key);
  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
  mkdirSync(OUT, { recursive: true });
  const file = `${OUT}/${download.suggestedFilename()}`;
  await download.saveAs(file);
  return file;
}

test('the profiler hands over a trace', async () => {
  const trace = JSON.parse(readFileSync(await playBreakout('RUNEFRAME_PROFILE=trace.json'), 'utf8'));
  expect((trace.traceEvents ?? trace).map(({ name }) => name)).toEqual(expect.arrayContaining(['layout', 'paint']));
});

test('a recording made in a page replays in Node, and in a page', async () => {
  const file = await playBreakout('RUNEFRAME_RECORD=run.jsonl');
  const options = { cwd: ROOT, env: { RUNEFRAME_REPLAY: file }, encoding: 'utf8' };
  const { stderr } = spawnSync(process.execPath, [...FROM_SOURCE, 'examples/breakout/main.ts'], options);
  expect(stderr).toMatch(/^Replayed (\d\d+) of \1 frames: the screens match/);
  await screenOf(await open({ path: 'site/breakout/app/?RUNEFRAME_REPLAY=/web/run.jsonl' })).toMatch(/Score [1-9]/);
});

test('a link cannot bring its own recording, and a missing one is explained', async () => {
  const page = await open({ path: 'site/breakout/app/?RUNEFRAME_REPLAY=data:,x' });
  await screenOf(page).toContain('Play');
  await page.goto(page.url().replace('data:,x', 'none.jsonl'));
  expect(await page.getByRole('alert').innerText()).toContain('none.jsonl');
});
