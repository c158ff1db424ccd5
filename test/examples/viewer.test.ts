import { expect, onTestFinished, test, vi } from 'vitest';
import { saved } from '../assets/files.ts';
import { play } from '../support/play.ts';

function view(...files) {
  const argv = vi.spyOn(process, 'argv', 'get').mockReturnValue(['node', 'viewer', ...files]);
  onTestFinished(() => argv.mockRestore());
  return play('viewer/main.tsx');
}

test('the viewer shows a file of every format', async () => {
  const screen = await view();
  expect(screen.text()).toMatch(/▀[\s\S]*dusk.png +256 by 144 pixels/);
  expect(screen.press('m', 'm').text()).toMatch(/[▛▜▙▟]/);
  expect(screen.press('m').text()).toMatch(/[\u{1fb00}-\u{1fb3b}]/u);
  const frog = screen.press('right').text();
  expect([/blink +hop/.test(frog), screen.advance(0.3).text() === frog]).toEqual([true, false]);
  expect(screen.press('right').text()).toContain('║░░ ♣ THE GREEN FROG ░░║');
  expect(screen.press('right').text()).toMatch(/█Landing[\s\S]*18 by 9 tiles/);
  expect(screen.press('right').text()).toMatch(/█ +Chest[\s\S]*18 by 7 tiles/);
});

test('a file that cannot be loaded shows why, and the next one shows as usual', async () => {
  const screen = await view(saved({ 'hex.tmx': '<map orientation="hexagonal"/>' }), 'examples/viewer/art/sign.xp');
  expect(screen.text()).toMatch(/hex.tmx:[\s\S]*"hexagonal"/);
  expect(screen.press('right').text()).toContain('THE GREEN FROG');
});
