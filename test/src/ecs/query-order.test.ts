import { createHash } from 'node:crypto';
import { createApp, defineComponent, headless, query, text } from 'runeframe';
import { expect, test } from 'vitest';

const tags = [0, 1, 2, 3].map((index) => defineComponent(`Tag${index}`));
const [A, B, C, D] = tags;
const queries = [query(A), query(A, B), query(B).without(C), query(D, A).without(B), query(C, D)];

/** What queries gave in the course of some random edits. */
function orders(seed) {
  let last = seed;
  const below = (limit) => {
    last = (last * 48_271) % 2_147_483_647;
    return last % limit;
  };
  const app = createApp().start(headless({ width: 5, height: 3 }));
  const { world } = app;
  const [entities, seen] = [[], []];
  for (let step = 0; step < 400; step++) {
    const kind = below(20);
    if (kind < 6 || entities.length === 0) entities.push(world.spawn(text('', { with: tags.filter(() => below(2)) })));
    else if (kind < 9) world.despawn(entities.splice(below(entities.length), 1)[0]);
    else if (kind < 17) world[kind < 13 ? 'add' : 'remove'](entities[below(entities.length)], tags[below(4)]);
    else if (kind < 18) app.step();
    else seen.push([...world.inject(queries[below(Math.min(5, 1 + (step >> 5)))])]);
  }
  app.stop();
  return seen;
}

test('ids and the order of queries are those that recordings of format 1 were made with', () => {
  const all = Array.from({ length: 40 }, (_, seed) => orders(seed + 1));
  // The digest is what this gives on b6f4992.
  expect(createHash('sha1').update(JSON.stringify(all)).digest('hex')).toBe('6821351cd5b4584ec149155e7233097f4ec2cb16');
});
