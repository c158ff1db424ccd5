// Engine-neutral, deterministic scenes. Colours are 0xRRGGBB.
// `scene.seek(i)` moves the scene's plain data to frame i. It is never timed.
// `scene.expect(put)` says what the screen must show: put(x, y, text, fg?, bg?).
export const W = 200,
  H = 60,
  COLS = 20,
  ROWS = 50;

const prng = (seed) => (n) => {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return Math.floor((seed / 2 ** 32) * n);
};
const times = (n, fn) => Array.from({ length: n }, (_, i) => fn(i));
const word = (rand, n) => times(n, () => String.fromCharCode(97 + rand(26))).join('');
// Taken from the xterm colour cube, so that 256-colour engines can be checked exactly too.
const LEVELS = [0x5f, 0x87, 0xaf, 0xd7];
const colour = (rand) => (LEVELS[rand(4)] << 16) | (LEVELS[rand(4)] << 8) | LEVELS[rand(4)];
const labels = (rand, rows, len) => times(COLS, () => times(rows, () => ({ text: word(rand, len), fg: colour(rand) })));

// A row of 20 equal columns, each a stack of 50 labels aligned to the column's right edge.
const dashboard = (columns, rest) => ({
  width: W,
  columns,
  ...rest,
  expect(put) {
    const step = this.width / COLS;
    this.columns.forEach((column, c) =>
      column.forEach(({ text, fg }, y) => put((c + 1) * step - text.length, y, text, fg)),
    );
  },
});

