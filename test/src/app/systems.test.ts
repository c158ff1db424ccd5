import { createApp, defineSystem, FrameBuffer, headless, state, Terminal, Time, text } from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { system } from '../../support/mount.ts';

/** The order in which systems, given as `{ name: options }`, run in the first frame. */
function orderOf(systems) {
  const order = [];
  const app = createApp();
  for (const [name, options] of Object.entries(systems)) app.addSystem(system(name, () => order.push(name), options));
  drive(app);
  return order.join(' ');
}

describe('phases', () => {
  test('startup runs once; then input per event, fixed per step, and the rest once a frame', () => {
    const order = [];
    const app = createApp(undefined, { fixedHz: 120 });
    for (const phase of ['render', 'alignment', 'layout', 'update', 'fixed', 'input', 'startup'])
      app.addSystem(system(`my ${phase}`, () => order.push(phase), { phase }));
    const screen = drive(app);
    expect(order.splice(0).join(' ')).toBe('startup update layout alignment render');
    screen.press('a', 'b');
    expect(order.join(' ')).toBe('input input fixed fixed update layout alignment render');
  });

  test('runIf gets what run gets, and is asked each frame', () => {
    const On = state('On', () => false);
    let runs = 0;
    const screen = drive(
      createApp().addSystem(system('s', () => runs++, { inject: { on: On }, runIf: ({ on }) => on.get() })),
    );
    screen.step(2).app.world.inject(On).set(true);
    screen.step(3);
    expect(runs).toBe(3);
  });

  test('what a render system draws lies over the entities and lasts one frame', () => {
    const draw = ({ frame, time }) => time.frame < 2 && frame.write([time.frame, 0], '*');
    const overlay = system('overlay', draw, { phase: 'render', inject: { frame: FrameBuffer, time: Time } });
    const screen = drive(createApp(text('abc')).addSystem(overlay));
    expect([screen.text(), screen.step().text(), screen.step().text()]).toEqual(['*bc', 'a*c', 'abc']);
  });

  test('one system can serve any number of apps', () => {
    const Count = state('Count', () => 0);
    const count = system('count', ({ n }) => n.set(n.get() + 1), { inject: { n: Count } });
    const [first, second] = [0, 1].map(() => drive(createApp((ctx) => ctx.inject(Count).get()).addSystem(count)));
    expect([first.step(4).text(), second.step().text()]).toEqual(['5', '2']);
  });
});

describe('order', () => {
  test.each([
    [{ a: {}, b: {}, c: {} }, 'a b c'],
    [{ a: {}, b: {}, c: { before: 'a' } }, 'c a b'],
    [{ a: { after: ['c', 'b'] }, b: {}, c: { after: { name: 'b' } } }, 'b c a'],
    [{ a: { last: true }, b: { after: 'a' }, c: {} }, 'c a b'],
    [{ a: { before: 'render' }, b: { phase: 'render', after: 'a' } }, 'a b'],
  ])('%j runs as %s', (systems, order) => {
    expect(orderOf(systems)).toBe(order);
  });

  test.each([
    [
      { a: { before: 'b' }, b: { before: 'c' }, c: { before: 'a' } },
      'cycle: "a" before "b" before "c" before "a". Remove one',
    ],
    [{ a: { after: 'a' } }, 'cycle: "a" before "a"'],
    [
      { a: { after: 'typo' } },
      /"a" runs after "typo", but no system has that name.*layout, .*alignment, .*render, .*a/,
    ],
    [{ a: { after: 'render' } }, /"a" \(phase update\) cannot run after "render".*Give it the phase 'render'/],
    [{ a: { before: [undefined] } }, /"a".*"before".*a system or its name/],
    [{ render: {} }, /two systems named "render".*replaceSystem/],
    [{ a: { phase: 'draw' } }, /"a" has the unknown phase "draw". Use one of: startup, input/],
    [{ a: { runif: () => false } }, /"a" has no option "runif".*runIf/],
    [{ a: { runIf: true } }, /runIf of system "a" is true. Give a function/],
  ])('%j is an error', (systems, message) => {
    expect(() => orderOf(systems)).toThrow(message);
  });

  test('an error in the order comes before the backend is touched', () => {
    const backend = { ...headless(), start: () => expect.unreachable() };
    expect(() =>
      createApp()
        .addSystem(system('a', () => {}, { after: 'b' }))
        .start(backend),
    ).toThrow('no system has that name');
  });
});

