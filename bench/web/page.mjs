// Runs in Chromium: shows one scene, on our canvas or in xterm.js, a frame at each refresh.
import { Unicode11Addon } from '@xterm/addon-unicode11';
import { Terminal as Xterm } from '@xterm/xterm';
import { createApp, headless, Terminal } from 'runeframe';
import { MemoryTerminal } from 'runeframe/lowlevel';
import { browser } from 'runeframe/web';
import { scenes } from '../adapters/runeframe.mjs';
import { createScene, H, W } from '../scenes.mjs';

const FONT = { fontSize: 14, fontFamily: 'monospace' };
const refresh = () => new Promise(requestAnimationFrame);

/** Returns the function that runs the app's frame `i`. */
function play(name, backend) {
  const scene = createScene(name);
  const app = createApp();
  const mutate = scenes[name](app.world, scene);
  app.start(backend);
  const { width, height } = app.world.inject(Terminal);
  if (width !== W || height !== H) throw new Error(`The screen is ${width} by ${height}`);
  return (i) => {
    scene.seek(i);
    mutate(i);
    app.step();
  };
}

const engines = {
  // All of our frame counts: the scene's changes, systems, layout and paint.
  runeframe(name, element) {
    const probe = createApp().start(browser({ element, ...FONT }));
    probe.step();
    const { width, height } = probe.world.inject(Terminal);
    const canvas = element.querySelector('canvas');
    element.style.cssText = `width:${(canvas.width / width) * W}px;height:${(canvas.height / height) * H}px`;
    void probe.stop();
    return {
      show: play(name, browser({ element, ...FONT })),
      text: () => element.querySelector('pre').textContent.split('\n'),
    };
  },
  // Its bytes are made beforehand, so only parsing and showing them count.
  xterm(name, element, frames) {
    const encoder = new MemoryTerminal();
    const bytes = [];
    const present = (frame) => bytes.push(encoder.encode(frame).slice());
    const frame = play(name, { ...headless({ width: W, height: H }), present });
    for (let i = 0; i < frames; i++) frame(i);
    const xterm = new Xterm({ cols: W, rows: H, scrollback: 0, allowProposedApi: true, ...FONT });
    xterm.loadAddon(new Unicode11Addon());
    xterm.unicode.activeVersion = '11';
    xterm.open(element);
    xterm.write('\x1b[?1049h\x1b[?25l\x1b[?7l');
    return {
      show: (i) => new Promise((parsed) => xterm.write(bytes[i], parsed)),
      text: () => [...element.querySelector('.xterm-rows').children].map((row) => row.textContent),
    };
  },
};

let engine;
let next = 0;

globalThis.bench = {
  open(engineName, scene, frames) {
    engine = engines[engineName](scene, document.querySelector('div'), frames);
  },
  async run(frames) {
    for (const end = next + frames; next < end; next++) {
      await engine.show(next);
      await refresh();
    }
    await refresh();
  },
  async text() {
    await new Promise((done) => setTimeout(done, 300));
    return engine
      .text()
      .map((line) => line.trimEnd())
      .join('\n')
      .trimEnd();
  },
};
