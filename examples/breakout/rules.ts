import {
  type Clip,
  defineSystem,
  type Entity,
  Fill,
  Input,
  type NodeSpec,
  Position,
  query,
  Random,
  rect,
  Sizing,
  Terminal,
  TextContent,
  Time,
  text,
  type World,
} from 'runeframe';
import { Scenes } from 'runeframe/game';
import { Speaker } from 'runeframe/sound';
import { COLUMNS, LEVELS, ROW_COLORS } from './levels.ts';
import {
  arenaOf,
  Ball,
  Best,
  Body,
  Brick,
  balls,
  bricks,
  Capsule,
  Controls,
  capsules,
  Fitted,
  Match,
  Paddle,
  paddles,
  topOf,
} from './parts.ts';
import * as sounds from './sounds.ts';

const PADDLE_WIDTH = 0.17;
const PADDLE_SPEED = 1.05;
const PADDLE_Y = 0.999;
const WIDEN = 0;
const SPLIT = 1;

function spawnInArena(world: World, node: NodeSpec): void {
  world.spawn(node, world.find('arena'));
}

function spawnBall(world: World, body: { x: number; y: number; dx?: number; dy?: number }): void {
  spawnInArena(world, text('●', { x: 0, y: 0, z: 1, fg: 0xffffff, with: [Ball, Body(body)] }));
}

/** Clears what flies, and puts a new ball on a paddle of the usual width. */
function prepareServe(world: World): void {
  for (const entity of [...world.inject(balls), ...world.inject(capsules)]) world.despawn(entity);
  for (const paddle of world.inject(paddles)) world.set(paddle, Paddle, { width: PADDLE_WIDTH });
  spawnBall(world, { x: 0.5, y: 0.9 });
  world.inject(Match).getMut().serving = true;
}

function buildLevel(world: World, rows: readonly string[]): void {
  for (const [row, line] of rows.entries()) {
    for (const [column, mark] of [...line].entries()) {
      if (mark === ' ') continue;
      const brick = Brick({ column, row, hits: mark === '=' ? 2 : 1 });
      spawnInArena(
        world,
        rect({ x: 0, y: 0, height: 1, fill: mark === '=' ? '▒' : '▇', fg: ROW_COLORS[row], with: [brick] }),
      );
    }
  }
  prepareServe(world);
}

/** Sets up the first level in the entity named `arena`. */
export function startMatch(world: World): void {
  world.inject(Match).reset();
  const parts = [Paddle(), Body({ x: 0.5, y: PADDLE_Y })];
  spawnInArena(world, rect({ name: 'paddle', x: 0, y: 0, height: 1, fill: '▀', fg: 0x87d7ff, with: parts }));
  buildLevel(world, LEVELS[0] ?? []);
}

function playAt(world: World, clip: Clip, x: number, rate = 1): void {
  world.inject(Speaker).play(clip, { pan: 1.6 * x - 0.8, rate });
}

const steer = defineSystem({
  name: 'steer',
  phase: 'fixed',
  inject: { controls: Controls, input: Input, time: Time, terminal: Terminal, body: Body, paddle: Paddle, paddles },
  run({ controls, input, time, terminal, body, paddle, paddles }) {
    const { width } = arenaOf(terminal);
    const pointing = input.events.some((event) => event.type === 'mouse');
    for (const e of paddles) {
      const steered = body.x[e] + controls.axis('steer') * PADDLE_SPEED * time.delta;
      const x = pointing ? 0.5 + (input.mouse.x + 0.5 - terminal.width / 2) / width : steered;
      body.x[e] = Math.max(paddle.width[e] / 2, Math.min(1 - paddle.width[e] / 2, x));
    }
  },
});

const serve = defineSystem({
  name: 'serve',
  phase: 'fixed',
  inject: { controls: Controls, match: Match, random: Random, terminal: Terminal, body: Body, paddles, balls },
  runIf: ({ match }) => match.get().serving,
  run({ controls, match, random, terminal, body, paddles, balls }) {
    const [paddle] = paddles;
    const [ball] = balls;
    if (paddle === undefined || ball === undefined) return;
    body.x[ball] = body.x[paddle];
    body.y[ball] = 1 - 1.5 / arenaOf(terminal).height;
    if (!controls.pressed('serve')) return;
    body.dx[ball] = random.pick([-1, 1]) * random.range(0.1, 0.25);
    body.dy[ball] = -(0.55 + 0.07 * match.get().level);
    match.getMut().serving = false;
  },
});

