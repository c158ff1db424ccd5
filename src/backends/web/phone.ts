import type { BackendHost } from '../../core/backend.ts';
import type { ControlsEffect } from '../../core/page-effects.ts';
import type { CanvasScreen } from './canvas-screen.ts';
import type { ScreenControls } from './screen-controls.ts';

/** The part of this page that shows ends at this `clientY`. A phone's keyboard shortens only the outermost page's view. */
function visibleBottom(view: Window): number {
  const { frameElement, visualViewport } = view;
  if (frameElement) return visibleBottom(view.parent) - frameElement.getBoundingClientRect().top;
  // The user has pinched, and moves the view as they like.
  return visualViewport?.scale === 1 ? visualViewport.offsetTop + visualViewport.height : Number.POSITIVE_INFINITY;
}

const outermost = (view: Window): Window => (view.frameElement ? outermost(view.parent) : view);

/** What an app needs once it is played by touch: its controls, and a caret that the keyboard does not cover. */
export class Phone {
  private readonly screen: CanvasScreen;
  private readonly host: BackendHost;
  private readonly fillsWindow: boolean;
  private readonly signal: AbortSignal;
  private isTouched = false;
  private wanted: ControlsEffect | undefined = undefined;
  private controls: Promise<ScreenControls | undefined> | undefined = undefined;
  private lift = 0;

  constructor(screen: CanvasScreen, host: BackendHost, fillsWindow: boolean, signal: AbortSignal) {
    this.screen = screen;
    this.host = host;
    this.fillsWindow = fillsWindow;
    this.signal = signal;
    if (matchMedia('(pointer:coarse)').matches) this.begin();
    // On a laptop with a touch screen, that is after the first touch. The screen must not move under the finger.
    else screen.container.addEventListener('touchend', () => this.begin(), { signal, once: true });
  }

  setControls(controls: ControlsEffect): void {
    this.wanted = controls;
    this.showControls();
  }

  /** Slides the screen up as far as the keyboard would cover the caret and the row under it. */
  showCaret(): void {
    const { container, field, cell } = this.screen;
    if (!this.isTouched || (field.inputMode !== 'text' && this.lift === 0)) return;
    const bottom = Math.min(field.getBoundingClientRect().bottom + cell.y, container.getBoundingClientRect().bottom);
    const covered = field.inputMode === 'text' ? Math.max(0, bottom + this.lift - visibleBottom(window)) : 0;
    if (this.fillsWindow) {
      this.lift = Math.ceil(covered);
      container.style.translate = `0 ${-this.lift}px`;
    } else if (covered > 0 && document.activeElement === field) field.scrollIntoView({ block: 'nearest' });
  }

  private begin(): void {
    this.isTouched = true;
    this.host.setCapabilities({ touch: true });
    const { visualViewport } = outermost(window);
    // A page that the app is only a part of is the user's to scroll.
    for (const type of this.fillsWindow ? ['resize', 'scroll'] : ['resize'])
      visualViewport?.addEventListener(type, () => this.showCaret(), { signal: this.signal });
    this.showControls();
  }

  private showControls(): void {
    const { wanted, host, signal } = this;
    if (!this.isTouched || wanted === undefined) return;
    this.controls ??= import('./screen-controls.ts').then(({ ScreenControls }) =>
      signal.aborted ? undefined : new ScreenControls(this.screen, this.fillsWindow, (key) => host.emit(key), signal),
    );
    void this.controls.then((controls) => controls?.show(wanted));
  }
}
