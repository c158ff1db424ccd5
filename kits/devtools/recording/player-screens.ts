import { type Frame, Surface } from 'runeframe';
import { Damage, type Guest, type Guests, hashScreen, playerName, show } from 'runeframe/lowlevel';
import { ToolError } from '../files.ts';
import type { RecordedFrame, Recording } from './format.ts';
import type { ScreenWriter } from './screens.ts';

/** Follows the screens of a host's players, and says which of them each frame changed. */
export class PlayerScreenWriter {
  private readonly host: ScreenWriter;
  private readonly known = new Map<number, { readonly rows: ScreenWriter; hash: string }>();

  constructor(host: ScreenWriter) {
    this.host = host;
  }

  /** The field `players` of a frame's line, if it needs one. */
  changesOf(guests: Guests | undefined): string {
    const changes: string[] = [];
    for (const id of this.known.keys())
      if (!guests?.present.has(id) && this.known.delete(id)) changes.push(`"${id}":null`);
    for (const [id, { frame }] of guests?.present ?? []) {
      if (frame === undefined) continue;
      const hash = hashScreen(frame.surface);
      const screen = this.known.get(id) ?? { rows: this.host.sibling(), hash: '' };
      if (screen.hash === hash) continue;
      screen.hash = hash;
      this.known.set(id, screen);
      // Its damage went with its own present.
      changes.push(`"${id}":{"screen":${screen.rows.changeOf({ surface: frame.surface })},"hash":"${hash}"}`);
    }
    return changes.length === 0 ? '' : `,"players":{${changes.join(',')}}`;
  }
}

/** Knows what each player's screen was in the recording. */
export class PlayerScreenChecker {
  private readonly hashes = new Map<number, string>();

  /** Takes the next frame in, and returns the first player whose screen differs, or who is there in only one of the two. */
  firstDiffering({ players, hash }: RecordedFrame, guests: Guests | undefined): number | undefined {
    const { hashes } = this;
    for (const [id, change] of Object.entries(players ?? {})) {
      if (change === null) hashes.delete(Number(id));
      else hashes.set(Number(id), change.hash);
    }
    if (hash === undefined) return undefined;
    for (const [id, { frame }] of guests?.present ?? [])
      if (hashes.get(id) !== (frame && hashScreen(frame.surface))) return id;
    for (const id of hashes.keys()) if (!guests?.present.has(id)) return id;
    return undefined;
  }
}

/** Everybody who joined, in order. */
export function joinsOf({ frames }: Recording): { id: number; name: string; width: number; height: number }[] {
  return frames.flatMap(({ events }) =>
    events.flatMap((each) =>
      each.type === 'player' && each.event.type === 'join'
        ? [{ ...each.event, id: each.id, name: playerName(each.event.name) }]
        : [],
    ),
  );
}

/** Shows a replay as one player saw it. While they are away, their last screen stays. */
export class Onlooker {
  readonly size: { readonly width: number; readonly height: number };
  private readonly name: string;
  private guest: Guest | undefined = undefined;
  private picture: Omit<Frame, 'damage' | 'redraw'>;
  private damage = new Damage(0, 0);

  constructor(recording: Recording, name: string) {
    const joins = joinsOf(recording);
    const first = joins.find((join) => join.name === name);
    if (first === undefined) {
      const names = [...new Set(joins.map((join) => join.name))].slice(0, 20).join(', ');
      throw new ToolError(
        `The recording has no player ${show(name)}. ${names ? `Give one of: ${names}` : 'Nobody joined'}.`,
      );
    }
    this.name = name;
    this.size = { width: first.width, height: first.height };
    const surface = new Surface(first.width, first.height);
    surface.write([0, 0], `${name} has yet to join.`);
    this.picture = { surface, cursor: undefined, wantsMouse: false };
  }

  frameOf(guests: Guests | undefined, { redraw }: Frame): Frame {
    const present = [...(guests?.present.values() ?? [])];
    if (!this.guest || !present.includes(this.guest)) this.guest = present.find(({ name }) => name === this.name);
    this.picture = this.guest?.frame ?? this.picture;
    const { surface, cursor } = this.picture;
    const resized = surface.width !== this.damage.width || surface.height !== this.damage.height;
    if (resized) this.damage = new Damage(surface.width, surface.height);
    this.damage.addAll();
    return { surface, cursor, damage: this.damage, redraw: redraw || resized, wantsMouse: false };
  }
}
