import { Markdown } from 'runeframe/markdown';
import { Button, Chart, CommandPalette, Popup, Split, TextView, Toasts, Tooltip, Tree } from 'runeframe/widgets';
import { highlighted, LETTERS, type Subject, times, VERTICAL } from '../subject.ts';

const content = LETTERS.join('');
const keys = [...VERTICAL, 'left', 'right', 'right', 'enter', 'space'];
const lit = (screen) => highlighted(screen) !== undefined;
const reader = {
  first: 0,
  alter: (line) => line - (line % 2),
  keys: [...keys, 'shift+down', 'shift+right', 'ctrl+a', 'escape', '/', 'n', 'ι'],
  tour: { content, keys: ['home', ...times(30, 'down')] },
};
const wide = [0, 3, 6, 9].map((at) => LETTERS.slice(at, at + 3).join('  '));
const childrenOf = (letter) => (letter === 'α' ? LETTERS.slice(1, 6) : undefined);

export default [
  { ...reader, name: 'TextView', render: (props) => <TextView content={'α\nβ γδε ζη\nθ\n\nι\nκλμ'} {...props} /> },
  {
    ...reader,
    name: 'TextView unwrapped',
    render: (props) => <TextView content={wide} wrap="none" {...props} />,
    tour: { content, keys: times(8, ...times(8, 'right'), ...times(8, 'left'), 'down') },
  },
  {
    ...reader,
    name: 'Markdown',
    render: (props) => <Markdown content={'# α\nβ *γδε* ζη\n\n- θ\n- ι\n\n> κλμ'} {...props} />,
  },
  {
    name: 'Tree',
    render: (props) => <Tree items={['α', ...LETTERS.slice(6)]} itemKey={String} {...{ childrenOf, ...props }} />,
    first: 'α',
    alter: () => 'μ',
    keys,
    showsPlace: lit,
    tour: { content, keys: ['right', ...times(12, 'down')], minWidth: 8 },
  },
  {
    name: 'Split',
    render: (props) => <Split {...props} children={['left', 'right']} />,
    first: 0.5,
    alter: (share) => share * 2,
    keys,
    showsPlace: lit,
  },
  {
    name: 'Chart',
    render: (props) => <Chart series={[{ values: [1, 5, Number.NaN, 2] }]} {...props} />,
    first: 0,
    alter: (index) => index * 3,
    keys,
  },
  {
    name: 'CommandPalette',
    render: (props) => <CommandPalette items={LETTERS} {...props} />,
    floats: true,
    first: '',
    alter: (query) => query.slice(0, 1),
    keys: [...keys, 'β', 'x', 'backspace'],
    showsPlace: (screen) => screen.cursor !== undefined,
    tour: { content, keys: times(12, 'down') },
    undoes: true,
  },
  {
    name: 'Popup',
    render: () => [
      '',
      <text name="target" children="here" />,
      <Popup anchor="target" onClose={() => {}} children={LETTERS} />,
    ],
    floats: true,
    keys,
    tour: { content, keys: ['home', ...times(12, 'down')] },
  },
  {
    name: 'Tooltip',
    render: ({ autofocus, ...size }) => (
      <Tooltip label="Saves it" delay={0} {...size}>
        <Button label="Save" autofocus={autofocus} />
      </Tooltip>
    ),
    keys,
    showsPlace: lit,
  },
  { name: 'Toasts', render: () => <Toasts />, floats: true, keys },
] satisfies Subject[];
