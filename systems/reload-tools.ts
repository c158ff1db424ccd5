import type { App } from '../src/app/app.ts';
import { isAbort } from '../src/app/io-data.ts';
import { blame } from '../src/core/show.ts';
import { type AnyComponent, type ComponentValue, withDefaults } from '../src/ecs/component.ts';
import type { Entity } from '../src/ecs/entity.ts';
import { NodeSpec } from '../src/ecs/node-spec.ts';
import type { State, StateHandle } from '../src/ecs/tokens.ts';
import { ENGINE } from './engine.ts';
import type { ViewInstance } from './views/view-instance.ts';

/** One field of one entity, as a node describes it. */
interface DescribedField {
  /** Such as `Health.points`. */
  readonly label: string;
  /** What the field's column stores. */
  readonly value: unknown;
  readonly isDefault: boolean;
  /** Stores a value in that column, if the entity still has the component. */
  write(entity: Entity, value: unknown): void;
}

/** One of the entities that `world.spawn` makes of a node. */
interface DescribedEntity {
  /** The names of its components. */
  readonly components: readonly string[];
  readonly childCount: number;
  readonly fields: readonly DescribedField[];
}

/** What a tool needs to put new code into a running app, as `runeframe dev` does. */
export interface ReloadTools {
  /** Has every view run again. */
  refresh(): void;
  /** The app's value of some state, if it has one, and that of each view which keeps it locally. */
  handlesOf(state: State<unknown>): StateHandle<unknown>[];
  /** Takes the errors of views and of promises, which would end the app. A view that throws keeps its children. */
  catchErrors(handler: (error: unknown) => void): void;
  /** Shows a function each object and function that a component holds, and stores what it returns. */
  replaceValues(replace: (value: object, entity: Entity, label: string) => unknown): void;
  /** The entities that a node or a list of components describes, breadth first. */
  describe(node: NodeSpec | readonly (ComponentValue | AnyComponent)[]): DescribedEntity[];
}

/** The side of an app that a tool for live editing works on. */
export function reloadToolsOf(app: App): ReloadTools {
  const { world, runner } = app;
  const { registry } = world;
  const { views, boxTree } = world.inject(ENGINE);

  const describe = (values: readonly ComponentValue[], childCount: number): DescribedEntity => ({
    components: values.map(({ type }) => type.name),
    childCount,
    fields: values.flatMap(({ type, stored }) =>
      type.shape.names.map((name, index) => ({
        label: `${type.name}.${name}`,
        value: stored[index],
        isDefault: Object.is(stored[index], type.shape.initial[index]),
        write(entity: Entity, value: unknown) {
          const store = registry.store(type);
          if (store.members[entity] === 0 && store.has(entity)) registry.add(entity, store, type.shape.initial);
          if (store.members[entity] === 1) registry.write(entity, store, index, value);
        },
      })),
    ),
  });

  return {
    refresh: () => views.invalidateAll(),
    handlesOf(state) {
      const mounted = boxTree.boxes.flatMap((box) => (box?.view ? [box.view as ViewInstance] : []));
      const own = world.tokens().includes(state) ? [world.inject(state)] : [];
      return [...own, ...mounted.map((view) => view.local(state))];
    },
    catchErrors(handler) {
      const run = views.run.bind(views);
      views.run = (view) => {
        const { reads } = registry;
        try {
          run(view);
        } catch (error) {
          registry.reads = reads;
          runner.profiler.end();
          handler(error);
        }
      };
      const { supervise } = world;
      world.supervise = (work, what) =>
        supervise(
          work.catch((error: unknown) => isAbort(error) || handler(blame(what, error))),
          what,
        );
    },
    replaceValues(replace) {
      for (const store of registry.stores) {
        const { names, fields } = store.type.shape;
        for (const [index, name] of names.entries()) {
          if (fields[index].array) continue;
          const column = store.columns[name] as readonly unknown[];
          const label = `${store.type.name}.${name}`;
          for (const entity of store.entities()) {
            const value = column[entity];
            const next = Object(value) === value ? replace(value as object, entity, label) : value;
            if (next !== value) registry.write(entity, store, index, next);
          }
        }
      }
    },
    describe(node) {
      if (!(node instanceof NodeSpec)) {
        const values = node.map((part) => ('stored' in part ? part : withDefaults(part)));
        return [describe(values, 0)];
      }
      const nodes = [node];
      for (const { children } of nodes) for (const child of children) nodes.push(child);
      return nodes.map(({ components, children }) => describe(components, children.length));
    },
  };
}
