// The examples on a phone and with a gamepad, each game up to its first point.
import { describe, expect, test } from 'vitest';
import { project } from '../cli/project.ts';
import { onPty, WITH_TSX } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';
import { fingersOn, gamepadOn, phone, SIDEWAYS, UPRIGHT } from './hands.ts';
import { frames, OUT, photograph, ROOT, screenOf, useChromium, writePage } from './page.ts';

const open = useChromium();
const button = (name) => ({ button: name });

/** Does something again and again, until the screen matches. */
async function until({ text }, wanted, act) {
  await expect
    .poll(async () => (wanted.test(await text()) ? true : void (await act())), { timeout: 45_000 })
    .toBe(true);
}

const SLAIN = /(rat|goblin) dies/;

const BY_TOUCH = {
  async breakout(hand) {
    await hand.tap('Play');
    await hand.tap(button('serve'));
    await hand.shows(/Score [1-9]\d* +Level 1\/5 +Lives \d/);
    return ['pause', 'Resume'];
  },
  async platformer(hand) {
    await hand.tap('Play');
    await hand.shows(/Coins 0 +1\/3 meadow \d+s/);
    await hand.press(button('right'));
    await until(hand, /Coins [1-9]/, () => hand.tap(button('jump')));
    await hand.lift();
    return ['pause', 'Resume'];
  },
  async swarm(hand) {
    await hand.tap('Launch');
    await hand.tap(button('left'));
    await hand.shows(/█ shield .* nova +Wave 1\/3 +Score [1-9]/);
    return ['pause', 'Continue'];
  },
  async dungeon(hand) {
    await hand.tap('Descend');
    await until(hand, /Turn +[1-9]/, async () => {
      for (const way of ['left', 'right', 'up', 'down']) await hand.tap(button(way));
    });
    await until(hand, SLAIN, async () =>
      hand.tap(button(/│ (rat|goblin) +\d/.test(await hand.text()) ? 'fight' : 'explore')),
    );
    return ['help', 'tougher.'];
  },
  async keep(hand, shot) {
    await hand.tap('New game');
    await hand.shows(/Next: imp ×\d+ .*Storm ●\d+.*look around\./s);
    const gold = async () => Number(/● (\d+)/.exec(await hand.text())[1]);
    const [rich, before] = [await gold(), await hand.text()];
    await hand.swipe([20, 8], [40, 2]);
    await expect.poll(hand.text).not.toBe(before);
    expect(await gold()).toBe(rich);
    await hand.tap(button('Build'));
    await expect.poll(gold).toBeLessThan(rich);
    const poor = await gold();
    await hand.tap(button('Sell'));
    await expect.poll(gold).toBeGreaterThan(poor);
    await hand.tap(button('Build'));
    await hand.tap(button('Pause'));
    await hand.tap('Settings');
    await hand.tap('Sound');
    await hand.shows(/\[ \] Sound/);
    await shot('keep-settings');
    await hand.tap('[ Back ]');
    await hand.tap('Resume');
    await expect.poll(hand.text).not.toContain('Resume');
    await hand.tap(button('Send wave'));
    await hand.tap('1×');
    await hand.shows(/[1-9]\d* slain/);
    return ['Pause', 'Resume'];
  },
};

const BY_PAD = {
  breakout: (pad, hand) => until(hand, /Score [1-9]/, () => pad.tap('a')),
  async platformer(pad, hand) {
    await pad.tap('a');
    await pad.tilt(1, 0);
    await until(hand, /Coins [1-9]/, () => pad.tap('a'));
  },
  swarm: (pad, hand) => until(hand, /Score [1-9]/, () => pad.tap('a')),
  async dungeon(pad, hand) {
    await pad.tap('a');
    await until(hand, SLAIN, async () => pad.tap(/│ (rat|goblin) +\d/.test(await hand.text()) ? 'a' : 'x'));
  },
  async keep(pad, hand) {
    await pad.tap('a');
    await hand.shows(/Next: imp/);
    await until(hand, /slain/, () => pad.tap('a', 'y'));
    await pad.tap('rt', 'rt');
    await hand.shows(/[1-9]\d* slain/);
  },
};

async function onSite(name, options) {
  const page = await open({ path: `site/${name}/`, ...options });
  const app = await (await page.locator('iframe').elementHandle()).contentFrame();
  await app.locator('[data-runeframe]').waitFor();
  return { page, app, hand: await fingersOn(page, app) };
}

async function built(entry, name, viewport) {
  expect(project().run('build', ROOT + entry, '--web', '--out', `${OUT}/phone-${name}`).stderr).toBe('');
  const page = await open({ path: `web/phone-${name}/`, ...phone(viewport) });
  return { page, hand: await fingersOn(page) };
}

async function served(args, viewport) {
  const env = { GAME_SSH: '0', GAME_WEB: '0', XDG_DATA_HOME: scratchFile() };
  const [link] = await onPty(process.execPath, args, { env }).shows(/http\S+/);
  const page = await open(phone(viewport));
  await page.goto(`${link}?name=bob`);
  return { page, hand: await fingersOn(page) };
}

