import { inflateSync } from 'node:zlib';
import { createApp, state, Terminal, vstack } from 'runeframe';
import { Camera, Fade, gameKit, Picture } from 'runeframe/game';
import { CellReceiver, CellSender, toolsOf } from 'runeframe/lowlevel';
import { Markdown } from 'runeframe/markdown';
import { drive } from 'runeframe/testing';
import { decode } from 'sixel';
import { expect, onTestFinished, test, vi } from 'vitest';
import { emulator, TRUE_COLOR } from '../support/emulator.ts';

const imageOf = (width, height, pixelAt) => ({
  width,
  height,
  data: Uint8Array.from(
    Array.from({ length: width * height }, (_, at) => pixelAt(at % width, Math.floor(at / width))).flat(),
  ),
});
/** Each pixel is one of a terminal whose cells are 4 by 8. */
const FINE = imageOf(16, 16, (x, y) => [x % 2 ? 255 : 0, y % 2 ? 255 : 0, x < 8 ? 255 : 0, 255]);
const Props = state('Props', () => ({ x: 1, y: 1, over: undefined }));

function Scene(ctx) {
  const { over, gone, ...props } = ctx.inject(Props).get();
  return (
    <vstack width="fill" height="fill">
      {!gone && <Picture image={FINE} width={4} height={2} {...props} />}
      {over}
    </vstack>
  );
}

/** The cells that real pixels may be laid over, as rows of the screen. */
function covered({ app }) {
  const { pictures = [], surface } = toolsOf(app).frame;
  const shows = (x, y) =>
    pictures.some((own) => x >= own.x && x < own.x + own.width && own.mask[(y - own.y) * own.width + x - own.x]);
  return Array.from({ length: surface.height }, (_, y) =>
    Array.from({ length: surface.width }, (_, x) => (shows(x, y) ? '#' : '.')).join(''),
  );
}

const NONE = ['......', '......', '......'];
test.each([
  ['as it is', {}, ['......', '.####.', '.####.']],
  ['clipped', { x: 4, y: -1 }, ['....##', '......', '......']],
  [
    'under text',
    {
      over: (
        <text x={2} y={1}>
          ab
        </text>
      ),
    },
    ['......', '.#..#.', '.####.'],
  ],
  [
    'under a translucent box',
    { over: <vstack x={0} y={0} width={3} height={3} bg="#00000080" /> },
    ['......', '...##.', '...##.'],
  ],
  ['faded', { with: [Fade({ amount: 0.5 })] }, NONE],
  ['zoomed', { with: [Camera({ zoom: 2 })] }, NONE],
  ['hidden', { hidden: true }, NONE],
  ['given a mode', { mode: 'half' }, NONE],
  ['gone', { gone: true }, NONE],
])('a frame lists the cells that show a picture: %s', (_, props, wanted) => {
  const screen = drive(createApp(Scene).use(gameKit), { width: 6, height: 3 });
  Object.assign(screen.app.world.inject(Props).getMut(), props);
  expect(covered(screen.step())).toEqual(wanted);
});

const ANSWERS = {
  kitty: { 'a=q': '\x1b_Gi=31;OK\x1b\\', '[16t': '\x1b[6;8;4t', '[c': '\x1b[?62;c' },
  sixel: { '[14t': '\x1b[4;48;80t', '[c': '\x1b[?63;4c' },
  plain: { '[c': '\x1b[?62;c' },
};

