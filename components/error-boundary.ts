import { state } from '../src/ecs/tokens.ts';
import { fragment, text } from './nodes.ts';
import type { Child, ViewContext } from './view.ts';

/** The props of `ErrorBoundary`. */
export interface ErrorBoundaryProps {
  readonly children?: Child;
  /** What shows in their place. `retry` mounts them afresh. By default it is the error's message. */
  readonly fallback?: ((error: Error, retry: () => void) => Child) | undefined;
}

/** The error that a boundary has caught. */
export const Caught = state<Error | undefined>('Caught', () => undefined);

/** A view that shows a fallback in the place of its children when a view among them throws. The error goes to `Log`. */
export function ErrorBoundary(ctx: ViewContext, { children, fallback }: ErrorBoundaryProps): Child {
  const caught = ctx.local(Caught);
  const error = caught.get() as Error | undefined;
  if (error === undefined) return fragment('children', children);
  return fragment(
    'fallback',
    fallback ? fallback(error, () => caught.reset()) : text(error.message, { fg: 'danger', wrap: 'word' }),
  );
}