function hitBrick(world: World, brick: Entity, x: number, y: number): void {
  const { hits, row } = world.get(brick, Brick);
  const random = world.inject(Random);
  const match = world.inject(Match).getMut();
  const best = world.inject(Best);
  match.score += hits > 1 ? 5 : 10 * (5 - row);
  best.set(Math.max(best.get(), match.score));
  playAt(world, sounds.brick, x, 1.5 - row / 8);
  if (hits > 1) {
    world.set(brick, Brick, { hits: hits - 1 });
    world.set(brick, Fill, { content: '▇' });
    return;
  }
  world.despawn(brick);
  if (!random.chance(0.14)) return;
  const kind = random.pick([WIDEN, SPLIT]);
  const parts = [Capsule({ kind }), Body({ x, y, dy: 0.3 })];
  spawnInArena(
    world,
    text(kind === WIDEN ? '<>' : '+2', { x: 0, y: 0, fg: 0x87ffd7, inverse: true, bold: true, with: parts }),
  );
}

const fly = defineSystem({
  name: 'fly',
  phase: 'fixed',
  inject: {
    time: Time,
    terminal: Terminal,
    match: Match,
    body: Body,
    brick: Brick,
    paddle: Paddle,
    paddles,
    balls,
    bricks,
  },
  runIf: ({ match }) => !match.get().serving,
  run({ time, terminal, body, brick, paddle, paddles, balls, bricks }, world) {
    const { width, height, top } = arenaOf(terminal);
    /** Whether a wall or a brick is at this place. A brick there is hit. */
    const strikes = (x: number, y: number): boolean => {
      for (const e of bricks) {
        if (brick.column[e] !== Math.floor(x * COLUMNS) || brick.row[e] !== Math.floor(y * height) - top) continue;
        hitBrick(world, e, x, y);
        return true;
      }
      const isWall = x < 0 || x >= 1 || y < 0;
      if (isWall) playAt(world, sounds.wall, x);
      return isWall;
    };
    for (const e of balls) {
      // One axis at a time, so that the ball turns away from the side that it hit.
      const x = body.x[e] + body.dx[e] * time.delta;
      const y = body.y[e] + body.dy[e] * time.delta;
      if (strikes(x, body.y[e])) body.dx[e] *= -1;
      else body.x[e] = x;
      if (strikes(body.x[e], y)) body.dy[e] *= -1;
      else body.y[e] = y;

      for (const p of paddles) {
        const offCentre = (body.x[e] - body.x[p]) / (paddle.width[p] / 2 + 1 / width);
        if (body.dy[e] < 0 || body.y[e] < 1 - 1 / height || Math.abs(offCentre) > 1) continue;
        body.dy[e] = -Math.min(1.15, body.dy[e] * 1.015);
        body.dx[e] = -body.dy[e] * 0.75 * offCentre;
        playAt(world, sounds.paddle, body.x[e]);
      }
      if (body.y[e] >= 1) world.despawn(e);
    }
  },
});

const catchCapsules = defineSystem({
  name: 'capsules',
  phase: 'fixed',
  inject: { time: Time, body: Body, capsule: Capsule, paddle: Paddle, capsules, paddles, balls },
  run({ time, body, capsule, paddle, capsules, paddles, balls }, world) {
    for (const e of capsules) {
      body.y[e] += body.dy[e] * time.delta;
      if (body.y[e] < 1) continue;
      for (const p of paddles) {
        const [ball] = balls;
        if (ball === undefined || Math.abs(body.x[e] - body.x[p]) > paddle.width[p] / 2 + 0.02) continue;
        playAt(world, sounds.capsule, body.x[e]);
        const dy = -Math.abs(body.dy[ball]);
        if (capsule.kind[e] === WIDEN) paddle.width[p] = Math.min(0.35, paddle.width[p] + 0.06);
        else for (const dx of [-0.2, 0.2]) spawnBall(world, { x: body.x[p], y: 0.9, dx, dy });
      }
      world.despawn(e);
    }
  },
});

