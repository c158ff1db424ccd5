// blecsd 0.6.2's renderSystem draws no text (renderContent is empty) and never tells outputSystem
// what changed. So the adapter leaves it out, paints entities at their ComputedLayout with
// renderText, and marks dirty regions itself. It also places rows and columns. All in blecsd's favour.

import { getContent, removeChild, setContent, setPosition } from 'blecsd/components';
import { createBoxEntity, createScreenEntity, createTextEntity, createWorld, removeEntity } from 'blecsd/core';
import {
  ComputedLayout,
  layoutSystem,
  outputSystem,
  renderText,
  setOutputBuffer,
  setOutputStream,
} from 'blecsd/systems';
import { createCell, createDoubleBuffer, fillRect, getBackBuffer, setCell } from 'blecsd/terminal';
import { COLS, H, ROWS, W } from '../../scenes.mjs';

const argb = (rgb) => (0xff000000 | rgb) >>> 0;
const SCREEN = { x: 0, y: 0, w: W, h: H },
  WHITE = argb(0xffffff),
  BLACK = argb(0);

export function setup(scene, sink, { fullRedraw = false }) {
  const world = createWorld(),
    buffers = createDoubleBuffer(W, H);
  createScreenEntity(world, { width: W, height: H });
  setOutputStream(sink);
  setOutputBuffer(buffers);
  const back = () => getBackBuffer(buffers);
  const clear = () => fillRect(back(), 0, 0, W, H, createCell());
  const text = (content, fg, rest) => ({
    fg: argb(fg),
    eid: createTextEntity(world, { text: content, width: content.length, height: 1, x: 0, y: 0, ...rest }),
  });
  const paint = ({ eid, fg }, bg = BLACK) =>
    renderText(back(), ComputedLayout.x[eid], ComputedLayout.y[eid], getContent(world, eid), fg, bg);

  function dashboard() {
    const root = createBoxEntity(world, { x: 0, y: 0, width: W, height: ROWS });
    const columns = scene.columns.map((labels, c) => {
      const parent = createBoxEntity(world, { parent: root, x: c * 10, y: 0, width: 10, height: ROWS });
      return { parent, nodes: labels.map((l, y) => text(l.text, l.fg, { parent, y })) };
    });
    const paintAll = () => {
      for (const { nodes } of columns) for (const node of nodes) paint(node);
    };
    return { columns, paintAll };
  }

  // Each returns a function that mutates, lays out and paints, and may return a smaller dirty region.
  const scenes = {
    counter() {
      const { columns, paintAll } = dashboard(),
        node = columns[scene.col].nodes[scene.row];
      return (i) => {
        setContent(world, node.eid, scene.label.text);
        layoutSystem(world);
        if (i === 0) return paintAll();
        paint(node);
        return { x: scene.col * 10, y: scene.row, w: 10, h: 1 };
      };
    },
    sprites() {
      const nodes = scene.sprites.map((s) => text(s.char, s.fg)),
        bg = argb(scene.bg);
      return () => {
        scene.sprites.forEach((s, k) => setPosition(world, nodes[k].eid, s.x, s.y));
        layoutSystem(world);
        scene.backdrop.forEach((line, y) => renderText(back(), 0, y, line, argb(scene.fg), bg));
        for (const node of nodes) paint(node, bg);
      };
    },
    plasma() {
      const frames = scene.frames.map((frame) => Array.from(frame, (c) => createCell(' ', WHITE, argb(c))));
      return () => frames[scene.index].forEach((cell, p) => setCell(back(), p % W, Math.floor(p / W), cell));
    },
    scroll: () => () => {
      clear();
      for (let y = 0; y < H; y++) renderText(back(), 0, y, scene.lines[scene.top + y], WHITE, BLACK);
    },
    relayout() {
      const { columns, paintAll } = dashboard(),
        length = scene.columns[0][0].text.length;
      return () => {
        columns.forEach(({ parent }, c) => setPosition(world, parent, ((c + 1) * scene.width) / COLS - length, 0));
        layoutSystem(world);
        clear();
        paintAll();
      };
    },
    churn() {
      const { columns, paintAll } = dashboard();
      return (i) => {
        if (i)
          columns.forEach(({ parent, nodes }, c) => {
            for (const { eid } of nodes.splice(0, scene.turnover)) {
              removeChild(world, parent, eid);
              removeEntity(world, eid);
            }
            for (const l of scene.columns[c].slice(-scene.turnover)) nodes.push(text(l.text, l.fg, { parent }));
            nodes.forEach(({ eid }, y) => setPosition(world, eid, 0, y));
          });
        layoutSystem(world);
        paintAll();
      };
    },
  };

  const update = scenes[scene.name]();
  function frame(i) {
    buffers.dirtyRegions.push(update(i) ?? SCREEN);
    buffers.fullRedraw ||= fullRedraw;
    outputSystem(world);
  }
  frame(0);
  return { frame };
}
