import { ARIA_ROLES, type AriaDetails, type AriaLive, type AriaRole } from '../src/core/aria.ts';
import { type Content, sameContent, toContent } from '../src/core/runes.ts';
import { defineComponent } from '../src/ecs/component.ts';
import { type Column, type Field, obj, reject } from '../src/ecs/fields.ts';
import type { World } from '../src/ecs/world.ts';

/** A field that may be left unsaid, which to a reader is not the same as false, 0 or empty. */
type Unsaid<Value> = Field<Value | undefined, Value, Column<(Value | undefined)[], Value | undefined>>;

function unsaid<Value>(wanted: string, holds: (input: unknown) => boolean): Unsaid<Value> {
  return { initial: undefined, encode: (input, label) => (holds(input) ? input : reject(label, input, wanted)) };
}

function word<Word>(words: readonly Word[]): Unsaid<Word> {
  return unsaid(`one of ${words.join(', ')}`, (input) => words.includes(input as Word));
}

const flag = unsaid<boolean>('true or false', (input) => typeof input === 'boolean');
const number = unsaid<number>('a number', (input) => typeof input === 'number');
const words: Unsaid<Content> = {
  initial: undefined,
  encode: toContent,
  same: (a, b) => a !== undefined && b !== undefined && sameContent(a as Content, b as Content),
};

/** What an entity is to a screen reader, and what it is called. With `hidden`, readers skip it and its subtree. */
export const Aria = defineComponent('Aria', {
  role: word<AriaRole>(ARIA_ROLES),
  name: words,
  description: words,
  live: word<AriaLive>(['off', 'polite', 'assertive']),
  level: number,
  hidden: flag,
});

/** The states that a screen reader tells of an entity. */
export const AriaState = defineComponent('AriaState', {
  checked: flag,
  selected: flag,
  expanded: flag,
  disabled: flag,
});

/** An entity's value for a screen reader: a number in a range, or words. */
export const AriaValue = defineComponent('AriaValue', { now: number, min: number, max: number, value: words });

type Describe = (world: World) => AriaDetails;

const describe: ReturnType<typeof obj<Describe>> = {
  ...obj<Describe>(),
  encode: (input, label) => (typeof input === 'function' ? input : reject(label, input, 'a function')),
};

/** Works out what the other `Aria` components hold, and more. It is called only when a reader asks, and must change nothing. */
export const AriaSource = defineComponent('AriaSource', { describe });
