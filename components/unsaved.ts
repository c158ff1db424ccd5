import { defineComponent } from '../src/ecs/component.ts';

/** Marks an entity that its maker makes again, as a scene does its view. A save leaves it out, as it does what a view made. */
export const Unsaved = defineComponent('Unsaved');
