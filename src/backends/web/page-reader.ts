import type { AriaNode } from '../../core/aria.ts';
import type { BackendHost } from '../../core/backend.ts';
import { AriaWatch } from '../aria/aria-watch.ts';
import type { AriaMirror } from './aria-mirror.ts';
import type { CanvasScreen } from './canvas-screen.ts';

/** Tells an app whether its user has asked for less motion, now and whenever that changes. */
export function followMotionSetting(host: BackendHost, signal: AbortSignal): void {
  const setting = matchMedia('(prefers-reduced-motion:reduce)');
  const tell = (): void => host.setCapabilities({ reducedMotion: setting.matches });
  setting.addEventListener('change', tell, { signal });
  if (setting.matches) tell();
}

/** Keeps a page's ARIA mirror up to date. Its code is loaded after the first frame. */
export class PageReader {
  readonly watch: AriaWatch;
  private readonly load: () => Promise<void>;
  private mirror: AriaMirror | 'loading' | undefined = undefined;
  private nodes: readonly AriaNode[] = [];

  constructor(screen: CanvasScreen, host: BackendHost, signal: AbortSignal) {
    this.watch = new AriaWatch(
      (nodes) => this.show(nodes),
      (error) => host.stop(error),
    );
    this.load = async () => {
      const { AriaMirror } = await import('./aria-mirror.ts');
      if (signal.aborted) return;
      this.mirror = new AriaMirror(screen, (event) => {
        this.watch.hear(event);
        host.emit(event);
      });
      this.mirror.show(this.nodes);
    };
    signal.addEventListener('abort', () => {
      this.watch.stop();
      if (typeof this.mirror === 'object') this.mirror.remove();
    });
  }

  show(nodes: readonly AriaNode[]): void {
    this.nodes = nodes;
    if (typeof this.mirror === 'object') this.mirror.show(nodes);
    if (this.mirror !== undefined) return;
    this.mirror = 'loading';
    // A page that has gone offline keeps the text of its screen.
    this.load().catch(console.warn);
  }
}
