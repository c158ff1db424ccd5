import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { createBreakout } from '../../examples/breakout/game.ts';

const start = (width = 80, height = 24) => drive(createBreakout({ seed: 7 }), { width, height }).press('enter');
const count = (game, pattern) => game.text().match(pattern)?.length ?? 0;
const bricks = (game) => count(game, /[▇▒]+/g);
const stat = (game, name) => Number(new RegExp(`${name} (\\d+)`).exec(game.text())[1]);

/** Plays by what is on the screen: the mouse stays a little beside the lowest ball, so that the ball keeps changing course. */
function follow(game, done, seconds) {
  for (let frame = 0; frame < seconds * 30; frame++) {
    const lines = game.lines();
    if (done(lines.join('\n'))) return;
    if (lines.some((line) => line.includes('serve'))) game.press('space');
    const x = lines.findLast((line) => line.includes('●'))?.indexOf('●');
    game.mouse('move', (x ?? 20) + (((frame >> 6) % 3) - 1), 5).step();
  }
  throw new Error(`The game did not get there:\n${game.text()}`);
}

test('bricks break, lives are lost, the game ends and starts again', () => {
  const game = start();
  expect([bricks(game), stat(game, 'Score'), stat(game, 'Lives')]).toEqual([48, 0, 3]);
  game.press('space').hold('left').advance(2);
  expect(bricks(game)).toBeLessThan(48);
  expect(stat(game, 'Score')).toBeGreaterThan(0);
  for (let second = 0; second < 30 && stat(game, 'Lives') === 3; second++) game.advance(1);
  expect(stat(game, 'Lives')).toBe(2);
  for (let second = 0; second < 90 && !game.text().includes('Game over'); second++) game.press('space').advance(1);
  expect(game.text()).toMatch(/Game over[\s\S]*Best [1-9]/);
  game.release('left').press('enter');
  expect([bricks(game), stat(game, 'Score'), stat(game, 'Lives')]).toEqual([48, 0, 3]);
});

test('a good player clears every level and wins, on the smallest screen', () => {
  const game = start(40, 16);
  follow(game, (screen) => screen.includes('Level 2/5'), 600);
  expect(game.text()).toContain('▒');
  follow(game, (screen) => /You win|Game over/.test(screen), 3000);
  expect(game.text()).toContain('You win!');
});

test('the arrows move the paddle, which stops at the wall', () => {
  const game = start();
  const { x } = game.locate('▀');
  expect(game.press('right').advance(1).locate('▀').x).toBeGreaterThan(x + 4);
  expect(game.hold('left').advance(2).text()).toContain('│▀');
});

test('a pause stops the ball, follows a resize and ends on p', () => {
  const game = start().press('space').advance(0.2).press('p');
  const paused = game.text();
  expect(paused).toContain('Paused');
  expect(game.advance(2).text()).toBe(paused);
  expect(game.resize(120, 40).resize(80, 24).text()).toBe(paused);
  expect(game.press('p').advance(1).text()).not.toContain('Paused');
  expect(stat(game, 'Score')).toBeGreaterThan(0);
  expect(game.press('p').press('q', 'down', 'enter').app.running).toBe(false);
});

test.each([
  [40, 16],
  [80, 24],
  [200, 60],
])('everything fits on %i by %i, also after a resize from a tiny screen', (width, height) => {
  expect(drive(createBreakout(), { width, height }).text()).toMatch(/Play[\s\S]*more balls/);
  const game = start(40, 16).resize(3, 2).resize(width, height);
  expect(game.text()).toMatch(/Score 0.*Lives 3\n.*╭─+╮[\s\S]*(●|▜█▛)[\s\S]*▀[\s\S]*╰─+╯\n.*q quit/);
  expect(bricks(game)).toBe(48);
});

test('the best score lasts, even if the game is quit in mid-flight', async () => {
  const memory = new Map();
  const game = drive(createBreakout({ seed: 7 }, { memory }))
    .press('enter')
    .press('space')
    .advance(2);
  const score = stat(game, 'Score');
  await game.stop();
  expect([score > 0, drive(createBreakout({}, { memory })).text()]).toEqual([
    true,
    expect.stringContaining(`Best score ${score}`),
  ]);
});

test.each([0, 1])('of two games at once, the better score lasts when game %i ends first', async (first) => {
  const memory = new Map();
  const games = [1, 2].map(() => drive(createBreakout({ seed: 7 }, { memory })).press('enter'));
  follow(games[0], (screen) => /Score [1-9]\d\d/.test(screen), 300);
  games[1].press('space').advance(2);
  const [high, low] = games.map((game) => stat(game, 'Score'));
  for (const game of [games[first], games[1 - first]]) await game.stop();
  expect([low > 0, low < high]).toEqual([true, true]);
  expect(drive(createBreakout({}, { memory })).text()).toContain(`Best score ${high}`);
});
