import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import fc from 'fast-check';
import { createApp, Input, runes, Surface } from 'runeframe';
import { CellReceiver, CellSender, Damage } from 'runeframe/lowlevel';
import { Players } from 'runeframe/players';
import { serve } from 'runeframe/serve';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runs } from '../support/arbitraries.ts';
import { eventually } from '../support/pty.ts';
import { createLobby, libraryClient, served, Ticks, webClient } from './support.ts';

const shows = (client, text) => eventually(() => expect(client.text()).toContain(text));

test('a page and an ssh client are in one game', async () => {
  const { ssh, web, printed } = await served();
  expect(printed[1]).toBe(`In a browser:  http://localhost:${web}/`);
  const ann = await libraryClient(ssh, 'ann');
  const bob = await webClient(web, { name: 'b\x07ob', width: 5000, height: 7 });
  bob.type('x');
  await shows(ann, 'Typed: x.');
  await shows(bob, 'I am bob, 320x7');
  bob.type('#');
  expect(await bob.told('end')).toEqual({ type: 'end', reason: 'No hashes.' });
});

test('a browser is known again by its secret, which the game never sees, and has no key', async () => {
  const visitors = [];
  const { web } = await served({ allow: (visitor) => visitors.push(visitor) > 0 });
  for (const secret of ['sesame', 'other', 'sesame', undefined])
    await shows(await webClient(web, { name: 'bob', secret }), 'I am bob');
  const [first, other, again, none] = visitors.map(({ identity }) => identity);
  expect([again, none]).toEqual([first, undefined]);
  expect(other).not.toBe(first);
  expect(JSON.stringify(visitors)).not.toMatch(/sesame|"key"/);
});

test('it listens on loopback alone until it is given a host', async () => {
  const reaches = (port) => {
    const socket = connect(port, '127.0.0.2');
    return once(socket, 'connect').then(
      () => Boolean(socket.destroy()),
      () => false,
    );
  };
  const [usual, given] = [await served(), await served({ host: '127.0.0.2' })];
  expect(await Promise.all([usual.ssh, usual.web, given.ssh, given.web].map(reaches))).toEqual([
    false,
    false,
    true,
    true,
  ]);
});

test('only the page and its script are served, and the title stays text', async () => {
  const { web } = await served({ title: '</title><b>' });
  const get = (path) => fetch(`http://127.0.0.1:${web}${path}`);
  expect(await (await get('/?name=ann')).text()).toContain('<title>&#60;/title&#62;&#60;b&#62;</title>');
  const statuses = ['/play.js', '/package.json', '/..%2fpackage.json'].map(async (path) => (await get(path)).status);
  expect(await Promise.all(statuses)).toEqual([200, 404, 404]);
});

test('a page of another origin is refused, and so is a strange name for this machine', async () => {
  const [{ web }, proxied] = [await served(), await served({ proxy: true })];
  const from = (port, origin, host) =>
    webClient(port, {}, { origin, headers: host ? { host } : {} }).then(
      () => 'in',
      ({ message }) => message.slice(-3),
    );
  const outcomes = [
    from(web, `http://127.0.0.1:${web}`),
    from(web, 'http://localhost:1', 'localhost:1'),
    from(proxied.web, 'https://game.test', 'game.test'),
    from(web, 'http://127.0.0.1:1'),
    from(web, 'null'),
    from(web, 'https://game.test', 'game.test'),
    from(proxied.web, 'https://other.test', 'game.test'),
  ];
  expect(await Promise.all(outcomes)).toEqual(['in', 'in', 'in', '403', '403', '403', '403']);
});

test('a page that lost its connection finds its player again, until the grace time is over', async () => {
  const { web, app, names } = await served({ limits: { graceSeconds: 2 } });
  const first = await webClient(web, { name: 'ann' });
  const { ticket } = await first.told('welcome');
  first.type('$');
  first.send({ type: 'key', code: 'up', char: '', action: 'press', willRelease: true });
  const held = () => app.world.inject(Players).get(1)?.inject(Input).held('up');
  await eventually(() => expect(held()).toBe(true));
  first.socket.terminate();
  await eventually(() => expect(held()).toBe(false));
  const second = await webClient(web, { name: 'other', ticket, width: 40 });
  await shows(second, 'I am ann, 40x24');
  expect((await second.told('effect')).effect).toEqual({ type: 'title', text: 'Rich' });
  const third = await webClient(web, { ticket });
  expect((await second.told('end')).reason).toContain('another tab');
  third.socket.terminate();
  await eventually(() => expect(names()).toEqual([]));
  await shows(await webClient(web, { name: 'new', ticket }), 'I am new');
});

test('past each limit comes a refusal that names it', async () => {
  const { web } = await served({
    limits: { players: 2, perAddress: 1, messageBytes: 1024 },
    proxy: true,
    allow: ({ name }) => name !== 'eve',
  });
  const from = (address, hello) => webClient(web, hello, { headers: { 'x-forwarded-for': `192.0.2.9, ${address}` } });
  const reason = async (client) => (await (await client).told('end')).reason;
  expect(await reason(from('192.0.2.5', { name: 'eve' }))).toContain('may not join');
  const ann = await from('2001:db8::1');
  await ann.told('welcome');
  expect(await reason(from('2001:db8:0:0:5::'))).toContain('from your address: the limit is 1');
  await (await from('192.0.2.1')).told('welcome');
  expect(await reason(from('192.0.2.2'))).toContain('The game is full');
  ann.send({ type: 'paste', text: 'x'.repeat(1024) });
  expect((await once(ann.socket, 'close'))[0]).toBe(1009);
  const hasty = await served({ limits: { loginSeconds: 0.5 } });
  expect(await reason(webClient(hasty.web, null))).toContain('The time to log in');
});