const referee = defineSystem({
  name: 'referee',
  inject: { match: Match, scenes: Scenes, balls, bricks },
  runIf: ({ balls, bricks }) => balls.size === 0 || bricks.size === 0,
  run({ match, scenes, bricks }, world) {
    const now = match.getMut();
    if (bricks.size === 0) now.level++;
    else now.lives--;
    world.inject(Speaker).play(bricks.size === 0 ? sounds.cleared : sounds.lost);
    const rows = LEVELS[now.level];
    if (now.lives === 0 || rows === undefined) scenes.push('over');
    else if (bricks.size === 0) buildLevel(world, rows);
    else prepareServe(world);
  },
});

const pause = defineSystem({
  name: 'pause',
  phase: 'input',
  inject: { controls: Controls, input: Input, scenes: Scenes },
  run({ controls, input, scenes }) {
    if (controls.current === 'quit') scenes.push('quit');
    else if (controls.current === 'pause' || (input.current?.type === 'focus' && !input.current.focused))
      scenes.push('paused');
  },
});

/** Where a row is in an arena of another height: as far through the same band, be that above, among or below the bricks. */
function refitted(row: number, from: number, to: number): number {
  const [top, bricks] = [topOf(from), ROW_COLORS.length];
  if (row < top) return (row / top) * topOf(to);
  if (row < top + bricks) return row - top + topOf(to);
  if (row >= from - 1) return row - from + to;
  const gapOf = (rows: number) => rows - 1 - topOf(rows) - bricks;
  return topOf(to) + bricks + ((row - top - bricks) / gapOf(from)) * gapOf(to);
}

/** Bricks are one row high at any size, so a resize moves each ball with them: above, among or below, as it was. */
const refit = defineSystem({
  name: 'refit',
  phase: 'layout',
  before: 'project',
  inject: { terminal: Terminal, fitted: Fitted, body: Body, balls },
  runIf: ({ terminal, fitted }) => arenaOf(terminal).height !== fitted.get(),
  run({ terminal, fitted, body, balls }) {
    const { height } = arenaOf(terminal);
    const from = fitted.get();
    if (from > 0) for (const e of balls) body.y[e] = refitted(body.y[e] * from, from, height) / height;
    fitted.set(height);
  },
});

/** Turns fractions of the arena into cells. It also runs while the game is paused, so a resize shows at once. */
const project = defineSystem({
  name: 'project',
  phase: 'layout',
  before: 'layout',
  inject: {
    terminal: Terminal,
    pos: Position,
    size: Sizing,
    body: Body,
    brick: Brick,
    paddle: Paddle,
    bodies: query(Body),
    balls,
    paddles,
    bricks,
  },
  run({ terminal, pos, size, body, brick, paddle, bodies, balls, paddles, bricks }, world) {
    const { width, height, brickWidth, top } = arenaOf(terminal);
    world.set(world.find('arena') ?? world.root, Sizing, { width: width + 2, height: height + 2 });
    for (const e of bodies) {
      pos.x[e] = body.x[e] * width;
      pos.y[e] = body.y[e] * height;
    }
    const large = height >= 32;
    for (const e of balls) {
      world.set(e, TextContent, { content: large ? '▟█▙\n▜█▛' : '●' });
      if (!large) continue;
      pos.x[e] = Math.max(0, Math.min(width - 3, pos.x[e] - 1));
      pos.y[e] = Math.max(0, pos.y[e] - 1);
    }
    for (const e of paddles) {
      size.width[e] = Math.round(paddle.width[e] * width);
      pos.x[e] = Math.round(pos.x[e] - size.width[e] / 2);
    }
    for (const e of bricks) {
      size.width[e] = brickWidth - 1;
      pos.x[e] = brick.column[e] * brickWidth;
      pos.y[e] = brick.row[e] + top;
    }
  },
});

export const rules = [pause, steer, serve, fly, catchCapsules, referee, refit, project];
