import { Surface } from 'runeframe';
import { toSvg } from 'runeframe/devtools';
import { expect, test } from 'vitest';

function svgOf(text, style = {}, options = {}) {
  const surface = new Surface(20, 3);
  surface.write([0, 0], text, style);
  return toSvg(surface, options);
}

test('text after a wide glyph stays in its column', () => {
  const svg = svgOf('日ab c');
  expect(svg).toContain('<text y="25" x="20" text-anchor="middle">日</text>');
  expect(svg).toContain('<text y="25" x="30" textLength="40">ab c</text>');
});

test('blocks, lines and braille are joined shapes, not text', () => {
  expect(svgOf('▀▀▀')).toContain('d="M10 10h30v10h-30z"');
  expect(svgOf('┌──\n│')).toContain('d="M15 20h25M15 20v30"');
  expect(svgOf('⢁')).toContain('d="M12 12h.1M17 27h.1"');
  expect(svgOf('▀┌╭═⢁░▚')).not.toContain('<text');
});

test('inverse swaps the colours, the defaults among them', () => {
  const svg = svgOf('ab', { inverse: true }, { fg: 0x112233, bg: 0xffffff });
  expect(svg).toContain('<path fill="#112233" d="M10 10h20v20h-20z"/>');
  expect(svg).toContain('<g fill="#ffffff"><text');
});

test('markup in the text or the title stays text', () => {
  const svg = svgOf('<b>&', {}, { title: '</title>\x1b' });
  expect(svg).toContain('>&#60;b&#62;&#38;</text>');
  expect(svg).toContain('<title>&#60;/title&#62;</title>');
});

test('anything but a surface is refused', () => {
  expect(() => toSvg(['a'])).toThrow('Give it a Surface');
});
