import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { darkTheme, lightTheme } from '../../components/theme.ts';
import { openTerminal, startDisplay, TERMINAL_NAMES } from './desktop.ts';

// X's numbers for places on the keyboard, named as on a US one.
const PLACE = { two: '11', minus: '20', q: '24', w: '25', y: '29', semicolon: '47', shift: '50', altGr: '108' };

let display;
beforeAll(async () => {
  display = await startDisplay();
});
afterAll(() => display?.stop());

/** Nothing that was meant for the app is typed at the shell, and keys are plain again. */
async function expectCleanExit(terminal, status) {
  await terminal.shows(`status ${status}\nsame settings`);
  await terminal.press('o', 'k', 'Return');
  return terminal.shows('same settings\nok\nread [ok]');
}

const frameOf = (width, height) => new RegExp(`^┌─{${width - 2}}┐\\n(│.*│\\n){${height - 2}}└─{${width - 2}}┘$`);

describe.each(TERMINAL_NAMES)('%s', (name) => {
  test('keys, wide text, the clipboard, a resize and a clean exit', async () => {
    const terminal = await openTerminal(display, name);
    await terminal.shows(frameOf(60, 20));
    await terminal.press('a', 'shift+b', 'Up', 'ctrl+e', 'alt+a', 'Return', 'F5');
    await terminal.shows(/keys \[a b up ctrl\+e alt\+a enter f5\] +│\n│typed \[aB\]/);

    // The border is in its column only if the terminal and the app agree on every width.
    await terminal.shows(`│|中文|한|é|😀|end${' '.repeat(41)}│`);
    // tmux joins a family of emoji and the xterm around it does not, which no app can mend.
    if (name !== 'tmux') {
      await terminal.press('F2');
      await terminal.shows('f5 f2]');
      await terminal.press('F2');
      await terminal.shows(/f2 f2\][\s\S]*\n│\|\.\.\|abcdefghij\| {43}│\n/);
    }

    await terminal.press('F3');
    await terminal.shows('f3]');
    expect(await terminal.shows(frameOf(60, 20))).toContain(`│a link${' '.repeat(52)}│`);
    await terminal.paste();
    await terminal.shows('pasted 2100');

    await terminal.resize(50, 12);
    await terminal.shows('size 50x12');
    await terminal.shows(frameOf(50, 12));

    await terminal.press('F4');
    expect(await expectCleanExit(terminal, 0)).not.toMatch(/[│─]/);
  });

  test('a key that is held, as the first of the run, is let go when it comes up', async () => {
    const terminal = await openTerminal(display, name);
    for (const [key, code] of [
      ['Right', 'right'],
      [PLACE.w, 'w'],
    ]) {
      await terminal.hold(key);
      // Where releases are reported, it is down without a gap, and pressed once.
      await terminal.shows(name === 'kitty' ? new RegExp(`long \\[.*${code}\\]`) : `held [${code}]`);
      await terminal.release(key);
      await terminal.shows('held []');
    }
    if (name === 'kitty') await terminal.shows('keys [right w]');
  });

  test('a German layout, with AltGr let go first', async () => {
    const terminal = await openTerminal(display, name, { layout: 'de' });
    await terminal.press(PLACE.y, PLACE.semicolon, `${PLACE.shift}+${PLACE.minus}`, `${PLACE.altGr}+${PLACE.q}`);
    await terminal.shows(/keys \[z ö \? @\] +│\n│typed \[zö\?@\].*\n│held \[\]/);
    if (name !== 'kitty') return;
    await terminal.hold(PLACE.altGr);
    await terminal.hold(PLACE.q);
    await terminal.shows('held [@]');
    await terminal.release(PLACE.altGr);
    await terminal.release(PLACE.q);
    await terminal.shows('held []');
  });

  test('a French layout', async () => {
    const terminal = await openTerminal(display, name, { layout: 'fr' });
    await terminal.press(PLACE.q, PLACE.two, `${PLACE.shift}+${PLACE.two}`);
    await terminal.shows(/keys \[a é 2\] +│\n│typed \[aé2\]/);
  });

  test('an inline app with a cursor is one frame in a narrower window, and Ctrl+C gives 130', async () => {
    const terminal = await openTerminal(display, name, { mode: 'inline' });
    await terminal.press('x');
    await terminal.shows('\nsecond\n');
    await terminal.resize(30, 20);
    const frame = `5\nearlier output\nfirst ${'='.repeat(20)}\nsecond\nwidth 30`;
    expect(await terminal.shows('width 30')).toContain(frame);
    await terminal.press('ctrl+c');
    expect(await expectCleanExit(terminal, 130)).toContain(`${frame}\nstatus 130`);
  });
});

test.each([
  ['white', 'black', `ffffff text ${lightTheme.text.toString(16)}`],
  ['black', 'white', `0 text ${darkTheme.text.toString(16)}`],
])('the theme suits an xterm that is %s', async (background, foreground, shown) => {
  const terminal = await openTerminal(display, 'xterm', { resources: { background, foreground } });
  await terminal.shows(`paper ${shown}`);
  await terminal.press('F4');
  await expectCleanExit(terminal, 0);
});
