import { Button, Checkbox, KeyHelp, ProgressBar, Select, Slider, Sparkline, Spinner, Tabs } from 'runeframe/widgets';
import { highlighted, LETTERS, type Subject, times } from '../subject.ts';

const keys = ['left', 'right', 'right', 'home', 'end', 'pageup', 'space', 'enter', 'down'];
const lit = (screen) => highlighted(screen) !== undefined;
const chooser = {
  keys,
  first: 2,
  alter: (index) => index - (index % 2),
  showsPlace: (screen, index) => highlighted(screen)?.includes(LETTERS[index]),
  tour: { content: LETTERS.join(''), keys: times(12, 'right') },
};

export default [
  { name: 'Button', render: (props) => <Button label="Save" {...props} />, keys, showsPlace: lit },
  { name: 'Checkbox', render: (props) => <Checkbox label="On" {...props} />, keys, first: false, showsPlace: lit },
  { ...chooser, name: 'Tabs', render: (props) => <Tabs items={LETTERS} {...props} /> },
  { ...chooser, name: 'Select', render: (props) => <Select items={LETTERS} {...props} />, showsPlace: lit },
  {
    name: 'Slider',
    render: (props) => <Slider {...props} />,
    keys,
    first: 50,
    alter: (value) => value * 2,
    showsPlace: (screen) => highlighted(screen) === '●',
  },
  { name: 'KeyHelp', render: (props) => <KeyHelp keys={{ q: 'quit' }} {...props} />, keys },
  { name: 'ProgressBar', render: (props) => <ProgressBar value={0.4} label="日本" {...props} />, keys },
  { name: 'Sparkline', render: (props) => <Sparkline values={[1, 3, 2]} {...props} />, keys },
  { name: 'Spinner', render: (props) => <Spinner label="Wait" {...props} />, keys },
] satisfies Subject[];
