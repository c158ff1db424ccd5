// A turn-based roguelike: generated floors, torchlight, monsters that hunt, and a pack of items.
import { createApp, defineSystem } from 'runeframe';
import { defineActions, gameKit, type Scene, Scenes, scenes } from 'runeframe/game';
import { autosave, persist, type SaveData, saves } from 'runeframe/save';
import { soundKeys, Volume } from 'runeframe/sound';
import { act, Game, load, Past, undo } from './progress.ts';
import { Rules } from './rules.ts';
import { End, Help, Pack, playScreen, Replace, Title, UseItem } from './screens.tsx';
import { Run } from './things.ts';

const Controls = defineActions('Controls', {
  left: ['left', 'h'],
  right: ['right', 'l'],
  up: ['up', 'k'],
  down: ['down', 'j'],
  wait: ['.', 'space', 'pad:b'],
  fight: ['f', 'pad:a'],
  explore: ['x', 'pad:x'],
  stairs: ['>', 'enter', 'pad:rb'],
  undo: ['u', 'pad:lb'],
  pack: ['i', 'pad:y'],
  help: ['?', 'pad:start'],
});

const STEPS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1], wait: [0, 0] } as const;

// An input system runs once for each key, and keeps nothing awake.
const turn = defineSystem({
  name: 'turn',
  phase: 'input',
  inject: { controls: Controls, scenes: Scenes },
  run({ controls: { current: action }, scenes }, world) {
    if (action === undefined) return;
    if (action === 'pack' || action === 'help') return scenes.push(action);
    if (action === 'undo') return undo(world);
    return act(world, () => {
      const rules = new Rules(world);
      if (action === 'fight') rules.fight();
      else if (action === 'explore') rules.explore();
      else if (action === 'stairs') rules.takeStairs();
      else rules.step(STEPS[action][0], STEPS[action][1]);
    });
  },
});

const play: Scene<SaveData | undefined> = {
  systems: [turn],
  enter(world, root, saved) {
    world.inject(Run).reset();
    world.inject(Past).reset();
    world.spawn(playScreen, root);
    if (saved) load(world, saved);
    else new Rules(world).descend();
  },
};

const app = createApp(undefined, { minSize: [56, 16] }).use(
  gameKit,
  saves('runeframe-dungeon'),
  autosave(Game, { scene: play, root: 'viewport', slot: 'run' }),
  persist(Volume),
  soundKeys(),
  Controls,
  scenes({
    title: { view: Title },
    play,
    replace: { view: Replace, overlay: true },
    pack: { view: Pack, overlay: true },
    help: { view: Help, overlay: true },
    end: { view: End, overlay: true },
  }),
);

app.onCommand(UseItem, (slot, world) => {
  world.inject(Scenes).pop();
  return act(world, () => new Rules(world).use(slot));
});

await app.run();
