// A backend that wraps the terminal: it turns h, j, k and l into arrows, and handles a command of its own.
import {
  type AppEvent,
  type Backend,
  Commands,
  command,
  createApp,
  Keyboard,
  runes,
  state,
  terminal,
  type ViewContext,
} from 'runeframe';

/** Asks the backend for the screen as text. */
const Screenshot = command<(lines: readonly string[]) => void>('Screenshot');

const ARROWS = new Map([
  ['h', 'left'],
  ['j', 'down'],
  ['k', 'up'],
  ['l', 'right'],
]);

function asArrow(event: AppEvent): AppEvent {
  if (event.type !== 'key') return event;
  const code = ARROWS.get(event.code);
  return code === undefined ? event : { ...event, code, char: '' };
}

function withExtras(inner: Backend): Backend {
  let lines: readonly string[] = [];
  return {
    ...inner,
    start(host) {
      host.onCommand(Screenshot, (receive) => receive(lines));
      return inner.start({ ...host, emit: (event) => host.emit(asArrow(event)) });
    },
    present(frame) {
      if (!frame.damage.empty) lines = frame.surface.lines();
      inner.present(frame);
    },
  };
}

const Walker = state('Walker', () => ({ x: 2, y: 2 }));
const Note = state('Note', () => 'h j k l move, s takes a screenshot, q quits');

/** The view knows only of arrows. */
function Field(ctx: ViewContext) {
  const keyboard = ctx.inject(Keyboard);
  const walker = ctx.inject(Walker);
  const note = ctx.inject(Note);
  const { width, height } = ctx.size();
  if (keyboard.is('left') && walker.get().x > 0) walker.getMut().x--;
  if (keyboard.is('right') && walker.get().x < width - 1) walker.getMut().x++;
  if (keyboard.is('up') && walker.get().y > 1) walker.getMut().y--;
  if (keyboard.is('down') && walker.get().y < height - 1) walker.getMut().y++;
  if (keyboard.is('s')) {
    ctx.inject(Commands).send(Screenshot, (lines) => {
      note.set(`The backend saw you on row ${lines.findIndex((line) => line.includes('@'))} of ${lines.length}`);
    });
  }
  ctx.insert(0, runes(note.get()).dim());
  ctx.insert(walker.get(), runes('@').fg('yellow'));
}

await createApp(Field).run(withExtras(terminal()));
