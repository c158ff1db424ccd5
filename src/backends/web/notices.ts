import { create } from './dom.ts';

const BOX =
  'z-index:1;left:0;right:0;bottom:0;margin:0;padding:1em;overflow:auto;white-space:pre-wrap;font:14px/1.4 monospace';
const ALARM = 'background:#200e;color:#fcc';

function notice(parent: Element, role: 'alert' | 'status', text: string, look: string): HTMLElement {
  const box = create('pre', `position:${parent === document.body ? 'fixed' : 'absolute'};${BOX};${look}`, parent);
  box.setAttribute('role', role);
  box.textContent = text;
  return box;
}

/** An error with its stack. Only some browsers begin the stack with the message. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { stack = '', message } = error;
  return stack.includes(message) ? stack : `${error}\n${stack}`;
}

export function showEnd(parent: Element): void {
  const box = notice(parent, 'status', 'The app has ended. ', 'background:#222e;color:#eee;text-align:center');
  const button = create('button', 'font:inherit;padding:.4em 1em', box);
  button.textContent = 'Start again';
  button.onclick = () => location.reload();
  // The Enter that chose "Quit" may still be down.
  button.onkeydown = (event) => !event.repeat;
  button.focus({ preventScroll: true });
}

/** Covers an app with the error that ended it. */
export function showFailure(parent: Element, error: unknown): void {
  notice(parent, 'alert', describe(error), `top:0;${ALARM}`);
}

/** Shows errors that nothing caught, one at a time. They may be another script's, so the app runs on. */
export function showStrayErrors(signal: AbortSignal): void {
  const stray = (event: Event, error: unknown): void => {
    const text = describe(error);
    const isExtensions = text.includes('-extension://');
    if (!error || event.defaultPrevented || isExtensions || document.querySelector('body>pre[role=alert]')) return;
    const box = notice(document.body, 'alert', text, `max-height:40%;${ALARM}`);
    const button = create('button', 'float:right');
    button.textContent = 'Close';
    // The focus stays with the app.
    button.onmousedown = (press) => press.preventDefault();
    button.onclick = () => box.remove();
    box.prepend(button);
  };
  addEventListener('error', (event) => stray(event, event.error), { signal });
  addEventListener('unhandledrejection', (event) => stray(event, event.reason), { signal });
}
