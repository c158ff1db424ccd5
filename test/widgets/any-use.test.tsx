import fc from 'fast-check';
import { createApp, state } from 'runeframe';
import { drive } from 'runeframe/testing';
import * as widgets from 'runeframe/widgets';
import { describe, expect, test } from 'vitest';
import { runs, small, sometimes } from '../support/arbitraries.ts';
import type { Subject } from './subject.ts';

const files = import.meta.glob('./subjects/*.tsx', { eager: true, import: 'default' });
const SUBJECTS = Object.values(files).flat() as Subject[];

const SCREEN = { width: 16, height: 7 };
/** The widget's size, and the height of a ScrollView around it, if there is one. */
const box = fc.record({ width: small(14, 1), height: small(6, 1), page: sometimes(small(4, 1)) });
const TINY = { width: 1, height: 1, page: undefined };
const answer = fc.constantFrom('accept', 'accept', 'alter', 'refuse');

/** Plays a widget whose value the app owns. `answers` say what the app does with each change, in turn. */
function play(subject: Subject, { width, height, page }, answers = ['accept'], pageScrolls = true) {
  const Value = state('Value', () => subject.first);
  let changes = 0;
  const app = createApp((ctx) => {
    const value = ctx.inject(Value);
    function onChange(next) {
      const answer = answers[changes++ % answers.length];
      if (answer !== 'refuse') value.set(answer === 'alter' && subject.alter ? subject.alter(next) : next);
    }
    const owned = subject.first === undefined ? {} : { value: value.get(), onChange };
    if (subject.floats) return [<vstack {...{ width, height }}>{subject.render(owned)}</vstack>, ''];
    const widget = subject.render({ width, height, autofocus: true, ...owned });
    if (page === undefined) return [widget, ''];
    return [
      <widgets.ScrollView
        height={page}
        focusable={false}
        onKey={() => !pageScrolls}
        onMouse={() => !pageScrolls}
        children={widget}
      />,
      '',
    ];
  });
  return Object.assign(drive(app, SCREEN), { value: () => app.world.inject(Value).get() });
}

test('every widget is a subject', () => {
  const names = Object.entries(widgets).flatMap(([name, value]) =>
    /^[A-Z]/.test(name) && !('shape' in value) ? [name] : [],
  );
  expect(SUBJECTS.map(({ name }) => name.split(' ')[0])).toEqual(expect.arrayContaining(names));
});

describe.each(SUBJECTS.map((subject) => [subject.name, subject] as const))('%s', (_, subject) => {
  const pointer = fc.record({
    action: fc.constantFrom('click', 'drag', 'wheelup', 'wheeldown', 'wheelright'),
    x: small(13),
    y: small(5),
  });
  const action = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...subject.keys) },
    { weight: 1, arbitrary: pointer },
  );
  const actions = fc.array(action, { maxLength: 20, size: 'max' });

  function point(screen, { width, height, page }, { action, x, y }) {
    const [left, top] = [x % width, y % Math.min(height, page ?? height)];
    if (action === 'click') screen.click(left, top);
    else if (action === 'drag') screen.mouse('press', left, top).mouse('drag', y, x).mouse('release', y, x);
    else screen.mouse('wheel', left, top, action);
  }

  test('at any size, whatever the app makes of changes, keys leave its place on screen and undo leads back', () => {
    const property = fc.property(
      box,
      fc.array(answer, { minLength: 1, maxLength: 5 }),
      actions,
      (size, given, steps) => {
        const answers = [...given];
        const screen = play(subject, size, answers, false);
        // The mouse may scroll away from the place. Only a key that the widget takes has to come back.
        let scrolled = false;
        for (const step of steps) {
          const before = screen.value();
          if (typeof step !== 'string') {
            point(screen, size, step);
            scrolled = true;
            continue;
          }
          screen.press(step);
          scrolled &&= screen.value() === before;
          if (subject.showsPlace && !scrolled)
            expect(subject.showsPlace(screen, screen.value()), screen.text()).toBe(true);
        }
        if (!subject.undoes) return;
        answers.fill('accept');
        expect(screen.press(...steps.map(() => 'ctrl+z')).value()).toBe(subject.first);
      },
    );
    const everyKey = [[TINY, ['accept', 'alter', 'refuse'], subject.keys]];
    fc.assert(property, { ...runs(subject.showsPlace ? 40 : 10), examples: everyKey });
  });

  const { tour } = subject;
  if (tour === undefined) return;

  test('at any size, all of its content can be reached', () => {
    const property = fc.property(box, (size) => {
      const screen = play(subject, { ...size, width: Math.max(size.width, tour.minWidth ?? 1) });
      const seen = screen.text() + tour.keys.map((key) => screen.press(key).text()).join('');
      expect([...tour.content].filter((char) => !seen.includes(char))).toEqual([]);
    });
    fc.assert(property, { ...runs(12), examples: [[TINY]] });
  });
});
