import { readFileSync, renameSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually, ROOT } from '../support/pty.ts';
import { project } from './project.ts';

const VIEWS = `
import { createApp, Keyboard, state } from 'runeframe';
import { TextInput } from 'runeframe/widgets';
import { LABEL } from './label.ts';
const Count = state('Count', () => ({ total: 0 }));
const Mine = state('Mine', () => ({ presses: 0 }));
function Counter(ctx) {
  const [count, mine] = [ctx.inject(Count), ctx.local(Mine)];
  if (ctx.inject(Keyboard).is('f1')) { count.getMut().total += 1; mine.getMut().presses++; }
  return <text>{LABEL} {JSON.stringify([count.get(), mine.get()])} entity {ctx.entity}.</text>;
}
const Main = () => <vstack><Counter /><TextInput width={20} autofocus /><TextInput width={20} /></vstack>;
await createApp(Main).run();
console.log('ended with', process.argv.slice(2).join());
`;
const F1 = '\x1bOP';
const F5 = '\x1b[15~';

test('views are swapped, and keep their entities, state, local state and focus', async () => {
  const app = project({ 'main.tsx': VIEWS, 'label.ts': `export const LABEL = 'old';` });
  const tty = app.dev('main.tsx', '--', 'one', '--two');
  const [, entity] = await tty.shows(/entity (\d+)\./);
  tty.send(`${F1}first\tsec`);
  await tty.shows(/old \[\{"total":1\},\{"presses":1\}\].*\nfirst\nsec/);

  // As an editor that saves by renaming does.
  app.write('label.tmp', `export const LABEL = 'new';`);
  renameSync(app.path('label.tmp'), app.path('label.ts'));
  await tty.shows('new [{"total":1}');
  app.edit('main.tsx', '+= 1', '+= 10', 'total: 0', 'total: 0, best: 7', 'presses: 0', 'presses: 0, x: 2');
  await tty.shows('"best":7');
  tty.send(`${F1}ond`);
  await tty.shows(`new [{"total":11,"best":7},{"presses":2,"x":2}] entity ${entity}.\nfirst\nsecond`);

  tty.send(F5);
  await tty.shows('new [{"total":0,"best":7},{"presses":0,"x":2}]');
  app.edit('main.tsx', '({ total: 0, best: 7 })', '[]');
  await tty.shows('Restarted: the state Count has another type');
  tty.send('\x03');
  await tty.exited();
  expect(tty.history()).toBe('ended with one,--two');
  expect(tty.modes().screen).toBe('normal');
});

test('edits load from a folder that was removed and made again, and from one that an import waited for', async () => {
  const label = (text) => `export const LABEL = '${text}';`;
  const app = project({ 'main.tsx': VIEWS.replace('./label', './a/b/label'), 'a/b/label.ts': label('first') });
  const tty = app.dev('main.tsx');
  await tty.shows('first [');
  for (const [text, waits] of [
    ['second', false],
    ['third', true],
  ]) {
    rmSync(app.path('a'), { recursive: true });
    if (waits) await tty.shows('Could not resolve');
    app.write('a/b/label.ts', label(text));
    await tty.shows(`${text} [`);
    app.edit('a/b/label.ts', text, `${text} again`);
    await tty.shows(`${text} again [`);
  }
  app.edit('main.tsx', './a/b/', './c/');
  await tty.shows('Could not resolve');
  app.write('c/label.ts', label('fourth'));
  await tty.shows('fourth [');
});

