// 256 colours only. No flex layout: columns use percentages and the adapter sets each label's row.
import { PassThrough } from 'node:stream';
import blessed from 'blessed';
import { COLS, cubeIndex, H, ROWS, W } from '../../scenes.mjs';

export function setup(scene, sink) {
  const screen = blessed.screen({
    input: new PassThrough(),
    output: sink,
    terminal: 'xterm-256color',
    smartCSR: true,
    fullUnicode: scene.name === 'scroll',
  });
  const box = (parent, options) => blessed.box({ parent, wrap: false, ...options });
  const label = (parent, l, top) =>
    box(parent, { top, right: 0, width: l.text.length, height: 1, content: l.text, style: { fg: cubeIndex(l.fg) } });

  function dashboard() {
    const root = box(screen, { left: 0, top: 0, width: scene.width, height: ROWS });
    // The extra 0.01% stops blessed's truncation from turning 62.999 into 62.
    const percent = (n) => `${(n * 100) / COLS + 0.01}%`;
    const columns = scene.columns.map((labels, c) => {
      const column = box(root, { left: percent(c), width: percent(1), top: 0, height: ROWS });
      labels.forEach((l, y) => label(column, l, y));
      return column;
    });
    return { root, columns };
  }

  const scenes = {
    counter() {
      const node = dashboard().columns[scene.col].children[scene.row];
      return () => node.setContent(scene.label.text);
    },
    sprites() {
      const bg = cubeIndex(scene.bg);
      box(screen, { width: W, height: H, content: scene.backdrop.join('\n'), style: { fg: cubeIndex(scene.fg), bg } });
      const nodes = scene.sprites.map((s) =>
        box(screen, { left: 0, top: 0, width: 1, height: 1, content: s.char, style: { fg: cubeIndex(s.fg), bg } }),
      );
      // Writing `position` skips the setters' clear and event; the backdrop repaints anyway.
      return () =>
        scene.sprites.forEach((s, k) => {
          nodes[k].position.left = s.x;
          nodes[k].position.top = s.y;
        });
    },
    plasma() {
      const frames = scene.frames.map((frame) => frame.map((c) => (0x1ff << 9) | cubeIndex(c)));
      return () =>
        frames[scene.index].forEach((attr, p) => {
          const x = p % W,
            y = (p - x) / W;
          screen.fillRegion(attr, ' ', x, x + 1, y, y + 1);
        });
    },
    scroll() {
      const log = box(screen, {
        width: W,
        height: H,
        scrollable: true,
        alwaysScroll: true,
        content: scene.lines.join('\n'),
      });
      return (i) => i && log.scroll(1);
    },
    relayout() {
      const { root } = dashboard();
      return () => {
        root.width = scene.width;
      };
    },
    churn() {
      const { columns } = dashboard();
      return (i) =>
        i &&
        columns.forEach((column, c) => {
          for (const node of column.children.slice(0, scene.turnover)) node.destroy();
          for (const l of scene.columns[c].slice(-scene.turnover)) label(column, l, 0);
          column.children.forEach((node, y) => {
            node.position.top = y;
          });
        });
    },
  };

  const mutate = scenes[scene.name]();
  const frame = (i) => {
    mutate(i);
    screen.render();
    screen.program.flush();
  };
  frame(0);
  return { frame };
}
