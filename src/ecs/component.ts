import { show } from '../core/show.ts';
import type { Entity } from './entity.ts';
import type { Field } from './fields.ts';
import { isRelation } from './relation.ts';
import type { Token } from './tokens.ts';

/** The fields of a component, by name. */
export type Schema = Readonly<Record<string, Field>>;

type TypesOf<F extends Field> = NonNullable<F['types']>;
type RequiredKeys<S extends Schema> = { [Key in keyof S]: S[Key] extends { required: true } ? Key : never }[keyof S];

/** A component's columns: `pos.x[entity]`. */
export type Columns<S extends Schema> = { readonly [Key in keyof S]: TypesOf<S[Key]>['column'] };

/** One entity's values of a component. */
export type Values<S extends Schema> = { readonly [Key in keyof S]: TypesOf<S[Key]>['value'] };

/** Some of a component's fields, to write. */
export type Patch<S extends Schema> = { readonly [Key in keyof S]?: TypesOf<S[Key]>['input'] | undefined };

/** The argument that gives a component its first values. It is optional if every field has a default. */
export type InitialValues<S extends Schema> = [RequiredKeys<S>] extends [never]
  ? [values?: Patch<S>]
  : [values: Patch<S> & { readonly [Key in RequiredKeys<S>]: TypesOf<S[Key]>['input'] }];

/** Any component, whatever its fields. */
export interface AnyComponent extends Token {
  readonly kind: 'component';
  /** @internal */
  readonly shape: Shape;
}

/** A component with values, ready for a node's `with`. */
export interface ComponentValue {
  readonly type: AnyComponent;
  /** @internal What each column stores, in the order of the fields. */
  readonly stored: readonly unknown[];
}

/** A component whose values can be read. */
export interface ReadableComponent<S extends Schema, Store = Columns<S>> extends AnyComponent {
  /** Carries the injected type. It has no value. */
  readonly injects?: { value: Store };
  readonly schema: S;
}

/** A kind of data that entities can have. Call it to give it values; inject it to get its columns. */
export interface Component<S extends Schema = Schema> extends ReadableComponent<S> {
  (...values: InitialValues<S>): ComponentValue;
}

/** A component that the engine computes, and that is read-only to everything else. */
export type ComputedComponent<S extends Schema> = ReadableComponent<
  S,
  { readonly [Key in keyof S]: Readonly<Record<Entity, TypesOf<S[Key]>['value']>> }
>;

const NO_VALUES = Object.freeze({});

/** Every component so far: bitecs may be handed one that its world has not met. */
export const definedComponents: WeakRef<AnyComponent>[] = [];

let shapes = 0;

/** A component's fields in a fixed order. */
export class Shape {
  /** Counts the components in the order of their definition. */
  readonly serial = shapes++;
  readonly names: readonly string[];
  readonly fields: readonly Field[];
  readonly initial: readonly unknown[];
  /** Whether any field is a relation. */
  readonly related: boolean;
  /** Set for components that only the engine writes. */
  computed = false;
  private readonly owner: string;
  readonly labels: readonly string[];

  constructor(owner: string, schema: Schema, defaults?: object) {
    this.owner = owner;
    this.names = Object.keys(schema);
    this.fields = Object.values(schema);
    this.labels = this.names.map((name) => `${owner}.${name}`);
    for (const [index, field] of this.fields.entries()) {
      if (typeof field?.encode === 'function') continue;
      throw new TypeError(
        `${this.labels[index]} is ${show(field)}. Give a field type: f32, f64, i32, u32, u8, bool, str or obj().`,
      );
    }
    this.related = this.fields.some(isRelation);
    this.initial = this.fields.map((field) => field.initial);
    this.initial = this.encodeAll(defaults);
  }

  /** The place of a field. */
  indexOf(name: string): number {
    const index = this.names.indexOf(name);
    if (index >= 0) return index;
    throw new TypeError(
      `${this.owner} has no field ${show(name)}. Its fields are: ${this.names.join(', ') || 'none'}.`,
    );
  }

  /** What a column stores for `input`. `undefined` is the field's default. */
  encode(index: number, input: unknown): unknown {
    return input === undefined ? this.initial[index] : this.fields[index].encode(input, this.labels[index]);
  }

  /** What every column stores for `values`. */
  encodeAll(values: object | undefined): readonly unknown[] {
    if (values === undefined) return this.initial;
    const stored = this.initial.slice();
    for (const name in values) {
      const index = this.indexOf(name);
      stored[index] = this.encode(index, (values as Record<string, unknown>)[name]);
    }
    return stored;
  }
}

/** A schema in which the fields that have a default need not be given. */
export type Defaulted<S extends Schema, Names> = {
  readonly [Key in keyof S]: Key extends Names
    ? Field<TypesOf<S[Key]>['value'], TypesOf<S[Key]>['input'], TypesOf<S[Key]>['column']>
    : S[Key];
};

/** Defines a component: `defineComponent('Velocity', { x: f32, y: f32 })`. Without fields it is a tag. */
export function defineComponent<S extends Schema = Record<never, Field>>(name: string, schema?: S): Component<S>;
/** A third argument gives fields other defaults: `defineComponent('Health', { points: i32 }, { points: 10 })`. */
export function defineComponent<S extends Schema, Names extends keyof S>(
  name: string,
  schema: S,
  defaults: { readonly [Key in Names]: TypesOf<S[Key]>['input'] },
): Component<Defaulted<S, Names>>;
export function defineComponent(name: string, schema: Schema = {}, defaults?: object): Component {
  const shape = new Shape(name, schema, defaults);
  // bitecs probes it on each add, which is quick only while V8 keeps it in its fast form. Redefining its name would end that.
  const { [name]: withValues } = {
    [name]: (data: object = NO_VALUES): ComponentValue & { component: unknown; data: object } => ({
      type: component,
      stored: data === NO_VALUES ? shape.initial : shape.encodeAll(data),
      component,
      data,
    }),
  };
  // With `data`, bitecs takes a component, or its values, as it takes `set(…)`, and tells the world of the add.
  const component: Component = Object.assign(withValues, {
    kind: 'component' as const,
    schema,
    shape,
    data: NO_VALUES,
  });
  definedComponents.push(new WeakRef(component));
  return component;
}

/** Defines a component that only the engine writes. */
export function defineComputed<S extends Schema>(name: string, schema: S): ComputedComponent<S> {
  const component: AnyComponent = defineComponent(name, schema);
  component.shape.computed = true;
  return component as ComputedComponent<S>;
}

/** A component with the defaults of all its fields. */
export function withDefaults(type: AnyComponent): ComponentValue {
  return { type, stored: type.shape.initial };
}

/** An item of a list of components as values, or nothing if it is neither a component nor its values. */
export function toComponentValue(item: ComponentValue | AnyComponent): ComponentValue | undefined {
  if (typeof item === 'function') return (item as AnyComponent).kind === 'component' ? withDefaults(item) : undefined;
  return (item as ComponentValue)?.type?.kind === 'component' ? (item as ComponentValue) : undefined;
}
