import { type App, type Entity, type EntityRef, Time } from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';

/** The panel's pages. */
export const PAGES = ['Frames', 'Views', 'Entities', 'State', 'Log', 'Events'] as const;

const EVENTS_KEPT = 200;

interface SentEvent {
  readonly frame: number;
  readonly name: string;
  readonly payload: unknown;
}

/** The latest events, in a ring. */
class RecentEvents {
  private readonly ring: SentEvent[] = [];
  private next = 0;

  add(event: SentEvent): void {
    this.ring[this.next] = event;
    this.next = (this.next + 1) % EVENTS_KEPT;
  }

  /** Oldest first. */
  latest(): SentEvent[] {
    return [...this.ring.slice(this.next), ...this.ring.slice(0, this.next)];
  }
}

/** A question in the panel's last line. If `answer` throws, the panel shows why. */
interface Prompt {
  readonly label: string;
  value: string;
  answer(text: string): void;
}

/** The ways through a replay. */
export interface TimeTravel {
  back(): void;
  askForFrame(): void;
  toSlowest(): void;
  /** The numbers and the microseconds of the slowest frames. */
  slowest(): readonly (readonly [frame: number, time: number])[];
}

/** What the panel looks at, and what its user has chosen. */
export class Inspector {
  readonly app: App;
  open = false;
  /** While false, the panel shows but keys go to the app. */
  hasKeys = true;
  atTop = false;
  page: (typeof PAGES)[number] = 'Frames';
  paused = false;
  /** The frames to run though paused. */
  steps = 0;
  speed = 1;
  /** Whether the next click on the app chooses an entity. */
  picking = false;
  /** The kind and name of the chosen row of costs, which keeps its choice as rows change places. */
  cost = '';
  /** The index of the chosen resource or state. */
  token = 0;
  /** A remark that replaces the key help until the next key. */
  notice = '';
  prompt: Prompt | undefined = undefined;
  /** The words that entities or events must have to be listed. */
  filter = '';
  /** Set in a replay. */
  travel: TimeTravel | undefined = undefined;
  readonly events = new RecentEvents();
  /** The paths of small values that show a line for each part. */
  readonly unfolded = new Set<string>();
  readonly folded = new Set<Entity>();
  private chosen: EntityRef | undefined = undefined;

  constructor(app: App) {
    this.app = app;
    const time = app.world.inject(Time);
    toolsOf(app).tapEvents((name, payload) => this.events.add({ frame: time.frame, name, payload }));
  }

  say(notice: string): void {
    this.notice = notice;
  }

  ask(label: string, value: string, answer: Prompt['answer']): void {
    this.prompt = { label, value, answer };
  }

  /** Shows an entity in the tree, whatever was filtered. */
  reveal(entity: Entity): void {
    this.choose(entity);
    this.filter = '';
    this.page = 'Entities';
  }

  /** The chosen entity, while it lives. */
  get entity(): Entity | undefined {
    return this.chosen?.entity;
  }

  /** The entity to outline. */
  get outlined(): Entity | undefined {
    return this.open && (this.page === 'Entities' || this.page === 'Views') ? this.entity : undefined;
  }

  /** Chooses an entity, and unfolds the tree down to it. */
  choose(entity: Entity): void {
    const { world } = this.app;
    if (!world.alive(entity)) return;
    this.chosen = world.ref(entity);
    for (let above = world.parent(entity); above !== undefined; above = world.parent(above)) this.folded.delete(above);
  }
}
