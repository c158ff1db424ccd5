// A turn-based roguelike: generated floors, torchlight, monsters that hunt, and a pack of items.
import { createApp, defineSystem } from 'runeframe';
import { defineActions, gameKit, type Scene, Scenes, scenes } from 'runeframe/game';
import { Rules } from './rules.ts';
import { End, Help, Pack, playScreen, Title, UseItem } from './screens.tsx';
import { Run } from './things.ts';

const Controls = defineActions('Controls', {
  left: ['left', 'h'],
  right: ['right', 'l'],
  up: ['up', 'k'],
  down: ['down', 'j'],
  wait: ['.', 'space'],
  fight: ['f'],
  explore: ['x'],
  stairs: ['>', 'enter'],
  pack: ['i'],
  help: ['?'],
});

const STEPS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1], wait: [0, 0] } as const;

// An input system runs once for each key, and keeps nothing awake.
const turn = defineSystem({
  name: 'turn',
  phase: 'input',
  inject: { controls: Controls, scenes: Scenes },
  run({ controls: { current: action }, scenes }, world) {
    if (action === undefined) return;
    if (action === 'pack' || action === 'help') scenes.push(action);
    else if (action === 'fight') new Rules(world).fight();
    else if (action === 'explore') new Rules(world).explore();
    else if (action === 'stairs') new Rules(world).takeStairs();
    else new Rules(world).step(STEPS[action][0], STEPS[action][1]);
  },
});

const play: Scene = {
  systems: [turn],
  enter(world, root) {
    world.inject(Run).reset();
    world.spawn(playScreen, root);
    new Rules(world).descend();
  },
};

const app = createApp().use(
  gameKit,
  Controls,
  scenes({
    title: { view: Title },
    play,
    pack: { view: Pack, overlay: true },
    help: { view: Help, overlay: true },
    end: { view: End, overlay: true },
  }),
);

app.onCommand(UseItem, (slot, world) => {
  world.inject(Scenes).pop();
  new Rules(world).use(slot);
});

await app.run();
