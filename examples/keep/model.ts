// The game's components, events and state.
import {
  defineComponent,
  defineEvent,
  type Entity,
  f64,
  i32,
  obj,
  type Point,
  query,
  relation,
  state,
  type World,
} from 'runeframe';
import type { FoeKind, TowerKind } from './kinds.ts';
import { FIELD } from './level.ts';

/** It stands on the tile `x`, `y`. When its target dies, the relation clears itself. */
export const Tower = defineComponent(
  'Tower',
  { kind: obj<TowerKind>(), x: i32, y: i32, level: i32, paid: i32, reload: f64, target: relation() },
  { level: 1 },
);

/** It heads for the tile `x`, `y`, and keeps to its `lane` there. `chill` is the seconds for which it is slow. */
export const Foe = defineComponent('Foe', {
  kind: obj<FoeKind>(),
  x: i32,
  y: i32,
  lane: i32,
  health: f64,
  fullHealth: f64,
  chill: f64,
});

// These two go when their foe does, so no system has to look for orphans.
export const Shot = defineComponent('Shot', {
  kind: obj<TowerKind>(),
  damage: f64,
  target: relation({ onGone: 'despawn' }),
});
export const HealthBar = defineComponent('HealthBar', { of: relation({ onGone: 'despawn' }) });

export const towers = query(Tower);
export const foes = query(Foe);

/** The layers of colliders. */
export const GROUND = 1;
export const AIR = 2;

// The rules send these, and know nothing of the sparks and shakes that follow.
export const Hit = defineEvent<{ at: Point; target: Entity; kind: TowerKind; damage: number }>('Hit');
export const Slain = defineEvent<{ at: Point; kind: FoeKind }>('Slain');
export const Breach = defineEvent<{ harm: number }>('Breach');
export const Built = defineEvent<{ tower: Entity }>('Built');

export const LIVES = 20;
export const Run = state('Run', () => ({ gold: 130, lives: LIVES, slain: 0, wave: 0, fighting: false, difficulty: 1 }));
/** How far the wave has come. It changes in every step, so it is kept out of `Run`, which views read. */
export const Wave = state('Wave', () => ({ sent: 0, wait: 0 }));
/** The tile that the player points at, what they would build there, and whether the hint shows. */
export const Cursor = state('Cursor', () => ({ x: FIELD.x + 3, y: FIELD.y + 3, kind: 'bow' as TowerKind, hint: true }));
export const Speed = state('Speed', () => 1);
export const Settings = state('Settings', () => ({ difficulty: 1, sparks: true, shake: true, hints: true }));

/** The parent of all towers, foes and shots: what a save holds. */
export const actorsOf = (world: World): Entity => world.find('actors') ?? world.root;
