import type { Effect } from '../../core/backend.ts';
import { printable } from '../../core/show.ts';

let audio: AudioContext | undefined;

function ring(): void {
  audio ??= new AudioContext();
  // Until the user has touched the page it may make no sound, and a bell must not ring late.
  if (!navigator.userActivation?.hasBeenActive) return;
  void audio.resume();
  const tone = new OscillatorNode(audio, { frequency: 880 });
  tone.connect(new GainNode(audio, { gain: 0.05 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + 0.08);
}

/** The older way, for a page that is not served securely or is in a frame. */
function copyByCommand(text: string): boolean {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('copy', fill, true);
  const copied = document.execCommand('copy');
  removeEventListener('copy', fill, true);
  return copied;
}

async function copy(text: string, warn: (text: string) => void): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    if (!copyByCommand(text)) warn('The browser refused to copy. It allows that only just after a key or a click.');
  }
}

/** Does what an app asks of its terminal. Only an app that fills the window names it. */
export function perform(effect: Effect, ownsPage: boolean, warn: (text: string) => void): void {
  if (effect.type === 'title' && ownsPage) document.title = printable(effect.text);
  else if (effect.type === 'copy') void copy(effect.text, warn);
  else if (effect.type === 'print') console.log('%s', String(effect.content));
  else if (effect.type === 'bell') ring();
}
