// The orders that a game's course may depend on, and that spawning its entities again would not bring back.
import { type AnyComponent, type Entity, query } from 'runeframe';
import type { SavedOrder } from './format.ts';
import type { Places, SaveParts } from './parts.ts';

/** The orders of queries, referrers and namesakes, and the changes that systems have yet to see. */
export function captureOrders({ world, tools, catalogue }: SaveParts, places: Places): SavedOrder[] {
  const orders: SavedOrder[] = [];
  const saved = (entities: readonly Entity[]): number[] =>
    entities.map((entity) => places.inside(entity) ?? -1).filter((index) => index >= 0);
  const namesOf = (components: readonly AnyComponent[]): string[] =>
    components.map((component) => catalogue.entryOf(component)?.name ?? '');
  const add = (order: SavedOrder): unknown => order.entities.length > 1 && orders.push(order);
  // A paused scene thaws in the order of this query, which must be there before the first pause to be the same after a load.
  world.inject(query(catalogue.required('game:Covered').component));
  for (const { required, excluded, choices, entities } of tools.orders()) {
    const names = { query: namesOf(required), without: namesOf(excluded), any: choices.map(namesOf) };
    // An empty one too: a query that a loaded game first asked for later would list its entities by id.
    if (!Object.values(names).flat(2).includes('')) orders.push({ ...names, entities: saved(entities) });
  }
  const targets = [places.at(-1), ...places.entities];
  for (const { component, name, relations } of catalogue.entries) {
    for (const field of relations) {
      const referrers = targets.flatMap((target) => world.referrers(target, component, field as never));
      add({ relation: [name, field], entities: saved(referrers) });
    }
  }
  add({ namesakes: true, entities: saved(tools.namesakes) });
  for (const { system, name, token, unread } of tools.inboxes()) {
    if (token.kind !== 'query') continue;
    const changes = (unread() as [Entity, number][]).filter(([entity]) => places.inside(entity) !== undefined);
    const entities = saved(changes.map(([entity]) => entity));
    if (entities.length > 0) orders.push({ unseen: [system, name], marks: changes.map(([, bits]) => bits), entities });
  }
  return orders;
}

/** Brings back the order of queries and of namesakes. */
export function restoreOrders({ tools, catalogue }: SaveParts, orders: readonly SavedOrder[], places: Places): void {
  const listed = (names: readonly string[]): AnyComponent[] => names.map((name) => catalogue.required(name).component);
  for (const order of orders) {
    const entities = order.entities.map((index) => places.at(index));
    if ('namesakes' in order) tools.namesakes = entities;
    if (!('query' in order) || order.query.length === 0) continue;
    if (![order.query, order.without, order.any].flat(2).every((name) => catalogue.named(name))) continue;
    const [required, excluded] = [listed(order.query), listed(order.without)];
    tools.reorder({ required, excluded, choices: order.any.map(listed), entities });
  }
}

/** Gives each system the changes that it had yet to see. */
export function restoreChanges({ tools }: SaveParts, orders: readonly SavedOrder[], places: Places): void {
  const inboxes = tools.inboxes().filter(({ token }) => token.kind === 'query');
  for (const order of orders) {
    if (!('unseen' in order)) continue;
    const inbox = inboxes.find(({ system, name }) => system === order.unseen[0] && name === order.unseen[1]);
    inbox?.refill(order.entities.map((index, at) => [places.at(index), order.marks[at]]));
  }
}
