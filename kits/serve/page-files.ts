import type { RequestListener } from 'node:http';
import { gzipSync } from 'node:zlib';
import { pageScript } from './page-script.ts';
import type { SoundFiles } from './sound-files.ts';

const HEADERS = {
  'cache-control': 'no-cache',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'content-security-policy':
    "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'",
  vary: 'accept-encoding',
};

const SOUND_HEADERS = { 'content-type': 'application/octet-stream', 'cache-control': 'max-age=31536000, immutable' };

function html(title: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<link rel="icon" href="data:,">
<title>${title.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`)}</title>
<script type="module" src="play.js"></script>
<body><noscript>This game needs JavaScript.</noscript>
`;
}

/** Answers with the page, its script or a sound that was played, and never from the disk. Its links are relative, so any path of a proxy will do. */
export async function pageFiles(title: string, sounds: SoundFiles): Promise<RequestListener> {
  const file = (type: string, text: string) => ({ type: `${type}; charset=utf-8`, text, zipped: gzipSync(text) });
  const files = new Map([
    ['/', file('text/html', html(title))],
    ['/play.js', file('text/javascript', await pageScript())],
  ]);
  return ({ method, url = '', headers }, response) => {
    const sound = method === 'GET' ? sounds.get(url.slice(1)) : undefined;
    if (sound) return void response.writeHead(200, { ...HEADERS, ...SOUND_HEADERS }).end(sound);
    const found = method === 'GET' || method === 'HEAD' ? files.get(url.split('?')[0]) : undefined;
    if (!found) return void response.writeHead(404, HEADERS).end('There is only the game here, at /.\n');
    const zip = /\bgzip\b/.test(String(headers['accept-encoding']));
    response.writeHead(200, { ...HEADERS, 'content-type': found.type, ...(zip && { 'content-encoding': 'gzip' }) });
    response.end(zip ? found.zipped : found.text);
  };
}
