import { fileURLToPath, pathToFileURL } from 'node:url';
import { loadBundler } from '../bundler.ts';
import { Builder } from './builder.ts';
import { Runner } from './live/runner.ts';
import { Watcher } from './watcher.ts';

/** Runs a program in this process, and reloads it on each save until it ends. */
export async function devInTerminal(entry: string, args: readonly string[]): Promise<void> {
  const watcher = new Watcher(async (paths) => {
    const built = await builder.build();
    watcher.expectsFiles = built.fault !== undefined;
    runner.update({ ...built, saved: paths.map((path) => pathToFileURL(path).href) });
  });
  const builder = new Builder(await loadBundler(), entry, false, (path) => watcher.add(path));
  const runner = new Runner({
    workingFolder: pathToFileURL('./').href,
    load: (id) => import(id),
    locate: (stack) => builder.locate(stack),
    watch: (url) => void (url.protocol === 'file:' && watcher.add(fileURLToPath(url))),
    ended(failed) {
      watcher.close();
      if (failed) process.exitCode = 1;
    },
  });
  // What a program does outside its frames can throw too.
  process.on('uncaughtException', (error) => {
    if (runner.running) return runner.report(error);
    console.error(error);
    process.exit(1);
  });
  process.argv.splice(1, Number.POSITIVE_INFINITY, entry, ...args);
  await watcher.start();
}
