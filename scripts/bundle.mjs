// The package's code, joined into a few files, because Node pays for each module at start.
import { copyFileSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
// Rolldown keeps a top-level const, which V8 folds into hot loops. esbuild would turn it into a var.
import { build } from 'rolldown';
import { entries, root } from './setup.mjs';

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
/** Node reads and scans a file faster if each of its characters fits one byte. */
const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_options, files) {
    const escaped = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const file of Object.values(files)) if (file.code) file.code = file.code.replace(/[^\0-~]/g, escaped);
  },
};
/** The page that `serve` sends is built now, so that a server needs no bundler. */
const servedPage = {
  name: 'served-page',
  async load(id) {
    if (id !== join(root, 'kits/serve/page-script.ts')) return null;
    const { output } = await build({
      input: join(root, 'kits/serve/page/main.ts'),
      ...JSON.parse(readFileSync(join(root, 'kits/serve/page/build.json'), 'utf8')),
    });
    return `export const pageScript = async () => ${JSON.stringify(output[0].code)};`;
  },
};
/** So is the process that plays sound, which then needs no file of its own, not even in a program that was built into one. */
const soundProcess = {
  name: 'sound-process',
  async load(id) {
    if (id !== join(root, 'kits/sound/node/child-script.ts')) return null;
    const { output } = await build({
      input: join(root, 'kits/sound/web-audio/child.ts'),
      platform: 'node',
      transform: { target: 'node20' },
      output: { format: 'cjs', minify: true },
      write: false,
    });
    return `export const childArguments = () => ['-e', ${JSON.stringify(output[0].code)}];`;
  },
};
const inputOf = (list) => Object.fromEntries(list.map(({ name, source }) => [name, source]));
const shared = {
  cwd: root,
  // Dependencies stay their own packages: bitecs's licence asks for that.
  external: (id) => dependencies.some((name) => id === name || id.startsWith(`${name}/`)),
};

export async function bundleForNode() {
  await build({
    ...shared,
    resolve: { conditionNames: ['runeframe-source', 'node', 'import', 'default'] },
    platform: 'node',
    input: inputOf(entries()),
    plugins: [servedPage, soundProcess, asciiOnly],
    transform: { target: 'node20' },
    output: {
      dir: 'dist',
      format: 'esm',
      chunkFileNames: '[name]-[hash].js',
      comments: false,
      // All that the main entry needs goes in one file: V8 cannot fold a constant that comes from another module.
      codeSplitting: {
        groups: [
          {
            name: 'core',
            test: (id) =>
              !/^kits|^web|backends.web|pictures[/\\]|tools\.ts|screen-hash|memory-terminal|cell-stream|backends.aria|event-rules|player-name|lowlevel/.test(
                relative(root, id),
              ),
          },
          // Markdown shows pictures, and needs no more of the game kit.
          { name: 'lowlevel', test: /lowlevel\.ts$/ },
          { name: 'picture', test: /pixels.picture\.ts$/ },
        ],
      },
      paths: { 'bidi-js': '#bidi', 'string-width': '#string-width', '@exodus/bytes/encoding-lite.js': '#encoding' },
    },
  });
  for (const name of ['lazy-bidi.cjs', 'lazy-string-width.cjs', 'lazy-encoding.cjs'])
    copyFileSync(join(root, 'src/core', name), join(root, 'dist', name));
}

/** Pages get a copy with their own platform. It keeps its modules, so that a bundler can leave out whole files. */
export async function bundleForPages() {
  await build({
    ...shared,
    resolve: { conditionNames: ['runeframe-source', 'browser', 'import', 'default'] },
    input: inputOf(entries().filter(({ inPages }) => inPages)),
    platform: 'browser',
    transform: { target: 'es2022' },
    // That would leave imports of nothing, which esbuild warns of.
    optimization: { inlineConst: false },
    output: { dir: 'dist/browser', format: 'esm', preserveModules: true, comments: false },
  });
}
