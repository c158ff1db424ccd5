// ScreenBufferHD (or the 256-colour ScreenBuffer) with delta drawing. These have no nodes and no
// layout, so the adapter works out the positions: relayout and churn measure painting only.
import { PassThrough } from 'node:stream';
import termkit from 'terminal-kit';
import { COLS, cubeIndex, H, W } from '../../scenes.mjs';

export function setup(scene, sink, { palette }) {
  const term = termkit.createTerminal({
    stdin: new PassThrough(),
    stdout: sink,
    generic: 'xterm-truecolor',
    appId: 'xterm-truecolor',
    isTTY: true,
  });
  const Screen = palette ? termkit.ScreenBuffer : termkit.ScreenBufferHD;
  const screen = new Screen({ dst: term, width: W, height: H });
  const colour = palette ? cubeIndex : (c) => ({ r: c >> 16, g: (c >> 8) & 255, b: c & 255, a: 255 });
  const attr = (fg, bg) =>
    screen.object2attr({
      ...(fg === undefined ? { defaultColor: true } : { color: colour(fg) }),
      ...(bg === undefined ? { bgDefaultColor: true } : { bgColor: colour(bg) }),
    });
  const blank = { char: ' ', attr: attr() };
  const inks = new Map(),
    ink = (fg) => inks.get(fg) ?? inks.set(fg, attr(fg)).get(fg);
  const label = (c, y, l) =>
    screen.put({ x: ((c + 1) * scene.width) / COLS - l.text.length, y, attr: ink(l.fg) }, l.text);
  const dashboard = () => scene.columns.forEach((column, c) => column.forEach((l, y) => label(c, y, l)));

  const scenes = {
    counter() {
      dashboard();
      return () => label(scene.col, scene.row, scene.label);
    },
    sprites() {
      const backdrop = new Screen({ dst: screen, width: W, height: H });
      scene.backdrop.forEach((line, y) => backdrop.put({ x: 0, y, attr: attr(scene.fg, scene.bg) }, line));
      const attrs = scene.sprites.map((s) => attr(s.fg, scene.bg));
      return () => {
        backdrop.draw();
        scene.sprites.forEach((s, k) => screen.put({ x: s.x, y: s.y, attr: attrs[k] }, s.char));
      };
    },
    plasma() {
      const frames = scene.frames.map((frame) => Array.from(frame, (c) => attr(undefined, c)));
      return () => frames[scene.index].forEach((a, p) => screen.put({ x: p % W, y: Math.floor(p / W), attr: a }, ' '));
    },
    scroll() {
      const line = (y) => screen.put({ x: 0, y }, scene.lines[scene.top + y]);
      for (let y = 0; y < H; y++) line(y);
      return (i) => {
        if (i) {
          screen.vScroll(-1, true);
          line(H - 1);
        }
      };
    },
    relayout: () => () => {
      screen.fill(blank);
      dashboard();
    },
    churn: () => dashboard,
  };

  const mutate = scenes[scene.name]();
  const frame = (i) => {
    mutate(i);
    screen.draw({ delta: true });
  };
  frame(0);
  return { frame };
}
