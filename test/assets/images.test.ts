import { truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { loadAseprite, loadImage, loadRexPaint } from 'runeframe/assets';
import { expect, onTestFinished, test } from 'vitest';
import { INK, letters, png, rawPng, rexCells, saved, sheet, toBytes } from './files.ts';

const bytesOf = async (file) => [...(await loadImage(file)).data];

test('a PNG loads from a path, a URL or bytes', async () => {
  const bytes = png('r.');
  const path = saved({ 'my art #1.PNG': bytes });
  const sources = [
    path,
    path.replaceAll('/', '\\'),
    pathToFileURL(path),
    pathToFileURL(path).href,
    bytes,
    Uint8Array.from(bytes).buffer,
  ];
  for (const source of sources) expect(await bytesOf(source)).toEqual([255, 0, 0, 255, 0, 0, 0, 0]);
  await expect(loadImage(7)).rejects.toThrow('Give it a path, a URL or bytes');
});

test('palettes, 16 bits and interlacing all become four bytes a pixel', async () => {
  const chunks = { PLTE: [1, 2, 3, 4, 5, 6], tRNS: [9] };
  expect(await bytesOf(rawPng({ width: 2, height: 1, depth: 1, colorType: 3, rows: [0, 0x40], chunks }))).toEqual([
    1, 2, 3, 9, 4, 5, 6, 255,
  ]);
  expect(await bytesOf(rawPng({ width: 1, height: 1, depth: 16, rows: [0, 80, 80] }))).toEqual([80, 80, 80, 255]);
  const interlaced = await bytesOf(rawPng({ width: 2, height: 2, interlace: 1, rows: [0, 1, 0, 2, 0, 3, 4] }));
  expect(interlaced.filter((_, at) => at % 4 === 0)).toEqual([1, 2, 3, 4]);
});

test.each([
  ['is cut short', png('rg').subarray(0, -5)],
  ['checksum', png('rg').map((byte, at) => (at === 44 ? byte ^ 1 : byte))],
  ['is empty', ''],
  ['is a JPEG', Buffer.of(0xff, 0xd8, 0xff, 0xe0)],
  ['is a Git LFS pointer', 'version https://git-lfs.example/spec/v1'],
  ['rows are not those of its header', rawPng({ width: 2, height: 2, rows: [0, 1, 2] })],
  ['rows are not those of its header', rawPng({ width: 1, height: 1, rows: [5, 1] })],
  ['the limit is 67108864', rawPng({ width: 60_000, height: 60_000, rows: [0] })],
  ['unpacks to more than the 2 bytes', rawPng({ width: 1, height: 1, rows: new Uint8Array(2 ** 20) })],
])('a bad picture names its file, and says: %s', async (cause, bytes) => {
  await expect(loadImage(saved({ 'bad.png': bytes }))).rejects.toThrow(
    new RegExp(`^Cannot load .*bad.png: .*${cause}`),
  );
});

test('a file over the limit is refused unread', async () => {
  const path = saved({ 'huge.png': png('r') });
  truncateSync(path, 2 ** 28 + 1);
  await expect(loadImage(path)).rejects.toThrow(/huge.png: It has more than the limit of 268435456 bytes/);
});

const HERO = png('rgb', 'rgb');
const played = (art) => Array.from({ length: art.frameCount }, (_, frame) => letters(art.surface(frame))[0]).join('');

test.each([
  ['forward', undefined, 'rgb', undefined],
  ['reverse', '2', 'bgr', 2],
  ['pingpong', undefined, 'rgbg', undefined],
  ['pingpong_reverse', undefined, 'bgrg', undefined],
  ['pingpong', '3', 'rgbgrgb', 1],
])('a tag that runs %s with a repeat of %s plays %s', async (direction, repeat, order, rounds) => {
  const tags = [{ name: 'run', from: 0, to: 2, direction, repeat }];
  const { run } = await loadAseprite(saved({ 'hero.json': sheet(tags), 'hero.png': HERO }));
  expect([played(run), run.repeat]).toEqual([order, rounds]);
  expect(run.durations).toEqual([...order].map((letter) => ({ r: 0.1, g: 0.2, b: 0.3 })[letter]));
});

test('frames may be a hash, and trimmed ones go back to their place', async () => {
  const trimmed = (x, left, top) => ({
    frame: { x, y: 0, w: 1, h: 1 },
    spriteSourceSize: { x: left, y: top },
    sourceSize: { w: 3, h: 2 },
  });
  const frames = { 'hero 9.ase': trimmed(2, 0, 1), 'hero 10.ase': trimmed(0, 2, 0) };
  const meta = { image: 'C:\\Users\\artist\\hero.png' };
  const arts = await loadAseprite(saved({ 'hero.json': { frames, meta }, 'hero.png': HERO }));
  expect([0, 1].map((frame) => letters(arts.default.surface(frame)))).toEqual([
    ['...', 'b..'],
    ['..r', '...'],
  ]);
});

test('a sheet on a server finds its image beside it', async () => {
  const files = { '/art/hero.json': toBytes(sheet()), '/art/hero.png': HERO };
  const server = createServer(({ url }, response) => response.writeHead(url in files ? 200 : 404).end(files[url]));
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => server.close().closeAllConnections());
  const site = `http://127.0.0.1:${server.address().port}`;
  expect(played((await loadAseprite(`${site}/art/hero.json`)).default)).toBe('rgb');
  await expect(loadImage(`${site}/gone.png`)).rejects.toThrow(/gone.png: .*404/);
});

