/// <reference lib="dom" preserve="true" />
import type { Backend, BackendHost } from '../../core/backend.ts';
import { type ColorLike, rgbOf, toColor, USUAL_INK, USUAL_PAPER } from '../../core/color.ts';
import { isKey, parseChord } from '../../core/keys.ts';
import { show } from '../../core/show.ts';
import { SoundOutlet } from '../sound-outlet.ts';
import { CanvasScreen, type Look } from './canvas-screen.ts';
import { perform } from './effects.ts';
import { listenToKeys } from './keyboard.ts';
import { showEnd, showFailure, showStrayErrors } from './notices.ts';
import { withReader } from './page-reader.ts';
import { Phone } from './phone.ts';
import { listenToPointer } from './pointer.ts';
import { listenToTouches } from './touch.ts';

/** The options of `browser`. */
export interface BrowserOptions {
  /** The element to fill. By default the app fills the window and takes the focus. */
  readonly element?: HTMLElement | undefined;
  /** In CSS pixels. The default is 16. */
  readonly fontSize?: number | undefined;
  /** As in CSS. The default is the system's monospace font. */
  readonly fontFamily?: string | undefined;
  /** What the default text colour is. */
  readonly fg?: ColorLike | undefined;
  /** What the default background is. */
  readonly bg?: ColorLike | undefined;
  /** Whether the mouse is reported. By default it is while anything in the app listens to it. */
  readonly mouse?: boolean | undefined;
  /** Chords to take from the browser at all times, such as `'ctrl+s'`. It gets the others if the app has no use for them. */
  readonly keys?: readonly string[] | undefined;
}

const OPTION_NAMES = ['element', 'fontSize', 'fontFamily', 'fg', 'bg', 'mouse', 'keys'];
const MONOSPACE = 'ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace';

/** The last screen of an app that has ended stays in its place until another app starts there. */
const leftBehind = new WeakMap<HTMLElement, HTMLElement>();

function lookOf(options: BrowserOptions): Look {
  const { element, fontSize = 16, fontFamily = MONOSPACE, mouse = false, keys = [] } = options;
  const check = (name: keyof BrowserOptions, fine: boolean, advice: string): void => {
    if (!fine) throw new TypeError(`The browser option ${name} is ${show(options[name])}. Give ${advice}.`);
  };
  for (const name of Object.keys(options)) {
    if (OPTION_NAMES.includes(name)) continue;
    throw new TypeError(`browser has no option ${show(name)}. Its options are: ${OPTION_NAMES.join(', ')}.`);
  }
  check('element', element === undefined || element instanceof HTMLElement, 'an element of this page');
  check('fontSize', Number.isFinite(fontSize) && fontSize >= 4 && fontSize <= 200, 'a number of pixels from 4 to 200');
  check('fontFamily', typeof fontFamily === 'string' && CSS.supports('font', `1px ${fontFamily}`), 'a CSS font family');
  check('mouse', typeof mouse === 'boolean', 'true or false');
  check('keys', Array.isArray(keys), "a list of chords, such as ['ctrl+s']");
  for (const chord of keys) parseChord(chord);
  const fg = rgbOf(toColor(options.fg ?? 'default', 'The browser option fg'), USUAL_INK);
  const bg = rgbOf(toColor(options.bg ?? 'default', 'The browser option bg'), USUAL_PAPER);
  return { fontSize, fontFamily, fg, bg };
}

/** Keeps the app's size, its glyphs and its clock in step with the page. */
function followPage(screen: CanvasScreen, host: BackendHost, signal: AbortSignal): void {
  const fit = (newFont = false): void => {
    if (screen.fit(newFont)) host.emit({ type: 'resize', ...screen.size });
    host.wake();
  };
  screen.onRoom = fit;
  const observer = new ResizeObserver(() => fit());
  observer.observe(screen.container);
  signal.addEventListener('abort', () => observer.disconnect());
  const watchRatio = (): void => {
    const changed = (): void => {
      fit();
      watchRatio();
    };
    matchMedia(`(resolution:${devicePixelRatio}dppx)`).addEventListener('change', changed, { signal, once: true });
  };
  watchRatio();
  document.fonts.addEventListener('loadingdone', () => fit(true), { signal });
  document.addEventListener('visibilitychange', () => host.setPaused?.(document.hidden), { signal });
  host.setPaused?.(document.hidden);
  // A page that is kept for the Back button is only paused.
  addEventListener('pagehide', ({ persisted }) => (persisted ? host.setPaused?.(true) : host.stop()), { signal });
  addEventListener('pageshow', () => host.setPaused?.(document.hidden), { signal });
}

