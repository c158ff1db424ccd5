import { state } from 'runeframe';
import { Tree } from 'runeframe/widgets';
import { expect, test, vi } from 'vitest';
import { entityCount, inverse, show } from './show.ts';

const node = (name, children) => ({ name, children });
const shape = { childrenOf: ({ children }) => children, itemKey: ({ name }) => name, label: ({ name }) => name };
const files = () => [node('src', [node('core', [node('a.ts')]), node('b.ts')]), node('none', []), node('README')];
const tree = (props = {}) => show(<Tree items={files()} {...shape} height={6} autofocus {...props} />);
const rows = (screen) =>
  screen
    .text()
    .split('\n')
    .map((line) => line.slice(2).replace(/ *[█┃│]?$/, ''));
const chosen = (screen) => inverse(screen).replace(/^[›▸▾ ]*/, '');

function changing(first) {
  const Props = state('Props', () => first);
  const screen = show((ctx) => <Tree {...shape} height={6} autofocus {...ctx.inject(Props).get()} />);
  return { screen, props: screen.app.world.inject(Props) };
}

test('Right opens and enters, and Left closes and leaves', () => {
  const screen = tree().press('right', 'right', 'right', 'right');
  expect(rows(screen)).toEqual(['▾ src', '  ▾ core', '      a.ts', '    b.ts', '▸ none', '  README']);
  expect([chosen(screen), chosen(screen.press('left'))]).toEqual(['a.ts', 'core']);
  expect(rows(screen.press('left', 'left', 'left'))).toEqual(['▸ src', '▸ none', '  README']);
});

test('Enter and a click open a branch, and choose a leaf', () => {
  const onSelect = vi.fn();
  const onChange = vi.fn();
  const screen = tree({ onSelect, onChange }).click('src').click('b.ts').press('end', 'enter', 'up', 'enter');
  expect(onSelect.mock.calls.map(([{ name }]) => name)).toEqual(['b.ts', 'README']);
  expect(onChange).toHaveBeenLastCalledWith('none', node('none', []));
  expect(rows(screen).slice(3)).toEqual(['▾ none', '    Empty', '  README']);
  expect(['down', 'down', 'up', 'up'].map((key) => chosen(screen.press(key)))).toEqual([
    'Empty',
    'README',
    'Empty',
    'none',
  ]);
});

test('the app may own the selection and the open branches, and refuse', () => {
  const [onChange, onExpand] = [vi.fn(), vi.fn()];
  const screen = tree({ value: 'core', onChange, expanded: ['src'], onExpand }).press('right', 'down');
  expect([onExpand.mock.calls, onChange.mock.calls[0][0]]).toEqual([[[['src', 'core']]], 'b.ts']);
  expect([chosen(screen), rows(screen).length]).toEqual(['core', 5]);
});

test('a literal list of open branches is only where it starts', () => {
  const Tick = state('Tick', () => 0);
  const screen = show((ctx) => (
    <Tree items={files()} {...shape} expanded={['src']} z={ctx.inject(Tick).get()} autofocus />
  ));
  screen.press('left').app.world.inject(Tick).set(1);
  expect(rows(screen.step())).toHaveLength(3);
});

test('the selection stays on its item, and a branch that closes over it stands in', () => {
  const { screen, props } = changing({ items: files(), expanded: ['src'] });
  screen.click('b.ts');
  props.getMut().items[0].children.unshift(node('new.ts'));
  expect([chosen(screen.step()), rows(screen)[1]]).toEqual(['b.ts', '    new.ts']);
  props.set({ ...props.get(), expanded: [] });
  expect(chosen(screen.step())).toBe('src');
});

test('children load when their branch opens, once, and a failure shows and can be tried again', async () => {
  const load = vi
    .fn()
    .mockRejectedValueOnce(new Error('Offline'))
    .mockResolvedValue([node('far.ts')]);
  const screen = tree({ items: [node('remote', load)] });
  expect(load).not.toHaveBeenCalled();
  expect(rows(screen.press('right'))).toEqual(['▾ remote', '    Loading…']);
  await vi.waitFor(() => expect(rows(screen.step())[1]).toBe('    Offline'));
  screen.press('left', 'right', 'down');
  await vi.waitFor(() => expect(rows(screen.step())[1]).toBe('    far.ts'));
  expect(chosen(screen.press('down'))).toBe('far.ts');
  expect(load).toHaveBeenCalledTimes(2);
});

test('closing the branch, or the app, aborts a load', async () => {
  const signals = [];
  const screen = tree({ items: [node('remote', (signal) => new Promise(() => signals.push(signal)))] });
  screen.press('right', 'left', 'right');
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  await screen.stop();
  expect(signals[1].aborted).toBe(true);
});

test('the app may load them itself', () => {
  const { screen, props } = changing({ items: [node('remote', () => {})] });
  expect(rows(screen.press('right'))[1]).toBe('    Loading…');
  props.getMut().items[0].children = [node('far.ts')];
  expect(rows(screen.step())[1]).toBe('    far.ts');
});

test('a key in a huge tree reads only the items that show', () => {
  const items = Array.from({ length: 200 }, (_, a) =>
    node(
      `${a}`,
      Array.from({ length: 100 }, (_, b) => node(`${a}.${b}`)),
    ),
  );
  const itemKey = vi.fn(shape.itemKey);
  const screen = tree({ items, itemKey, expanded: items.map(shape.itemKey) });
  itemKey.mockClear();
  expect(chosen(screen.press('end', 'up'))).toMatch(/^199\.98/);
  expect(itemKey.mock.calls.length).toBeLessThan(200);
  expect(entityCount(screen.app.world)).toBeLessThan(20);
});

test('a very deep tree does not overflow the stack', () => {
  const childrenOf = (depth) => (depth < 20_000 ? [depth + 1] : undefined);
  const expanded = Array.from({ length: 20_000 }, (_, depth) => depth);
  const screen = show(<Tree items={[0]} childrenOf={childrenOf} itemKey={Number} expanded={expanded} autofocus />, 80);
  expect(screen.press('end').text()).toContain('20000');
});

test('bad props are named', () => {
  expect(() => tree({ items: [node('a'), node('a')] })).toThrow('Two items of a Tree have the key "a"');
  expect(() => tree({ itemKey: undefined })).toThrow('The prop "itemKey" is undefined');
  expect(() => tree({ items: [node('a', 5)], expanded: ['a'] })).toThrow('"childrenOf" gave 5');
});
