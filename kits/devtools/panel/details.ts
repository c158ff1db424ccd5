import { type Child, view } from 'runeframe';
import { List } from 'runeframe/widgets';
import { Recorded } from '../recording/record.ts';
import type { Inspector } from './inspector.ts';
import type { Line } from './values.ts';

function parse(text: string, old: unknown): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    value = text;
  }
  if (old === null || old === undefined || typeof value === typeof old) return value;
  if (typeof old === 'string') return text;
  throw new Error(typeof old === 'number' ? 'Give a number.' : 'Give true or false.');
}

function edit(inspector: Inspector, { path, value, write }: Line): void {
  const { app } = inspector;
  const isPlain = value === null || ['number', 'string', 'boolean', 'undefined'].includes(typeof value);
  if (!write || !isPlain) inspector.say('Choose a number, a string or a boolean that the app can change.');
  else if (app.replaying) inspector.say('A replay cannot be edited: its screens would no longer match.');
  else if (app.world.tokens().includes(Recorded))
    inspector.say('A run that is being recorded cannot be edited: it would not replay.');
  else {
    inspector.ask(path ?? '', JSON.stringify(value) ?? '', (answer) => {
      write(parse(answer, value));
      if (inspector.paused) inspector.say('The app will show it with its next frame.');
    });
  }
}

/** Values as a list. Enter follows a relation, unfolds a value that is on one line, or edits a plain one. */
export function details(inspector: Inspector, key: string, items: readonly Line[]): Child {
  const onSelect = (line: Line): void => {
    if (line.link !== undefined) inspector.reveal(line.link);
    else if (line.folded && line.path) inspector.unfolded.add(line.path);
    else if (!inspector.unfolded.delete(line.path ?? '')) edit(inspector, line);
  };
  return view(List<Line>, {
    key,
    items,
    label: ({ text }) => text,
    onSelect,
    grow: 1,
    height: 'fill',
    placeholder: '',
  });
}
