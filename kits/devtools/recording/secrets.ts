import { type App, type Entity, Focus, graphemes, type KeyInput, query, type World } from 'runeframe';
import { type Arrival, toolsOf } from 'runeframe/lowlevel';
import { Players } from 'runeframe/players';
import { Secret } from 'runeframe/widgets';

/** The first of these that the field treats as it does the real text stands in for it. */
const STAND_INS = ['x', '0', 'X', 'a', 'A', '1', '-', '!', ' '];
/** It lengthens a text and adds no character. */
const MARK = '\u0301';

const isTextKey = ({ char, code, control, alt, super: command }: KeyInput): boolean =>
  /^\P{Cc}/u.test(char) || (!control && !alt && !command && (code === 'space' || [...code].length === 1));

const innerOf = (arrival: Arrival): Arrival => (arrival.type === 'player' ? (arrival.event as Arrival) : arrival);

/** Whether an event could tell a part of a password. A release may have other modifiers than its press. */
export function carriesText(arrival: Arrival): boolean {
  const event = innerOf(arrival);
  return event.type === 'paste' || (event.type === 'key' && (isTextKey(event) || event.action === 'release'));
}

/** A text with as many characters and code units. Controls stay: a field drops them, or makes them spaces. */
function covered(text: string, letter: string): string {
  const cover = (each: string): string => (/^\p{M}/u.test(each) ? '' : letter).padEnd(each.length, MARK);
  return graphemes(text)
    .map((each) => (/^\p{Cc}/u.test(each) ? each : cover(each)))
    .join('');
}

/** Puts stand-ins in the place of what is typed into a `Secret`. */
class Concealer {
  private readonly world: World;
  /** The keys that went down in one, and what stood in for each. They may come up after the focus has left. */
  private readonly down = new Map<string, string>();

  constructor(world: World) {
    this.world = world;
  }

  /** An event that is about to be delivered, as a recording may hold it. */
  delivered(event: Arrival): Arrival {
    const { world } = this;
    let at: Entity | undefined = world.inject(Focus).current;
    while (at !== undefined && !world.has(at, Secret)) at = world.parent(at);
    return this.conceal(event, at !== undefined, at === undefined ? undefined : world.get(at, Secret).accepts);
  }

  /** One that its frame never came to, so that nobody knows where it would have gone. */
  dropped(event: Arrival): Arrival {
    return this.conceal(event, [...this.world.inject(query(Secret))].length > 0, undefined);
  }

  private conceal(event: Arrival, secret: boolean, accepts: ((text: string) => boolean) | undefined): Arrival {
    const letterFor = (text: string): string => {
      const taken = accepts?.(text);
      return STAND_INS.find((letter) => accepts?.(covered(text, letter)) === taken) ?? STAND_INS[0];
    };
    if (event.type === 'paste' && secret) return { type: 'paste', text: covered(event.text, letterFor(event.text)) };
    if (event.type !== 'key') return event;
    const { action, code, char, willRelease } = event;
    let letter = action === 'release' ? this.down.get(code) : undefined;
    if (action !== 'repeat') this.down.delete(code);
    if (action !== 'release' && secret && isTextKey(event)) {
      letter = letterFor(char);
      this.down.set(code, letter);
    }
    if (letter === undefined) return event;
    return {
      type: 'key',
      code: letter === ' ' ? 'space' : letter.toLowerCase(),
      char: covered(char, letter),
      action,
      ...(willRelease && { willRelease }),
      ...{ shift: false, control: false, alt: false, super: false, hyper: false, meta: false },
    };
  }
}

/** The input of a frame, while it is not yet known where all of its text goes. */
interface Held {
  readonly events: Arrival[];
  /** For each app, the indices of its events with text that it has yet to be given, the last first. */
  readonly waiting: Map<App, number[]>;
  readonly write: (events: readonly Arrival[]) => void;
}

/** Holds a frame's input back until each text in it has come to its field, in the app or in a player's. */
export class SecretKeeper {
  private readonly app: App;
  private readonly concealers = new WeakMap<App, Concealer>();
  private held: Held | undefined = undefined;

  constructor(app: App) {
    this.app = app;
  }

  /** Calls `write` with the events as a recording may hold them: just before the last text is delivered, or at `flush`. */
  hold(events: readonly Arrival[], write: Held['write']): void {
    const waiting: Held['waiting'] = new Map();
    for (let index = events.length - 1; index >= 0; index--) {
      const app = carriesText(events[index]) ? this.receiverOf(events[index]) : undefined;
      if (app === undefined) continue;
      if (!waiting.has(app)) waiting.set(this.tapped(app), []);
      waiting.get(app)?.push(index);
    }
    this.held = { events: [...events], waiting, write };
    if (waiting.size === 0) this.flush();
  }

  flush(): void {
    const { held } = this;
    if (held === undefined) return;
    this.held = undefined;
    for (const [app, indices] of held.waiting)
      for (const index of indices.reverse())
        replace(held.events, index, (event) => this.concealers.get(app)?.dropped(event));
    held.write(held.events);
  }

  private receiverOf(arrival: Arrival): App | undefined {
    return arrival.type === 'player' ? this.app.world.inject(Players).get(arrival.id)?.app : this.app;
  }

  private tapped(app: App): App {
    if (this.concealers.has(app)) return app;
    const concealer = new Concealer(app.world);
    this.concealers.set(app, concealer);
    toolsOf(app).tapInput((event) => {
      const { held } = this;
      const indices = held?.waiting.get(app);
      if (!held || !indices || !carriesText(event)) return;
      replace(held.events, indices.pop() as number, (each) => concealer.delivered(each));
      if (indices.length === 0) held.waiting.delete(app);
      if (held.waiting.size === 0) this.flush();
    });
    return app;
  }
}

function replace(events: Arrival[], index: number, conceal: (event: Arrival) => Arrival | undefined): void {
  const arrival = events[index];
  const event = conceal(innerOf(arrival));
  events[index] = (arrival.type === 'player' ? { ...arrival, event } : event) as Arrival;
}