describe('bad systems', () => {
  test('are refused with the fix', () => {
    expect(() => defineSystem({ run() {} })).toThrow("A system's name is undefined");
    expect(() => defineSystem({ name: 'a' })).toThrow('"a" has no run function');
    expect(() => createApp().addSystem(() => {})).toThrow('result of defineSystem()');
    expect(() => drive(createApp()).app.addSystem(system('late', () => {}, { phase: 'startup' }))).toThrow(
      '"late" would never run',
    );
  });

  test('one that throws gives the backend back first, then is named, with the original stack', async () => {
    const log = [];
    const cause = new Error('boom');
    const explode = () => {
      throw cause;
    };
    const backend = { ...headless(), stop: () => void log.push('restored') };
    const error = await createApp()
      .addSystem(system('physics', explode))
      .run(backend)
      .catch((error) => error);
    expect(log).toEqual(['restored']);
    expect(error).toMatchObject({ message: 'System "physics" threw: boom', cause });
    expect(error.stack.split('\n')[1]).toBe(cause.stack.split('\n')[1]);
  });

  test('a runIf that throws is named too', () => {
    expect(() => orderOf({ a: { runIf: () => JSON.parse('{') } })).toThrow('The runIf of system "a" threw');
  });
});

describe('built-in systems', () => {
  test.each(['input', 'layout', 'alignment', 'render'])('%s can be wrapped by name', (name) => {
    let calls = 0;
    const app = createApp(text('hi')).replaceSystem(name, (old) => ({
      ...old,
      run(injected, world) {
        calls++;
        old.run(injected, world);
      },
    }));
    const screen = drive(app).press('q');
    expect([screen.text(), app.running, calls > 0]).toEqual(['hi', false, true]);
  });

  test('a replaced render system is all that draws', () => {
    const mine = system('mine', ({ frame }) => frame.write(0, 'mine'), {
      phase: 'render',
      inject: { frame: FrameBuffer },
    });
    expect(
      drive(createApp(text('built in')).replaceSystem('render', mine))
        .step()
        .text(),
    ).toBe('mine');
  });

  test.each(['alignment'])('the app runs on with %s replaced by one that does nothing', (phase) => {
    const app = createApp(text('hi')).replaceSystem(
      phase,
      system('nothing', () => {}, { phase }),
    );
    expect(drive(app).step().press('q').app.running).toBe(false);
  });

  test('a replacement needs a known name and the same phase', () => {
    expect(() => createApp().replaceSystem('paint', system('a'))).toThrow(/no system named "paint".*render/);
    expect(() => createApp().replaceSystem('render', system('a'))).toThrow("Give it phase: 'render'");
  });
});

describe('the app', () => {
  test('systems can be added and removed while it runs', () => {
    const screen = drive(createApp());
    let runs = 0;
    screen.app.addSystem(system('a', () => runs++));
    screen.step(2).app.removeSystem('a');
    screen.step(2);
    expect(runs).toBe(2);
  });

  test('a plugin is applied once', () => {
    const base = (app) => app.world.spawn(text('base'));
    const extra = (app) => app.use(base).world.spawn(text('extra'));
    expect(drive(createApp().use(extra, base)).text()).toBe('base\nextra');
  });

  test('by hand, step is one whole frame and stop ends it once', async () => {
    const backend = headless({ width: 5, height: 1 });
    const stops = [];
    const app = createApp(text('hello')).onStop(() => stops.push('stop'));
    expect(() => app.step()).toThrow('Call app.start(backend) first');
    app.start(backend).step();
    expect(backend.frame().surface.lines()).toEqual(['hello']);
    expect(() => app.step(-1)).toThrow('step() got -1');
    expect(() => app.start(backend)).toThrow('already been started');
    await app.stop();
    await app.stop();
    expect([app.running, stops]).toEqual([false, ['stop']]);
    expect(() => app.step()).toThrow('after the app stopped');
  });

  test('bad options are named', () => {
    expect(() => createApp(undefined, { fsp: 30 })).toThrow(/no option "fsp".*fps/);
    for (const name of ['fps', 'fixedHz', 'keyHoldMs', 'capacity'])
      expect(() => createApp(undefined, { [name]: 0 })).toThrow(`The option ${name} is 0`);
    expect(() => createApp(undefined, { quitKey: 'esc' })).toThrow(/"esc" is not a key.*escape/);
  });

  test('Terminal has the size, the capabilities and the title', () => {
    const Status = (ctx) => {
      const { width, height, capabilities } = ctx.inject(Terminal);
      return `${width}x${height} ${capabilities.colors}`;
    };
    const screen = drive(createApp(Status), { width: 30, height: 5, capabilities: { colors: '16' } });
    expect([screen.text(), screen.resize(20, 2).text()]).toEqual(['30x5 16', '20x2 16']);
    screen.app.world.inject(Terminal).title = 'Game';
    expect(screen.step().effects).toEqual([{ type: 'title', text: 'Game' }]);
  });
});
