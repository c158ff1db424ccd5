import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import * as esbuild from 'esbuild';
import * as rolldown from 'rolldown';
import * as vite from 'vite';
import { expect, test } from 'vitest';
import { entries } from '../../scripts/setup.mjs';
import { OUT, screenOf, useChromium, writeHtml } from './page.ts';

const open = useChromium();
const PROJECT = `${OUT}/project`;
const input = `${PROJECT}/main.tsx`;
const ENTRIES = entries().filter(({ inPages }) => inPages);

// Its own tsconfig.json keeps the checkout's from leading the bundlers to the source.
rmSync(PROJECT, { recursive: true, force: true });
mkdirSync(PROJECT, { recursive: true });
writeFileSync(
  `${PROJECT}/tsconfig.json`,
  '{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": "runeframe" } }',
);
writeFileSync(`${PROJECT}/index.html`, '<!doctype html><body><script type="module" src="./main.tsx"></script>');
writeFileSync(
  input,
  `${ENTRIES.map(({ specifier }, index) => `import * as entry${index} from '${specifier}';`).join('\n')}
  import { createApp, terminal } from 'runeframe';
  window.all = [${ENTRIES.map((_, index) => `entry${index}`)}];
  void createApp(<text>Hello, 🌍!</text>).run(terminal());`,
);

/** Each writes a page with every entry in it, and returns its warnings. */
const bundlers = {
  async esbuild(dir) {
    const { warnings, metafile } = await esbuild.build({
      entryPoints: [input],
      bundle: true,
      format: 'esm',
      outdir: dir,
      metafile: true,
    });
    expect(Object.keys(metafile.inputs).filter((path) => !/^(dist\/browser|out)\/|node_modules/.test(path))).toEqual(
      [],
    );
    writeHtml('esbuild');
    return warnings;
  },
  async rolldown(dir) {
    const warnings = [];
    await rolldown.build({ input, output: { dir }, onLog: (_level, log) => warnings.push(log) });
    writeHtml('rolldown');
    return warnings;
  },
  async vite(outDir) {
    const warnings = [];
    const customLogger = { ...vite.createLogger('silent'), warn: (message) => warnings.push({ message }) };
    await vite.build({
      root: PROJECT,
      base: './',
      configFile: false,
      logLevel: 'warn',
      customLogger,
      build: { outDir, emptyOutDir: true, chunkSizeWarningLimit: 2000 },
    });
    return warnings;
  },
};

test.each(Object.keys(bundlers))(
  '%s bundles every entry with no alias or polyfill, and the page runs',
  async (name) => {
    const warnings = (await bundlers[name](`${OUT}/${name}`)).map(({ message, text }) => message ?? text);
    // A program that imports the devtools itself has no use for their lazy load.
    expect(warnings.filter((text) => !/INEFFECTIVE_DYNAMIC_IMPORT|PLUGIN_TIMINGS/.test(text))).toEqual([]);
    const page = await open({ path: `web/${name}/` });
    await screenOf(page).toContain('Hello, 🌍!');
    const pixel = await page.evaluate(async () => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
      canvas.getContext('2d').putImageData(new ImageData(Uint8ClampedArray.of(1, 2, 3, 255), 1), 0, 0);
      return [...(await all.find((entry) => entry.loadImage).loadImage(canvas.toDataURL())).data];
    });
    expect(pixel).toEqual([1, 2, 3, 255]);
    const inNode = await Promise.all(ENTRIES.map(({ specifier }) => import(specifier)));
    expect(await page.evaluate(() => all.map((entry) => Object.keys(entry).sort()))).toEqual(
      inNode.map((entry) => Object.keys(entry).sort()),
    );
  },
);
