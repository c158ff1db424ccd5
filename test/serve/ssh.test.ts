import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eventually } from '../support/pty.ts';
import { createLobby, libraryClient, newKey, openSsh, served, sshOptions, Ticks } from './support.ts';

const run = (program, ...args) => {
  const running = promisify(execFile)(program, [...sshOptions(), ...args]);
  running.child.stdin.end();
  return running.catch((failure) => failure);
};

describe.skipIf(process.platform === 'win32')('with OpenSSH', () => {
  test('a player who asks for the screen-reader mode gets lines, and the others keep their cells', async () => {
    const { ssh } = await served();
    const ann = openSsh(ssh, 'ann', { args: ['-o', 'SetEnv=RUNEFRAME_SCREEN_READER=1'] });
    await ann.shows(/Screen reader mode.*\n(?:.*\n)*I am ann/);
    const bob = openSsh(ssh, 'bob');
    await bob.shows('I am bob');
    bob.send('hi');
    await ann.shows(/Typed: \.\n(?:.*\n)*Typed: hi\./);
    expect([ann.modes().screen, bob.modes().screen]).toEqual(['normal', 'alternate']);
  });

  test('a client without a key joins with no prompt, plays, resizes, and leaves its terminal as it was', async () => {
    const { ssh, printed, names } = await served();
    expect(printed[0]).toBe(`In a terminal: ssh -p ${ssh} localhost`);
    const ann = openSsh(ssh, 'ann');
    const before = ann.modes();
    await ann.shows(/I am ann, 80x24.*\nKey undefined/);
    const bob = openSsh(ssh, 'bob', { width: 50, height: 10 });
    await bob.shows(/I am bob, 50x10.*\n.*\nHere: ann, bob/);
    bob.send('hi');
    await ann.shows('Typed: hi.');
    ann.resize(60, 12);
    await ann.shows('60x12');
    ann.send('q');
    expect((await ann.exited()).exitCode).toBe(0);
    expect(ann.modes()).toEqual(before);
    await bob.shows('Here: bob.');
    bob.child.kill('SIGKILL');
    await eventually(() => expect(names()).toEqual([]));
  });

  test.each(['ed25519', 'ecdsa', 'rsa'])('a player who proves an %s key has its fingerprint', async (type) => {
    const key = newKey(type);
    await openSsh((await served()).ssh, 'ann', { keys: [key] }).shows(`Key ${key.fingerprint}.`);
  });

  test('allow picks among a client’s keys, and one who is refused is told why', async () => {
    const [known, other] = [newKey(), newKey()];
    const asked = [];
    const allow = async (visitor) => {
      asked.push(visitor);
      if (visitor.name === 'odd') throw new Error('No database');
      return visitor.key === known.fingerprint || (visitor.key !== undefined && 'Ask ann for a place.');
    };
    const { ssh, names, printed } = await served({ allow });
    await openSsh(ssh, 'ann', { keys: [other, known] }).shows(known.fingerprint);
    expect(asked.at(-1)).toEqual({
      name: 'ann',
      key: known.fingerprint,
      identity: known.fingerprint,
      address: '127.0.0.1',
    });
    const refused = openSsh(ssh, 'bob', { keys: [other] });
    await refused.shows('Ask ann for a place.');
    expect((await refused.exited()).exitCode).toBe(1);
    await openSsh(ssh, 'cy').shows('You may not join this game.');
    await openSsh(ssh, 'odd').shows('You may not join this game.');
    expect(printed.join('\n')).toContain('No database');
    expect(names()).toEqual(['ann']);
  });

  test('commands, sftp and forwarding are refused, and so is a client without a terminal', async () => {
    const { ssh, names } = await served();
    let reached = false;
    const target = createServer(() => {
      reached = true;
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void target.close());
    await once(target, 'listening');
    const [port, inner] = [['-p', String(ssh)], `127.0.0.1:${target.address().port}`];
    const outcomes = await Promise.all([
      run('ssh', ...port, '127.0.0.1', 'echo hello'),
      run('ssh', ...port, '-s', '127.0.0.1', 'sftp'),
      run('ssh', ...port, '-W', inner, '127.0.0.1'),
      run('ssh', ...port, '-N', '-o', 'ExitOnForwardFailure=yes', '-R', `127.0.0.1:0:${inner}`, '127.0.0.1'),
      run('ssh', ...port, '127.0.0.1'),
    ]);
    expect(outcomes.map(({ code, stdout, stderr }) => [code, stdout + stderr])).toEqual([
      [255, expect.stringContaining('exec request failed')],
      [255, expect.stringContaining('subsystem request failed')],
      [255, expect.stringContaining('administratively prohibited')],
      [255, expect.stringContaining('remote port forwarding failed')],
      [1, expect.stringContaining('This game needs a terminal.')],
    ]);
    expect([reached, names()]).toEqual([false, []]);
  });

  test('past each limit comes a refusal that names it', async () => {
    const { ssh } = await served({ limits: { players: 1, width: 70, height: 20, messageBytes: 1024 } });
    const ann = openSsh(ssh, 'ann');
    await ann.shows('70x20');
    await openSsh(ssh, 'bob').shows('The game is full: it takes 1 at a time.');
    ann.send(`\x1b[200~${'x'.repeat(1025)}\x1b[201~\x1b[200~short\x1b[201~`);
    await ann.shows('Typed: short.');
    ann.send('q');
    await ann.shows(/A paste of over 1 KiB was ignored.*\n.*at most 70 by 20/);

    const strict = await served({ limits: { perAddress: 1 } });
    const cy = openSsh(strict.ssh, 'cy');
    await cy.shows('I am cy');
    await openSsh(strict.ssh, 'di', { width: 200 }).shows('Too many connections from your address: the limit is 1.');
    cy.send('q');
    await cy.exited();
    await openSsh(strict.ssh, 'di').shows('I am di');
  });

  test('an error ends one game, and only the server hears what it was', async () => {
    const { ssh, printed } = await served();
    const [ann, bob] = [openSsh(ssh, 'ann'), openSsh(ssh, 'bob')];
    const before = ann.modes();
    await Promise.all([ann.shows('I am'), bob.shows('I am')]);
    ann.send('!');
    expect((await ann.exited()).exitCode).toBe(1);
    expect([ann.modes(), ann.history()]).toEqual([before, expect.stringContaining('The game ended in an error.')]);
    expect(ann.output()).not.toContain('swordfish');
    expect(printed.join('\n')).toMatch(/player "ann".*swordfish/);
    await bob.shows('Here: bob.');
    bob.send('#');
    await bob.shows('No hashes.');
  });

  test('Ctrl+Z, F12 and Ctrl+C reach nothing but the player’s own app', async () => {
    const { ssh, app } = await served();
    const ann = openSsh(ssh, 'ann');
    await ann.shows('I am');
    const screen = ann.text();
    ann.send('\x1a\x1b[24~a');
    await ann.shows('Typed: a.');
    expect(ann.text()).toBe(screen.replace('Typed: ', 'Typed: a'));
    ann.send('\x03');
    await ann.exited();
    expect(app.running).toBe(true);
  });

  test('the host key is made once, for its owner alone, and a client that knows it is content', async () => {
    const first = await served();
    const folder = `${process.env.XDG_DATA_HOME}/runeframe`;
    const known = ['-o', `UserKnownHostsFile=${folder}/../known`, '-o', 'HostKeyAlias=game'];
    const visit = (port, checking) =>
      promisify(execFile)('ssh', [
        ...known,
        '-o',
        `StrictHostKeyChecking=${checking}`,
        ...sshOptions(),
        '-p',
        String(port),
        '127.0.0.1',
        'x',
      ]).catch(({ stderr }) => stderr);
    expect(await visit(first.ssh, 'accept-new')).toContain('exec request failed');
    await first.app.stop();
    expect(await visit((await served()).ssh, 'yes')).toContain('exec request failed');
    expect(readdirSync(folder).map((name) => statSync(`${folder}/${name}`).mode & 0o777)).toEqual([0o600]);
    const hostKey = readFileSync(newKey().file, 'utf8');
    expect(await visit((await served({ hostKey })).ssh, 'yes')).toContain('Host key verification failed');
  });
});

test('a key that comes with another key’s signature is not taken', async () => {
  const { ssh } = await served();
  const [claimed, held] = [0, 1].map(() => ssh2.utils.parseKey(readFileSync(newKey().file)));
  class Pretender extends ssh2.BaseAgent {
    getIdentities = (done) => done(undefined, [claimed]);
    sign = (_key, data, _options, done) => done(undefined, held.sign(data));
  }
  const { text } = await libraryClient(ssh, 'eve', { agent: new Pretender() });
  await eventually(() => expect(text()).toContain('Key undefined.'));
});

test('a name stays text', async () => {
  const { ssh, names } = await served();
  const { text } = await libraryClient(ssh, 'a\x1b[2J\u202e\r\nb');
  await eventually(() => expect(text()).toContain('I am a[2Jb,'));
  expect(names()).toEqual(['a[2Jb']);
});

test('one who does not log in is cut off', async () => {
  const { ssh } = await served({ limits: { loginSeconds: 0.2 } });
  const silent = connect(ssh, '127.0.0.1');
  expect((await silent.toArray()).join('')).toContain('The time to log in, 0.2 seconds, is over.');
});

test('a client that stalls is sent no more than its window, and one that floods is read slowly', async () => {
  const { ssh, app } = await served({}, createLobby({ busy: true }));
  const [stalled, flooding, fine] = await Promise.all(['a', 'b', 'c'].map((name) => libraryClient(ssh, name)));
  stalled.client._sock.pause();
  flooding.channel.write('z'.repeat(2 ** 24));
  const tick = () => Number(/tick (\d+)/.exec(fine.text())?.[1]);
  const from = app.world.inject(Ticks).get();
  await eventually(() => expect(tick()).toBeGreaterThan(from + 100));
  expect(fine.text()).toContain('zzzz');
  expect(flooding.channel.writableLength).toBeGreaterThan(2 ** 23);
  stalled.client._sock.resume();
  await eventually(() => expect(Number(/tick (\d+)/.exec(stalled.text())[1])).toBeGreaterThan(from + 100));
});
