import { Focus, state, Time } from 'runeframe';
import { Button, List, Popup, Toasts, Tooltip, toast } from 'runeframe/widgets';
import { describe, expect, test, vi } from 'vitest';
import { inverse, show } from './show.ts';

describe('Popup', () => {
  const Open = state('Open', () => false);
  function menu(props = {}, children = undefined) {
    const onSelect = vi.fn();
    const onPress = vi.fn();
    function Menu(ctx) {
      const open = ctx.inject(Open);
      return (
        <vstack>
          <vstack width={8} height={1}>
            <Button name="more" label="More" onPress={() => open.set(true)} autofocus />
            {open.get() && (
              <Popup anchor="more" onClose={() => open.set(false)} {...props}>
                {children ?? <List items={['Upgrade it', 'Sell']} onSelect={onSelect} />}
              </Popup>
            )}
          </vstack>
          <Button label="Other" x={10} y={0} onPress={onPress} />
          <rect width={20} height={5} />
        </vstack>
      );
    }
    return { screen: show(Menu), onSelect, onPress };
  }

  test('it opens outside its clipping parent, takes the focus, and gives it back on Escape', () => {
    const { screen, onSelect } = menu();
    expect(screen.press('enter').lines().slice(1, 5)).toEqual([
      '╭─────────────╮',
      '│› Upgrade it │',
      '│  Sell       │',
      '╰─────────────╯',
    ]);
    screen.press('down', 'enter');
    expect(onSelect).toHaveBeenCalledWith('Sell', 1);
    expect(screen.press('escape').text()).not.toContain('Sell');
    expect(inverse(screen)).toBe('[ More ]');
  });

  test('a click inside works, and one outside only closes it', () => {
    const { screen, onSelect, onPress } = menu();
    screen.click('More').click('Sell');
    expect(onSelect).toHaveBeenCalledWith('Sell', 1);
    expect(screen.click('Other').text()).not.toContain('Sell');
    expect(onPress).not.toHaveBeenCalled();
  });

  test('with nothing to focus it still hears keys, the app first', () => {
    const onKey = vi.fn((key) => key.is('x'));
    const { screen } = menu({ onKey }, 'Just text');
    expect(screen.press('enter', 'x').text()).toContain('Just text');
    expect(screen.press('escape').text()).not.toContain('Just text');
    expect(onKey).toHaveBeenCalledTimes(2);
  });

  test('without onClose it leaves the focus and the mouse alone', () => {
    const { screen, onPress } = menu({ onClose: undefined });
    expect(inverse(screen.press('enter'))).toBe('[ More ]');
    expect(screen.click('Other').text()).toContain('Sell');
    expect(onPress).toHaveBeenCalledOnce();
  });

  test('a click outside an inner popup closes that alone, also on the outer one', () => {
    const onClose = vi.fn();
    const inner = (
      <Popup anchor="row" side="right" onClose={onClose}>
        Inner
      </Popup>
    );
    const { screen } = menu({}, [<text name="row">Outer</text>, inner]);
    expect(screen.press('enter').click('Inner').click('Outer').click(19, 5).text()).toContain('Outer');
    expect(onClose).toHaveBeenCalledTimes(2);
  });

  test('with a transition it eases out, and gives the focus back at once', () => {
    const { screen } = menu({ transition: { opacity: 0, seconds: 1, ease: 'linear' } });
    expect(screen.press('enter').advance(1).press('escape').advance(0.2).text()).toContain('Sell');
    expect(screen.cell(2, 0)).toMatchObject({ char: 'M', inverse: true });
    expect(screen.advance(1).text()).not.toContain('Sell');
  });

  test('it flips at the edge of the screen, and needs an anchor', () => {
    const screen = show([
      <text name="unit" x={19} y={5}>
        @
      </text>,
      <Popup anchor="unit">Troll</Popup>,
    ]);
    expect(screen.locate('Troll')).toEqual({ x: 14, y: 3 });
    expect(() => show(<Popup>Troll</Popup>)).toThrow('A Popup has no "anchor"');
  });
});

