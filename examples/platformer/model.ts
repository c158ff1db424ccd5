import { bool, defineComponent, f32, state, type Timer } from 'runeframe';
import { defineActions } from 'runeframe/game';

export const LEVELS = ['meadow', 'ridge', 'tower'];
export const LIVES = 3;
/** How long a level may take. */
export const SECONDS = 90;

/** What lasts from one level to the next. */
export const Progress = state('Progress', () => ({ level: 0, lives: LIVES, coins: 0 }));

/** The most coins of any game. */
export const Best = state('Best', () => 0);

/** It ends the game when the level's time is up. */
export const Clock = state<Timer | undefined>('Clock', () => undefined);

// Many terminals never say that a key came up, and a jump ends the repeats of a held arrow.
// `stop` keeps the hero running there until the player says so.
export const Controls = defineActions(
  'Controls',
  {
    left: ['left', 'at:a'],
    right: ['right', 'at:d'],
    stop: ['down', 'at:s'],
    jump: ['space', 'up', 'at:w', 'pad:a'],
    pause: ['escape', 'p'],
    quit: ['q'],
  },
  { run: { minus: 'left', plus: 'right', stop: 'stop' } },
);

/** Where the hero starts, and the seconds that are left of its footing and of a wish to jump. */
export const Hero = defineComponent('Hero', { startX: f32, startY: f32, footing: f32, wish: f32 });
export const Walker = defineComponent('Walker');
export const Enemy = defineComponent('Enemy', { stompable: bool });
export const Coin = defineComponent('Coin');
export const Goal = defineComponent('Goal');
