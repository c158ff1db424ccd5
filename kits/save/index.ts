export { autosave } from './autosave.ts';
export { Autosave, type AutosaveOptions } from './autosave-token.ts';
export { defineSave, type Save, type SaveOptions } from './define-save.ts';
export type { Json, MutableSaveData, SaveData, SavedEntity } from './format.ts';
export { type PersistOptions, persist } from './persist.ts';
export { Saves, type SavesOptions, saves } from './slots.ts';
