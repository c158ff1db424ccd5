import { expect, test, vi } from 'vitest';
import { emulator } from '../support/emulator.ts';

const screen = emulator(50, 10);

// The example wraps the process's terminal, which here is the emulator.
vi.mock('../../src/backends/node/terminal.ts', async (original) => {
  const { terminal, ...rest } = await original();
  return { ...rest, terminal: (options) => (options ? terminal(options) : screen.backend()) };
});

test('the wrapping backend turns letters into arrows, and answers its own command', async () => {
  const ended = import('../../examples/custom-backend.ts');
  const shows = (row, line) => vi.waitFor(() => expect(screen.lines()[row]).toBe(line), 20_000);
  await shows(2, '  @');
  screen.input.write('lljjjkh');
  await shows(4, '   @');
  screen.input.write('s');
  await shows(0, 'The backend saw you on row 4 of 10');
  screen.input.write('q');
  await ended;
});
