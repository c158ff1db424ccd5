import { type Fields, isRecord } from '../fields.ts';
import type { LevelProperties, LevelValue } from '../level.ts';

/** Tiled writes the alpha first, and runeframe reads it last. */
export function colorOf(owner: Fields, name: string): `#${string}` | undefined {
  const text = owner.text(name, '');
  if (text === '') return undefined;
  const [, alpha = 'ff', rgb] =
    /^#?([\da-f]{2})?([\da-f]{6})$/.exec(text.toLowerCase()) ?? owner.refuse(name, 'a colour');
  return `#${rgb}${alpha === 'ff' ? '' : alpha}`;
}

function readValue(property: Fields): LevelValue {
  switch (property.text('type', 'string')) {
    case 'int':
    case 'float':
    case 'object':
      return property.number('value');
    case 'bool':
      return property.flag('value');
    case 'color':
      return colorOf(property, 'value') ?? '';
    case 'list':
      return property.list('value', 'an item', []).map(readValue);
    case 'class':
      // XML says the type of each member. JSON has only their values.
      return property.has('members')
        ? propertiesOf(property, 'members')
        : (property.object('value', {}).raw as LevelProperties);
    default:
      return (property.raw.value ?? '') as LevelValue;
  }
}

export function propertiesOf(owner: Fields, name = 'properties'): LevelProperties {
  // Before Tiled 1.2, JSON had an object here.
  if (isRecord(owner.raw[name])) return owner.raw[name] as LevelProperties;
  return Object.fromEntries(owner.list(name, 'a property', []).map((each) => [each.text('name'), readValue(each)]));
}

/** Tiled 1.9 alone calls it the class. */
export const typeOf = (owner: Fields): string => owner.text('type', '') || owner.text('class', '');
