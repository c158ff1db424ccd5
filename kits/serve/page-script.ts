import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The script of the page that is served. The package's build puts its text in the place of this file. */
export async function pageScript(): Promise<string> {
  const { build } = await import('rolldown');
  const options: object = JSON.parse(readFileSync(new URL('page/build.json', import.meta.url), 'utf8'));
  const { output } = await build({ input: fileURLToPath(new URL('page/main.ts', import.meta.url)), ...options });
  return output[0].code;
}
