// What players hear, if they are in a browser. All hear the host's speaker, and each their own.
import { type Clip, defineEvent, defineSystem, type Entity } from 'runeframe';
import type { Player } from 'runeframe/players';
import { defineSound, Speaker } from 'runeframe/sound';

export const hit = defineSound({ name: 'hit', wave: 'noise', pitch: [1800, 400], seconds: 0.1 });
export const hurt = defineSound({ name: 'hurt', pitch: [160, 90], seconds: 0.15 });
export const find = defineSound({ name: 'find', wave: 'sine', notes: 'G5 D6 -', seconds: 0.07 });
export const stairs = defineSound({ name: 'stairs', wave: 'triangle', notes: 'G4 Eb4 C4 G3 - -', seconds: 0.1 });
export const talk = defineSound({ name: 'talk', wave: 'sine', notes: 'C6 A5', seconds: 0.06, volume: 0.6 });

/** A sound for the player of one hero. */
export const Heard = defineEvent<{ clip: Clip; hero: Entity }>('Heard');

/** The system that hands sounds to the players, given the hero of each. */
export const ears = (heroes: ReadonlyMap<Player, Entity>) =>
  defineSystem({
    name: 'ears',
    last: true,
    inject: { heard: Heard },
    runIf: ({ heard }) => heard.size > 0,
    run({ heard }) {
      for (const { clip, hero } of heard)
        for (const [player, own] of heroes) if (hero === own) player.inject(Speaker).play(clip);
    },
  });
