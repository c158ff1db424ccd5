import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { OutputChunk } from 'rolldown';
import { faultsOf, inputOptions, loadBundler, mainModule, oneCopy, virtualModule } from '../bundler.ts';
import { Failure, say } from '../failure.ts';
import { MARK, pageFor } from '../html.ts';
import { ownFile } from '../own-package.ts';
import { CarriedFiles } from './carried-files.ts';
import { noticesFor } from './notices.ts';

/** What `runeframe build` was asked for. */
export interface BuildRequest {
  readonly entry: string;
  readonly web: boolean;
  readonly out: string;
  readonly title: string;
  readonly includes: readonly string[];
}

const NOTICES = 'LICENSES.txt';

async function bundle({ entry, web }: BuildRequest, carried: CarriedFiles): Promise<OutputChunk[]> {
  const { build } = await loadBundler();
  const run = async (prelude: string): Promise<OutputChunk[]> => {
    const plugins = [
      ...mainModule(entry, 'runeframe:files'),
      virtualModule('runeframe:files', () => prelude),
      carried.plugin(true),
      oneCopy(entry),
    ];
    const { output } = await build({
      ...inputOptions(web, plugins),
      input: { main: 'runeframe:main' },
      write: false,
      output: {
        format: 'esm',
        entryFileNames: web ? 'main.js' : 'main.mjs',
        chunkFileNames: 'part-[name].js',
        codeSplitting: web,
        minify: web,
        // Errors, the profiler and the inspector know views by their names.
        keepNames: true,
        comments: { legal: true, annotation: false, jsdoc: false },
      },
    });
    return output.filter((file) => file.type === 'chunk');
  };
  // Which files go along is known only once every module has been read.
  const bare = await run('');
  if (carried.paths().length === 0) return bare;
  return run(`
    import { platform } from 'runeframe/lowlevel';
    import { supplierOf } from ${JSON.stringify(ownFile('file-table.ts'))};
    platform.supplyFiles(supplierOf(${JSON.stringify(carried.table())}, import.meta.url));`);
}

function filesOf({ entry, web, title }: BuildRequest, chunks: readonly OutputChunk[]): Map<string, string> {
  const used = chunks.flatMap(({ modules }) => Object.keys(modules).filter((id) => modules[id].renderedLength > 0));
  const notices = `${MARK}. It holds code from these packages.\n\n${noticesFor(used, entry)}`;
  if (!web) {
    const comment = notices.replace(/^/gm, '// ').replace(/ +$/gm, '');
    return new Map([['main.mjs', `#!/usr/bin/env node\n// ${MARK}\n${chunks[0].code}\n${comment}\n`]]);
  }
  return new Map([
    ['index.html', pageFor(title, 'main.js')],
    ...chunks.map(({ fileName, code }): [string, string] => [fileName, `/*! ${MARK}. See ${NOTICES}. */\n${code}`]),
    [NOTICES, notices],
  ]);
}

/** Bundles a program for a page or for Node. Nothing is written unless all is well. */
export async function build(request: BuildRequest): Promise<void> {
  const { entry, includes, out, web } = request;
  const carried = new CarriedFiles(entry, includes);
  const chunks = await bundle(request, carried).catch((error: unknown) => {
    if (error instanceof Failure) throw error;
    throw new Failure(
      faultsOf(error)
        .map(({ message }) => message.trim())
        .join('\n'),
    );
  });
  const files = filesOf(request, chunks);
  for (const name of files.keys()) {
    const path = join(out, name);
    if (existsSync(path) && !readFileSync(path, 'utf8').slice(0, 200).includes(MARK))
      throw new Failure(`${path} exists, and no build wrote it. Move it away, or give another --out.`);
  }
  mkdirSync(out, { recursive: true });
  for (const path of carried.paths()) say(`Carries ${relative('', path)}`);
  for (const [name, text] of files) {
    writeFileSync(join(out, name), text);
    say(`Wrote ${join(out, name)} (${Math.ceil(Buffer.byteLength(text) / 1000)} kB)`);
  }
  if (!web) chmodSync(join(out, 'main.mjs'), 0o755);
  for (const warning of carried.warnings()) say(`Warning: ${warning}`);
}
