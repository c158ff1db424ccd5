export { type Player, Players, Shared } from './player.ts';
export { players } from './players.ts';
