import { defineComponent } from 'runeframe';

/** The kit does not move, animate or tween an entity with this tag. A scene's entities have it while another covers it. */
export const Frozen = defineComponent('Frozen');
