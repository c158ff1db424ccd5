// Timers and tweens, out of a world and back.
import { type Ease, type Entity, Log, type TimerAction } from 'runeframe';
import { type Tween, type TweenState, TweenTools } from 'runeframe/game';
import { checkAction, easing, type OwnedTimer, show, type TimerState } from 'runeframe/lowlevel';
import { damaged, type MutableSaveData, type SavedAction, type SavedEntity, type SavedTimer } from './format.ts';
import type { Places, SaveParts } from './parts.ts';
import { explain, labelOf, NotYet } from './refusals.ts';
import type { ValueReader } from './value-reader.ts';

/** Keeps the place of a callback that `enter` is to set again. */
const SET_AGAIN = (): void => {};

/** A callback or an event as a save holds it. `null` is a callback that `enter` sets again. */
function actionOf(
  { world, assetNames, catalogue }: SaveParts,
  action: TimerAction | Exclude<Ease, string>,
  { entity, setUp }: { readonly entity: Entity; readonly setUp: boolean },
  what: string,
): SavedAction {
  const asset = assetNames.get(action);
  if (asset !== undefined) return { asset };
  if (typeof action !== 'function' && catalogue.event(action.name) === action) return { event: action.name };
  const subject = `Cannot save the ${what} of ${labelOf(world, entity)}`;
  if (typeof action !== 'function')
    throw new Error(
      `${subject}: two events are named ${show(action.name)}. Rename one, or give this one a name in the save's assets.`,
    );
  if (setUp) return null;
  throw new NotYet(
    `${subject}: it calls ${show(action)}, which is not data. Give it an event instead, a name in the save's assets, or transient: true.`,
  );
}

/** Gives each saved entity its timers, and returns those of the root and of what is around it. */
export function captureTimers(parts: SaveParts, places: Places, entities: SavedEntity[]): SavedTimer[] {
  const outer: SavedTimer[] = [];
  for (const [turn, timer] of parts.tools.timers((owner) => places.indexOf(owner) !== undefined).entries()) {
    const { entity, action, remaining, seconds, repeats, real, setUp } = timer;
    if (timer.transient || remaining === Infinity) continue;
    if (typeof action !== 'function' && parts.catalogue.isTransient(action)) continue;
    const saved = { turn, action: actionOf(parts, action, timer, 'timer'), remaining, seconds, repeats, real, setUp };
    const on = places.indexOf(entity) as number;
    if (on < 0) outer.push({ on, ...saved });
    else {
      entities[on].timers ??= [];
      entities[on].timers.push(saved);
    }
  }
  return outer;
}

/** Gives each saved entity its tweens. */
export function captureTweens(parts: SaveParts, places: Places, entities: SavedEntity[]): void {
  const { world, catalogue } = parts;
  if (!world.tokens().includes(TweenTools)) return;
  for (const [turn, tween] of world.inject(TweenTools).list().entries()) {
    const { entity, component, seconds, elapsed, ease = 'linear', done, setUp } = tween;
    const index = places.inside(entity);
    if (index === undefined || tween.transient || catalogue.isTransient(component)) continue;
    const what = `tween of ${component.name}`;
    try {
      entities[index].tweens ??= [];
      entities[index].tweens.push({
        turn,
        component: catalogue.demand(component).name,
        fields: Object.fromEntries(Object.entries(tween.fields).map(([name, [from, to]]) => [name, [from, to]])),
        seconds,
        elapsed,
        ease: typeof ease === 'string' ? ease : (actionOf(parts, ease, tween, what) ?? 'linear'),
        real: Boolean(tween.real),
        setUp,
        ...(done && { done: actionOf(parts, done, tween, what) }),
      });
    } catch (error) {
      throw explain(`the ${what}`, error);
    }
  }
}

type Planned<State> = Omit<State, 'entity'> & { readonly on: number; readonly turn: number };

/** Whether two timers were set by the same call, in two runs of a game. */
function keyOf({ entity, action, seconds, repeats, real }: TimerState): string {
  return `${entity} ${seconds} ${repeats} ${real} ${typeof action === 'function' ? '' : action.name}`;
}

/** The timers and tweens of a save, checked, that have yet to start. */
export class ClockPlan {
  private readonly parts: SaveParts;
  private readonly reader: ValueReader;
  private readonly timers: Planned<TimerState>[];
  private readonly tweens: Planned<TweenState>[];
  private startedTimers: OwnedTimer[] = [];
  private startedTweens: Tween[] = [];

