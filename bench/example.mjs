// Imports the modules of an example, which are TypeScript, on top of the built package.
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

/** All that its modules export, but for `main`, which would run it. */
export async function importExample(name) {
  const source = fileURLToPath(new URL(`../examples/${name}/`, import.meta.url));
  const built = new URL(`../out/examples/${name}/`, import.meta.url);
  const modules = readdirSync(source).filter((file) => /\.tsx?$/.test(file) && !file.startsWith('main.'));
  rmSync(built, { recursive: true, force: true });
  await build({
    input: modules.map((file) => source + file),
    external: /^runeframe/,
    output: { dir: fileURLToPath(built), preserveModules: true },
  });
  if (existsSync(`${source}art`)) cpSync(`${source}art`, new URL('art', built), { recursive: true });
  const all = {};
  for (const file of modules) Object.assign(all, await import(new URL(file.replace(/tsx?$/, 'js'), built)));
  return all;
}
