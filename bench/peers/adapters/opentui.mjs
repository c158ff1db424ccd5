// The real renderer (not the test one) on a custom stdout, so the native diff and encoder run.
import { PassThrough } from 'node:stream';
import { BoxRenderable, createCliRenderer, FrameBufferRenderable, RGBA, TextRenderable } from '@opentui/core';
import { H, W } from '../../scenes.mjs';

const colours = new Map();
const rgba = (c) => colours.get(c) ?? colours.set(c, RGBA.fromInts(c >> 16, (c >> 8) & 255, c & 255)).get(c);
const plane = (rgbs) => Uint16Array.from([...rgbs].flatMap((c) => [...rgba(c).buffer]));

export async function setup(scene, sink, { raw }) {
  const renderer = await createCliRenderer({
    stdin: new PassThrough(),
    stdout: sink,
    width: W,
    height: H,
    remote: false,
    useMouse: false,
    consoleMode: 'disabled',
    maxFps: Infinity,
  });
  const add = (parent, node) => {
    parent.add(node);
    return node;
  };
  const text = (parent, options) =>
    add(parent, new TextRenderable(renderer, { wrapMode: 'none', selectable: false, ...options }));
  const label = (parent, l) => text(parent, { content: l.text, fg: rgba(l.fg), width: l.text.length, height: 1 });
  const canvas = () => add(renderer.root, new FrameBufferRenderable(renderer, { width: W, height: H }));

  function dashboard() {
    const root = add(renderer.root, new BoxRenderable(renderer, { flexDirection: 'row', width: scene.width }));
    const columns = scene.columns.map((labels) => {
      const box = add(root, new BoxRenderable(renderer, { flexGrow: 1, flexBasis: 0, alignItems: 'flex-end' }));
      return { box, nodes: labels.map((l) => label(box, l)) };
    });
    return { root, columns };
  }

  const scenes = {
    counter() {
      const node = dashboard().columns[scene.col].nodes[scene.row];
      return () => {
        node.content = scene.label.text;
      };
    },
    sprites() {
      const surface = canvas(),
        buffer = surface.frameBuffer,
        bg = rgba(scene.bg);
      scene.backdrop.forEach((line, y) => buffer.drawText(line, 0, y, rgba(scene.fg), bg));
      if (raw) {
        // no nodes: write straight into the framebuffer's planes
        const backdrop = buffer.withBuffers(({ char, fg }) => ({ char: char.slice(), fg: fg.slice() }));
        const inks = plane(scene.sprites.map((s) => s.fg));
        return () =>
          buffer.withBuffers(({ char, fg }) => {
            char.set(backdrop.char);
            fg.set(backdrop.fg);
            scene.sprites.forEach((s, k) => {
              const p = s.y * W + s.x;
              char[p] = s.char.charCodeAt(0);
              for (let c = 0; c < 4; c++) fg[p * 4 + c] = inks[k * 4 + c];
            });
            surface.requestRender();
          });
      }
      const nodes = scene.sprites.map((s) =>
        text(renderer.root, {
          content: s.char,
          fg: rgba(s.fg),
          bg,
          position: 'absolute',
          left: 0,
          top: 0,
          width: 1,
          height: 1,
        }),
      );
      // Translation skips layout, unlike left/top.
      return () =>
        scene.sprites.forEach((s, k) => {
          nodes[k].translateX = s.x;
          nodes[k].translateY = s.y;
        });
    },
    plasma() {
      const surface = canvas(),
        frames = scene.frames.map(plane);
      surface.frameBuffer.clear(rgba(0));
      return () => {
        surface.frameBuffer.withBuffers(({ bg }) => bg.set(frames[scene.index]));
        surface.requestRender();
      };
    },
    scroll() {
      const log = text(renderer.root, { content: scene.lines.join('\n'), width: W, height: H });
      return () => {
        log.scrollY = scene.top;
      };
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
        columns.forEach(({ box, nodes }, c) => {
          for (const node of nodes.splice(0, scene.turnover)) node.destroy();
          for (const l of scene.columns[c].slice(-scene.turnover)) nodes.push(label(box, l));
        });
    },
    game() {
      const { tiles, map, kinds, turnover } = scene;
      const row = add(renderer.root, new BoxRenderable(renderer, { flexDirection: 'row', gap: 2, height: 1 }));
      const hud = scene.hud.map((content) => text(row, { content, width: content.length, height: 1 }));
      const surface = add(renderer.root, new FrameBufferRenderable(renderer, { width: W, height: H - 1 }));
      const cells = map.flat().map((kind) => tiles[kind]);
      const chars = Uint32Array.from(cells, (tile) => tile.char.charCodeAt(0));
      const [inks, papers] = ['fg', 'bg'].map((side) => plane(cells.map((tile) => tile[side])));
      const drawMap = ({ char, fg, bg }) => {
        for (let y = 0; y < H - 1; y++) {
          const from = (scene.camera.y + y) * map[0].length + scene.camera.x;
          char.set(chars.subarray(from, from + W), y * W);
          fg.set(inks.subarray(4 * from, 4 * (from + W)), 4 * y * W);
          bg.set(papers.subarray(4 * from, 4 * (from + W)), 4 * y * W);
        }
      };
      const spriteInks = plane(kinds.map((kind) => kind.fg));
      const drawSprites = ({ char, fg }) => {
        for (const { kind, x, y } of scene.sprites.toSorted((a, b) => a.z - b.z)) {
          for (let cell = 0; cell < 6; cell++) {
            const dy = cell < 3 ? 0 : 1;
            const p = (y + dy - scene.camera.y) * W + x + (cell % 3) - scene.camera.x;
            char[p] = kinds[kind].rows[dy].charCodeAt(cell % 3);
            for (let c = 0; c < 4; c++) fg[p * 4 + c] = spriteInks[kind * 4 + c];
          }
        }
      };
      const spawn = ({ kind }) =>
        text(renderer.root, {
          content: kinds[kind].rows.join('\n'),
          fg: rgba(kinds[kind].fg),
          position: 'absolute',
          left: 0,
          top: 1,
          width: 3,
          height: 2,
        });
      const nodes = raw ? [] : scene.sprites.map(spawn);
      return (i) => {
        hud.forEach((node, k) => {
          node.content = scene.hud[k];
        });
        surface.frameBuffer.withBuffers(drawMap);
        if (raw) surface.frameBuffer.withBuffers(drawSprites);
        surface.requestRender();
        if (raw) return;
        if (i > 0) {
          for (const node of nodes.splice(0, turnover)) node.destroy();
          nodes.push(...scene.sprites.slice(-turnover).map(spawn));
        }
        scene.sprites.forEach((s, k) => {
          nodes[k].translateX = s.x - scene.camera.x;
          nodes[k].translateY = s.y - scene.camera.y;
          nodes[k].zIndex = s.z;
        });
      };
    },
  };

  const mutate = scenes[scene.name]();
  // loop() is one whole frame without the scheduler's wait; OpenTUI's own renderOnce() calls it too.
  const frame = (i) => {
    mutate(i);
    return renderer.loop(true);
  };
  await frame(0);
  return { frame };
}
