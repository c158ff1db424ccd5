// The events and removals that were sent, and that some system has yet to read.
import { type Entity, Log } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { damaged, type Json, type SavedEvent, type SavedInbox } from './format.ts';
import type { Places, SaveParts } from './parts.ts';
import { explain, NotYet } from './refusals.ts';
import type { ValueReader } from './value-reader.ts';
import type { ValueWriter } from './value-writer.ts';
import { isPlain } from './values.ts';

/** No entity ever has this id. It stands for one that is dead, or is not in the save. */
const NOBODY = 0 as Entity;

/** What waits for each system. The `entity` of a payload is followed, like a relation. */
export function captureEvents({ tools, catalogue }: SaveParts, places: Places, writer: ValueWriter): SavedInbox[] {
  const saved: SavedInbox[] = [];
  for (const { system, token, unread } of tools.inboxes()) {
    if (token.kind === 'query' || catalogue.isTransient(token)) continue;
    const eventOf = (payload: unknown): SavedEvent => {
      if (token.kind === 'removed') return { entity: places.indexOf(payload as Entity) ?? null };
      const event: SavedEvent = {};
      const about = isPlain(payload) ? Object.getOwnPropertyDescriptor(payload, 'entity')?.value : undefined;
      if (typeof about === 'number') event.entity = places.indexOf(about as Entity) ?? null;
      const value = event.entity === undefined ? payload : { ...(payload as object), entity: null };
      if (value !== undefined) writer.writeWhole(event as Record<string, Json>, 'payload', value);
      return event;
    };
    try {
      const waiting = unread().map(eventOf);
      if (waiting.length > 0) saved.push({ system, event: token.name, waiting });
    } catch (error) {
      throw explain(`the event that "${system}" has yet to read, ${token.name}`, error, NotYet);
    }
  }
  return saved;
}

/** Checks the events of a save. It returns the function that hands them to their systems. */
export function planEvents(
  { world, tools }: SaveParts,
  saved: readonly SavedInbox[],
  reader: ValueReader,
): (places: Places) => void {
  const planned = saved.map(({ waiting }) =>
    waiting.map(({ entity, payload }) => {
      const value = payload === undefined ? undefined : reader.read(payload);
      if (entity !== undefined && payload !== undefined && !isPlain(value)) throw damaged('an event has no fields');
      return { index: typeof entity === 'number' && entity >= 0 ? reader.index(entity) : entity, value };
    }),
  );
  return (places) => {
    const inboxes = tools.inboxes();
    for (const [at, { system, event }] of saved.entries()) {
      const own = inboxes.find((each) => each.system === system && each.token.name === event);
      const payloads = planned[at].map(({ index, value }) => {
        if (index === undefined) return value;
        const entity = index === null ? NOBODY : places.at(index);
        return value === undefined ? entity : { ...(value as object), entity };
      });
      if (own) own.refill(payloads);
      else
        world.inject(Log).write(`The save has ${show(event)} for ${show(system)}, which no longer reads it.`, 'warn');
    }
  };
}
