import { type Runes, runes, state, Timers, type ViewContext } from 'runeframe';
import { Markdown } from 'runeframe/markdown';
import { Button, Split, TextView, Tree, toast } from 'runeframe/widgets';

const REGIONS: Record<string, string[]> = {
  Highlands: ['Watchtower', 'Old mine'],
  Marshes: ['Sunken chapel', '河童の池'],
};
const DEPTHS = Array.from({ length: 1000 }, (_, index) => `Level ${index + 1}`);
const DEEDS = [
  'found a rusty key',
  'slept',
  'met a troll, who asked for a toll and was given a riddle instead',
  'got lost',
];

const Place = state('Place', () => 'Highlands');

/** A log of 100,000 days. A line is made only when it shows or is searched. */
const chronicleOf = (place: string) => ({
  length: 100_000,
  at: (day: number) =>
    runes(place)
      .fg('accent')
      .add(`, day ${day + 1}: ${DEEDS[((day * place.length) % 7) % DEEDS.length]}.`),
});

export function Atlas(ctx: ViewContext) {
  const place = ctx.local(Place);
  const descend = () => new Promise<string[]>((resolve) => ctx.inject(Timers).after(0.6, () => resolve(DEPTHS)));
  return (
    <Split value={0.3} min={10}>
      <Tree
        aria-label="Places"
        items={[...Object.keys(REGIONS), 'Underworld']}
        childrenOf={(name) => (name === 'Underworld' ? descend : REGIONS[name])}
        itemKey={(name) => name}
        value={place.get()}
        onChange={(_, name) => place.set(name)}
      />
      <TextView
        aria-label="Chronicle"
        content={chronicleOf(place.get())}
        padding={[0, 0, 0, 1]}
        onCopy={({ length }) => toast(ctx, `Copied ${length} characters`)}
      />
    </Split>
  );
}

const NOTES = `# Field notes

Press \`/\` to **search**, and drag or hold *Shift* to select. <b>HTML</b> gives styles, and [links](https://example.com) open.

| Monster | Health | Weak against |
| --- | ---: | --- |
| Troll | 84 | Sunlight, fire and long riddles |
| 河童 | 31 | A polite bow |

1. Pack a torch
   - and a spare
2. ~~Trust the map~~

> Never go back for a dropped coin.

\`\`\`js
const damage = roll(2, 6) + 3;
\`\`\`

That is all for today.
`;

const highlight = (code: string): Runes =>
  runes().add(
    ...code.split(/(\bconst\b|\d+)/).map((part, index) => (index % 2 === 1 ? runes(part).fg('warning') : part)),
  );

/** How much of the notes has been written, once they are streamed. */
const Written = state<number | undefined>('Written', () => undefined);

export function Notes(ctx: ViewContext) {
  const written = ctx.local(Written);
  const length = written.get();
  const write = (next: number) => {
    written.set(next);
    if (next < NOTES.length) ctx.inject(Timers).after(0.03, () => write(next + 5));
  };
  return (
    <hstack grow={1} width="fill" gap={1}>
      <Markdown
        aria-label="Notes"
        content={NOTES.slice(0, length)}
        follow={length !== undefined}
        highlight={highlight}
        onLink={(url) => toast(ctx, `That leads to ${url}`)}
        grow={1}
        height="fill"
      />
      <Button label="Stream" onPress={() => (length ?? Infinity) >= NOTES.length && write(0)} />
    </hstack>
  );
}
