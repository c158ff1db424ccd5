import { show } from '../core/show.ts';
import { service } from '../ecs/tokens.ts';

/** Seeded randomness: the same seed gives the same numbers in every release. */
export interface Random {
  /** The seed that it last started from. */
  readonly seed: number;
  /** Starts again from a seed. */
  reseed(seed: number): void;
  /** A number from 0 up to, but not including, 1. */
  next(): number;
  /** A number from `min` up to, but not including, `max`. */
  range(min: number, max: number): number;
  /** A whole number from `min` to `max`, both included. */
  int(min: number, max: number): number;
  /** True with a probability from 0 to 1. */
  chance(probability: number): boolean;
  /** One of the items. */
  pick<Item>(items: readonly Item[]): Item;
  /** The items in a new order, as a new array. */
  shuffle<Item>(items: readonly Item[]): Item[];
}

/** Injects the app's random numbers. */
export const Random = service<Random>('Random');

const STRIDE = 0x9e3779b9;

/** The SplitMix32 generator. Recordings depend on its exact output. */
export class SeededRandom implements Random {
  seed = 0;
  /** How many numbers it has given since it was seeded. */
  draws = 0;
  private state = 0;

  constructor(seed: number) {
    this.reseed(seed);
  }

  reseed(seed: number): void {
    if (!Number.isSafeInteger(seed)) throw new RangeError(`The seed is ${show(seed)}. Give a whole number.`);
    this.seed = seed;
    this.draws = 0;
    this.state = seed ^ Math.floor(seed / 2 ** 32);
  }

  /** Goes on as if so many numbers had been taken. */
  skip(draws: number): void {
    this.draws += draws;
    this.state = (this.state + Math.imul(draws, STRIDE)) | 0;
  }

  next(): number {
    this.draws++;
    this.state = (this.state + STRIDE) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  range(min: number, max: number): number {
    return min + this.next() * (max - min);
  }

  int(min: number, max: number): number {
    const low = Math.ceil(min);
    const high = Math.floor(max);
    if (!(low <= high))
      throw new RangeError(`Random.int(${min}, ${max}) has no whole number to give. Give min <= max.`);
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    if (items.length === 0) throw new RangeError('Random.pick got an empty list. Give at least one item.');
    return items[this.int(0, items.length - 1)];
  }

  shuffle<Item>(items: readonly Item[]): Item[] {
    const shuffled = [...items];
    for (let index = shuffled.length - 1; index > 0; index--) {
      const other = this.int(0, index);
      [shuffled[index], shuffled[other]] = [shuffled[other], shuffled[index]];
    }
    return shuffled;
  }
}