describe('Tooltip', () => {
  const buttons = (props = {}) =>
    show(
      <vstack padding={[2, 0, 0, 0]}>
        <Tooltip label="Writes the file" {...props}>
          <Button label="Save" />
        </Tooltip>
        <Button label="Quit" />
      </vstack>,
    );

  test('it shows once the mouse has rested, and goes when that leaves', () => {
    const screen = buttons().mouse('move', 2, 2);
    expect(screen.advance(0.4).text()).not.toContain('Writes');
    expect(screen.advance(0.2).locate('Writes the file')).toEqual({ x: 1, y: 1 });
    expect(screen.mouse('move', 2, 1).text()).not.toContain('Writes');
    expect(screen.mouse('move', 2, 2).mouse('move', 2, 3).advance(1).text()).not.toContain('Writes');
  });

  test('the focus shows it too, and Escape hides it until the focus comes again', () => {
    const screen = buttons({ delay: 0 });
    expect(screen.press('tab').text()).toContain('Writes');
    expect(screen.press('escape').text()).not.toContain('Writes');
    expect(screen.press('tab', 'tab').text()).toContain('Writes');
  });

  test('it wraps on a narrow screen', () => {
    const screen = buttons({ delay: 0 }).resize(12, 6).press('tab');
    expect(screen.lines().slice(0, 3)).toEqual([' Writes the', ' file', '[ Save ]']);
  });

  test('with an anchor alone it shows while it is described, and the mouse passes through it', () => {
    const screen = show([
      <text name="unit">@</text>,
      <text name="under">floor</text>,
      <Tooltip anchor="unit" label="Troll" delay={0} />,
    ]);
    expect(screen.lines()[1]).toBe(' Troll');
    const { world } = screen.app;
    expect(world.inject(Focus).entityAt(2, 1)).toBe(world.find('under'));
  });

  test('bad props are named', () => {
    expect(() => buttons({ delay: -1 })).toThrow('The prop "delay" is -1');
    expect(() => buttons({ label: undefined })).toThrow('A Tooltip has no "label"');
  });
});

describe('toasts', () => {
  function toasting(props = {}) {
    const screen = show([<Button label="Go" autofocus />, <Toasts {...props} />], 24, 10);
    return { screen, send: (message, options) => toast(screen.app.world, message, options) };
  }

  test('one shows in the corner for its time, and leaves the focus alone', () => {
    const { screen, send } = toasting();
    send('Saved', { tone: 'success', seconds: 1 });
    expect(screen.step().locate('│ ✓ Saved │')).toEqual({ x: 13, y: 8 });
    expect(inverse(screen.press('tab'))).toBe('[ Go ]');
    expect(screen.advance(0.9).text()).toContain('Saved');
    expect(screen.advance(0.2).text()).toBe('[ Go ]');
  });

  test('with a transition it eases out', () => {
    const { screen, send } = toasting({ transition: { opacity: 0, seconds: 1, ease: 'linear' } });
    send('Saved', { seconds: 2 });
    expect(screen.step().advance(2.2).text()).toContain('Saved');
    expect(screen.advance(1).text()).toBe('[ Go ]');
  });

  test('it goes while the game is paused', () => {
    const { screen, send } = toasting();
    screen.app.world.inject(Time).scale = 0;
    send('Paused', { seconds: 1 });
    expect(screen.step().text()).toContain('Paused');
    expect(screen.advance(1.1).text()).toBe('[ Go ]');
  });

  test('those over the limit wait, and then have their whole time', () => {
    const { screen, send } = toasting({ limit: 1 });
    send('First', { seconds: 1 });
    send('Second', { seconds: 1 });
    expect(screen.step().text()).not.toContain('Second');
    expect(screen.advance(1.9).text()).toContain('Second');
    expect(screen.advance(0.3).text()).toBe('[ Go ]');
  });

  test('a repeat is counted, a long one wraps, and the sender can take one away', () => {
    const { screen, send } = toasting();
    send('No gold');
    const remove = send('No gold');
    send('The eastern gate has fallen');
    expect(screen.step().text()).toMatch(/No gold ×2[\s\S]*The eastern gate[\s\S]*has fallen/);
    remove();
    expect(screen.step().text()).not.toContain('No gold');
  });

  test('the mouse holds one, and a click dismisses it', () => {
    const { screen, send } = toasting();
    send('Saved', { seconds: 1 });
    expect(screen.step().mouse('move', 18, 8).advance(2).text()).toContain('Saved');
    expect(screen.click('Saved').text()).toBe('[ Go ]');
  });

  test('one that stays outlasts a flood, and is dismissed by keys', () => {
    const { screen, send } = toasting();
    send('Disk full', { tone: 'danger', seconds: Infinity });
    for (let count = 0; count < 500; count++) send(`Hit ${count}`, { seconds: 0.01 });
    expect(screen.advance(3).text()).toContain('Disk full');
    expect(screen.press('tab', 'enter').text()).toBe('[ Go ]');
  });

  test('bad arguments are named', () => {
    const { send } = toasting();
    expect(() => toast('Saved')).toThrow('Write toast(ctx, message)');
    expect(() => send('a', { tone: 'loud' })).toThrow('Use one of: info, success, warning, danger');
    expect(() => send('a', { seconds: Number.NaN })).toThrow('"seconds" is NaN');
    expect(() => send({})).toThrow('Give a string');
  });
});
