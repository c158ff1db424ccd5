// npm run site [-- --serve [--port N]]: builds a static gallery of the examples into out/site.
import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { serve } from './serve.mjs';
import { FROM_SOURCE, install, root, run } from './setup.mjs';
import { PAGES } from './site-pages.mjs';

function fail(message) {
  console.error(message);
  process.exit(1);
}

function readArguments() {
  try {
    return parseArgs({ options: { serve: { type: 'boolean' }, port: { type: 'string' } } }).values;
  } catch (error) {
    return fail(`${error.message}\nUse: npm run site -- [--serve] [--port N]`);
  }
}

const args = readArguments();
if (args.port !== undefined && !(/^\d+$/.test(args.port) && Number(args.port) < 65536)) {
  fail(`--port is "${args.port}". Give a number up to 65535.`);
}

const STYLE = `
html, body { height: 100%; margin: 0; background: #101218; color: #d8dbe4; font: 16px/1.5 system-ui, sans-serif }
a { color: #7cd6ff }
main { max-width: 68rem; margin: auto; padding: 1rem 1.5rem 3rem }
ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr)); gap: 1.5rem; padding: 0; list-style: none }
li a { display: block; height: 100%; overflow: hidden; border-radius: 8px; background: #1b1f2a; color: inherit; text-decoration: none }
li a:hover, li a:focus { outline: 2px solid #7cd6ff }
li img { display: block; width: 100%; aspect-ratio: 5 / 3; object-fit: contain; background: #000 }
li h2 { margin: .8rem 1rem 0; color: #7cd6ff; font-size: 1.1rem }
li p { margin: .2rem 1rem 1rem }
.play { display: flex; flex-direction: column }
header { display: flex; flex-wrap: wrap; gap: 0 1.2rem; padding: .4rem 1rem }
header h1 { margin: 0; font-size: inherit }
@media (pointer: coarse) { header { padding: 0 1rem } header span { display: none } }
iframe { flex: 1; width: 100%; min-height: 0; border: 0; background: #000 }`;

const escaped = (text) => text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

const html = (title, body) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}
</style>
${body}
</html>
`;

// The keys must reach the game from the start, and after a click beside it. The query string is the game's environment.
const playPage = ({ title, how }) => `<body class="play">
<header><a href="../index.html">All examples</a><h1>${escaped(title)}</h1><span>${escaped(how)}</span></header>
<iframe title="${escaped(title)}" allow="clipboard-write; gamepad"></iframe>
<script>
const frame = document.querySelector('iframe');
const focusGame = () => frame.contentDocument?.querySelector('textarea, button')?.focus();
frame.addEventListener('load', focusGame);
frame.src = 'app/index.html' + location.search;
addEventListener('click', focusGame);
</script>
</body>`;

install();
const site = join(root, 'out/site');
rmSync(site, { recursive: true, force: true });

const cards = PAGES.map((page) => {
  const { name, title, how } = page;
  const entry = ['/main.tsx', '/main.ts', '.tsx', '.ts']
    .map((ending) => `examples/${name}${ending}`)
    .find((path) => existsSync(join(root, path)));
  if (!entry) fail(`scripts/site-pages.mjs lists "${name}", which is not in examples/.`);
  const folder = join(site, name);
  mkdirSync(folder, { recursive: true });
  const command = ['cli/main.ts', 'build', entry, '--web', '--out', join(folder, 'app'), '--title', title];
  run(process.execPath, [...FROM_SOURCE, ...command], { stdio: ['ignore', 'ignore', 'inherit'] });
  writeFileSync(join(folder, 'index.html'), html(`${title}: runeframe`, playPage(page)));
  const picture = join(root, `docs/images/${name}.svg`);
  if (existsSync(picture)) copyFileSync(picture, join(folder, 'picture.svg'));
  const image = existsSync(picture) ? `<img src="${name}/picture.svg" alt="">` : '';
  return `<li><a href="${name}/index.html">${image}<h2>${escaped(title)}</h2><p>${escaped(how)}</p></a></li>`;
});

const intro =
  'Each of these is a terminal program, running unchanged in your browser. Use a keyboard, a gamepad or your fingers.';
const index = `<main>\n<h1>runeframe</h1>\n<p>${intro}</p>\n<ul>\n${cards.join('\n')}\n</ul>\n</main>`;
writeFileSync(join(site, 'index.html'), html('runeframe', index));
console.log(`Wrote ${PAGES.length} examples to out/site`);

if (args.serve) {
  const { url } = await serve(site, { port: Number(args.port ?? 8080) }).catch((error) =>
    args.port === undefined ? serve(site) : fail(`Cannot listen on port ${args.port} (${error.code}). Give another.`),
  );
  console.log(`Serving it at ${url} until Ctrl+C`);
}
