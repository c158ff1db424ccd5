import type { ViewContext } from 'runeframe';
import { Spinner } from 'runeframe/widgets';

/** Stands in for a pane until git has answered, and for good if it failed. */
export function Waiting(_ctx: ViewContext, { title, error }: { title: string; error: Error | undefined }) {
  return (
    <vstack title={title} borderColor="border" width="fill" height="fill" padding={[0, 1]}>
      {error ? (
        <text fg="danger" wrap="word">
          {error.message}
        </text>
      ) : (
        <Spinner label="Loading" />
      )}
    </vstack>
  );
}
