export { openSoundDevice } from '#sound-device';
export { defineSound, type SoundOptions } from './define-sound.ts';
export { loadSound } from './load-sound.ts';
export { sound } from './plugin.ts';
export { Sound } from './sound.ts';
export { type SoundKeys, soundKeys } from './sound-keys.ts';
export { type Playing, type PlayOptions, Speaker, type VoiceLevels, Volume } from './speaker.ts';
