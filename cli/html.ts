/** Stands near the top of every file that `build` writes, which is how it knows that it may write over one. */
export const MARK = 'Made by runeframe build';

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** Shows an error from before the app has started, which would leave the page black. */
const EARLY_ERRORS = `{
const show = (text) => {
  if (document.querySelector('[data-runeframe], [role=alert]')) return;
  const box = document.body.appendChild(document.createElement('pre'));
  box.setAttribute('role', 'alert');
  box.style = 'margin: 1em; white-space: pre-wrap';
  box.textContent = text;
};
const UNLOADED = 'A script did not load. Serve this folder over HTTP: a browser runs no module from a file.';
addEventListener('error', ({ message }) => show(message ?? UNLOADED), true);
addEventListener('unhandledrejection', ({ reason }) => show(reason));
}`;

/** The page that runs a script. Its links are relative, so it works under any path. */
export function pageFor(title: string, script: string): string {
  return `<!doctype html>
<!-- ${MARK} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<style>html, body { height: 100%; margin: 0; background: #000; color: #ccc; }</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script>${EARLY_ERRORS}</script>
<script type="module" src="${escaped(script)}"></script>
</body>
</html>
`;
}
