import { Commands, command, createApp, headless, Stop, state, text } from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, test, vi } from 'vitest';
import { system } from '../../support/mount.ts';

const Save = command('Save');
const Status = state('Status', () => 'idle');
const ShowStatus = (ctx) => ctx.inject(Status).get();
const setStatus = (status, world) => world.inject(Status).set(status);

describe('commands', () => {
  test('handlers run in order, after the sender returns and before the next system', () => {
    const log = [];
    const send = ({ commands }) => {
      commands.send(Save, 1);
      commands.send(Save, 2);
      log.push('sent');
    };
    const app = createApp()
      .addSystem(
        system('send', send, { inject: { commands: Commands } }),
        system('next', () => log.push('next')),
      )
      .onCommand(Save, (payload) => log.push(`a${payload}`))
      .onCommand(Save, (payload) => log.push(`b${payload}`));
    drive(app);
    expect(log).toEqual(['sent', 'a1', 'b1', 'a2', 'b2', 'next']);
  });

  test('what the handler of a view’s command changes is drawn in the same frame', () => {
    const Sender = (ctx) => ctx.inject(Commands).send(Save, 'saved');
    expect(drive(createApp(() => [ShowStatus, Sender]).onCommand(Save, setStatus)).text()).toBe('saved');
  });

  test('one can be sent before its handler is added, until the app starts', () => {
    const app = createApp(ShowStatus);
    app.world.inject(Commands).send(Save, 'early');
    expect(drive(app.onCommand(Save, setStatus)).text()).toBe('early');
  });

  test('Stop and ctx.exit() end the app once the frame is drawn', () => {
    const screen = drive(createApp(ShowStatus).onCommand(Stop, (_, world) => setStatus('bye', world)));
    screen.app.world.inject(Commands).send(Stop);
    expect([screen.step().text(), screen.app.running]).toEqual(['bye', false]);
    const leaving = drive(createApp((ctx) => ctx.exit() ?? 'last words'));
    expect([leaving.text(), leaving.app.running]).toEqual(['last words', false]);
  });

  test('one without a handler is named where it is sent', () => {
    const Menu = (ctx) => ctx.inject(Commands).send(Save);
    expect(() => drive(createApp(Menu))).toThrow(
      'The view Menu threw: The command "Save" has no handler. Add one with app.onCommand(Save, handler).',
    );
  });

  test('a string is not a command', () => {
    const app = createApp();
    expect(() => app.world.inject(Commands).send('Save')).toThrow(/"Save" is not a command.*command\(/);
    expect(() => app.onCommand(undefined, () => {})).toThrow('undefined is not a command');
  });

  test('a handler that throws, or sends without end, is named', () => {
    const sending = (handler) => () => {
      const screen = drive(createApp().onCommand(Save, handler));
      screen.app.world.inject(Commands).send(Save);
      screen.step();
    };
    expect(sending(() => JSON.parse('{'))).toThrow('The handler of "Save" threw');
    expect(sending((_, world) => world.inject(Commands).send(Save))).toThrow('"Save" is in a chain of over 1000');
  });
});

describe('tasks', () => {
  const failing = () => Promise.reject(new Error('offline'));

  test('start with the app, and wake its loop with state, entities and commands', async () => {
    const backend = headless();
    const shows = (...lines) =>
      vi.waitFor(() => expect(backend.frame().surface.lines().filter(Boolean)).toEqual(lines), 20_000);
    const task = vi.fn(async ({ world }) => {
      await shows('idle');
      setStatus('loaded', world);
      await shows('loaded');
      world.spawn(text('spawned', { y: 1 }));
      await shows('loaded', 'spawned');
      world.inject(Commands).send(Stop);
    });
    const app = createApp(ShowStatus).task(task);
    expect(task).not.toHaveBeenCalled();
    await app.run(backend);
    await expect(task.mock.results[0].value).resolves.toBeUndefined();
  });

  test('are aborted on stop, and their rejection then is no error', async () => {
    const { app } = drive(createApp());
    const signals = [];
    const task = ({ signal }) => {
      signals.push(signal);
      return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    };
    app.task(task);
    expect(signals[0].aborted).toBe(false);
    await app.stop();
    app.task(task);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
  });

  test('one that rejects stops the app cleanly and rejects run()', async () => {
    const stop = vi.fn();
    const aborted = vi.fn();
    const app = createApp()
      .task(({ signal }) => signal.addEventListener('abort', aborted))
      .task(failing);
    await expect(app.run({ ...headless(), stop })).rejects.toThrow('The task "failing" failed: offline');
    expect([stop.mock.calls.length, aborted.mock.calls.length, app.running]).toEqual([1, 1, false]);
  });

  test('so does an async handler', async () => {
    const app = createApp((ctx) => ctx.inject(Commands).send(Save)).onCommand(Save, failing);
    await expect(app.run(headless())).rejects.toThrow('The handler of "Save" failed: offline');
  });
});