const ECS = `
import { command, Commands, createApp, defineComponent, defineEvent, defineIo, defineSystem, i32, Keyboard, obj, query,
  relation, removed, resource, state, str, Timers } from 'runeframe';
const Health = defineComponent('Health', { points: i32, by: relation() });
const Hit = defineEvent('Hit');
const Note = command('Note');
const Config = resource('Config');
const Notes = state('Notes', () => []);
const Fetch = defineIo('Fetch', async () => 'io1');
const DAMAGE = 1;
let presses = 0;
const seen = [];
const note = (world, text) => world.inject(Commands).send(Note, text);
const strike = defineSystem({ name: 'strike', phase: 'input', inject: { keys: Keyboard, hits: Hit }, run({ keys, hits }, world) {
  if (keys.is('h')) { presses++; seen.push('h'); hits.send(DAMAGE); }
  if (keys.is('i')) world.io(Fetch).then((text) => note(world, text));
} });
const bleed = defineSystem({ name: 'bleed', inject: { hits: Hit, health: Health, born: query(Health).added(Health), gone: removed(Health) },
  run({ hits, health, born, gone }, world) {
    for (const damage of hits) health.points[hero] -= damage;
    for (const _ of born) note(world, 'born');
    for (const _ of gone) note(world, 'gone');
  } });
function Main(ctx) {
  const all = [...ctx.inject(query(Health))].map((entity) => JSON.stringify(ctx.world.get(entity, Health)));
  return <vstack><text>{all.join()} of {tower}</text><text>notes {ctx.inject(Notes).get().join()}.</text>
    <text>presses {presses} {seen.join('')} {ctx.inject(Config).mode}</text></vstack>;
}
const app = createApp(Main).addSystem(strike, bleed).insertResource(Config, { mode: 'easy' });
app.onCommand(Note, (text, world) => world.inject(Notes).getMut().push(text));
app.onAdd(Health, (_, world) => note(world, 'add'));
const tower = app.world.spawn([]);
const hero = app.world.spawn([Health({ points: 10, by: tower })]);
app.world.inject(Timers).after(0, () => note(app.world, 'timer'));
await app.run();
`;

test('systems, handlers and I/O are swapped, and components are migrated with their relations', async () => {
  const app = project({ 'main.tsx': ECS });
  const tty = app.dev('main.tsx');
  const [, tower] = await tty.shows(/ of (\d+)/);
  await tty.shows('notes add,timer,born.');
  tty.send('hi');
  await tty.shows(`{"points":9,"by":${tower}} of ${tower}\nnotes add,timer,born,io1.\npresses 1 h easy`);

  const edits = ['DAMAGE = 1', 'DAMAGE = 3', 'io1', 'io2', 'push(text)', 'push(text.toUpperCase())', 'easy', 'hard'];
  app.edit('main.tsx', ...edits, 'relation() }', "relation(), title: str }, { title: 'Sir' }");
  await tty.shows('presses 1 h hard');
  tty.send('hi');
  await tty.shows(`{"points":6,"by":${tower},"title":"Sir"} of ${tower}\nnotes add,timer,born,io1,IO2.\npresses 2 hh`);

  // A new system takes the place that a cold start would give it.
  const first = `defineSystem({ name: 'first', phase: 'input', run: () => void seen.push('<') })`;
  app.edit('main.tsx', 'addSystem(', `addSystem(${first}, `, 'hard', 'third');
  await tty.shows('third');
  tty.send('h');
  await tty.shows(/"points":3.*\nnotes add,timer,born,io1,IO2\.\npresses 3 hh<h third/);
  app.edit('main.tsx', `${first}, `, '', 'third', 'fourth');
  await tty.shows('fourth');
  tty.send('h');
  await tty.shows('presses 4 hh<hh fourth');

  app.edit('main.tsx', 'title: str', 'title: str, bag: obj()');
  await tty.shows('Restarted: the new field Health.bag has no default');
  await tty.shows('presses 0');
});

const FAULTS = `import { createApp, defineSystem, Keyboard, state, Timers } from 'runeframe';
const Count = state('Count', () => 0);
const Mine = state('Mine', () => Math.random());
function Inner(ctx) { return <text>mine {ctx.local(Mine).get()}</text>; }
function Main(ctx) {
  const count = ctx.inject(Count).get();
  // view
  return <vstack><text>count {count}</text><Inner /></vstack>;
}
const add = defineSystem({ name: 'add', phase: 'input', inject: { count: Count, keys: Keyboard }, run({ count, keys }, world) {
  // system
  if (keys.is('a')) count.set(count.get() + 1);
} });
// top
await createApp(Main).addSystem(add).run();
`;