/** A browser tells of a gamepad only once, and an app may start later. */
let hasGamepad = false;

function whenPadded(listen: () => unknown, signal: AbortSignal): void {
  const onPad = (): void => {
    hasGamepad = true;
    listen();
  };
  if (hasGamepad) listen();
  else addEventListener('gamepadconnected', onPad, { signal, once: true });
}

/** A backend that draws on a canvas in a web page, and reads the page's keyboard, mouse and touches. */
export function browser(options: BrowserOptions = {}): Backend {
  if (typeof document === 'undefined') {
    throw new Error('browser() needs a web page. Call app.run() with no backend to run in a terminal or a page alike.');
  }
  const { element, mouse, keys = [] } = options;
  const aborter = new AbortController();
  const { signal } = aborter;
  let screen: CanvasScreen | undefined;
  let host: BackendHost;
  let phone: Phone | undefined;
  let reported = false;
  const sound = new SoundOutlet((text) => host.log('warn', text));
  /** The chords of the app's actions, for when the app is too far away to be asked about a key. */
  let bound: readonly string[] = [];
  // This cannot wait for `start`: a fault in the order of systems comes before it.
  if (!element) showStrayErrors(signal);
  const look = lookOf(options);
  // A window has nothing else to scroll.
  const takesTouches = (): boolean => reported || (!element && mouse !== false);
  function claimTouches({ container }: CanvasScreen): void {
    container.style.touchAction = takesTouches() ? 'pinch-zoom' : '';
  }

  const backend: Backend = {
    start(app) {
      if (screen) throw new Error('This backend has been used. Call browser() again for each app.');
      if (!document.body) throw new Error('The page has no body yet. Load the app with <script type="module">.');
      host = app;
      host.setCapabilities({
        colors: 'truecolor',
        keyRelease: true,
        inline: false,
        page: true,
        fg: look.fg,
        bg: look.bg,
      });
      leftBehind.get(element ?? document.body)?.remove();
      const shown = new CanvasScreen(element, look);
      screen = shown;
      if (!element) shown.focus();
      claimTouches(shown);
      const { emit } = host;
      listenToKeys({
        field: shown.field,
        signal,
        keys,
        embedded: element !== undefined || window.parent !== window,
        emit,
        isUsed: (key) => host.flush?.() ?? bound.some((chord) => isKey(key, chord)),
        selected: () => (shown.grid ? shown.selection.text(shown.grid) : ''),
        deselect: () => shown.selection.clear(),
      });
      listenToPointer({ screen: shown, signal, emit, reported: () => reported });
      listenToTouches({ screen: shown, signal, emit, flush: () => host.flush?.(), reported: takesTouches });
      whenPadded(
        () => import('./gamepads.ts').then((pads) => pads.listenToGamepads(shown.field, emit, host, signal)),
        signal,
      );
      phone = new Phone(shown, host, !element, signal);
      followPage(shown, host, signal);
      document.addEventListener('visibilitychange', () => sound.setPaused(document.hidden), { signal });
      sound.setPaused(document.hidden);
      return shown.size;
    },
    requestFrame(callback) {
      const request = requestAnimationFrame(callback);
      return () => cancelAnimationFrame(request);
    },
    present(frame) {
      if (!screen) return;
      host.beginSpan('paint');
      host.count(screen.present(frame), 0);
      host.endSpan();
      phone?.showCaret();
      if (reported === (mouse ?? frame.wantsMouse)) return;
      reported = !reported;
      claimTouches(screen);
    },
    perform(effect) {
      if (effect.type === 'controls') {
        bound = effect.chords;
        phone?.setControls(effect);
      } else if (effect.type === 'minSize' && screen) {
        screen.least = effect;
        screen.onRoom();
      } else if (effect.type === 'sound') sound.perform(effect);
      else perform(effect, !element, (text) => host.log('warn', text));
    },
    stop(failure) {
      aborter.abort();
      sound.close();
      if (failure) showFailure(screen?.container ?? element ?? document.body, failure.error);
      if (!screen) return;
      screen.text.flush();
      screen.placeCursor(undefined);
      screen.selection.clear();
      screen.field.remove();
      screen.container.style.touchAction = '';
      leftBehind.set(element ?? document.body, screen.container);
      if (!failure && !element) showEnd(screen.container);
    },
  };
  return withReader(backend, () => screen, signal);
}