test.each([
  ['ends at frame 3, and the last is 2', sheet([{ name: 'run', from: 0, to: 3 }])],
  ['Two tags are named "a"', sheet([0, 1].map((from) => ({ name: 'a', from, to: 2 })))],
  ['Frame 0 is 9 by 2 at 0, 0, which is outside', sheet([], { frames: [{ frame: { x: 0, y: 0, w: 9, h: 2 } }] })],
  ['rotated', sheet([], { frames: [{ rotated: true }] })],
  ['Cannot load .*gone.png', sheet([], { meta: { image: 'gone.png' } })],
  ['the limit is 1048576', sheet([{ name: 'a', from: 0, to: 2, direction: 'pingpong', repeat: 1e9 }])],
  ['cut or damaged', Buffer.of(0, 1, 0, 0, 0xe0, 0xa5, 1, 0)],
])('a bad sheet says: %s', async (cause, content) => {
  await expect(loadAseprite(saved({ 'hero.json': content, 'hero.png': HERO }))).rejects.toThrow(
    new RegExp(`hero.json: .*${cause}`),
  );
});

test('REXPaint has layers of code page 437, in which magenta is transparent', async () => {
  const cells = (...glyphs) => glyphs.map((glyph) => (glyph < 0 ? [65, 0, INK.m] : [glyph, 0x123456, 0xabcdef]));
  const bytes = rexCells([cells(1, 0, 219), cells(201, 65, 254)], [cells(-1, 3, -1), cells(-1, -1, -1)]);
  const { width, height, layers } = await loadRexPaint(gzipSync(bytes));
  expect([width, height, layers.map((layer) => layer.lines())]).toEqual([
    3,
    2,
    [
      ['☺ █', '╔A■'],
      [' ♥', ''],
    ],
  ]);
  expect([layers[0].cell(1, 1), layers[1].cell(0, 0)]).toMatchObject([
    { fg: 0x123456, bg: 0xabcdef },
    { bg: undefined },
  ]);
  expect((await loadRexPaint(gzipSync(bytes.subarray(4)))).layers[0].lines()).toEqual(layers[0].lines());
  await expect(loadRexPaint(gzipSync(bytes.subarray(0, -1)))).rejects.toThrow('cut short');

  const larger = gzipSync(rexCells([cells(256)]));
  await expect(loadRexPaint(larger)).rejects.toThrow('{ glyphs }');
  expect((await loadRexPaint(larger, { glyphs: `${' '.repeat(256)}λ` })).layers[0].lines()).toEqual(['λ']);
  const huge = gzipSync(Buffer.from(Int32Array.of(-1, 1, 50_000, 50_000).buffer));
  await expect(loadRexPaint(huge)).rejects.toThrow('the limit is 16777216');
});
