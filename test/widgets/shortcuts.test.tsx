import { createApp } from 'runeframe';
import { drive } from 'runeframe/testing';
import { TextArea, TextInput } from 'runeframe/widgets';
import { describe, expect, test } from 'vitest';

const copied = (screen) => screen.effects.findLast(({ type }) => type === 'copy')?.text;

describe.each([
  ['TextInput', TextInput],
  ['TextArea', TextArea],
])('%s', (_, Field) => {
  const start = (capabilities = {}) => drive(createApp(<Field autofocus />), { capabilities }).type('one two three');

  test('in a page Ctrl+A selects all, and Ctrl+C copies it and never ends the app', () => {
    const screen = start({ page: true }).press('ctrl+c', 'ctrl+a', 'ctrl+c', 'ctrl+c');
    expect([copied(screen), screen.app.running]).toEqual(['one two three', true]);
    expect(screen.type('x').text()).toBe('x');
  });

  test('a double click selects a word, a third the line, and two slow clicks nothing', () => {
    const screen = start();
    const click = () => screen.mouse('press', 4, 0).mouse('release', 4, 0);
    const copiedAfter = (clicks) => {
      for (let count = 0; count < clicks; count++) click();
      return copied(screen.press('super+c'));
    };
    expect([copiedAfter(2), copiedAfter(3)]).toEqual(['two', 'one two three']);
    click().advance(1);
    expect(click().type('x').text()).toBe('one xtwo three');
  });

  test('Command works as on a Mac', () => {
    const screen = start().press('super+a', 'super+x');
    expect([copied(screen), screen.text()]).toEqual(['one two three', '']);
    expect(screen.press('super+z').text()).toBe('one two three');
    expect(screen.press('super+shift+z').type('b').press('super+left').type('a').text()).toBe('ab');
  });
});

test('Ctrl+C on a masked selection neither copies nor quits', () => {
  const screen = drive(createApp(<TextInput autofocus mask />))
    .type('secret')
    .press('alt+a', 'ctrl+x', 'ctrl+c');
  expect([copied(screen), screen.text(), screen.app.running]).toEqual([undefined, '••••••', true]);
});
