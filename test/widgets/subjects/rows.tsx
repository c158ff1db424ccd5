import { Dialog, List, LogView, ScrollView, Table } from 'runeframe/widgets';
import { highlighted, LETTERS, type Subject, times, VERTICAL } from '../subject.ts';

const content = LETTERS.join('');
const chooser = { first: 2, alter: (index) => index - (index % 2), keys: [...VERTICAL, 'enter'] };
const SIDEWAYS = ['left', 'right', 'shift+left', 'shift+right'];
/** Goes across and back on each row. */
const sweep = (rows, steps) => [
  'home',
  ...times(rows, ...times(steps, 'shift+right'), ...times(steps, 'shift+left'), 'down'),
];
const columns = [0, 1, 2].map((at) => ({ title: 'T', cell: (row) => LETTERS[3 * row + at] }));
const wide = [0, 3, 6, 9].map((at) => LETTERS.slice(at, at + 3).join('  '));

export default [
  {
    ...chooser,
    name: 'List',
    render: (props) => <List items={LETTERS} itemKey={String} {...props} />,
    showsPlace: (screen, index) => highlighted(screen)?.includes(LETTERS[index]),
    tour: { content, keys: ['home', ...times(12, 'down')] },
  },
  {
    ...chooser,
    name: 'Table',
    render: (props) => <Table items={[0, 1, 2, 3]} columns={columns} {...props} />,
    keys: [...chooser.keys, ...SIDEWAYS, 'space'],
    showsPlace: (screen) => highlighted(screen) !== undefined,
    tour: { content, keys: sweep(4, 11) },
  },
  {
    name: 'LogView',
    render: (props) => <LogView lines={['α', 'β γδε ζη\nθ', '', 'ι', 'κλμ']} {...props} />,
    keys: VERTICAL,
    tour: { content, keys: ['home', ...times(20, 'down')] },
  },
  {
    name: 'ScrollView',
    render: (props) => <ScrollView {...props}>{wide}</ScrollView>,
    keys: [...VERTICAL, ...SIDEWAYS],
    tour: { content, keys: sweep(8, 7) },
  },
  {
    name: 'Dialog',
    render: () => <Dialog backdrop>{wide}</Dialog>,
    floats: true,
    keys: [...VERTICAL, ...SIDEWAYS],
    tour: { content, keys: sweep(4, 7) },
  },
] satisfies Subject[];
