import { reviveError, toJson } from '../../src/app/io-data.ts';
import type { IoCall, IoHub } from '../../src/app/io-hub.ts';
import { type AnyIo, checkIo, type IoResult, type LoadedStream } from '../../src/core/io.ts';
import { show } from '../../src/core/show.ts';

const KEPT_ITEMS = 100_000;

/** The view that loads. */
interface Loader {
  readonly runs: number;
  readonly mounted: boolean;
  markStale(cause: string): void;
}

/** One I/O with one input, in one view. */
interface Load {
  readonly io: AnyIo;
  readonly input: string;
  state: LoadedStream<unknown>;
  keep: number;
  /** The run of the view that last asked for it. */
  usedIn: number;
  /** Whether a call is to begin when the frame ends. */
  due: boolean;
  call: IoCall | undefined;
}

/**
 * What a view loads. Calls begin and end once the frame has settled, since on the way there a view may run several
 * times, with inputs that are never shown.
 */
export class Loads {
  private readonly hub: IoHub;
  private readonly view: Loader;
  private loads: Load[] = [];

  constructor(hub: IoHub, view: Loader) {
    this.hub = hub;
    this.view = view;
  }

  use(io: AnyIo, input: unknown, { keep = KEPT_ITEMS }: { readonly keep?: number } = {}): LoadedStream<unknown> {
    checkIo(io, 'ctx.load()');
    if (!(keep >= 0)) throw new RangeError(`ctx.load() got keep: ${show(keep)}. Give a number of items from 0.`);
    const json = toJson(input, 'input', io.name);
    const load = this.loads.find((other) => other.io === io && other.input === json) ?? this.add(io, json);
    load.usedIn = this.view.runs;
    load.keep = keep;
    return load.state;
  }

  /** The view runs or unmounts, so what it wants may change. */
  review(): void {
    this.hub.afterFrame.add(this.sync);
  }

  private add(io: AnyIo, input: string): Load {
    const reload = (): void => {
      load.due = true;
      this.update(load, { loading: true, error: undefined });
    };
    const state = { value: undefined, error: undefined, loading: true, items: [], reload };
    const load: Load = { io, input, state, keep: 0, usedIn: 0, due: true, call: undefined };
    this.loads.push(load);
    this.review();
    return load;
  }

  private readonly sync = (): void => {
    const { hub, view, loads } = this;
    const wanted = (load: Load): boolean => view.mounted && load.usedIn === view.runs;
    for (const load of loads) if (load.call && (load.due || !wanted(load))) hub.cancel(load.call);
    this.loads = loads.filter(wanted);
    for (const load of this.loads) if (load.due) this.begin(load);
  };

  private begin(load: Load): void {
    let items: readonly unknown[] = [];
    load.due = false;
    load.call = this.hub.call(load.io, load.input, (result: IoResult) => {
      if (load.due) return;
      if (result.items) {
        items = items.concat(result.items);
        if (items.length > load.keep) items = items.slice(items.length - load.keep);
        load.call?.taken();
      }
      const isStream = load.io.kind === 'stream';
      const kept = isStream ? items.at(-1) : undefined;
      this.update(load, {
        items,
        value: result.items ? result.items.at(-1) : result.end === 'done' && !isStream ? result.value : kept,
        loading: result.end === undefined,
        error: result.end === 'failed' ? reviveError(result.error) : undefined,
      });
    });
  }

  private update(load: Load, change: Partial<LoadedStream<unknown>>): void {
    load.state = { ...load.state, ...change };
    this.view.markStale(load.io.name);
  }
}