/** Runs the scene by the real clock, on a terminal that gives these answers. */
function running(kind, { env = TRUE_COLOR, ...options } = {}, root = Scene) {
  const tty = emulator(20, 6, env);
  const write = tty.output.write.bind(tty.output);
  tty.output.write = (chunk, ...rest) => {
    for (const [question] of String(chunk).matchAll(/a=q|\[1[46]t|\[c/g))
      tty.input.write(ANSWERS[kind][question] ?? '');
    return write(chunk, ...rest);
  };
  const app = createApp(root);
  const ended = app.run(tty.backend(options));
  onTestFinished(() => app.stop());
  let titles = 0;
  let read = 0;
  /** What was sent since the last call, once that has some text. */
  const sent = (wanted) =>
    vi.waitFor(() => {
      const bytes = Buffer.concat(tty.writes.slice(read)).toString();
      expect(bytes).toContain(wanted);
      read = tty.writes.length;
      return bytes;
    }, 20_000);
  /** Changes the scene, and returns what that frame sent. */
  const change = (props) => {
    Object.assign(app.world.inject(Props).getMut(), props);
    app.world.inject(Terminal).title = `frame ${++titles}`;
    return sent(`frame ${titles}`);
  };
  return { app, tty, ended, sent, change };
}

test('kitty gets the pixels once, is told of each move, and frees them at the end', async () => {
  const { app, sent, change } = running('kitty');
  const first = await sent('a=p');
  expect(first.indexOf('▀')).toBeLessThan(first.indexOf('a=q'));
  const [, id, base64] = /a=t,i=(\d+),f=32,o=z,s=16,v=16,m=0,q=2;([\w+/=]+)/.exec(first);
  expect([...inflateSync(Buffer.from(base64, 'base64'))]).toEqual([...FINE.data]);
  expect(await change({ image: structuredClone(FINE) })).not.toMatch(/_G|▀/);
  expect((await change({ x: 5 })).match(/a=\w/g)).toEqual(['a=d', 'a=p']);
  expect((await change({ gone: true })).match(/a=\w/g)).toEqual(['a=d']);
  expect((await change({ gone: false })).match(/a=\w/g)).toEqual(['a=p']);
  await app.stop();
  await sent(`a=d,d=I,i=${id}`);
});

const sixelsIn = (bytes) => [...bytes.matchAll(/P0;1;q([ -~]*)/g)].map(([, body]) => decode(body));

test('sixel is sent once, again only where something has covered it, and never on the last row', async () => {
  const { sent, change } = running('sixel');
  expect([...sixelsIn(await sent('P0;1;q'))[0].data8]).toEqual([...FINE.data]);
  expect(
    sixelsIn(
      await change({
        over: (
          <text x={2} y={1}>
            a
          </text>
        ),
      }),
    ),
  ).toEqual([]);
  expect(sixelsIn(await change({ over: undefined }))).toMatchObject([{ width: 4, height: 8 }]);
  expect(sixelsIn(await change({ y: 4 }))).toMatchObject([{ width: 16, height: 8 }]);
});

test('an inline app leaves the blocks of its picture under the prompt', async () => {
  const { app, tty, sent } = running('kitty', { mode: 'inline' }, () => <Picture image={FINE} width={4} />);
  await sent('a=p');
  await app.stop();
  await sent('a=d,d=I');
  await tty.settled();
  expect(tty.lines()[1]).toMatch(/^[▀█]{4}$/);
});

test.each([
  ['inside tmux', { env: { ...TRUE_COLOR, TMUX: '1' } }, Scene],
  ['without colour', { env: { ...TRUE_COLOR, NO_COLOR: '1' } }, Scene],
  ['without a picture', {}, () => 'text'],
])('a terminal is asked nothing %s', async (_, options, root) => {
  const { tty, change } = running('kitty', options, root);
  for (let frame = 0; frame < 10; frame++) await change({});
  expect(Buffer.concat(tty.writes).toString()).not.toMatch(/_G|\[16t/);
});

test('a terminal with neither protocol keeps its blocks', async () => {
  const { tty, sent, change } = running('plain');
  await sent('a=q');
  await change({ x: 2 });
  await tty.settled();
  expect(tty.lines()[1]).toMatch(/^ {2}[▀█]{4}$/);
});

test('a stream of frames carries an image once, in pieces', () => {
  const image = imageOf(128, 128, (x, y) => [x, y, 0, 255]);
  const screen = drive(createApp(Scene), { width: 6, height: 3 });
  screen.app.world.inject(Props).getMut().image = image;
  const [sender, receiver] = [new CellSender(), new CellReceiver()];
  const pass = () => {
    const bytes = sender.encode(toolsOf(screen.step().app).frame);
    receiver.receive(bytes);
    return [bytes.length > 2 ** 15, sender.hasMore, receiver.take(false).pictures.length];
  };
  expect([pass(), pass()]).toEqual([
    [true, true, 0],
    [true, false, 1],
  ]);
  screen.app.world.inject(Props).getMut().x = 2;
  expect(pass()).toEqual([false, false, 1]);
  expect(receiver.take(false).pictures).toMatchObject([{ x: 2, image }]);
});

test('Markdown shows the images that it is handed, and they scroll with its text', () => {
  const images = { 'a.png': imageOf(32, 48, () => [255, 0, 0, 255]) };
  const content = '![one](a.png)\n\n> See <img src="a.png" alt="two">\n\n![three](b.png)';
  const app = createApp(vstack({}, <Markdown content={content} images={images} height={8} autofocus />));
  const screen = drive(app, { width: 14, height: 8 });
  const lines = () => screen.lines().map((line) => line.slice(0, 13).trimEnd());
  expect(lines()).toEqual(['████', '████', '████', '', '│ See [two]', '│ ████', '│ ████', '│ ████']);
  screen.press('end');
  expect(lines()).toEqual(['████', '', '│ See [two]', '│ ████', '│ ████', '│ ████', '', '[three]']);
  expect(covered(screen).map((row) => row.slice(0, 6))).toEqual([
    ...['####..', '......', '......'],
    ...['..####', '..####', '..####', '......', '......'],
  ]);
});
