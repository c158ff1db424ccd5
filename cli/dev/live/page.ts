import type { Place } from '../program.ts';
import { Runner } from './runner.ts';

type Listener = (event: { data: string; error: unknown; reason: unknown }) => void;

interface Listenable {
  addEventListener(type: string, listener: Listener): void;
}

const page = globalThis as unknown as Listenable & { EventSource: new (url: string) => Listenable };

/** Runs the builds that the server sends. `entries` loads the package's entries. */
export function start(
  entries: Readonly<Record<string, () => Promise<Record<string, unknown>>>>,
  workingFolder: string,
): void {
  const runner = new Runner({
    workingFolder,
    load: (id) => entries[id]?.() ?? import(id),
    locate: (stack) =>
      fetch(`locate?stack=${encodeURIComponent(stack.replace(/^(?!.*:\d+:\d+).*\n/gm, '').slice(0, 4000))}`)
        .then((response) => response.json() as Promise<Place>)
        .catch(() => ({})),
    // The server watches the files that it sends, and a page that has ended starts again with the next save.
    watch() {},
    ended() {},
  });
  page.addEventListener('error', ({ error }) => error && runner.report(error));
  page.addEventListener('unhandledrejection', ({ reason }) => runner.report(reason));
  new page.EventSource('updates').addEventListener('message', ({ data }) => runner.update(JSON.parse(data)));
}
