import { Color, createApp, darkTheme, lightTheme, Terminal, Theme, text, view, vstack } from 'runeframe';
import { Fade, gameKit } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { Dialog } from 'runeframe/widgets';
import { expect, test } from 'vitest';
import { onTerminal } from '../../support/on-terminal.ts';

const ASK = '\x1b]10;?\x1b\\\x1b]11;?\x1b\\';
const WHITE = '\x1b]10;rgb:0000/0000/0000\x1b\\\x1b]11;rgb:ffff/ffff/ffff\x1b\\';
const BLACK = '\x1b]10;rgb:f/f/f\x07\x1b]11;rgba:00/00/00/ff\x07';
const accented = () => text('x', { fg: 'accent' });

function contrast(...pair) {
  const linear = (value) => (value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4);
  const [a, b] = pair.map(
    (rgb) => 0.05 + 0.2126 * linear(rgb >> 16) + 0.7152 * linear((rgb >> 8) & 255) + 0.0722 * linear(rgb & 255),
  );
  return Math.max(a / b, b / a);
}

test('the theme follows what each terminal answers, and the first frame does not wait for it', async () => {
  const [tty, silent] = [await onTerminal(accented()), await onTerminal(accented())];
  expect(tty.first).toContain(ASK);
  expect(tty.cell(0, 0).fg).toBe(darkTheme.accent);
  expect(await tty.send(WHITE)).toContain('\x1b[?2031h');
  expect(tty.world.inject(Terminal).capabilities).toMatchObject({ fg: 0, bg: 0xffffff });
  expect(tty.world.inject(Theme).get()).toEqual(lightTheme);
  expect(tty.cell(0, 0).fg).toBe(lightTheme.accent);
  expect(await silent.send('\x1b[I')).not.toContain(ASK);
  expect(silent.cell(0, 0).fg).toBe(darkTheme.accent);

  for (const sign of ['\x1b[?997;1n', '\x1b[I']) expect(await tty.send(sign)).toContain(ASK);
  await tty.send(BLACK);
  expect(tty.cell(0, 0).fg).toBe(darkTheme.accent);
  await tty.app.stop();
  expect(Buffer.concat(tty.writes).toString()).toContain('\x1b[?2031l');
});

test.each([
  ['set', (theme) => theme.set(darkTheme)],
  ['changed in place', (theme) => Object.assign(theme.getMut(), { danger: 0xff0000 })],
])('a theme that the app has %s stays, until it is reset', async (_, choose) => {
  const tty = await onTerminal(accented());
  choose(tty.world.inject(Theme));
  await tty.send(WHITE);
  expect(tty.cell(0, 0).fg).toBe(darkTheme.accent);
  tty.world.inject(Theme).reset();
  await tty.frame();
  expect(tty.cell(0, 0).fg).toBe(lightTheme.accent);
});

test.each([0xffffff, 0xfdf6e3, 0xbbbbbb, 0x777777, 0x2e3440, 0x2255cc, 0])('text can be read on %i', (bg) => {
  const roles = ['text', 'muted', 'accent', 'success', 'warning', 'danger'];
  const screen = drive(
    createApp(
      vstack(
        {},
        roles.map((fg) => text('x', { fg })),
      ),
    ),
    { capabilities: { bg } },
  );
  for (const y of roles.keys()) expect(contrast(screen.cell(0, y).fg, bg)).toBeGreaterThanOrEqual(4.5);
});

test('opacity, effects and translucent colours blend with the real colours, also after a change', async () => {
  const root = vstack({}, [
    text('a', { opacity: 0.8 }),
    text('b', { with: [Fade({ amount: 0.02 })] }),
    text('c', { bg: '#00000080' }),
  ]);
  const tty = await onTerminal(createApp(root).use(gameKit));
  await tty.send(WHITE);
  expect(tty.cell(0, 0).fg).toBe(0x333333);
  expect(tty.cell(0, 1)).toMatchObject({ fg: 0, bg: 0xfafafa });
  expect(tty.cell(0, 2).bg).toBe(0x808080);
  await tty.send(BLACK);
  expect(tty.cell(0, 0).fg).toBe(0xcccccc);
  expect(tty.cell(0, 1)).toMatchObject({ fg: 0xfafafa, bg: 0 });
});

test('under a light theme, a terminal that does not answer is taken to be light', () => {
  const app = createApp(vstack({}, [text('a', { opacity: 0.8 })]));
  app.world.inject(Theme).set(lightTheme);
  const screen = drive(app);
  expect(screen.cell(0, 0).fg).toBe(Color.mix(lightTheme.background, lightTheme.text, 0.8));
  app.world.spawn(view(Dialog, { backdrop: true, over: 'screen', children: 'Sure?' }));
  expect(screen.step().cell(5, 0).bg).toBe(0x646464);
});