const scenes = {
  // A. The label at (col, row) changes.
  counter: (rand) =>
    dashboard(labels(rand, ROWS, 10), {
      col: 10,
      row: 25,
      seek(i) {
        const column = this.columns[this.col];
        column[this.row] = this.label = { text: String(i).padStart(10, '0'), fg: column[this.row].fg };
      },
    }),

  // B. Every sprite moves one cell. Later sprites cover earlier ones. All share the backdrop's bg.
  sprites(rand) {
    const sprites = times(2000, () => {
      const d = [0, 1, 2, 3, 5, 6, 7, 8][rand(8)];
      return {
        x: 0,
        y: 0,
        char: '@#*o+x%&'[rand(8)],
        fg: colour(rand),
        x0: rand(W),
        y0: rand(H),
        dx: (d % 3) - 1,
        dy: Math.floor(d / 3) - 1,
      };
    });
    const backdrop = times(H, () => times(W, () => (rand(4) ? '.' : ':')).join(''));
    return {
      sprites,
      backdrop,
      fg: 0x5f5f87,
      bg: 0x00005f,
      seek(i) {
        for (const s of sprites) {
          s.x = (s.x0 + (s.dx + W) * i) % W;
          s.y = (s.y0 + (s.dy + H) * i) % H;
        }
      },
      expect(put) {
        backdrop.forEach((line, y) => put(0, y, line, this.fg, this.bg));
        for (const s of sprites) put(s.x, s.y, s.char, s.fg, this.bg);
      },
    };
  },

  // C. Show frames[index]. Adapters may convert `frames` to their own colour type during setup.
  plasma() {
    const N = 16,
      wave = (t) => Math.round(127.5 + 127.5 * Math.sin(t));
    const frames = times(N, (f) =>
      Uint32Array.from({ length: W * H }, (_, p) => {
        const x = p % W,
          y = Math.floor(p / W);
        const t = x / 9 + Math.sin(y / 7 + x / 31) * 2 + (f / N) * 2 * Math.PI;
        return (wave(t) << 16) | (wave(t + 2.1) << 8) | wave(t + 4.2);
      }),
    );
    return {
      frames,
      seek(i) {
        this.index = i % N;
      },
      expect(put) {
        frames[this.index].forEach((bg, p) => put(p % W, Math.floor(p / W), ' ', undefined, bg));
      },
    };
  },

  // D. Show lines[top .. top + H), unwrapped. Every non-ASCII character is two cells wide.
  scroll(rand) {
    const wide = ['日本語', '漢字', '한국어', '終端', '🚀', '🎉', '🔥'];
    const lines = times(10_000, (n) => {
      const length = 70 + rand(56),
        mixed = rand(10) === 0;
      let line = String(n).padStart(5, '0');
      while (line.length < length) line += ` ${mixed && rand(3) === 0 ? wide[rand(7)] : word(rand, 2 + rand(8))}`;
      return line;
    });
    return {
      lines,
      seek(i) {
        this.top = i;
      },
      expect(put) {
        for (let y = 0; y < H; y++) put(0, y, lines[this.top + y]);
      },
    };
  },

  // E. The root's width changes. Labels have 6 characters so that they have room to move, and
  // widths divide by 20 so that no engine's rounding rule matters.
  relayout: (rand) =>
    dashboard(labels(rand, ROWS, 6), {
      seek(i) {
        this.width = W - (i % 4) * COLS;
      },
    }),

  // F. Each column loses its first `turnover` labels and gains as many at the end. Keys never repeat.
  churn(rand) {
    const pool = labels(rand, 200, 10);
    return dashboard([], {
      turnover: 10,
      seek(i) {
        const first = i * this.turnover;
        this.columns = pool.map((p) => times(ROWS, (r) => ({ key: first + r, ...p[(first + r) % p.length] })));
      },
    });
  },

  // G. Under a row of HUD, a map of one-cell tiles scrolls by `camera`. Sprites of 3x2 cells walk on it, in the order of
  // `z`, and show its background. The first `turnover` of them go, and as many come. Their places count from the map.
  game(rand) {
    const [width, height, count, turnover] = [400, 160, 2000, 200];
    const tiles = [...'.,"~'].map((char, kind) => ({
      char,
      fg: colour(rand),
      bg: [0x005f00, 0x005f00, 0x5f5f00, 0x00005f][kind],
    }));
    const patches = times(width * height, () => rand(4));
    const map = times(height, (y) => times(width, (x) => patches[(y >> 2) * width + (x >> 3)]));
    const shapes = [
      ['▄█▄', '█▀█'],
      ['█▄█', '▀█▀'],
    ];
    const kinds = times(16, (kind) => ({ rows: shapes[kind % 2], fg: colour(rand) }));
    const starts = times(20_000, () => ({
      kind: rand(16),
      x: rand(W - 24),
      y: rand(H - 24),
      dx: rand(3),
      dy: rand(3),
    }));
    const cameraAt = (i) => ({ x: Math.abs((i % 400) - 200), y: Math.abs(((i >> 1) % 200) - 100) });
    return {
      tiles,
      map,
      kinds,
      turnover,
      seek(i) {
        const camera = cameraAt(i);
        this.camera = camera;
        this.hud = [`Score ${String(i * 10).padStart(8, '0')}`, `Wave ${String(i >> 6).padStart(4, '0')}`];
        this.sprites = times(count, (index) => {
          const key = i * turnover + index;
          const age = Math.floor((count - 1 - index) / turnover);
          const { kind, x, y, dx, dy } = starts[key % starts.length];
          const row = camera.y + 10 + y + (dy - 1) * age;
          return { kind, x: camera.x + 10 + x + (dx - 1) * age, y: row, z: row * count + (key % count) };
        });
      },
      // With `keepsPixels`, half a block leaves the other half of its cell as it was. Otherwise it takes the whole cell.
      expect(put, keepsPixels) {
        const { camera, hud } = this;
        put(0, 0, hud.join('  '));
        const cell = (x, y, char, fg) => put(x - camera.x, y - camera.y + 1, char, fg, tiles[map[y][x]].bg);
        for (let y = camera.y; y < camera.y + H - 1; y++)
          for (let x = camera.x; x < camera.x + W; x++) cell(x, y, tiles[map[y][x]].char, tiles[map[y][x]].fg);
        const halves = new Map();
        const stamp = (x, y, char, fg) => {
          if (!keepsPixels) return cell(x, y, char, fg);
          const { bg } = tiles[map[y][x]];
          const [upper, lower] = halves.get(y * width + x) ?? [bg, bg];
          const now = [char === '▄' ? upper : fg, char === '▀' ? lower : fg];
          halves.set(y * width + x, now);
          put(x - camera.x, y - camera.y + 1, '▀', ...now);
        };
        for (const { kind, x, y } of this.sprites.toSorted((a, b) => a.z - b.z))
          kinds[kind].rows.forEach((line, dy) =>
            [...line].forEach((char, dx) => stamp(x + dx, y + dy, char, kinds[kind].fg)),
          );
      },
    };
  },
};

export const sceneNames = Object.keys(scenes);
export const hex = (rgb) => `#${rgb.toString(16).padStart(6, '0')}`;
// The nearest entry of the xterm colour cube, for 256-colour engines.
const level = (v) => (v < 48 ? 0 : v < 115 ? 1 : Math.floor((v - 35) / 40));
export const cubeIndex = (rgb) => 16 + 36 * level(rgb >> 16) + 6 * level((rgb >> 8) & 255) + level(rgb & 255);

export function createScene(name) {
  const scene = Object.assign(scenes[name](prng(2026)), { name });
  scene.seek(0);
  return scene;
}
