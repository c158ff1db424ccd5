import { defineComponent, f32, query, state, type Terminal, u8 } from 'runeframe';
import { defineActions } from 'runeframe/game';
import { COLUMNS } from './levels.ts';

/** A middle and a speed as fractions of the arena, so that the rules are the same at any size. */
export const Body = defineComponent('Body', { x: f32, y: f32, dx: f32, dy: f32 });
export const Paddle = defineComponent('Paddle', { width: f32 });
export const Ball = defineComponent('Ball');
export const Brick = defineComponent('Brick', { column: u8, row: u8, hits: u8 });
export const Capsule = defineComponent('Capsule', { kind: u8 });

export const paddles = query(Paddle);
export const balls = query(Ball);
export const bricks = query(Brick);
export const capsules = query(Capsule);

export const Match = state('Match', () => ({ score: 0, lives: 3, level: 0, serving: true }));
/** The height of the arena that the balls were last placed for. */
export const Fitted = state('Fitted', () => 0);
export const Best = state('Best', () => 0);

export const Controls = defineActions(
  'Controls',
  {
    left: ['left', 'at:a'],
    right: ['right', 'at:d'],
    serve: ['space', 'up', 'mouseleft'],
    pause: ['p', 'escape'],
    quit: ['q'],
  },
  { steer: { minus: 'left', plus: 'right' } },
);

/** The arena in cells, inside its border and between the two lines of text, and the row of its first bricks. */
export function arenaOf(terminal: Terminal): { width: number; height: number; brickWidth: number; top: number } {
  const brickWidth = Math.max(1, Math.min(12, Math.floor((terminal.width - 2) / COLUMNS)));
  const height = Math.max(8, Math.min(44, terminal.height - 4));
  return { width: brickWidth * COLUMNS, height, brickWidth, top: topOf(height) };
}

export const topOf = (height: number): number => Math.floor(height / 8);
