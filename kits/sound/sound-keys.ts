import { type AppPlugin, defineSystem, type Entity, Input, Keyboard, type Timer, Timers, text } from 'runeframe';
import { parseChord, spareButtonsOf, Unsaved } from 'runeframe/lowlevel';
import { checkOptions } from './checks.ts';
import { defineSound } from './define-sound.ts';
import { sound } from './plugin.ts';
import { Speaker, Volume } from './speaker.ts';

/** The chords of `soundKeys`. An empty list leaves one out. */
export interface SoundKeys {
  /** The default is `['m']`. */
  readonly mute?: readonly string[] | undefined;
  /** The default is `['-']`. */
  readonly quieter?: readonly string[] | undefined;
  /** The default is `['+', '=']`. */
  readonly louder?: readonly string[] | undefined;
}

const STEPS = 10;
const NOTICE_SECONDS = 1.5;

/** A plugin that adds `sound`, and keys that change `Volume` and show it for a moment. They act if nothing else took them. */
export function soundKeys(keys: SoundKeys = {}): AppPlugin {
  checkOptions('soundKeys()', keys, ['mute', 'quieter', 'louder']);
  const { mute = ['m'], quieter = ['-'], louder = ['+', '='] } = keys;
  for (const chord of [...mute, ...quieter, ...louder]) parseChord(chord);
  const sample = defineSound({ name: 'volume', wave: 'triangle', pitch: 660, seconds: 0.08 });
  return (app) => {
    const { world } = app;
    for (const key of mute.slice(0, 1)) spareButtonsOf(world).push({ label: 'mute', key });
    let notice: { readonly entity: Entity; readonly timer: Timer } | undefined;
    const dismiss = (): void => {
      if (notice) world.despawn(notice.entity);
      notice?.timer.cancel();
      notice = undefined;
    };
    const tell = (words: string): void => {
      dismiss();
      const entity = world.spawn(text(` ${words} `, { x: 'end', y: 0, z: 10_000, inverse: true, with: [Unsaved] }));
      notice = { entity, timer: world.inject(Timers).after(NOTICE_SECONDS, dismiss, { real: true }) };
    };
    const system = defineSystem({
      name: 'sound:keys',
      phase: 'input',
      after: 'input',
      before: 'engine:keys',
      inject: { keyboard: Keyboard, input: Input, volume: Volume, speaker: Speaker },
      run({ keyboard, input, volume, speaker }) {
        const step = Number(keyboard.is(...louder)) - Number(keyboard.is(...quieter));
        const switches = keyboard.is(...mute) && input.current?.type === 'key' && input.current.action === 'press';
        if (step === 0 && !switches) return;
        const settings = volume.getMut();
        settings.muted = switches && !settings.muted;
        settings.level = Math.max(0, Math.min(STEPS, Math.round(settings.level * STEPS) + step)) / STEPS;
        tell(settings.muted ? 'Sound off' : `Volume ${Math.round(100 * settings.level)}%`);
        if (!settings.muted) speaker.play(sample);
        input.consume();
      },
    });
    app.use(sound).addSystem(system);
  };
}
