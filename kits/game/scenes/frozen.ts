import { defineComponent } from 'runeframe';

/** The kit does not move, animate or tween an entity with this tag. A scene's entities have it while another covers it. */
export const Frozen = defineComponent('Frozen');

/** Its `Frozen` is its scene's doing, and not the game's. So a game that was saved from its pause menu thaws when it is loaded. */
export const Covered = defineComponent('Covered');
