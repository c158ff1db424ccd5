// The dashboard as views. The calls to jsx() are what a compiler makes of the tags in the comments.
import { createApp, state } from 'runeframe';
import { jsx } from 'runeframe/jsx-runtime';
import { start } from './runeframe.mjs';

const Columns = state('Columns', () => []);

// <text fg={fg}>{text}</text>
const Label = (_ctx, { text, fg }) => jsx('text', { fg, children: text });

// <vstack grow={1} align="right">{labels.map((l, y) => <Label key={l.key ?? y} text={l.text} fg={l.fg} />)}</vstack>
const Column = (_ctx, { labels }) =>
  jsx('vstack', {
    grow: 1,
    align: 'right',
    children: labels.map((l, y) => jsx(Label, { text: l.text, fg: l.fg }, l.key ?? y)),
  });

// <hstack>{columns.map((labels, c) => <Column key={c} labels={labels} />)}</hstack>
const Dashboard = (ctx) =>
  jsx('hstack', {
    children: ctx
      .inject(Columns)
      .get()
      .map((labels, c) => jsx(Column, { labels }, c)),
  });

export function setup(scene, sink) {
  const app = createApp(Dashboard);
  const columns = app.world.inject(Columns);
  // The counter scene edits its column in place, so that one is copied to count as a new prop, as in Ink's adapter.
  return start(app, sink, () =>
    columns.set(scene.columns.map((labels, c) => (c === scene.col ? [...labels] : labels))),
  );
}
