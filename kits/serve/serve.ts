import { hostname } from 'node:os';
import type { Backend, BackendHost } from 'runeframe';
import { printable } from 'runeframe/lowlevel';
import { Door } from './door.ts';
import { type ServeOptions, settingsOf } from './options.ts';
import type { Entrance } from './sockets.ts';
import { openSsh } from './ssh.ts';
import { isLoopback, openWeb } from './web.ts';

/** Only Windows sends SIGBREAK, for Ctrl+Break. Elsewhere a listener does no harm. */
const ENDINGS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;
/** How long a signal waits for goodbyes and for the app's `onStop` callbacks. */
const GRACE_MS = 10_000;

/** What `serve` returns. */
export interface ServeBackend extends Backend {
  /** The ports, once the app runs and they are open. */
  readonly listening: Promise<{ readonly ssh: number | undefined; readonly web: number | undefined }>;
}

/** Stops the app when the process is told to end, or ends. */
function followProcess(host: BackendHost): void {
  const onExit = (status: number): void => host.stop(undefined, status ? 'error' : 'quit');
  const onSignal = (): void => {
    host.stop(undefined, 'signal');
    setTimeout(() => process.exit(1), GRACE_MS).unref();
  };
  process.prependListener('exit', onExit);
  for (const signal of ENDINGS) process.on(signal, onSignal);
  host.onEnd?.(() => {
    process.off('exit', onExit);
    for (const signal of ENDINGS) process.off(signal, onSignal);
  });
}

function nameOf(host: string): string {
  if (host === '::' || host === '0.0.0.0') return hostname();
  return host === '127.0.0.1' ? 'localhost' : host;
}

/** A backend with no screen of its own, through which players join an app that uses `players`: by ssh, and in a browser. */
export function serve(options: ServeOptions): ServeBackend {
  const settings = settingsOf(options);
  const { print: printLine = (line) => console.log('%s', line) } = settings;
  const print = (text: string): void => {
    for (const line of text.split('\n')) printLine(printable(line));
  };
  const entrances: Entrance[] = [];
  let door: Door | undefined;
  let stopped = false;
  let begin: (door: Door) => void;

  async function open(door: Door): Promise<Awaited<ServeBackend['listening']>> {
    const kept = (entrance: Entrance): number => entrances[entrances.push(entrance) - 1].port;
    const ssh = settings.ssh === undefined ? undefined : kept(await openSsh(settings.ssh, door));
    const web = settings.web === undefined ? undefined : kept(await openWeb(settings.web, door));
    if (stopped) return { ssh, web };
    const name = nameOf(settings.host);
    if (ssh !== undefined) print(`In a terminal: ssh -p ${ssh} ${name}`);
    if (web !== undefined) print(`In a browser:  http://${name.includes(':') ? `[${name}]` : name}:${web}/`);
    if (web !== undefined) print('               Add ?name=ann to play under a name.');
    if (isLoopback(settings.host) && !settings.proxy) print('Only this machine can join. Ctrl+C stops the server.');
    return { ssh, web };
  }

  const listening = new Promise<Door>((resolve) => {
    begin = resolve;
  }).then(open);

  return {
    serves: true,
    listening,
    start(host) {
      if (door) throw new Error('This backend has been used. Call serve() again for each app.');
      if (!host.join)
        throw new Error('serve() needs an app that lets players in. Add app.use(players((player) => …)).');
      door = new Door(settings, host, print);
      followProcess(host);
      listening.catch((error: unknown) => host.stop(error));
      begin(door);
      return { width: 0, height: 0 };
    },
    present() {},
    perform: (effect) => effect.type === 'print' && print(String(effect.content)),
    async stop() {
      if (!door) return;
      stopped = true;
      await Promise.allSettled([door.close(), listening]);
      await Promise.all(entrances.splice(0).map((entrance) => entrance.close()));
    },
  };
}