test('an error shows over the paused game with its file and line, until the next save', async () => {
  const app = project({ 'main.tsx': FAULTS.replace('// top', 'const = 1;') });
  const tty = app.dev('main.tsx');
  await tty.shows(/main\.tsx:14\n[\s\S]*> +14 │ const = 1;/);
  app.write('main.tsx', FAULTS);
  const [mine] = await tty.shows(/mine [\d.]+/);
  tty.send('a');
  await tty.shows('count 1');
  const cases = [
    ['// view', 'if (', /main\.tsx:\d+\n/],
    ['// view', 'count.no.way;', /main\.tsx:7\n The view Main threw: Cannot read/],
    ['// system', 'throw new Error("a\\x1b[2Jb");', /main\.tsx:11\n System "add" threw: a\[2Jb/],
    ['// system', 'Promise.reject(new Error("late"));', /main\.tsx:11\n late/],
    [
      '// system',
      'globalThis.timer ??= world.inject(Timers).after(0, () => keys.no());',
      /main\.tsx:11\n A timer threw/,
    ],
    ['// top', 'missing();', /main\.tsx:14\n missing is not defined/],
    ['// top', "import { nope } from 'runeframe'; nope();", /main\.tsx:14\n runeframe has no export named "nope"/],
  ];
  for (const [place, code, shown] of cases) {
    app.edit('main.tsx', place, code);
    if (place === '// system')
      await eventually(() => {
        tty.send('x');
        expect(tty.text()).toMatch(shown);
      });
    await tty.shows(shown);
    tty.send('a');
    // The key must be dropped before the next save. A resize can overtake it, but not by a whole redraw.
    for (let redraws = 0; redraws < 2; redraws++) {
      const sent = tty.output().length;
      tty.resize(tty.term.cols + 1, 24);
      await eventually(() => expect(tty.output().slice(sent)).toContain('Paused'));
    }
    await tty.shows(/count 1[\s\S]*Paused/);
    app.write('main.tsx', FAULTS);
    await eventually(() => expect(tty.text()).not.toContain('Paused'));
    await tty.shows(`count 1\n${mine}`);
  }
  app.edit('main.tsx', '// top', "import './later.ts';");
  await tty.shows(/main\.tsx:14\n.*later\.ts/);
  app.write('later.ts', 'export {};');
  await eventually(() => expect(tty.text()).not.toContain('Paused'));
  tty.send('a');
  await tty.shows(`count 2\n${mine}`);

  app.edit('main.tsx', '// system', 'world.inject(Timers).every(0.01, () => keys.no());');
  await eventually(() => {
    tty.send('x');
    expect(tty.text()).toContain('A timer threw');
  });
  app.write('main.tsx', FAULTS);
  await tty.shows('Restarted: the error is in a callback that the game made before the edit');
  tty.send('q');
  expect((await tty.exited()).exitCode).toBe(0);
});

const STORED = `
import { createApp, Keyboard, state, text } from 'runeframe';
import { persist, saves } from 'runeframe/save';
const Volume = state('Volume', () => 0);
function Main(ctx) {
  const volume = ctx.inject(Volume);
  if (ctx.inject(Keyboard).is('a')) volume.set(volume.get() + 1);
  return text('old ' + volume.get());
}
await createApp(Main).use(saves('dev-test'), persist(Volume, { version: 2, migrate: { 1: (data) => data } })).run();
`;

test('state that persists goes on being saved after a reload', async () => {
  const app = project({ 'main.ts': STORED });
  const tty = app.dev('main.ts');
  await tty.shows('old 0');
  app.edit('main.ts', 'old', 'new');
  await tty.shows(/new 0[\s\S]*Reloaded/);
  tty.send('aa');
  await tty.shows('new 2');
  tty.send('q');
  await tty.exited();
  await app.dev('main.ts').shows('new 2');
});

const OUTSIDE = `
import { createApp, state, text } from 'runeframe';
import twice from 'twice';
const Ticks = state('Ticks', () => '');
const ids = new Set();
async function main() {
  const app = createApp((ctx) => text(twice(ctx.inject(Ticks).get())));
  const id = Math.random();
  setInterval(() => { ids.add(id); if (++calls % 10 === 0) { app.world.inject(Ticks).set('a' + ids.size); ids.clear(); } }, 5).unref();
  await new Promise((done) => setTimeout(done, 5));
  await app.run();
}
let calls = 0;
main();
`;

test('a setup inside a function is reloaded, and starts neither its intervals nor installed packages again', async () => {
  const app = project({
    'main.ts': OUTSIDE,
    'node_modules/twice/package.json': '{ "name": "twice" }',
    'node_modules/twice/index.js':
      'globalThis.loads = (globalThis.loads ?? 0) + 1; module.exports = (a) => a + a + loads;',
  });
  const tty = app.dev('main.ts');
  await tty.shows('a1a11');
  app.edit('main.ts', "'a'", "'b'");
  await tty.shows('b1b11');
  tty.send('q');
  expect((await tty.exited()).exitCode).toBe(0);
});

test('without a terminal, an error is printed and the status is 1', () => {
  const { stdout, status } = project({ 'main.ts': '\nthrow new Error("no luck");' }).run('dev', 'main.ts');
  expect(stdout).toMatch(/main\.ts:2\n no luck/);
  expect(status).toBe(1);
});

const NODES = `
import { canvas, createApp, defineComponent, defineEffect, defineLayout, definePaint, defineSystem, Surface, text, rect, vstack } from 'runeframe';
import { defineSprite, gameKit, sprite } from 'runeframe/game';
import { defineSave } from 'runeframe/save';
const [Bar, Row, Mark] = ['Bar', 'Row', 'Mark'].map((name) => defineComponent(name));
const GLYPH = '=';
const bar = definePaint(Bar, (pen) => pen.write(0, GLYPH.repeat(3)));
const row = defineLayout(Row, (box) => { box.children.forEach((child, at) => box.place(child, [2 * at, 0], box.measure(child))); return [9, 1]; });
const mark = defineEffect(Mark, (cells) => cells.write(0, '!'));
const art = defineSprite({ frames: [['<o>']] });
const surface = new Surface(10, 1);
class Pen { at = 0; draw() { surface.write([this.at++, 0], 'x'); } }
const pen = new Pen();
const Save = defineSave({ name: 'test', version: 1, components: [Bar], assets: { art } });
const app = createApp(vstack({}, [
  text('Hello'), rect({ width: 9, height: 1, with: [Bar] }), vstack({ with: [Row] }, ['a', 'b']), text('..', { with: [Mark] }), canvas(surface),
])).use(gameKit, bar, row, mark);
const onKey = (key) => { if (key.is('d')) pen.draw(); if (key.is('s')) surface.write([9, 0], String(Save.capture(app.world, app.world.spawn([])).version)); };
app.addSystem(defineSystem({ name: 'start', phase: 'startup', run(_, world) {
  world.spawn(sprite(art, { x: 0, y: 5, focusable: true, autofocus: true, onKey }));
} }));
await app.run();
`;

test('nodes, layouts, painters, effects, art, classes and saves follow an edit', async () => {
  const app = project({ 'main.ts': NODES });
  const tty = app.dev('main.ts');
  await tty.shows('<o>');
  tty.send('dd');
  await tty.shows('Hello\n===\na b\n!.\nxx\n<o>');
  app.edit('main.ts', 'Hello', 'Bye', "'='", "'#'", '2 * at', '4 * at', "'!'", "'?'", '<o>', '(-)', "'x'", "'y'");
  await tty.shows('Bye\n###\na   b\n?.\nxx\n(-)');
  tty.send('ds');
  await tty.shows('xxy      1\n');
  app.edit('main.ts', 'y: 5', 'y: 6');
  await tty.shows('Restarted: the startup system "start" was edited');
  app.edit('main.ts', "text('Bye'), ", '');
  await tty.shows('Restarted: the entities that the setup spawns were edited');
  app.edit('main.ts', 'bar, row', 'row');
  await tty.shows('Restarted: a layout, painter or effect of Bar was taken out');
});

const template = (name) => readFileSync(`${ROOT}cli/templates/game/${name}`, 'utf8');

test('the game template keeps its scene while its rules, keys and map are edited', async () => {
  const app = project(Object.fromEntries(['main.tsx', 'game.tsx', 'level.txt'].map((name) => [name, template(name)])));
  const tty = app.dev('main.tsx');
  await tty.shows('New game');
  tty.send('\r');
  await tty.shows('Coins: 0');
  tty.send('d');
  await tty.shows('Coins: 1');

  // With the wall gone, the hero runs on to the next coin.
  app.edit('level.txt', '#@  o   #', '#@  o    ');
  await tty.shows('Reloaded');
  const bonus = `defineSystem({ name: 'bonus', phase: 'input', run(_, world) {
    if (world.inject(Keyboard).is('b')) world.inject(Scenes).push(shop, { args: 'open' }); } })`;
  const shop = `const shop = { view: (_, args) => text('A shop ' + args, { x: 0, y: 1 }), overlay: true };`;
  app.edit(
    'game.tsx',
    '  Position,',
    '  Keyboard, Position,',
    "'right', 'at:d'",
    "'l'",
    'Coins:',
    'Gold:',
    'collect]',
    `collect, ${bonus}]`,
    'won: {',
    'shop, won: {',
    'export function',
    `${shop} export function`,
  );
  await tty.shows('Gold:');
  tty.send('l');
  await tty.shows('Gold: 2');
  tty.send('b');
  await tty.shows(/Gold: 2.*\nA shop open/);
  app.edit('game.tsx', 'A shop', 'A stall');
  await tty.shows(/Gold: 2.*\nA stall open/);

  app.edit('level.txt', '#@  o', '#@ooo');
  await tty.shows('Started "play" again: level.txt changed');
  await tty.shows(':)()()()');
  app.edit('level.txt', '#@', '#?');
  await tty.shows(/level\.txt, line 2, column 2/);
  app.edit('level.txt', '#?ooo', '#@o o');
  await tty.shows(':)()  ()');
  app.edit('game.tsx', 'play: {', 'run: {', "scene: 'play'", "scene: 'run'");
  await tty.shows('Restarted: the scene "play" is gone');
});

test('a game goes on being saved when its save or its tiles are edited, and not when its enter fails', async () => {
  const app = project(Object.fromEntries(['main.tsx', 'game.tsx', 'level.txt'].map((name) => [name, template(name)])));
  const tty = app.dev('main.tsx');
  await tty.shows('New game');
  tty.send('\rd');
  await tty.shows('Coins: 1');
  app.edit('game.tsx', 'assets: { TILES }', 'assets: { TILES, more: {} }', 'Coins:', 'Gold:');
  await tty.shows('Gold: 1');
  app.edit('game.tsx', "runes('  ')", "runes('[]')", 'Gold:', 'Gems:');
  await tty.shows('Gems: 1');
  tty.send('p');
  await tty.shows('Main menu');
  tty.send('\x1b[B\r');
  await tty.shows('Continue');
  app.edit(
    'game.tsx',
    'if (saved) Game',
    'world.inject(Score).reset(); if (saved) saved.no.way; if (saved) Game',
    'Take every coin<',
    'Broken<',
  );
  await tty.shows('Broken');
  tty.send('\r');
  await tty.shows('Cannot read');
  tty.send('\x03');
  await tty.exited();

  app.edit('game.tsx', 'if (saved) saved.no.way;', '');
  const next = app.dev('main.tsx');
  await next.shows('Continue');
  next.send('\r');
  await next.shows(/Gems: 1[\s\S]*\[\].*:\)/);
});

