// Shows what your terminal sends and what it supports: press keys, click, paste, resize.
import {
  type AppEvent,
  Color,
  createApp,
  defineSystem,
  Input,
  runes,
  state,
  Terminal,
  terminal,
  type ViewContext,
} from 'runeframe';

const KEPT = 200;
const MODIFIERS = ['control', 'alt', 'shift', 'super', 'hyper', 'meta'] as const;

const Seen = state('Seen', () => ({ lines: [] as string[], codes: new Set<string>(), wasMove: false }));

function chord(held: Partial<Record<(typeof MODIFIERS)[number], boolean>>, name: string): string {
  return [...MODIFIERS.filter((modifier) => held[modifier]), name].join('+').replace('control+', 'ctrl+');
}

function describe(event: AppEvent): string {
  switch (event.type) {
    case 'key':
      return `${event.action} ${chord(event, event.code)}${event.at ? ` at:${event.at}` : ''}${event.char && `, types ${JSON.stringify(event.char)}`}`;
    case 'mouse':
      return `${event.action} ${chord(event, event.button)} at ${event.x}, ${event.y}`;
    case 'paste':
      return `${event.text.length} characters: ${JSON.stringify(event.text.slice(0, 60))}`;
    case 'focus':
      return event.focused ? 'gained' : 'lost';
    case 'resize':
      return `${event.width} by ${event.height}`;
  }
}

const watch = defineSystem({
  name: 'watch',
  phase: 'input',
  inject: { input: Input, seen: Seen },
  run({ input: { current: event }, seen }) {
    if (!event) return;
    const log = seen.getMut();
    const isMove = event.type === 'mouse' && event.action === 'move';
    // A run of moves shares one line, so that it does not push the keys out of sight.
    if (isMove && log.wasMove) log.lines.pop();
    log.wasMove = isMove;
    if (log.lines.push(`${event.type.padEnd(7)}${describe(event)}`) > KEPT) log.lines.shift();
    if (event.type === 'key') log.codes.add(event.code);
  },
});

function Support(ctx: ViewContext) {
  const { width, height, capabilities } = ctx.inject(Terminal);
  const hues = Array.from({ length: 36 }, (_, step) => runes(' ').bg(Color.hsl(step * 10, 0.8, 0.5)));
  const styles = runes().add(
    ...(['bold', 'dim', 'italic', 'underline', 'undercurl', 'strike'] as const).flatMap((name) => [
      runes(name, { [name]: true }),
      ' ',
    ]),
  );
  return (
    <vstack border="round" title="Terminal" width="fill" padding={[0, 1]}>
      <text>{`${width} by ${height}, colours: ${capabilities.colors}, key releases: ${capabilities.keyRelease ? 'reported' : 'timed'}`}</text>
      <text>{runes().add(...hues)}</text>
      <text>{styles}</text>
      <text>{'|中|❤️|👩‍🚀|🇳🇴|e\u0301| these bars line up\n|  |  |  |  | | with these'}</text>
    </vstack>
  );
}

function Held(ctx: ViewContext) {
  const input = ctx.inject(Input);
  const held = [...ctx.inject(Seen).get().codes].filter((code) => input.held(code));
  return <text>{runes(' Held: ').add(runes(held.join(' ')).fg('brightYellow'))}</text>;
}

function Latest(ctx: ViewContext) {
  const { lines } = ctx.inject(Seen).get();
  return <text>{lines.slice(Math.max(0, lines.length - ctx.size().height)).join('\n')}</text>;
}

const screen = (
  <vstack>
    <Support />
    <Held />
    <vstack border="round" title="Events (Ctrl+C quits)" width="fill" grow={1} padding={[0, 1]}>
      <Latest />
    </vstack>
  </vstack>
);

await createApp(screen, { quitKey: false, minSize: [60, 12] })
  .addSystem(watch)
  .run(terminal({ mouse: true }));
