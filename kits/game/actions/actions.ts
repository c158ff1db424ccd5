import {
  type App,
  type AppPlugin,
  defineSystem,
  Input,
  Keyboard,
  type KeyInput,
  type Service,
  type State,
  type StateHandle,
  service,
  state,
  Terminal,
} from 'runeframe';
import { blame, idOfKey, isKey, parseChord, readingsOf, show, spareButtonsOf, toolsOf } from 'runeframe/lowlevel';
import { type Axis, codeOf, isMouseCode, WHEEL } from './action-keys.ts';
import { type Arrangeable, arrange, type TouchControls } from './touch-controls.ts';

/** What the player is doing, by name. */
export interface Actions<Action extends string = string, AxisName extends string = string> {
  /** In an `input` system: the first action that the event being delivered is bound to. Repeats count. */
  readonly current: Action | undefined;
  /** Whether one of its keys is down. */
  held(action: Action): boolean;
  /** Whether one went down. One fixed step sees each press, and so does `update`. */
  pressed(action: Action): boolean;
  /** Whether the last one came up. */
  released(action: Action): boolean;
  /** -1, 0 or 1, or in between from a stick or a trigger. While both directions are held, the later one wins. */
  axis(axis: AxisName): number;
  /** Lets go of the axes that are waiting for their `stop`. */
  stop(): void;
  /** What an action is bound to. */
  keys(action: Action): readonly string[];
  /** Binds an action to other keys. Views that injected the actions re-run. */
  rebind(action: Action, keys: readonly string[]): void;
}

/** What `defineActions` makes: a plugin, and the token of its `Actions`. */
export type ActionSet<Action extends string = string, AxisName extends string = string> = Service<
  Actions<Action, AxisName>
> &
  AppPlugin & {
    /** The keys of each action, as plain state: `persist` can keep it, and `reset()` brings the first keys back. */
    readonly bindings: State<Record<Action, readonly string[]>>;
    /** How they show on a touch screen, as state. `false` is not at all. */
    readonly touch: State<TouchControls<Action> | false>;
  };

type Keys = Readonly<Record<string, readonly string[]>>;

interface Binding {
  keys: readonly string[];
  chords: readonly string[];
  /** What the state held when `keys` was last read from it. */
  stored: unknown;
  /** The codes whose last press meant this action. `Input` knows no chords, and '?' is another key on each layout. */
  readonly codes: Set<string>;
}

interface AxisState extends Axis {
  latest: number;
  latched: boolean;
}

function named<Value>(values: ReadonlyMap<string, Value>, kind: string, name: string): Value {
  const value = values.get(name);
  if (value !== undefined) return value;
  throw new Error(`There is no ${kind} named ${show(name)}. Use one of: ${[...values.keys()].join(', ')}.`);
}

function isSame(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return Object.is(a, b);
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return a.length === b.length;
}

/** An app's sets of actions, by name. A key that one of them binds is not read as another key by the rest. */
const ActionSets = service<Map<string, BoundActions>>('ActionSets');

class BoundActions implements Actions {
  private readonly bindings = new Map<string, Binding>();
  private readonly axes = new Map<string, AxisState>();
  private readonly input: Input;
  private readonly keyboard: Keyboard;
  private readonly terminal: Terminal;
  private readonly sets: ReadonlyMap<string, BoundActions>;
  /** The controls of a gamepad that have ever been moved. */
  private readonly moved = new Map<string, KeyInput>();
  private readonly touch: StateHandle<TouchControls | false>;
  private carried: readonly KeyInput[] = [];
  private readonly firstKeys: Keys;
  private readonly state: StateHandle<Keys>;
  private readonly onRebind: () => void;

  constructor(
    { world }: App,
    keys: Keys,
    axes: Readonly<Record<string, Axis>>,
    { bindings, touch }: { bindings: State<Keys>; touch: State<TouchControls | false> },
    onRebind: () => void,
  ) {
    this.input = world.inject(Input);
    this.keyboard = world.inject(Keyboard);
    this.terminal = world.inject(Terminal);
    this.sets = world.inject(ActionSets);
    this.firstKeys = keys;
    this.state = world.inject(bindings);
    this.touch = world.inject(touch);
    this.onRebind = onRebind;
    for (const action of Object.keys(keys)) {
      this.check(action, keys[action]);
      this.bindings.set(action, { keys: [], chords: [], stored: [], codes: new Set() });
    }
    this.follow();
    for (const [name, axis] of Object.entries(axes)) {
      for (const action of [axis.minus, axis.plus, axis.stop ?? axis.plus]) this.binding(action);
      this.axes.set(name, { ...axis, latest: 0, latched: false });
    }
  }