const PICTURE = `
import { createApp, defineSystem, Keyboard, state, text } from 'runeframe';
import { loadImage } from 'runeframe/assets';
const image = await loadImage('picture.png');
const Count = state('Count', () => 0);
const app = createApp((ctx) => {
  const count = ctx.inject(Count);
  if (ctx.inject(Keyboard).is('a')) count.set(count.get() + 1);
  return text('width ' + image.width + ', count ' + count.get());
});
app.task(async function prefetch() { await loadImage(new URL('other.png', import.meta.url)); });
await app.run();
`;

test('an edited picture is loaded again', async () => {
  const { PNG } = await import('pngjs');
  const png = (width) => PNG.sync.write(new PNG({ width, height: 2 }));
  const app = project({ 'main.ts': PICTURE, 'picture.png': png(3), 'other.png': png(1) });
  const tty = app.dev('main.ts');
  await tty.shows('width 3');
  tty.send('a');
  await tty.shows('width 3, count 1');
  app.write('picture.png', png(5));
  await tty.shows('width 5, count 1');
  app.write('other.png', png(2));
  await tty.shows('Restarted: other.png changed, which the running game had loaded');
  app.edit('main.ts', 'prefetch() {', 'prefetch() { 0;');
  await tty.shows('Restarted: the task "prefetch" was edited');
});