test.each([
  ['{', 'JSON'],
  ['null', '"type" is missing'],
  ['{"type":"player","id":1}', '"type" is "player"'],
  ['{"type":"key","code":5}', '"code" is 5'],
  ['{"type":"resize","width":-1,"height":1e99}', '"width" is -1'],
  ['{"type":"capabilities","capabilities":{"colors":"many"}}', '"colors" is "many"'],
])('a page that sends %s is told what is wrong, and the game goes on', async (message, complaint) => {
  const { web, names } = await served();
  const [bad, good] = [await webClient(web, { name: 'bad' }), await webClient(web, { name: 'good' })];
  await bad.told('welcome');
  bad.socket.send(message);
  expect((await bad.told('end')).reason).toContain(complaint);
  await shows(good, 'Here: good.');
  expect(names()).toEqual(['good']);
});

test('a page that stalls is sent a few frames, and then the present one', async () => {
  const { web, app } = await served({}, createLobby({ busy: true }));
  const [stalled, fine] = [await webClient(web, {}, { shows: false }), await webClient(web)];
  await eventually(() => expect(fine.frames).toBeGreaterThan(40));
  expect(stalled.frames).toBeLessThanOrEqual(8);
  const now = app.world.inject(Ticks).get();
  stalled.send({ type: 'shown', frames: 8 });
  await eventually(() => expect(Number(/tick (\d+)/.exec(stalled.text())[1])).toBeGreaterThanOrEqual(now));
});

test('a page that floods is read slowly, and others are heard at once', async () => {
  const { web } = await served();
  const [flooding, fine] = [await webClient(web), await webClient(web)];
  await flooding.told('welcome');
  for (let count = 0; count < 2000; count++)
    flooding.send({ type: 'focus', focused: true, padding: 'x'.repeat(10_000) });
  flooding.type('z');
  fine.type('y');
  await shows(fine, 'Typed: y.');
  expect(flooding.socket.bufferedAmount).toBeGreaterThan(2 ** 20);
});

test('Ctrl+Break on Windows stops the server and lets its players go', async () => {
  // The timer that ends a process which is slow to stop must not outlive the test.
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => void vi.restoreAllMocks());
  const { app, ended, web } = await served();
  const ann = await webClient(web);
  await shows(ann, 'I am web');
  const closed = once(ann.socket, 'close');
  process.emit('SIGBREAK');
  clearTimeout(timers.mock.results.at(-1).value);
  await Promise.all([ended, closed]);
  expect([app.stopReason, process.listenerCount('SIGBREAK')]).toEqual(['signal', 0]);
});

test('wrong options, a port in use and an app without players are errors that name the fix', async () => {
  expect(() => serve({})).toThrow('serve({ ssh: 2222, web: 8080 })');
  expect(() => serve({ web: Number.NaN })).toThrow('web is NaN. Give a port');
  expect(() => serve({ web: 0, host: '' })).toThrow('host is ""');
  expect(() => serve({ web: 0, port: 1 })).toThrow('no option "port"');
  expect(() => serve({ web: 0, limits: { players: 0 } })).toThrow('from 1 to');
  await expect(served({ hostKey: 'secret' })).rejects.toThrow('hostKey is no private ssh key');
  const taken = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  await expect(served({ web: taken.address().port })).rejects.toThrow(/Another program uses it.* as web/);
  await expect(served({}, createApp())).rejects.toThrow('players(');
});

test('a receiver has the cells that a sender was given, whichever frames it draws', () => {
  const styles = fc.record(
    {
      fg: fc.nat(0xffffff),
      bg: fc.constantFrom('red', 'default', 0),
      bold: fc.boolean(),
      link: fc.constantFrom('https://a.test', 'https://b.test'),
    },
    { requiredKeys: [] },
  );
  const words = fc.constantFrom('a', 'hello', '漢字', '👨‍👩‍👧', 'e\u0301', '▀▄', '🇳🇴');
  const writes = fc.array(fc.tuple(fc.nat(11), fc.nat(3), words, styles, fc.boolean()), { maxLength: 30 });
  const cells = (surface) => Array.from({ length: 48 }, (_, at) => surface.cell(at % 12, at / 12));
  fc.assert(
    fc.property(writes, (steps) => {
      const [surface, sender, receiver] = [new Surface(12, 4), new CellSender(), new CellReceiver()];
      for (const [x, y, word, style, draws] of steps) {
        surface.write([x, y], runes(word), style);
        const damage = new Damage(12, 4);
        damage.add(x, y, x + 5, y + 1);
        receiver.receive(sender.encode({ surface, damage, redraw: false, cursor: undefined, wantsMouse: true }));
        if (draws) expect(cells(receiver.take(false).surface)).toEqual(cells(surface));
      }
    }),
    runs(40),
  );
});
