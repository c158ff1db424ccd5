import { defineComponent } from 'runeframe';
import { FrozenTag } from 'runeframe/lowlevel';

/** The kit does not move, animate or tween an entity with this tag, and its timers wait. A scene's entities have it while another covers it. */
export const Frozen = FrozenTag;

/** Its `Frozen` is its scene's doing, and not the game's. So a game that was saved from its pause menu thaws when it is loaded. */
export const Covered = defineComponent('Covered');
