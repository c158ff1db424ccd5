import { addComponent } from 'bitecs';
import type { Entity } from './entity.ts';
import type { Registry } from './registry.ts';
import { Signal, StateCell } from './signal.ts';
import type { Service, State, Token } from './tokens.ts';

/** Resources, services and state: the components of one entity, one value per token. */
export class Singletons {
  readonly values = new Map<Token, unknown>();
  /** Rises when a token is given another value, so that whoever holds the old one injects again. */
  version = 0;

  private readonly signals = new Map<Token, Signal>();
  private readonly registry: Registry;
  private readonly entity: Entity;

  constructor(registry: Registry, entity: Entity) {
    this.registry = registry;
    this.entity = entity;
  }

  get(token: Token): unknown {
    const value = this.values.get(token);
    if (value !== undefined || this.values.has(token)) return value;
    if (token.kind === 'state') return this.addState(token as State<unknown>, (token as State<unknown>).create());
    const { plugin } = token as Service<unknown>;
    const fix = plugin === undefined ? `insertResource(${token.name}, value)` : `use(${plugin})`;
    throw new Error(`The ${token.kind} "${token.name}" was never inserted. Call app.${fix} first.`);
  }

  insert(token: Token, value: unknown): void {
    this.put(token, value);
    this.version++;
    this.signal(token).notify();
  }

  insertState<Value>(token: State<Value>, value: Value): void {
    const cell = this.values.get(token) as StateCell<Value> | undefined;
    if (cell) cell.set(value);
    else this.addState(token, value);
  }

  signal(token: Token): Signal {
    let signal = this.signals.get(token);
    if (!signal) {
      signal = new Signal(token.name, this.registry.markChanged);
      this.signals.set(token, signal);
    }
    return signal;
  }

  private addState<Value>(token: State<Value>, value: Value): StateCell<Value> {
    const cell = new StateCell(value, token.create, this.signal(token), this.registry);
    this.put(token, cell);
    return cell;
  }

  private put(token: Token, value: unknown): void {
    addComponent(this.registry.ecs, this.entity, token);
    this.values.set(token, value);
  }
}
