import { state } from 'runeframe';

/** Whether a game has been restored into this world since `autosave` last opened a slot. */
export const Restored = state('save:Restored', () => false);
