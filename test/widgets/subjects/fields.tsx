import { TextArea, TextInput } from 'runeframe/widgets';
import { LETTERS, type Subject, times, VERTICAL } from '../subject.ts';

const EDITS =
  'left right shift+left shift+up ctrl+left alt+f backspace delete ctrl+w ctrl+k ctrl+u ctrl+y alt+a ctrl+z alt+z';

const field = {
  first: `${LETTERS.slice(0, 5).join('')} 日本語，e\u0301\t${LETTERS.slice(5).join('')}`,
  alter: (text) => [...text.replaceAll('a', 'A').replaceAll('b', '(b)')].slice(0, 24).join(''),
  keys: [...VERTICAL, ...EDITS.split(' '), 'enter', 'space', ...'ab日😀'],
  showsPlace: (screen) => screen.cursor !== undefined,
  tour: { content: LETTERS.join(''), keys: ['ctrl+home', ...times(40, 'right')] },
  undoes: true,
};

export default [
  { ...field, name: 'TextInput', render: (props) => <TextInput {...props} /> },
  { ...field, name: 'TextArea', render: (props) => <TextArea {...props} /> },
] satisfies Subject[];
