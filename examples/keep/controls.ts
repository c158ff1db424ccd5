// What the keys and the mouse do.
import { defineSystem, type NodeProps, type Point, Time, type World } from 'runeframe';
import { defineActions, Scenes, screenToTile } from 'runeframe/game';
import { build, sell, towerAt, upgrade } from './building.ts';
import { FIELD, same } from './level.ts';
import { Cursor, Speed } from './model.ts';
import { save } from './progress.ts';
import { callWave } from './waves.ts';

const KEYS = {
  left: ['left', 'h'],
  right: ['right', 'l'],
  up: ['up', 'k'],
  down: ['down', 'j'],
  bow: ['1'],
  cannon: ['2'],
  frost: ['3'],
  storm: ['4'],
  build: ['enter', 'space'],
  sell: ['x', 'backspace'],
  wave: ['n'],
  speed: ['f'],
  pause: ['p', 'escape'],
};

export const Controls = defineActions('Controls', KEYS);

function pointAt(world: World, { x, y }: Point): void {
  const cursor = world.inject(Cursor);
  const isInField = x >= FIELD.x && y >= FIELD.y && x < FIELD.x + FIELD.width && y < FIELD.y + FIELD.height;
  if (isInField && !same(cursor.get(), { x, y })) cursor.set({ ...cursor.get(), x, y, hint: true });
}

/** Keys, clicks on the field and the buttons of the bars all come here. */
export function act(world: World, action: keyof typeof KEYS): Promise<void> | undefined {
  const cursor = world.inject(Cursor);
  const { x, y, kind } = cursor.get();
  const tower = towerAt(world, { x, y });
  if (action === 'left' || action === 'right') pointAt(world, { x: x + (action === 'left' ? -1 : 1), y });
  else if (action === 'up' || action === 'down') pointAt(world, { x, y: y + (action === 'up' ? -1 : 1) });
  else if (action === 'build') {
    cursor.getMut().hint = true;
    if (tower === undefined) build(world, { x, y }, kind);
    else upgrade(world, tower);
  } else if (action === 'sell') {
    if (tower !== undefined) sell(world, tower);
  } else if (action === 'wave') {
    cursor.getMut().hint = false;
    callWave(world);
  } else if (action === 'speed') {
    const speed = world.inject(Speed);
    speed.set(speed.get() === 4 ? 1 : 2 * speed.get());
    world.inject(Time).scale = speed.get();
  } else if (action === 'pause') {
    world.inject(Scenes).push('pause');
    return save(world);
  } else cursor.set({ x, y, kind: action, hint: true });
}

export const obey = defineSystem({
  name: 'obey',
  phase: 'input',
  inject: { controls: Controls },
  run: ({ controls: { current } }, world) => current && act(world, current),
});

export const onFieldMouse: NodeProps['onMouse'] = (mouse, { entity, world }) => {
  const tile = screenToTile(world, entity, mouse);
  if (tile === undefined) return;
  pointAt(world, tile);
  if (mouse.action !== 'press' || !same(world.inject(Cursor).get(), tile)) return;
  act(world, mouse.button === 'right' ? 'sell' : 'build');
};
