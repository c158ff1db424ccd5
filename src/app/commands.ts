import { type Command, command } from '../core/command.ts';
import { blame, show } from '../core/show.ts';
import { service } from '../ecs/tokens.ts';
import type { FrameProfiler } from './profiler.ts';

/** Ends the app when this frame has been drawn. */
export const Stop = command('Stop');

/** Sends commands. */
export interface Commands {
  /** Queues a command. Its handlers run after the sender returns, in the same frame. */
  send<Payload>(
    command: Command<Payload>,
    ...payload: undefined extends Payload ? [payload?: NoInfer<Payload>] : [payload: NoInfer<Payload>]
  ): void;
}

/** Injects the sender of commands. */
export const Commands = service<Commands>('Commands');

const MAX_CHAIN = 1000;

interface Named {
  readonly name: string;
}

function checkCommand(command: Named): void {
  if (typeof command !== 'object' || typeof command?.name !== 'string')
    throw new TypeError(`${show(command)} is not a command. Make one with command('Name').`);
}

/** Holds commands until their sender has returned. */
export class CommandQueue implements Commands {
  /** Set once every handler has had its chance to register. */
  strict = false;
  private readonly handlers = new Map<Named, ((payload: never) => void)[]>();
  private queue: [command: Named, payload: unknown][] = [];
  private readonly wake: () => void;
  private readonly profiler: FrameProfiler;

  constructor(wake: () => void, profiler: FrameProfiler) {
    this.profiler = profiler;
    this.wake = wake;
  }

  get pending(): boolean {
    return this.queue.length > 0;
  }

  on<Payload>(command: Command<Payload>, handler: (payload: Payload) => void): void {
    checkCommand(command);
    this.handlers.set(command, [...(this.handlers.get(command) ?? []), handler]);
  }

  send<Payload>(command: Command<Payload>, ...[payload]: [payload?: Payload]): void {
    checkCommand(command);
    if (this.strict) this.handlersOf(command);
    this.queue.push([command, payload]);
    this.wake();
  }

  /** Runs the handlers of everything sent, and of what those send. */
  flush(): void {
    for (let round = 0; this.queue.length > 0; round++) {
      const batch = this.queue;
      this.queue = [];
      if (round === MAX_CHAIN) {
        throw new Error(
          `The command "${batch[0][0].name}" is in a chain of over ${MAX_CHAIN}. Do not let its handlers send each other forever.`,
        );
      }
      for (const [command, payload] of batch) this.handle(command, payload);
    }
  }

  private handle(command: Named, payload: unknown): void {
    for (const handler of this.handlersOf(command)) {
      this.profiler.begin(command.name, 'handler');
      try {
        handler(payload as never);
      } catch (error) {
        throw blame(`The handler of "${command.name}" threw`, error);
      } finally {
        this.profiler.end();
      }
    }
  }

  private handlersOf(command: Named): readonly ((payload: never) => void)[] {
    const handlers = this.handlers.get(command);
    if (handlers) return handlers;
    throw new Error(
      `The command "${command.name}" has no handler. Add one with app.onCommand(${command.name}, handler).`,
    );
  }
}