  get current(): string | undefined {
    for (const action of this.bindings.keys()) if (this.isCurrent(action)) return action;
    return undefined;
  }

  held(action: string): boolean {
    return this.any(action, 'held');
  }

  pressed(action: string): boolean {
    return this.any(action, 'pressed');
  }

  released(action: string): boolean {
    const { codes } = this.binding(action);
    return this.any(action, 'released') && ![...codes].some((code) => !WHEEL.includes(code) && this.input.held(code));
  }

  axis(name: string): number {
    this.takeCarried();
    const { minus, plus, latest, latched } = named(this.axes, 'axis', name);
    const back = this.amount(minus);
    const forth = this.amount(plus);
    return latched || (back === 1 && forth === 1) ? latest : forth - back;
  }

  /** The set as it is now, for the controls on a touch screen. */
  describe(): Arrangeable {
    const keys = new Map([...this.bindings.keys()].map((action) => [action, this.keys(action)]));
    return { keys, axes: [...this.axes.values()], touch: this.touch.get() };
  }

  stop(): void {
    for (const axis of this.axes.values()) axis.latched = false;
  }

  keys(action: string): readonly string[] {
    return this.binding(action).keys;
  }

  rebind(action: string, keys: readonly string[]): void {
    this.binding(action);
    this.check(action, keys);
    this.state.set({ ...this.state.get(), [action]: [...keys] });
    this.binding(action).codes.clear();
  }

  /** Takes up whatever was written to the state. */
  follow(): void {
    for (const action of this.bindings.keys()) this.binding(action);
  }

  /** Takes an event that nothing consumed. */
  record(): void {
    this.takeCarried();
    const event = this.input.current;
    if (event?.type === 'focus' && !event.focused) this.stop();
    const code = codeOf(event);
    if (code === undefined) return;
    const repeated = event?.type === 'key' && event.action === 'repeat';
    for (const [action, { codes }] of this.bindings) {
      if (this.isCurrent(action)) codes.add(code);
      else if (!repeated) codes.delete(code);
    }
    const unreleased = event?.type === 'key' && !repeated && !event.willRelease;
    for (const axis of this.axes.values()) {
      const direction = this.isCurrent(axis.plus) ? 1 : this.isCurrent(axis.minus) ? -1 : 0;
      if (direction === 0 && !(axis.stop !== undefined && this.isCurrent(axis.stop))) continue;
      axis.latest = direction;
      axis.latched = unreleased && axis.stop !== undefined;
    }
  }

  /** 1 for a key that is down, or how far a stick or a trigger is pushed. */
  private amount(action: string): number {
    for (const code of this.input.moved) if (!this.moved.has(code)) this.moved.set(code, parseChord(code));
    if (this.moved.size === 0) return Number(this.held(action));
    let most = 0;
    for (const code of this.binding(action).codes) if (!this.moved.has(code) && this.is('held', code)) most = 1;
    for (const [code, key] of this.moved) {
      const amount = this.input.amount(code);
      if (amount > most && this.means(key, action)) most = amount;
    }
    return most;
  }

  private binding(action: string): Binding {
    const binding = named(this.bindings, 'action', action);
    const stored: unknown = this.state.get()?.[action];
    if (isSame(stored, binding.stored)) return binding;
    binding.stored = Array.isArray(stored) ? [...stored] : stored;
    binding.keys = [...(this.isUsable(action, stored) ? stored : this.firstKeys[action])];
    binding.chords = binding.keys.filter((key) => !isMouseCode(key));
    binding.codes.clear();
    this.onRebind();
    return binding;
  }

  /** The state may come from a file that an older game wrote, or a player. That must not keep the game from starting. */
  private isUsable(action: string, keys: unknown): keys is readonly string[] {
    try {
      this.check(action, keys as readonly string[]);
      return true;
    } catch {
      return false;
    }
  }

  private check(action: string, keys: readonly string[]): void {
    if (!Array.isArray(keys)) throw new TypeError(`The keys of "${action}" are ${show(keys)}. Give a list: ['space'].`);
    try {
      // Asking checks each spelling now, and has the terminal report the mouse.
      this.keyboard.is(...keys.filter((key) => !isMouseCode(key)));
      for (const key of keys.filter(isMouseCode)) this.input.held(WHEEL.includes(key) ? 'mouseleft' : key);
    } catch (error) {
      throw blame(`Cannot bind "${action}"`, error);
    }
  }

  private isCurrent(action: string): boolean {
    const { keys, chords } = this.binding(action);
    const event = this.input.current;
    if (event?.type === 'mouse') return keys.includes(codeOf(event) ?? '');
    if (event?.type !== 'key' || event.action === 'release') return false;
    // Asking also tells the engine that the key has a use.
    const named = this.keyboard.is(...chords);
    return (named && event.at === undefined && event.pad === undefined) || this.means(event, action);
  }

