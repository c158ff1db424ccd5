import { defineComponent, obj } from 'runeframe';

/**
 * While the focus is on or inside an entity with this, a recording holds stand-ins for what is typed or pasted. A
 * `TextInput` with `mask` has it. `accepts` tells whether the field would take a text, so that its stand-in fares alike.
 */
export const Secret = defineComponent('Secret', { accepts: obj<((text: string) => boolean) | undefined>() });
