import type { Schedule } from '../src/app/schedule.ts';
import { ChangeReader } from '../src/ecs/change-reader.ts';
import type { Entity } from '../src/ecs/entity.ts';
import { ChannelReader } from '../src/ecs/events.ts';
import type { Token } from '../src/ecs/tokens.ts';

/** The events, removals or changes that wait for one system. */
export interface SystemInbox {
  readonly system: string;
  /** The name under which the system injects it. */
  readonly name: string;
  readonly token: Token;
  /** Payloads for an event, entities for `removed`, and for a query each entity with bits that say how it changed. */
  unread(): readonly unknown[];
  /** Puts back what `unread` gave. */
  refill(items: readonly unknown[]): void;
}

/** The inboxes of an app's systems. */
export function inboxesOf(schedule: Schedule): SystemInbox[] {
  return Object.values(schedule.plan)
    .flat()
    .flatMap((scheduled) =>
      Object.entries(scheduled.system.inject).flatMap(([name, token]): SystemInbox[] => {
        const inbox = scheduled.inboxOf(token);
        if (!(inbox instanceof ChannelReader || inbox instanceof ChangeReader)) return [];
        const refill = (items: readonly unknown[]): void => inbox.refill(items as [Entity, number][]);
        return [{ system: scheduled.name, name, token, unread: () => inbox.unread(), refill }];
      }),
    );
}
