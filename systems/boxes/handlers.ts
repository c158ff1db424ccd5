import type { Handler, HandlerContext } from '../../components/input.ts';
import { ViewStatus } from '../../components/view.ts';
import type { FrameProfiler } from '../../src/app/profiler.ts';
import { blame } from '../../src/core/show.ts';
import type { ReadableComponent } from '../../src/ecs/component.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Field } from '../../src/ecs/fields.ts';

/** A component that holds a handler, such as `OnKey`. */
export type HandlerComponent<Event> = ReadableComponent<{ handler: Field<Handler<Event>> }, unknown>;

/** A handler goes by the view that it lies in: `Editor.onKey`. */
function spanName({ world, entity }: HandlerContext, prop: string): string {
  for (let at: Entity | undefined = entity; at !== undefined; at = world.parent(at))
    if (world.has(at, ViewStatus)) return `${world.get(at, ViewStatus).name}.${prop}`;
  return prop;
}

/** Calls an entity's handler: timed, and named if it throws or its promise rejects. */
export function callHandler<Event>(
  profiler: FrameProfiler,
  component: HandlerComponent<Event>,
  event: NoInfer<Event>,
  context: HandlerContext,
): unknown {
  const { world, entity } = context;
  const prop = component.name.replace('On', 'on');
  profiler.begin(profiler.enabled ? spanName(context, prop) : prop, 'handler');
  try {
    const result = world.get(entity, component).handler(event, context);
    if (result instanceof Promise) world.supervise(result, `The ${prop} of entity ${entity} failed`);
    return result;
  } catch (error) {
    throw blame(`The ${prop} of entity ${entity} threw`, error);
  } finally {
    profiler.end();
  }
}
