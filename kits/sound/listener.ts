import type { Entity, Voice, World } from 'runeframe';
import { panOf } from './place.ts';
import type { Track } from './track.ts';

/** What a host has sounding. */
interface Sounding {
  readonly sounding: readonly Track[];
  readonly revision: number;
}

/** A host's sounds as one player hears them: each from where that player's viewport shows it. */
export class Listener {
  private readonly world: World;
  private readonly host: World;
  private readonly source: Sounding;
  private readonly nextId: () => number;
  private readonly heard = new WeakMap<Track, { readonly id: number; place: number }>();
  /** The effects that began before the player came. */
  private readonly missed: WeakSet<Track>;
  private revision = -1;

  constructor(world: World, host: World, source: Sounding, nextId: () => number) {
    this.world = world;
    this.host = host;
    this.source = source;
    this.nextId = nextId;
    this.missed = new WeakSet(source.sounding.filter(({ loop }) => !loop));
  }

  /** Returns whether that moved it. */
  place(track: Track, entity: Entity): boolean {
    const heard = this.hear(track);
    const before = heard.place;
    heard.place = panOf(this.world, entity, this.host);
    return heard.place !== before;
  }

  /** Returns whether anything sounds otherwise than at the last call. */
  update(): boolean {
    const { sounding, revision } = this.source;
    let changed = revision !== this.revision;
    this.revision = revision;
    for (const track of sounding) {
      const entity = track.from?.entity;
      if (entity !== undefined && !track.isOver && this.place(track, entity)) changed = true;
    }
    return changed;
  }

  voices(levelFor: (track: Track) => number): Voice[] {
    return this.source.sounding
      .filter((track) => !this.missed.has(track))
      .map((track) => track.voice(levelFor(track), this.hear(track)));
  }

  private hear(track: Track): { readonly id: number; place: number } {
    const heard = this.heard.get(track) ?? { id: this.nextId(), place: 0 };
    this.heard.set(track, heard);
    return heard;
  }
}
