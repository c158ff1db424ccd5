import { Aria, AriaValue, createApp, text } from 'runeframe';
import { BigText, defineActions, gameKit, KeyBindings, Picture } from 'runeframe/game';
import { Markdown } from 'runeframe/markdown';
import { drive } from 'runeframe/testing';
import * as widgets from 'runeframe/widgets';
import { expect, test, vi } from 'vitest';
import { mount } from '../support/mount.ts';

const { Button, Checkbox, Dialog, List, ProgressBar, TextInput } = widgets;
const columns = [{ title: 'Name', cell: (name) => name }];
const nothing = () => {};

/** For each widget: its props, and what a reader is told. */
const TOLD = {
  Button: [{ label: 'Save', disabled: true }, 'button', { name: 'Save', disabled: true }],
  Chart: [{ series: [{ label: 'Gold', values: [1, 2] }], labels: ['a', 'b'] }, 'slider', { value: 'b, Gold 2' }],
  Checkbox: [{ label: 'Sound', value: true }, 'checkbox', { name: 'Sound', checked: true }],
  CommandPalette: [{ items: ['Open'], onSelect: nothing, onClose: nothing }, 'dialog', { name: 'Commands' }],
  Dialog: [{ title: 'Quit', children: 'Sure?' }, 'dialog', { name: 'Quit', modal: true }],
  KeyHelp: [{ keys: { '?': 'help' } }, 'text', { name: 'Keys: question mark help' }],
  List: [{ items: ['a', 'b'] }, 'option', { name: 'a', selected: true, position: 1, count: 2 }],
  LogView: [{ lines: ['a', 'b'], height: 1 }, 'log', { entries: ['a', 'b'], live: 'polite' }],
  Popup: [{ anchor: 'root', title: 'Orders', children: 'Sell', onClose: nothing }, 'dialog', { name: 'Orders' }],
  ProgressBar: [{ value: 3, max: 4 }, 'progressbar', { now: 3, min: 0, max: 4 }],
  ScrollView: [{ title: 'Page', children: 'Text' }, 'group', { name: 'Page' }],
  Select: [{ items: ['a', 'b'], value: 1 }, 'combobox', { value: 'b', expanded: false }],
  Slider: [{ min: 1, max: 9, value: 4 }, 'slider', { now: 4, min: 1, max: 9 }],
  Sparkline: [{ values: [1, 5] }, 'img', { name: 'Graph', value: 'latest 5' }],
  Spinner: [{ label: 'Loading' }, 'progressbar', { name: 'Loading' }],
  Split: [{ children: [text('a'), text('b')], value: 0.5 }, 'separator', { min: 0, max: 100 }],
  Table: [{ items: ['Ann'], columns }, 'gridcell', { name: 'Ann' }],
  Tabs: [{ items: ['One', 'Two'] }, 'tab', { name: 'One', selected: true }],
  TextArea: [{ value: 'a\nb', placeholder: 'Story' }, 'textbox', { name: 'Story', value: 'a\nb', multiline: true }],
  TextInput: [{ value: 'Ann', 'aria-label': 'Name' }, 'textbox', { name: 'Name', value: 'Ann' }],
  TextView: [{ content: 'Long', title: 'Book' }, 'document', { name: 'Book', children: [{ name: 'Long' }] }],
  Toasts: [{}, 'status', { name: 'Notice', children: [{ name: 'Saved' }] }],
  Tooltip: [{ label: 'Tip', children: <Button label="Go" autofocus /> }, 'tooltip', { children: [{ name: 'Tip' }] }],
  Tree: [
    { items: ['a'], childrenOf: () => ['b'], itemKey: String },
    'treeitem',
    { name: 'a', expanded: false, level: 1 },
  ],
};

test.each(Object.entries(widgets).filter(([name]) => /^[A-Z]/.test(name) && name !== 'Secret'))(
  '%s has a role, a name, a value and states',
  (name, Widget) => {
    const [props, role, told] = TOLD[name];
    const screen = mount([text('·', { name: 'root' }), <Widget {...props} />], 50, 14);
    widgets.toast(screen.app.world, 'Saved');
    screen.advance(1);
    expect(screen.locate({ role })).toMatchObject(told);
  },
);

