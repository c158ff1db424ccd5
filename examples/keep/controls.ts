// What the keys and the mouse do.
import { defineSystem, type NodeProps, type Point, Time, type World } from 'runeframe';
import { defineActions, Scenes, screenToTile } from 'runeframe/game';
import { Autosave } from 'runeframe/save';
import { build, sell, towerAt, upgrade } from './building.ts';
import { SHOP, type TowerKind } from './kinds.ts';
import { FIELD, same } from './level.ts';
import { Cursor, Speed } from './model.ts';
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
  next: [']', 'wheeldown', 'pad:rb'],
  previous: ['[', 'wheelup', 'pad:lb'],
  build: ['enter', 'space'],
  sell: ['x', 'backspace', 'pad:x'],
  wave: ['n', 'pad:y'],
  speed: ['f', 'pad:rt'],
  pause: ['p', 'escape'],
};

/** The player can change these keys in the settings. */
export const Controls = defineActions('Controls', KEYS);

/** A finger points and chooses on the screen itself. */
export const TOUCH = { pad: {}, buttons: { build: 'Build', sell: 'Sell', wave: 'Send wave', pause: 'Pause' } };

/** Puts the cursor on a tile, if that is in the field. */
export function pointAt(world: World, { x, y }: Point): void {
  const cursor = world.inject(Cursor);
  const isInField = x >= FIELD.x && y >= FIELD.y && x < FIELD.x + FIELD.width && y < FIELD.y + FIELD.height;
  const isShown = cursor.get().hint && same(cursor.get(), { x, y });
  if (isInField && !isShown) cursor.set({ ...cursor.get(), x, y, hint: true });
}

/** Takes the preview away, until the player next points at a tile or chooses a tower. */
export function hideCursor(world: World): void {
  const cursor = world.inject(Cursor);
  if (cursor.get().hint) cursor.getMut().hint = false;
}

function move(world: World, across: number, down: number): void {
  const { x, y } = world.inject(Cursor).get();
  pointAt(world, { x: x + across, y: y + down });
}

function choose(world: World, kind: TowerKind, along = 0): void {
  const cursor = world.inject(Cursor);
  cursor.set({ ...cursor.get(), kind: SHOP.at((SHOP.indexOf(kind) + along) % SHOP.length) ?? kind, hint: true });
}

/** What each action does. Keys, clicks on the field and the buttons of the bars all come here. */
export const ACTIONS: Record<keyof typeof KEYS, (world: World) => void> = {
  left: (world) => move(world, -1, 0),
  right: (world) => move(world, 1, 0),
  up: (world) => move(world, 0, -1),
  down: (world) => move(world, 0, 1),
  bow: (world) => choose(world, 'bow'),
  cannon: (world) => choose(world, 'cannon'),
  frost: (world) => choose(world, 'frost'),
  storm: (world) => choose(world, 'storm'),
  next: (world) => choose(world, world.inject(Cursor).get().kind, 1),
  previous: (world) => choose(world, world.inject(Cursor).get().kind, -1),
  build(world) {
    const cursor = world.inject(Cursor).getMut();
    const tower = towerAt(world, cursor);
    cursor.hint = true;
    if (tower === undefined) build(world, cursor, cursor.kind);
    else upgrade(world, tower);
  },
  sell(world) {
    const tower = towerAt(world, world.inject(Cursor).get());
    if (tower !== undefined) sell(world, tower);
  },
  wave(world) {
    hideCursor(world);
    callWave(world);
  },
  speed(world) {
    const speed = world.inject(Speed);
    speed.set(speed.get() === 4 ? 1 : 2 * speed.get());
    world.inject(Time).scale = speed.get();
  },
  pause(world) {
    world.inject(Scenes).push('pause');
    void world.inject(Autosave).now();
  },
};

/** Carries out the action of each key, and of each turn of the wheel. */
export const obey = defineSystem({
  name: 'obey',
  phase: 'input',
  inject: { controls: Controls },
  run: ({ controls: { current } }, world) => current && ACTIONS[current](world),
});

/** The key that pauses also resumes. */
export const resume = defineSystem({
  name: 'resume',
  phase: 'input',
  inject: { controls: Controls, scenes: Scenes },
  run: ({ controls, scenes }) => void (controls.current === 'pause' && scenes.pop()),
});

/** The cursor follows the mouse. The left button builds or upgrades, and the right one sells. */
export const onFieldMouse: NodeProps['onMouse'] = (mouse, { entity, world }) => {
  const tile = screenToTile(world, entity, mouse);
  if (tile === undefined) return;
  // A swipe only pans. A finger cannot point without pressing, so its first tap points and the second builds.
  if (mouse.swipe) return;
  const { hint, ...before } = world.inject(Cursor).get();
  pointAt(world, tile);
  if (mouse.touch && !(hint && same(before, tile))) return;
  if (mouse.action !== 'press' || !same(world.inject(Cursor).get(), tile)) return;
  if (mouse.button === 'left') ACTIONS.build(world);
  if (mouse.button === 'right') ACTIONS.sell(world);
};
