export { defineSave, type Save, type SaveOptions } from './define-save.ts';
export type { Json, MutableSaveData, SaveData, SavedEntity } from './format.ts';
export { persist } from './persist.ts';
export { Saves, type SavesOptions, saves } from './slots.ts';
