/** Something that systems and views can inject, as a value of type `Injected`. */
export interface Token<Injected = unknown> {
  readonly kind: 'resource' | 'service' | 'state' | 'component' | 'query' | 'event' | 'removed';
  readonly name: string;
  /** Carries the injected type. It has no value. */
  readonly injects?: { value: Injected };
}

/** What a token is injected as. */
export type Injected<T> = T extends Token<infer Value> ? Value : never;

type HasMethods<T> = { [Key in keyof T]-?: T[Key] extends (...args: never[]) => unknown ? true : never }[keyof T];

/** Read-only items. Only tuples are mapped: a mapped array is expanded at once, which never ends for a type like JSON. */
type ReadonlyItems<T extends readonly unknown[]> = T[number][] extends T
  ? readonly DeepReadonly<T[number]>[]
  : { readonly [Key in keyof T]: DeepReadonly<T[Key]> };

/** Read-only through plain objects, arrays, Maps and Sets. Class instances keep their methods. */
export type DeepReadonly<T> = T extends string | number | boolean | bigint | symbol | ((...args: never[]) => unknown)
  ? T
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<Key, DeepReadonly<Value>>
    : T extends ReadonlySet<infer Value>
      ? ReadonlySet<DeepReadonly<Value>>
      : T extends readonly unknown[]
        ? ReadonlyItems<T>
        : T extends Record<string, unknown>
          ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
          : T extends object
            ? [HasMethods<T>] extends [never]
              ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
              : { readonly [Key in keyof T]: DeepReadonly<T[Key]> } extends T
                ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
                : T
            : T;

/** A value that the app inserts and everything else reads. */
export interface Resource<Value> extends Token<DeepReadonly<Value>> {
  readonly kind: 'resource';
  /** Carries the inserted type. It has no value. */
  readonly inserts?: (value: Value) => void;
}

/** An object with behaviour, injected as it is. */
export interface Service<Value> extends Token<Value> {
  readonly kind: 'service';
  /** Carries the inserted type. It has no value. */
  readonly inserts?: (value: Value) => void;
  /** @internal Views that inject it re-run on every frame. */
  readonly volatile?: boolean;
  /** @internal Systems that inject it keep the engine's caches, and so run in every pass of a frame. */
  readonly pipeline?: boolean;
  /** @internal The plugin that inserts it. */
  readonly plugin?: string | undefined;
  /** @internal The only phase whose systems may inject it, and what others should do. */
  readonly only?: { readonly phase: string; readonly advice: string } | undefined;
}

/** Reads and writes one piece of state. */
export interface StateHandle<Value> {
  /** The value, read-only. */
  get(): DeepReadonly<Value>;
  /** The value, to change now. The call itself counts as the change. */
  getMut(): Value;
  /** Replaces the value. */
  set(value: Value): void;
  /** Goes back to the initial value. */
  reset(): void;
}

/** A value that anything can change. Views that injected it re-run when it does. */
export interface State<Value> extends Token<StateHandle<Value>> {
  readonly kind: 'state';
  /** Makes the initial value, once per app. */
  readonly create: () => Value;
  /** @internal How many were defined before it. */
  readonly serial: number;
}

let statesDefined = 0;

/** The `serial` that the next state will have. */
export function nextStateSerial(): number {
  return statesDefined;
}

/** Defines a resource. Give it its value with `app.insertResource`. */
export function resource<Value>(name: string): Resource<Value> {
  return { kind: 'resource', name };
}

/**
 * Defines a service. Give it its value with `app.insertResource`. With `everyFrame`, views that inject it re-run on
 * every frame. `plugin` names what inserts it, for the error when nothing has.
 */
export function service<Value>(
  name: string,
  options: {
    readonly everyFrame?: boolean | undefined;
    readonly plugin?: string | undefined;
    /** @internal */
    readonly only?: Service<Value>['only'];
  } = {},
): Service<Value> {
  return { kind: 'service', name, volatile: options.everyFrame ?? false, plugin: options.plugin, only: options.only };
}

/** Defines state: `const Score = state('Score', () => ({ points: 0 }))`. */
export function state<Value>(name: string, create: () => Value): State<Value> {
  if (typeof create !== 'function') {
    throw new TypeError(`State "${name}" needs a function that makes its value: state('${name}', () => value).`);
  }
  return { kind: 'state', name, create, serial: statesDefined++ };
}
