// Imports a module of an example, which is TypeScript, on top of the built package.
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

export async function importExample(path) {
  const built = new URL(`../out/examples/${path.replace(/\.tsx?$/, '.mjs')}`, import.meta.url);
  await build({
    input: fileURLToPath(new URL(`../examples/${path}`, import.meta.url)),
    external: /^runeframe/,
    platform: 'node',
    output: { file: fileURLToPath(built) },
  });
  return import(built);
}
