/** Stands near the top of every file that `build` writes, which is how it knows that it may write over one. */
export const MARK = 'Made by runeframe build';

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** The page that runs a script. Its links are relative, so it works under any path. */
export function pageFor(title: string, script: string): string {
  return `<!doctype html>
<!-- ${MARK} -->
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<style>html, body { height: 100%; margin: 0; background: #000; color: #ccc; }</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="module" src="${escaped(script)}"></script>
</body>
</html>
`;
}