test("so have the kits' views", () => {
  const Controls = defineActions('Controls', { jump: ['space'], duck: ['down'] });
  const image = { width: 1, height: 1, data: new Uint8Array([9, 9, 9, 255]) };
  const root = (
    <vstack>
      <BigText text="Hi" />
      <Picture image={image} width={2} aria-label="Logo" />
      <Markdown content="# Title" height={2} />
      <KeyBindings actions={Controls} autofocus />
    </vstack>
  );
  const screen = drive(createApp(root).use(gameKit, Controls));
  expect(screen.describe().map(({ role, name }) => `${role} ${name}`)).toEqual([
    'text Hi',
    'img Logo',
    'document ',
    'listbox Keys',
  ]);
  screen.press('enter', 'down');
  expect(screen.locate({ role: 'option' }).name).toBe('jump: space. down is taken by duck');
});

test('props, components and describe all give roles, and add to what a widget says', () => {
  const screen = mount(
    [
      <hstack role="progressbar" aria-label="Shield" aria-valuenow={40} width={9} height={1} />,
      text('♥♥', { with: [Aria({ role: 'meter', name: 'Lives' }), AriaValue({ now: 2, max: 3 })] }),
      <Button label="X" describe={() => ({ name: 'Close' })} />,
      <text aria-hidden>decoration</text>,
      <text hidden>gone</text>,
      <hstack>
        <text>Fuel:</text>
        <ProgressBar value={1} width={5} />
      </hstack>,
    ],
    20,
    8,
  );
  expect(screen.describe()).toMatchObject([
    { role: 'progressbar', name: 'Shield', now: 40 },
    { role: 'meter', name: 'Lives', now: 2, max: 3 },
    { role: 'button', name: 'Close' },
    { role: 'progressbar', name: 'Fuel' },
  ]);
});

test('nothing is worked out until a reader asks', () => {
  const describe = vi.fn(() => ({ role: 'img' }));
  const screen = mount(<text describe={describe}>a</text>)
    .advance(1)
    .press('a');
  expect(describe).not.toHaveBeenCalled();
  screen.describe();
  expect(describe).toHaveBeenCalledOnce();
});

test('a wrong role is an error that lists the right ones', () => {
  expect(() => text('a', { role: 'buton' })).toThrow(/role.*"buton".*button, checkbox/);
  expect(() => text('a', { 'aria-checked': 'yes' })).toThrow(/aria-checked.*true or false/);
  expect(() => text('a', { describe: 'a' })).toThrow(/describe.*function/);
});

test.each([{}, { 'aria-valuetext': 'xyzzy' }, { role: 'group' }, { role: 'none' }])(
  'a masked field tells neither its text nor its length, with %o',
  (props) => {
    const screen = mount(<TextInput mask autofocus {...props} />);
    const before = JSON.stringify(screen.describe());
    expect(JSON.stringify(screen.type('xyzzy').describe())).not.toMatch(/xyzzy|•/);
    if (!props.role) expect(JSON.stringify(screen.describe())).toBe(before);
  },
);

test('the driver finds and clicks by role, but not behind a dialog', () => {
  const onPress = vi.fn();
  const screen = mount(
    [
      <Button label="Save as" />,
      <Button label="Save" border onPress={onPress} />,
      <Checkbox label="Sound" />,
      <List items={['one', 'two']} />,
    ],
    30,
    10,
  );
  screen.click({ role: 'button', name: 'Save' }).click({ role: 'checkbox' }).click({ role: 'option', name: /^t/ });
  expect(onPress).toHaveBeenCalledOnce();
  expect(screen.locate({ role: 'checkbox', name: 'Sound' })).toMatchObject({ x: 0, y: 4, checked: true });
  expect(screen.locate({ role: 'option', name: 'two' }).selected).toBe(true);
  screen.app.world.spawn(<Dialog title="Wait">Busy</Dialog>);
  expect(() => screen.advance(0.1).locate({ role: 'button', name: 'Save' })).toThrow(
    'No button called "Save" is on the screen, which has:\n  dialog "Wait"\n  text "Busy"',
  );
  expect(() => screen.locate({ name: 'Save' })).toThrow(/has no role/);
});
