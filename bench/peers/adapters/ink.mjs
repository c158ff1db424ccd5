// Production React, memoised subtrees, no frame cap. `incrementalRendering` stays off: in 6.8.0 it
// draws one row too low when the output is shorter than the screen.
import { PassThrough } from 'node:stream';
import { Box, render, Text } from 'ink';
import { createElement as h, memo } from 'react';
import { H, hex, W } from '../../scenes.mjs';

const Label = memo(({ text, fg, bg }) => h(Text, { color: hex(fg), backgroundColor: bg && hex(bg) }, text));
const Column = memo(({ labels }) =>
  h(
    Box,
    { flexDirection: 'column', flexGrow: 1, flexBasis: 0, alignItems: 'flex-end' },
    labels.map((l, y) => h(Label, { key: l.key ?? y, text: l.text, fg: l.fg })),
  ),
);

export function setup(scene, sink) {
  // The counter scene edits its column in place, so that one column is copied to get past memo().
  const dashboard = () =>
    h(
      Box,
      { width: scene.width },
      scene.columns.map((labels, c) => h(Column, { key: c, labels: c === scene.col ? [...labels] : labels })),
    );

  const scenes = {
    counter: () => dashboard,
    relayout: () => dashboard,
    churn: () => dashboard,
    sprites() {
      const backdrop = h(Label, { text: scene.backdrop.join('\n'), fg: scene.fg, bg: scene.bg });
      const glyphs = scene.sprites.map((s) => h(Label, { text: s.char, fg: s.fg, bg: scene.bg }));
      return () =>
        h(
          Box,
          { width: W, height: H },
          backdrop,
          scene.sprites.map((s, k) =>
            h(Box, { key: k, position: 'absolute', marginLeft: s.x, marginTop: s.y }, glyphs[k]),
          ),
        );
    },
    plasma() {
      // Ink has no canvas: the nearest thing is one Text of ready-made escape codes per row
      const cell = (c) => `\x1b[48;2;${c >> 16};${(c >> 8) & 255};${c & 255}m `;
      const frames = scene.frames.map((frame) =>
        Array.from({ length: H }, (_, y) => `${Array.from(frame.subarray(y * W, y * W + W), cell).join('')}\x1b[49m`),
      );
      return () =>
        h(
          Box,
          { flexDirection: 'column' },
          frames[scene.index].map((row, y) => h(Text, { key: y }, row)),
        );
    },
    scroll: () => () =>
      h(
        Box,
        { flexDirection: 'column' },
        scene.lines.slice(scene.top, scene.top + H).map((line, y) => h(Text, { key: scene.top + y }, line)),
      ),
  };

  const view = scenes[scene.name]();
  const app = render(view(), { stdout: sink, stdin: new PassThrough(), patchConsole: false, maxFps: 0 });
  return { frame: () => app.rerender(view()) };
}
