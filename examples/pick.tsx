// Picks one line of a pipe, with keys from the terminal, and prints it. It offers fruit if nothing is piped in.
import { createInterface } from 'node:readline';
import { createApp, defineIo, Keyboard, state, terminal, type ViewContext } from 'runeframe';

const SHOWN = 8;
const Picker = state('Picker', () => ({ lines: [] as string[], filter: '', index: 0, picked: '' }));

const Lines = defineIo('Lines', async function* (_input: undefined, signal) {
  yield* process.stdin.isTTY ? ['apple', 'banana', 'cherry'] : createInterface({ input: process.stdin, signal });
});

function Pick(ctx: ViewContext) {
  const keys = ctx.inject(Keyboard);
  const picker = ctx.inject(Picker);
  const typed = keys.char();
  if (typed) picker.getMut().filter += typed;
  if (keys.is('backspace')) picker.getMut().filter = [...picker.get().filter].slice(0, -1).join('');

  const { lines, filter } = picker.get();
  const matches = lines.filter((line) => line.includes(filter));
  const step = Number(keys.is('down')) - Number(keys.is('up'));
  const index = Math.max(0, Math.min(picker.get().index + step, matches.length - 1, SHOWN - 1));
  if (step !== 0) picker.getMut().index = index;
  const choice = matches[index];
  if (keys.is('enter') && choice !== undefined) {
    picker.getMut().picked = choice;
    ctx.exit();
  }
  if (picker.get().picked) return <vstack />;
  return (
    <vstack>
      <text bold>{`Find: ${filter}_  ${matches.length} of ${lines.length}`}</text>
      {matches.slice(0, SHOWN).map((line, row) => (
        <text inverse={row === index}>{`${row === index ? '>' : ' '} ${line}`}</text>
      ))}
    </vstack>
  );
}

const app = createApp(Pick, { quitKey: 'escape' }).task(async ({ world }) => {
  for await (const line of world.io(Lines, undefined)) world.inject(Picker).getMut().lines.push(line);
});
// Standard input brings the lines and standard output takes the choice, so the app is on neither.
const output = process.stderr.isTTY ? process.stderr : process.stdout;
await app.run(terminal({ mode: 'inline', input: 'tty', output }));
const { picked } = app.world.inject(Picker).get();
// The next program in the pipe must not act on a recorded choice again.
if (picked && !app.replaying) console.log(picked);
// As a shell does, so that a script can tell Ctrl+C from Escape.
if (app.stopReason === 'interrupt') process.exitCode = 130;
