import { type App, defineSystem, Terminal } from 'runeframe';
import { Desk } from './desk.ts';
import { Speaker, Volume } from './speaker.ts';

/** A served page keeps its player's settings itself, and tells them when it joins. */
const recall = defineSystem({
  name: 'sound:recall',
  phase: 'startup',
  inject: { terminal: Terminal, settings: Volume },
  run({ terminal, settings }) {
    const { volume, muted = false } = terminal.capabilities;
    if (volume !== undefined) Object.assign(settings.getMut(), { level: volume, muted });
  },
});

/** The plugin that adds `Speaker`, and plays each `Sound`. It never keeps the app awake. */
export function sound(app: App): void {
  const desk = new Desk(app);
  const mix = defineSystem({ name: 'sound:mix', phase: 'render', last: true, run: () => desk.update() });
  app.insertResource(Speaker, desk).addSystem(recall, mix);
}
