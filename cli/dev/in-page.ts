import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CarriedFiles } from '../build/carried-files.ts';
import { type Bundler, inputOptions, loadBundler, oneCopy, virtualModule } from '../bundler.ts';
import { Failure, say } from '../failure.ts';
import { pageFor } from '../html.ts';
import { manifestIn, ownFile, packageRoot } from '../own-package.ts';
import { Builder } from './builder.ts';
import { Watcher } from './watcher.ts';

const LOOPBACK = '127.0.0.1';
const DEFAULT_PORT = 4200;

/** The scripts of the page itself, by path: the package, and what runs programs on it. */
async function pageScripts({ build }: Bundler): Promise<Map<string, string>> {
  const ids = Object.keys(manifestIn(packageRoot).exports ?? {})
    // The server cannot run in a page.
    .filter((path) => !path.endsWith('.json') && path !== './serve')
    .map((path) => JSON.stringify(`runeframe${path.slice(1)}`));
  const main = `import { start } from ${JSON.stringify(ownFile('dev/live/page.ts'))};
    start({ ${ids.map((id) => `${id}: () => import(${id})`).join(', ')} }, ${JSON.stringify(pathToFileURL('./').href)});`;
  const { output } = await build({
    ...inputOptions(true, [oneCopy(ownFile('main.ts')), virtualModule('runeframe:page', () => main)]),
    input: { main: 'runeframe:page' },
    write: false,
    output: { keepNames: true },
  });
  return new Map(output.flatMap((file) => (file.type === 'chunk' ? [[`/${file.fileName}`, file.code]] : [])));
}

async function listen(server: Server, port: number | undefined): Promise<number> {
  const attempt = (at: number): Promise<void> =>
    new Promise((done, fail) => server.once('error', fail).listen(at, LOOPBACK, done));
  await attempt(port ?? DEFAULT_PORT).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EADDRINUSE') throw error;
    if (port !== undefined) throw new Failure(`Port ${port} is in use. Give another --port, or leave it out.`);
    return attempt(0);
  });
  return (server.address() as AddressInfo).port;
}

/** Serves a program on loopback, and sends each save to the pages that show it. */
export async function devInPage(entry: string, port: number | undefined, includes: readonly string[]): Promise<void> {
  const bundler = await loadBundler();
  const carried = new CarriedFiles(entry, includes);
  const pages = new Set<ServerResponse>();
  let latest = '';
  const watcher = new Watcher(async (paths) => {
    const built = await builder.build();
    watcher.expectsFiles = built.fault !== undefined;
    for (const path of carried.paths()) watcher.add(path);
    const saved = paths.map((path) => pathToFileURL(path).href);
    const update = { ...built, saved, carried: { table: carried.table(), base: pathToFileURL(entry).href } };
    latest = `data: ${JSON.stringify(update)}\n\n`;
    for (const page of pages) page.write(latest);
    if (built.fault) say([built.fault.place, built.fault.message].filter(Boolean).join(': '));
  });
  const builder = new Builder(bundler, entry, true, (path) => watcher.add(path), carried.plugin(false));
  const scripts = await pageScripts(bundler);

  const answer = ({ url = '/', headers }: IncomingMessage, response: ServerResponse): unknown => {
    const begin = (status: number, type: string): ServerResponse =>
      response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' });
    // Another site can point its own name at loopback, and must not get to read the source that way.
    if (!/^(localhost|127\.0\.0\.1)(:\d+)?$/.test(headers.host ?? ''))
      return begin(403, 'text/plain').end('Open this page as localhost.');
    const [path, query] = url.split('?');
    if (path === '/') return begin(200, 'text/html').end(pageFor(basename(dirname(entry)), 'main.js'));
    if (scripts.has(path)) return begin(200, 'text/javascript').end(scripts.get(path));
    if (path === '/locate') {
      const stack = new URLSearchParams(query).get('stack') ?? '';
      return begin(200, 'application/json').end(JSON.stringify(builder.locate(stack)));
    }
    if (path !== '/updates') return begin(404, 'text/plain').end('Not found. A file goes along with --include.');
    pages.add(response.on('close', () => pages.delete(response)));
    return begin(200, 'text/event-stream').write(`retry: 500\n${latest}\n`);
  };
  const chosen = await listen(createServer(answer), port);
  await watcher.start();
  say(`Open http://${LOOPBACK}:${chosen}/ and edit ${basename(entry)}. Ctrl+C stops the server.`);
}
