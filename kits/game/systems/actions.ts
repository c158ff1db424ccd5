import {
  type App,
  type AppEvent,
  type AppPlugin,
  defineSystem,
  Input,
  Keyboard,
  type Service,
  service,
} from 'runeframe';
import { blame, show } from 'runeframe/lowlevel';

/** Two actions that make a direction. */
export interface Axis<Action extends string = string> {
  /** The action that gives -1. */
  readonly minus: Action;
  /** The action that gives 1. */
  readonly plus: Action;
  /** Where the terminal reports no releases, the axis keeps its last direction until this action. */
  readonly stop?: Action;
}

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
  /** -1, 0 or 1. While both directions are held, the later one wins. */
  axis(axis: AxisName): number;
  /** Lets go of the axes that are waiting for their `stop`. */
  stop(): void;
  /** What an action is bound to. */
  keys(action: Action): readonly string[];
  /** Binds an action to other keys. Views that injected the actions re-run. */
  rebind(action: Action, keys: readonly string[]): void;
}

interface Binding {
  keys: readonly string[];
  chords: readonly string[];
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

function codeOf(event: AppEvent | undefined): string | undefined {
  if (event?.type === 'key' && event.action !== 'release') return event.code;
  return event?.type === 'mouse' && event.action === 'press' ? `mouse${event.button}` : undefined;
}

class BoundActions implements Actions {
  private readonly bindings = new Map<string, Binding>();
  private readonly axes = new Map<string, AxisState>();
  private readonly input: Input;
  private readonly keyboard: Keyboard;
  private readonly onRebind: () => void;

  constructor(
    { world }: App,
    keys: Readonly<Record<string, readonly string[]>>,
    axes: Readonly<Record<string, Axis>>,
    onRebind: () => void,
  ) {
    this.input = world.inject(Input);
    this.keyboard = world.inject(Keyboard);
    this.onRebind = onRebind;
    for (const action of Object.keys(keys)) {
      this.bindings.set(action, { keys: [], chords: [], codes: new Set() });
      this.rebind(action, keys[action]);
    }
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
    return this.any(action, 'released') && !this.held(action);
  }

  axis(name: string): number {
    const { minus, plus, latest, latched } = named(this.axes, 'axis', name);
    const back = this.held(minus);
    const forth = this.held(plus);
    return latched || (back && forth) ? latest : Number(forth) - Number(back);
  }

  stop(): void {
    for (const axis of this.axes.values()) axis.latched = false;
  }

  keys(action: string): readonly string[] {
    return this.binding(action).keys;
  }

  rebind(action: string, keys: readonly string[]): void {
    const binding = this.binding(action);
    if (!Array.isArray(keys)) throw new TypeError(`The keys of "${action}" are ${show(keys)}. Give a list: ['space'].`);
    const chords = keys.filter((key) => !/^mouse./.test(key));
    try {
      // Asking checks each spelling now, and has the terminal report the mouse.
      this.keyboard.is(...chords);
      for (const key of keys) if (!chords.includes(key)) this.input.held(key);
    } catch (error) {
      throw blame(`Cannot bind "${action}"`, error);
    }
    binding.keys = [...keys];
    binding.chords = chords;
    binding.codes.clear();
    this.onRebind();
  }

  /** Takes an event that nothing consumed. */
  record(): void {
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

  private binding(action: string): Binding {
    return named(this.bindings, 'action', action);
  }

  private isCurrent(action: string): boolean {
    const { keys, chords } = this.binding(action);
    const event = this.input.current;
    return event?.type === 'mouse' ? keys.includes(codeOf(event) ?? '') : this.keyboard.is(...chords);
  }

  private any(action: string, test: 'held' | 'pressed' | 'released'): boolean {
    for (const code of this.binding(action).codes) if (this.input[test](code)) return true;
    return false;
  }
}

/**
 * Names what the player can do, and binds each action to chords or to `'mouseleft'`, `'mousemiddle'` and `'mouseright'`.
 * The result is both a plugin and a token: give it to `app.use`, then inject it.
 */
export function defineActions<Action extends string, AxisName extends string = never>(
  name: string,
  keys: Readonly<Record<Action, readonly string[]>>,
  axes?: Readonly<Record<AxisName, Axis<NoInfer<Action>>>>,
): Service<Actions<Action, AxisName>> & AppPlugin {
  const plugin: AppPlugin = (app) => {
    const actions = new BoundActions(app, keys, axes ?? {}, () => app.world.touch(token));
    app.insertResource(token, actions as Actions as Actions<Action, AxisName>);
    app.addSystem(defineSystem({ name, phase: 'input', after: 'input', run: () => actions.record() }));
  };
  Object.defineProperty(plugin, 'name', { writable: true });
  const token = Object.assign(plugin, service<Actions<Action, AxisName>>(name, { plugin: name }));
  return token;
}
