// Shows PNG, Aseprite, REXPaint, Tiled and LDtk files: its own, or those that it is given.
import { createApp, ErrorBoundary, Keyboard, state, type ViewContext } from 'runeframe';
import { defineActions, gameKit, type PixelMode } from 'runeframe/game';
import { KeyHelp } from 'runeframe/widgets';
import { type Opened, open } from './open.tsx';

const OWN = [
  new URL('art/dusk.png', import.meta.url),
  new URL('art/frog.json', import.meta.url),
  new URL('art/sign.xp', import.meta.url),
  new URL('art/island.tmx', import.meta.url),
  new URL('art/cave.ldtk', import.meta.url),
];
/** With none, a picture has real pixels where they can be shown. */
const MODES = [undefined, 'half', 'quadrant', 'sextant', 'braille'] as const;

const given = globalThis.process?.argv.slice(2) ?? [];
const files = given.length > 0 ? given : OWN;
const opened = await Promise.allSettled(files.map(open));

const Chosen = state('Chosen', () => ({ file: 0, mode: 0 }));

/** A file that did not load fails here, as does one that cannot be drawn, so one boundary shows both. */
function Preview(
  _ctx: ViewContext,
  { result, mode }: { result: PromiseSettledResult<Opened>; mode: PixelMode | undefined },
) {
  if (result.status === 'rejected') throw result.reason;
  return result.value.show(mode);
}

function Viewer(ctx: ViewContext) {
  const [keyboard, chosen] = [ctx.inject(Keyboard), ctx.inject(Chosen)];
  const turn = keyboard.is('right') ? 1 : keyboard.is('left') ? files.length - 1 : 0;
  if (turn !== 0) chosen.getMut().file = (chosen.get().file + turn) % files.length;
  if (keyboard.is('m')) chosen.getMut().mode = (chosen.get().mode + 1) % MODES.length;
  const { file } = chosen.get();
  const mode = MODES[chosen.get().mode];
  const result = opened[file];
  return (
    <vstack width="fill" height="fill">
      <vstack key={file} width="fill" grow={1} height={0} align="center" justify="center">
        <ErrorBoundary
          fallback={({ message }) => (
            <text wrap="word" fg="red">
              {message}
            </text>
          )}
        >
          {result && <Preview result={result} mode={mode} />}
        </ErrorBoundary>
      </vstack>
      <hstack width="fill" gap={2} padding={[0, 1]}>
        <text bold>{String(files[file]).split(/[/\\]/).at(-1)}</text>
        <text grow={1} width={0} wrap="word">
          {result?.status === 'fulfilled' ? result.value.facts : 'not loaded'}
        </text>
        <KeyHelp keys={{ '←→': 'file', m: mode ?? 'pixels', q: 'quit' }} />
      </hstack>
    </vstack>
  );
}

// The view reads keys. These give a touch screen buttons that press them.
const Controls = defineActions('Controls', { previous: ['left'], next: ['right'], mode: ['m'] });

await createApp(Viewer, { minSize: [50, 14] })
  .use(gameKit, Controls)
  .run();