describe.each([UPRIGHT, SIDEWAYS])('at $width by $height', (viewport) => {
  const shot = (page, name) => photograph(page, `phone-${viewport.width}-${name}`);

  test.each(Object.keys(BY_TOUCH))('%s is played by touch, paused and left', async (name) => {
    const { page, app, hand } = await onSite(name, phone(viewport));
    await app.getByRole('group', { name: 'Controls' }).waitFor();
    await hand.shows(/Quit/);
    await shot(page, `${name}-title`);
    if (name !== 'keep') {
      await hand.tap(button('mute'));
      await hand.shows('Sound off');
    }
    const [pause, shown] = await BY_TOUCH[name](hand, (name) => shot(page, name));
    await shot(page, name);
    await hand.tap(button(pause));
    await hand.shows(shown);
    await shot(page, `${name}-paused`);
    await hand.tap(name === 'dungeon' ? [0, 0] : shown);
    await expect.poll(hand.text).not.toContain(shown);
    await hand.tap(button(name === 'keep' ? 'Pause' : 'quit'));
    if (name !== 'dungeon') {
      await hand.shows(/ {2}Quit/);
      await hand.tap('Quit');
    }
    await app.getByRole('button', { name: 'Start again' }).waitFor();
  });

  test("the gallery's Story wraps, and the form stays in place", async () => {
    const { page, hand } = await onSite('gallery', phone(viewport));
    await hand.shows(/Password/);
    await hand.swipe('Level', 'Name');
    if (viewport === SIDEWAYS) await expect.poll(hand.text).not.toContain('Password');
    await hand.tap('Once upon');
    await page.keyboard.insertText('It was a dark and stormy night, and the rain fell in torrents.');
    await hand.shows(/Story +It was a dark.*\n.*torrents\./);
    await shot(page, 'gallery');
  });

  test.each([
    ['aiming.tsx', 'clear a box, q quits', '(#)', /Rocks: 11/],
    ['changes.tsx', 'feeds the frog, q quits', button('fly'), /1 hatched/],
    ['components.tsx', 'change the fuel, q quits', button('less'), /Fuel/],
    ['custom-systems/main.tsx', 'q quit', button('right'), /Destination/],
    ['right-to-left.ts', 'q quits', 'Second', /You chose Second/],
  ])('%s is whole, and answers a tap', async (file, end, target, after) => {
    const name = file.split(/\W/)[0];
    await writePage(`phone-${name}`, `await import('./examples/${file}');`);
    const page = await open({ path: `web/phone-${name}/`, ...phone(viewport) });
    const hand = await fingersOn(page);
    await hand.shows(end);
    const before = await hand.text();
    await hand.tap(target);
    await expect.poll(hand.text).not.toBe(before);
    await hand.shows(after);
    await shot(page, name);
  });

  test.each([
    ['hello.ts', /Press q to quit/],
    ['stacks.ts', /(one▒+two.*){3}/s],
    ['systems.ts', /Press q to quit/],
    ['keyboard.tsx', /Press any key.*q quits/s],
    ['events.tsx', /key releases: reported/],
    ['profiling.tsx', /q[ │\n]+quits/],
    ['inline.tsx', /of 8 levels built/],
  ])('%s is whole', async (file, end) => {
    const name = file.split(/\W/)[0];
    await writePage(`phone-${name}`, `await import('./examples/${file}');`);
    const page = await open({ path: `web/phone-${name}/`, ...phone(viewport) });
    await screenOf(page).toMatch(end);
    await shot(page, name);
  });

  test.each(['game', 'tool'])('the template %s is played by touch', async (name) => {
    const { page, hand } = await built(`cli/templates/${name}/main.tsx`, name, viewport);
    if (name === 'game') {
      await page.getByRole('button', { name: 'mute' }).waitFor();
      await frames(page);
      await hand.tap('New game');
      await hand.shows('Coins: 0');
      await hand.tap(button('right'));
      await hand.shows('Coins: 1');
      await shot(page, `template-${name}`);
      await hand.tap(button('mute'));
      await hand.shows('Sound off');
      await hand.tap(button('pause'));
      await hand.shows('Resume');
    } else {
      await hand.tap('Edit tool');
      await hand.shows(/Tasks: 0 left.*quit/s);
      await shot(page, `template-${name}`);
    }
  });

  test('the template online is played by touch', async () => {
    const app = project();
    app.run('build', `${ROOT}cli/templates/online/main.tsx`, '--node', '--out', app.path('out'));
    const { page, hand } = await served([app.path('out/main.mjs')], viewport);
    await hand.shows('bob: 0');
    await page.getByRole('button', { name: 'mute' }).waitFor();
    await hand.press(button('right'));
    await hand.shows('bob: 1');
    await hand.lift();
    await hand.tap(button('mute'));
    await hand.shows('Sound off');
    await shot(page, 'template-online');
  });

  test('the viewer is whole', async () => {
    const { page, hand } = await built('examples/viewer/main.tsx', 'viewer', viewport);
    await hand.shows(/256 by 144.*pixels.*pixels/s);
    await shot(page, 'viewer');
  });

  test('a served game has controls and its size, after a reload too, and takes a gamepad', async () => {
    const { page, hand } = await served([...WITH_TSX, 'examples/delve/main.ts'], viewport);
    await hand.shows('bob joins');
    await page.reload();
    await hand.tap(button('pack'));
    await hand.shows(/╭ Pack/);
    await (await gamepadOn(page)).tap('b');
    await expect.poll(hand.text).not.toMatch(/╭ Pack/);
    await until(hand, /bob slays/, async () => {
      for (const name of ['explore', 'fight']) await hand.tap(button(name));
    });
    await shot(page, 'delve');
    await hand.tap(button('mute'));
    await hand.shows('Sound off');
  });
});

test.each(Object.keys(BY_PAD))('%s is played with a gamepad', async (name) => {
  const { app, hand } = await onSite(name, { viewport: { width: 1000, height: 620 } });
  await hand.shows(/Quit/);
  await BY_PAD[name](await gamepadOn(app), hand);
});
