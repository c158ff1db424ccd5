// Rezi's C engine writes to file descriptor 1 and needs a TTY for its size, so it runs under a pty
// and ignores the sink. Inline mode keeps diff, encode and write on the timed thread.
import { rgb, ui } from '@rezi-ui/core';
import { createNodeApp } from '@rezi-ui/node';
import { H, W } from '../../scenes.mjs';

const colour = (c) => rgb(c >> 16, (c >> 8) & 255, c & 255);

export async function setup(scene, _sink, { raw }) {
  let rendered;
  const nextFrame = () =>
    new Promise((resolve) => {
      rendered = resolve;
    });
  const app = createNodeApp({
    initialState: 0,
    config: {
      executionMode: 'inline',
      fpsCap: 1000,
      drawlistValidateParams: false,
      internal_onRender: () => rendered(),
    },
  });
  app.onEvent((event) => {
    if (event.kind === 'fatal') {
      console.error(event);
      process.exit(1);
    }
  });

  // Unchanged labels and columns keep their vnode.
  const cached = (build) => {
    const seen = new WeakMap();
    return (k) => seen.get(k) ?? seen.set(k, build(k)).get(k);
  };
  const label = cached((l) => ui.text(l.text, { key: l.key?.toString(), style: { fg: colour(l.fg) } }));
  const column = cached((labels) => ui.column({ flex: 1, gap: 0, align: 'end' }, labels.map(label)));
  const dashboard = () =>
    app.view(() =>
      ui.row(
        { width: scene.width, gap: 0 },
        scene.columns.map((labels, c) => column(c === scene.col ? [...labels] : labels)),
      ),
    );

  const scenes = {
    counter: dashboard,
    relayout: dashboard,
    churn: dashboard,
    sprites() {
      const style = (fg) => ({ fg: colour(fg), bg: colour(scene.bg) });
      const ground = style(scene.fg),
        styles = scene.sprites.map((s) => style(s.fg));
      if (raw)
        return app.draw((g) => {
          // no nodes: the draw-list API
          scene.backdrop.forEach((line, y) => g.drawText(0, y, line, ground));
          scene.sprites.forEach((s, k) => g.drawText(s.x, s.y, s.char, styles[k]));
        });
      const backdrop = ui.column(
        { gap: 0 },
        scene.backdrop.map((line) => ui.text(line, { style: ground })),
      );
      const glyphs = scene.sprites.map((s, k) => [ui.text(s.char, { style: styles[k] })]);
      // Moved by margin: Rezi's reconciler does not notice a change of only left/top.
      app.view(() =>
        ui.column({ width: W, height: H, gap: 0 }, [
          backdrop,
          ...scene.sprites.map((s, k) =>
            ui.row({ position: 'absolute', left: 0, top: 0, ml: s.x, mt: s.y }, glyphs[k]),
          ),
        ]),
      );
    },
    plasma() {
      const frames = scene.frames.map((frame) => Array.from(frame, (c) => ({ bg: colour(c) })));
      app.draw((g) => frames[scene.index].forEach((style, p) => g.fillRect(p % W, Math.floor(p / W), 1, 1, style)));
    },
    scroll: () =>
      app.view(() =>
        ui.column(
          { width: W, height: H, gap: 0 },
          scene.lines.slice(scene.top, scene.top + H).map((line, y) => ui.text(line, { key: String(scene.top + y) })),
        ),
      ),
  };

  scenes[scene.name]();
  await Promise.all([nextFrame(), app.start()]);
  return {
    frame(i) {
      const done = nextFrame();
      app.update(i);
      return done;
    },
  };
}
