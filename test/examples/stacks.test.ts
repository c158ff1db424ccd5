import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

test('stacks shows all six alignments, and follows a resize', async () => {
  const game = await play('stacks.ts');
  expect(`\n${game.resize(48, 14).text()}\n`).toMatchInlineSnapshot(`
    "
    ╭ left ────────╮╭ center ──────╮╭ right ───────╮
    │one           ││     one      ││           one│
    │▒▒▒▒▒▒        ││    ▒▒▒▒▒▒    ││        ▒▒▒▒▒▒│
    │▒▒▒▒▒▒        ││    ▒▒▒▒▒▒    ││        ▒▒▒▒▒▒│
    │▒▒▒▒▒▒        ││    ▒▒▒▒▒▒    ││        ▒▒▒▒▒▒│
    │two           ││     two      ││           two│
    ╰──────────────╯╰──────────────╯╰──────────────╯
    ╭ top ─────────╮╭ center ──────╮╭ bottom ──────╮
    │one▒▒▒▒▒▒two  ││              ││              │
    │   ▒▒▒▒▒▒     ││   ▒▒▒▒▒▒     ││              │
    │   ▒▒▒▒▒▒     ││one▒▒▒▒▒▒two  ││   ▒▒▒▒▒▒     │
    │              ││   ▒▒▒▒▒▒     ││   ▒▒▒▒▒▒     │
    │              ││              ││one▒▒▒▒▒▒two  │
    ╰──────────────╯╰──────────────╯╰──────────────╯
    "
  `);
  expect(game.resize(2, 1).resize(90, 30).locate('bottom')).toEqual({ x: 62, y: 15 });
});
