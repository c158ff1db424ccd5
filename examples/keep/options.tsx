// The settings. `persist` keeps what is changed here.
import type { ViewContext } from 'runeframe';
import { KeyBindings, Scenes } from 'runeframe/game';
import { Volume } from 'runeframe/sound';
import { Button, Checkbox, Dialog, Select, Slider } from 'runeframe/widgets';
import { type ACTIONS, Controls } from './controls.ts';
import { DIFFICULTIES } from './kinds.ts';
import { Settings } from './model.ts';

const LABELS: Record<keyof typeof ACTIONS, string> = {
  build: 'Build, upgrade',
  sell: 'Sell',
  wave: 'Send wave',
  speed: 'Faster',
  pause: 'Pause',
  next: 'Next tower',
  previous: 'Previous tower',
  bow: 'Bow',
  cannon: 'Cannon',
  frost: 'Frost',
  storm: 'Storm',
  left: 'Left',
  right: 'Right',
  up: 'Up',
  down: 'Down',
};

const RESERVED = ['q', 'm', '-', '+', '=', 'mouseleft', 'mouseright'];

/** The dialog with the options and the keys. */
export function Options(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  const settings = ctx.inject(Settings);
  const now = settings.get();
  const volume = ctx.inject(Volume);
  return (
    <Dialog title="Settings" backdrop onClose={() => scenes.pop()}>
      <hstack gap={3} wrap maxWidth="100%">
        <vstack gap={1}>
          <vstack>
            <text>New games are</text>
            <Select
              items={DIFFICULTIES}
              value={now.difficulty}
              onChange={(difficulty) => settings.set({ ...now, difficulty })}
              autofocus
            />
          </vstack>
          <vstack>
            <Checkbox label="Sparks" value={now.sparks} onChange={(sparks) => settings.set({ ...now, sparks })} />
            <Checkbox
              label="Shakes and flashes"
              value={now.shake}
              onChange={(shake) => settings.set({ ...now, shake })}
            />
            <Checkbox
              label="Hints at the cursor"
              value={now.hints}
              onChange={(hints) => settings.set({ ...now, hints })}
            />
          </vstack>
          <vstack>
            <Checkbox
              label="Sound (m)"
              value={!volume.get().muted}
              onChange={(on) => volume.set({ ...volume.get(), muted: !on })}
            />
            <Slider
              value={volume.get().level}
              min={0}
              max={1}
              step={0.1}
              width={20}
              onChange={(level) => volume.set({ ...volume.get(), level })}
            />
          </vstack>
          <Button label="Back" onPress={() => scenes.pop()} />
          <text fg="muted">Tab moves on</text>
        </vstack>
        <KeyBindings actions={Controls} labels={LABELS} reserved={RESERVED} width={40} />
      </hstack>
    </Dialog>
  );
}