  private binds(key: KeyInput, action: string): boolean {
    return this.binding(action).chords.some((chord) => isKey(key, chord));
  }

  /** Whether the likeliest reading of a key that anything is bound to is this action's. */
  private means(key: KeyInput, action: string): boolean {
    const readings = this.terminal.capabilities.literalInput ? [key] : readingsOf(key);
    const own = readings.findIndex((reading) => this.binds(reading, action));
    const isTaken = (reading: KeyInput): boolean =>
      [...this.sets.values()].some((set) => [...set.bindings.keys()].some((other) => set.binds(reading, other)));
    return own >= 0 && !readings.slice(0, own).some(isTaken);
  }

  /** Takes up the keys that went down while a menu had the input. */
  private takeCarried(): void {
    if (this.carried === this.input.carried) return;
    this.carried = this.input.carried;
    for (const key of this.carried) {
      for (const [action, { codes }] of this.bindings) if (this.means(key, action)) codes.add(idOfKey(key));
      for (const axis of this.axes.values()) {
        if (this.means(key, axis.plus)) axis.latest = 1;
        else if (this.means(key, axis.minus)) axis.latest = -1;
      }
    }
  }

  private any(action: string, test: 'held' | 'pressed' | 'released'): boolean {
    this.takeCarried();
    for (const code of this.binding(action).codes) if (this.is(test, code)) return true;
    return false;
  }

  private is(test: 'held' | 'pressed' | 'released', code: string): boolean {
    // A turn of the wheel is a press and a release in one, and is held for as long as it is pressed.
    return WHEEL.includes(code) ? this.input.events.some((event) => codeOf(event) === code) : this.input[test](code);
  }
}

/** What each app's page was told last. */
const told = new WeakMap<App, string>();

function tellPage(app: App): void {
  const { quitKey } = app.options;
  const sets = [...app.world.inject(ActionSets).values()].map((set) => set.describe());
  const effect = arrange(sets, [...spareButtonsOf(app.world), ...(quitKey ? [{ label: 'quit', key: quitKey }] : [])]);
  const text = JSON.stringify(effect);
  if (text !== told.get(app)) toolsOf(app).perform(effect);
  told.set(app, text);
}

/**
 * Names what the player can do, and binds each action to chords, to `'mouseleft'`, `'mousemiddle'` and `'mouseright'`,
 * or to `'wheelup'`, `'wheeldown'`, `'wheelleft'` and `'wheelright'`. The result is both a plugin and a token: give it to `app.use`, then inject it.
 */
export function defineActions<Action extends string, AxisName extends string = never>(
  name: string,
  keys: Readonly<Record<Action, readonly string[]>>,
  axes?: Readonly<Record<AxisName, Axis<NoInfer<Action>>>>,
): ActionSet<Action, AxisName> {
  const bindings = state(
    `${name}.bindings`,
    () =>
      Object.fromEntries(
        Object.entries<readonly string[]>(keys).map(([action, list]) => [
          action,
          Array.isArray(list) ? [...list] : list,
        ]),
      ) as Record<Action, readonly string[]>,
  );
  const touch = state<TouchControls<Action> | false>(`${name}.touch`, () => ({}));
  const plugin: AppPlugin = (app) => {
    if (!app.world.tokens().includes(ActionSets)) app.insertResource(ActionSets, new Map());
    /** The arrangement that a page was told of, while the keys have stayed the same. */
    let arranged: unknown;
    const actions = new BoundActions(
      app,
      keys,
      axes ?? {},
      { bindings: bindings as State<Keys>, touch: touch as State<TouchControls | false> },
      () => {
        arranged = undefined;
        app.world.touch(token);
      },
    );
    app.world.inject(ActionSets).set(name, actions);
    app.insertResource(token, actions as Actions as Actions<Action, AxisName>);
    app.addSystem(
      defineSystem({ name, phase: 'input', after: 'input', before: 'engine:keys', run: () => actions.record() }),
    );
    app.addSystem(
      defineSystem({
        name: `game:bindings:${name}`,
        phase: 'layout',
        before: 'layout',
        inject: { bindings, touch, terminal: Terminal },
        run({ touch, terminal }) {
          actions.follow();
          if (!terminal.capabilities.page || arranged === touch.get()) return;
          tellPage(app);
          arranged = touch.get();
        },
      }),
    );
  };
  Object.defineProperty(plugin, 'name', { writable: true });
  const token = Object.assign(plugin, service<Actions<Action, AxisName>>(name, { plugin: name }), { bindings, touch });
  return token;
}
