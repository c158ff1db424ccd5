import { type Entity, Profiler, Time } from 'runeframe';
import type { Inspector, TimeTravel } from './inspector.ts';

const SLOWEST_KEPT = 5;

/** A frame's number, and its time in microseconds. */
type Timing = readonly [frame: number, time: number];

/** What the panel of a replay keeps when the program starts again. */
interface Saved {
  readonly choices: Pick<Inspector, 'page' | 'atTop' | 'filter' | 'token' | 'cost'>;
  readonly entity: Entity | undefined;
  readonly slowest: readonly Timing[];
  readonly reached: number;
}

/** Where the user of a replay's panel wants to go. */
export class Travel implements TimeTravel {
  /** The number of the recording's last frame. */
  readonly last: number;
  target: number | undefined = undefined;
  private readonly inspector: Inspector;
  private saved: Saved | undefined = undefined;
  /** The slowest frames of the runs before this one, which may have played further. */
  private earlier: readonly Timing[] = [];
  /** The last frame that those runs played. */
  private reached = -1;

  constructor(inspector: Inspector, last: number) {
    this.inspector = inspector;
    this.last = last;
  }

  private get here(): number {
    return this.target ?? this.inspector.app.world.inject(Time).frame;
  }

  /** The slowest of the frames that have been played, slowest first. A frame keeps its first time, so the order holds. */
  slowest(): Timing[] {
    const worst = this.inspector.app.world.inject(Profiler).worst();
    const fresh = worst.filter(({ frame }) => frame > this.reached).map(({ frame, time }): Timing => [frame, time]);
    return [...this.earlier, ...fresh].sort((a, b) => b[1] - a[1]).slice(0, SLOWEST_KEPT);
  }

  back(): void {
    this.target = Math.max(0, this.here - 1);
  }

  /** Goes to the slowest frame, or from one of the slowest to the next. */
  toSlowest(): void {
    const frames = this.slowest().map(([frame]) => frame);
    this.target = frames[(frames.indexOf(this.here) + 1) % frames.length];
  }

  askForFrame(): void {
    this.inspector.ask(`Go to frame (0 to ${this.last})`, '', (answer) => {
      if (!/^\s*\d+\s*$/.test(answer) || Number(answer) > this.last)
        throw new Error(`Give a whole number from 0 to ${this.last}.`);
      this.target = Number(answer);
    });
  }

  save(): string {
    const { page, atTop, filter, token, cost, entity } = this.inspector;
    const reached = Math.max(this.reached, this.inspector.app.world.inject(Time).frame);
    const saved: Saved = { choices: { page, atTop, filter, token, cost }, entity, slowest: this.slowest(), reached };
    return JSON.stringify(saved);
  }

  restore(json: string | undefined): void {
    if (!json) return;
    this.saved = JSON.parse(json) as Saved;
    this.earlier = this.saved.slowest;
    this.reached = this.saved.reached;
    Object.assign(this.inspector, this.saved.choices);
  }

  /** The entity that was chosen may exist only now. */
  arrived(): void {
    if (this.saved?.entity !== undefined) this.inspector.choose(this.saved.entity);
    this.saved = undefined;
  }
}
