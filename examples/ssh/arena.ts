import type { ColorName } from 'runeframe';

export const WIDTH = 24;
export const HEIGHT = 12;

const COINS = 5;
const COLORS: readonly ColorName[] = ['brightCyan', 'brightMagenta', 'brightGreen', 'brightRed', 'brightBlue'];

interface Spot {
  x: number;
  y: number;
}

export interface Player extends Spot {
  readonly name: string;
  readonly color: ColorName;
  score: number;
}

/** The game that all players share. It knows nothing of terminals. */
export class Arena {
  readonly players = new Set<Player>();
  readonly coins: Spot[] = [];
  private readonly watchers = new Set<() => void>();
  private joined = 0;

  constructor() {
    while (this.coins.length < COINS) this.coins.push(this.freeSpot());
  }

  /** Calls back on every change, until the function that it returns is called. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  join(name: string): Player {
    const player = { name, color: COLORS[this.joined++ % COLORS.length] ?? 'white', score: 0, ...this.freeSpot() };
    this.players.add(player);
    this.changed();
    return player;
  }

  leave(player: Player): void {
    this.players.delete(player);
    this.changed();
  }

  move(player: Player, dx: number, dy: number): void {
    player.x = Math.max(0, Math.min(WIDTH - 1, player.x + dx));
    player.y = Math.max(0, Math.min(HEIGHT - 1, player.y + dy));
    const coin = this.coins.find(({ x, y }) => x === player.x && y === player.y);
    if (coin) {
      player.score++;
      Object.assign(coin, this.freeSpot());
    }
    this.changed();
  }

  private freeSpot(): Spot {
    const taken = new Set([...this.coins, ...this.players].map(({ x, y }) => y * WIDTH + x));
    const free = Array.from({ length: WIDTH * HEIGHT }, (_, cell) => cell).filter((cell) => !taken.has(cell));
    const cell = free[Math.floor(Math.random() * free.length)] ?? 0;
    return { x: cell % WIDTH, y: Math.floor(cell / WIDTH) };
  }

  private changed(): void {
    for (const watcher of this.watchers) watcher();
  }
}
