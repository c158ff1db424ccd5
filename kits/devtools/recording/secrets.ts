import { type Entity, Focus, graphemes, type KeyInput, query, type World } from 'runeframe';
import type { Arrival } from 'runeframe/lowlevel';
import { Secret } from 'runeframe/widgets';

/** The first of these that the field treats as it does the real text stands in for it. */
const STAND_INS = ['x', '0', 'X', 'a', 'A', '1', '-', '!', ' '];
/** It lengthens a text and adds no character. */
const MARK = '\u0301';

const isTextKey = ({ char, code, control, alt, super: command }: KeyInput): boolean =>
  /^\P{Cc}/u.test(char) || (!control && !alt && !command && (code === 'space' || [...code].length === 1));

/** Whether an event could tell a part of a password. A release may have other modifiers than its press. */
export function carriesText(event: Arrival): boolean {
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
export class Concealer {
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