  constructor(parts: SaveParts, { entities, timers = [] }: MutableSaveData, reader: ValueReader) {
    this.parts = parts;
    this.reader = reader;
    const byTurn = (a: { turn: number }, b: { turn: number }): number => a.turn - b.turn;
    this.timers = [...timers, ...entities.flatMap(({ timers = [] }, on) => timers.map((timer) => ({ ...timer, on })))]
      .map((timer) => ({ ...timer, on: timer.on ?? -1, action: this.action(timer.action), transient: false }))
      .sort(byTurn);
    this.tweens = entities.flatMap((entity, on) => this.tweensOf(entity, on)).sort(byTurn);
    if (this.tweens.length > 0) parts.world.inject(TweenTools);
  }

  start(places: Places): void {
    const { world, tools } = this.parts;
    this.startedTimers = this.timers.map((timer) => tools.resumeTimer({ ...timer, entity: places.at(timer.on) }));
    this.startedTweens = this.tweens.map((tween) =>
      world.inject(TweenTools).resume({ ...tween, entity: places.at(tween.on) }),
    );
  }

  cancel(): void {
    for (const each of [...this.startedTimers, ...this.startedTweens]) each.cancel();
  }

  /** A timer that the game has set again, by `enter` or before the load, goes on in the place of the saved one. */
  merge(): void {
    const { world, tools } = this.parts;
    const loaded = new Set(this.startedTimers);
    const owners = new Set(this.startedTimers.map(({ entity }) => entity));
    const present = tools.timers((owner) => owners.has(owner));
    const twins = new Map<string, OwnedTimer[]>();
    for (const timer of present.toReversed()) {
      if (loaded.has(timer) || timer.transient) continue;
      if (!twins.get(keyOf(timer))?.push(timer)) twins.set(keyOf(timer), [timer]);
    }
    const running = new Set(present);
    const lost = new Set<string>();
    for (const [at, timer] of this.startedTimers.entries()) {
      if (!running.has(timer) || !(timer.setUp || this.timers[at].on < 0)) continue;
      const others = twins.get(keyOf(timer)) ?? [];
      const found = others.findLastIndex(({ action }) => action === timer.action || timer.action === SET_AGAIN);
      if (found >= 0) others.splice(found, 1)[0].succeed(timer);
      else if (timer.action === SET_AGAIN) {
        timer.cancel();
        lost.add('a timer');
      }
    }
    for (const [at, tween] of this.startedTweens.entries())
      if (this.tweens[at].done === SET_AGAIN && tween.remaining > 0) lost.add('a tween');
    for (const what of lost) {
      const text = `The saved game had ${what} with a callback from its scene's enter, which has not set that again. Set it for a loaded game too, or give it an event.`;
      world.inject(Log).write(text, 'warn');
    }
  }

  private tweensOf({ components, tweens = [] }: SavedEntity, on: number): Planned<TweenState>[] {
    const { catalogue } = this.parts;
    return tweens.flatMap((tween) => {
      const { component } = catalogue.required(tween.component);
      if (catalogue.isTransient(component)) return [];
      if (!Object.hasOwn(components, tween.component) && !tween.component.startsWith('engine:'))
        throw damaged(`a tween changes ${show(tween.component)}, which its entity lacks`);
      for (const [name, [, to]] of Object.entries(tween.fields)) component({ [name]: to });
      const ease = (typeof tween.ease === 'string' ? tween.ease : this.action(tween.ease)) as Ease;
      easing(ease);
      return { ...tween, on, component, ease, done: tween.done === undefined ? undefined : this.action(tween.done) };
    });
  }

  private action(saved: SavedAction): TimerAction {
    if (saved === null) return SET_AGAIN;
    const found = (
      'asset' in saved ? this.reader.asset(saved.asset) : this.parts.catalogue.event(saved.event)
    ) as TimerAction;
    if ('asset' in saved) checkAction(found, `The asset ${show(saved.asset)}`);
    else if (found === undefined)
      throw new Error(
        `The save holds the event ${show(saved.event)}, which the game no longer defines. Rename or remove it in a migration.`,
      );
    return found;
  }
}
