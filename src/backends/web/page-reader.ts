import type { AriaNode } from '../../core/aria.ts';
import type { Backend, BackendHost } from '../../core/backend.ts';
import type { AppEvent } from '../../core/events.ts';
import { AriaWatch } from '../aria/aria-watch.ts';
import type { AriaMirror } from './aria-mirror.ts';
import type { CanvasScreen } from './canvas-screen.ts';

/** Tells an app whether its user has asked for less motion, now and whenever that changes. */
function followMotionSetting(host: BackendHost, signal: AbortSignal): void {
  const setting = matchMedia('(prefers-reduced-motion:reduce)');
  const tell = (): void => host.setCapabilities({ reducedMotion: setting.matches });
  setting.addEventListener('change', tell, { signal });
  if (setting.matches) tell();
}

/** Gives a page's backend an ARIA mirror, whose code is loaded after the first frame, and the user's motion setting. */
export function withReader(inner: Backend, screenOf: () => CanvasScreen | undefined, signal: AbortSignal): Backend {
  let host: BackendHost;
  let mirror: AriaMirror | 'loading' | undefined;
  let latest: readonly AriaNode[] = [];
  const watch = new AriaWatch(show, (error) => host.log('warn', `The screen could not be described: ${error}`));

  function emit(event: AppEvent): void {
    watch.hear(event);
    host.emit(event);
  }

  async function load(): Promise<void> {
    const { AriaMirror } = await import('./aria-mirror.ts');
    const screen = screenOf();
    if (signal.aborted || screen === undefined) return;
    mirror = new AriaMirror(screen, emit);
    mirror.show(latest);
  }

  function show(nodes: readonly AriaNode[]): void {
    latest = nodes;
    if (typeof mirror === 'object') mirror.show(nodes);
    if (mirror !== undefined) return;
    mirror = 'loading';
    // A page that has gone offline keeps the text of its screen.
    load().catch(console.warn);
  }

  return {
    ...inner,
    start(app) {
      const size = inner.start({ ...app, emit: (event) => (host ? emit(event) : app.emit(event)) });
      host = app;
      followMotionSetting(host, signal);
      return size;
    },
    present(frame) {
      inner.present(frame);
      watch.follow(frame);
    },
    perform: (effect) => (effect.type === 'aria' ? show(effect.nodes) : inner.perform?.(effect)),
    stop(failure) {
      watch.stop();
      if (typeof mirror === 'object') mirror.remove();
      return inner.stop(failure);
    },
  };
}
