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

/** It heads for the tile `x`, `y`. `chill` is the seconds for which it is slow. */
export const Foe = defineComponent('Foe', { kind: obj<FoeKind>(), x: i32, y: i32, chill: f64 });
/** Apart from `Foe`, so that a change query sees wounds and nothing else. */
export const Health = defineComponent('Health', { points: f64, full: f64 });
/** It goes when its foe does, so no system has to look for orphans. */
export const HealthBar = defineComponent('HealthBar', { of: relation({ onGone: 'despawn' }) });

/** It follows its target, and goes with it. */
export const Shot = defineComponent('Shot', {
  kind: obj<TowerKind>(),
  damage: f64,
  target: relation({ onGone: 'despawn' }),
});
/** It flies straight for `life` seconds, through all that is in its way. */
export const Bolt = defineComponent('Bolt', { damage: f64, life: f64 });

/** All towers. */
export const towers = query(Tower);
/** All foes. */
export const foes = query(Foe);
/** All bolts. */
export const bolts = query(Bolt);

/** The layer of the colliders that walk. */
export const GROUND = 1;
/** The layer of those that fly. */
export const AIR = 2;

// The rules send these, and know nothing of the sparks and shakes that follow.
/** A shot or a bolt has reached a foe. */
export const Hit = defineEvent<{ at: Point; target: Entity; kind: TowerKind; damage: number }>('Hit');
/** A foe has died. */
export const Slain = defineEvent<{ at: Point; kind: FoeKind }>('Slain');
/** A foe has reached the door. */
export const Breach = defineEvent<{ harm: number }>('Breach');
/** A tower was built or upgraded. */
export const Built = defineEvent<{ tower: Entity }>('Built');
/** A tower was sold. */
export const Sold = defineEvent<Point & { kind: TowerKind; level: number }>('Sold');
/** A wave has begun or ended. */
export const News = defineEvent<{ headline: string; detail: string }>('News');

/** The score of this game. `wave` is the one that is being fought, or else the next. */
export const Run = state('Run', () => ({ gold: 130, lives: 20, slain: 0, wave: 1, fighting: false, difficulty: 1 }));
/** How far the wave has come. It changes in every step, so it is kept out of `Run`, which views read. */
export const Wave = state('Wave', () => ({ sent: 0, wait: 0 }));
/** The tile that the player points at, what they would build there, and whether the preview shows. */
export const Cursor = state('Cursor', () => ({ x: FIELD.x + 3, y: FIELD.y + 3, kind: 'bow' as TowerKind, hint: true }));
/** How many times as fast the game runs. */
export const Speed = state('Speed', () => 1);
/** What the player has chosen, for all games. */
export const Settings = state('Settings', () => ({ difficulty: 1, sparks: true, shake: true, hints: true }));

/** The map, with its camera. */
export const stageOf = (world: World): Entity => world.find('stage') ?? world.root;
/** The parent of all towers, foes and shots: what a save holds. */
export const actorsOf = (world: World): Entity => world.find('actors') ?? world.root;
