import { show } from '../core/show.ts';
import { type Entity, NONE } from './entity.ts';
import { type Field, reject } from './fields.ts';
import { grown, NO_NUMBERS } from './grown.ts';

/** The options of `relation`. */
export interface RelationOptions {
  /** When the target goes, the field is cleared, which is the default, or the entity that has it is despawned. */
  readonly onGone?: 'clear' | 'despawn' | undefined;
}

/** A field that points at an entity. */
export type Relation = Field<Entity | undefined, Entity | undefined, Readonly<Record<Entity, Entity | undefined>>> & {
  readonly onGone: 'clear' | 'despawn';
};

/** A field that points at an entity, or is `undefined`. `world.referrers` looks the other way. Its column is read-only. */
export function relation({ onGone = 'clear' }: RelationOptions = {}): Relation {
  if (onGone !== 'clear' && onGone !== 'despawn')
    throw new TypeError(`A relation's onGone is ${show(onGone)}. Give 'clear' or 'despawn'.`);
  return {
    onGone,
    initial: undefined,
    encode: (input, label) => (Number.isInteger(input) ? input : reject(label, input, 'an entity or undefined')),
  };
}

/** Whether a field was made by `relation`. */
export function isRelation(field: Field): field is Relation {
  return 'onGone' in field;
}

/** The storage of a relation. For each target it links those that point at it, in the order in which they came to. */
export class RelationColumn {
  readonly values: (Entity | undefined)[] = [];
  readonly despawns: boolean;
  private readonly label: string;
  private readonly alive: Uint8Array;
  /** The truth, which `values` is checked against. */
  private target = NO_NUMBERS;
  private first = NO_NUMBERS;
  private last = NO_NUMBERS;
  private next = NO_NUMBERS;
  private previous = NO_NUMBERS;

  constructor(field: Relation, label: string, length: number, alive: Uint8Array) {
    this.despawns = field.onGone === 'despawn';
    this.label = label;
    this.alive = alive;
    this.grow(length);
  }

  /** The entity that has pointed at a target for longest, or `NONE`. */
  firstReferrer(target: Entity): Entity {
    return this.first[target];
  }

  referrers(target: Entity): Entity[] {
    const found: Entity[] = [];
    for (let at = this.first[target] ?? NONE; at !== NONE; at = this.next[at]) found.push(at);
    return found;
  }

  /** Throws unless a value is nothing or a living entity. */
  check(value: unknown): void {
    if (value === undefined || this.alive[value as Entity] === 1) return;
    throw new Error(
      `${this.label} is ${show(value)}, which is dead or never existed. Give a living entity, or undefined.`,
    );
  }

  write(entity: Entity, value: unknown): boolean {
    const { values, first, last, next, previous } = this;
    const target = this.alive[value as Entity] === 1 ? (value as Entity) : NONE;
    const old = this.target[entity];
    while (values.length <= entity) values.push(undefined);
    if (target === old) return false;
    if (old !== NONE) {
      if (previous[entity] === NONE) first[old] = next[entity];
      else next[previous[entity]] = next[entity];
      if (next[entity] === NONE) last[old] = previous[entity];
      else previous[next[entity]] = previous[entity];
    }
    if (target !== NONE) {
      previous[entity] = last[target];
      next[entity] = NONE;
      if (last[target] === NONE) first[target] = entity;
      else next[last[target]] = entity;
      last[target] = entity;
    }
    this.target[entity] = target;
    values[entity] = target || undefined;
    return true;
  }

  grow(length: number): void {
    for (const link of ['target', 'first', 'last', 'next', 'previous'] as const) this[link] = grown(this[link], length);
  }

  // A plain array grows in place, and `target` is its shadow.
  pin(): void {}
  startShadow(): void {}

  scan(): void {
    const { values, target } = this;
    for (let entity = 0; entity < values.length; entity++) {
      if ((values[entity] ?? NONE) === (target[entity] ?? NONE)) continue;
      values[entity] = target[entity] || undefined;
      throw new Error(
        `${this.label} of entity ${entity} was written through its column, which is read-only. Use world.set.`,
      );
    }
  }
}
