import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

// tsx reads the JSX options only from the tsconfig.json of the folder that it is started in.
const JSX = '/** @jsxRuntime automatic */ /** @jsxImportSource runeframe */ ';

/** The README and the pages of the manual. */
export const pages = ['README.md', ...readdirSync(`${root}/docs`).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, content: readFileSync(`${root}/${page}`, 'utf8') }));

/** Writes their programs into a folder of the checkout, from where they can import the package by name. */
export function extractPrograms(folder) {
  rmSync(`${root}/${folder}`, { recursive: true, force: true });
  mkdirSync(`${root}/${folder}`, { recursive: true });
  const config = { extends: `${root}/tsconfig.json`, include: ['*'] };
  writeFileSync(`${root}/${folder}/tsconfig.json`, JSON.stringify(config));
  return pages
    .filter(({ page }) => page !== 'docs/api.md')
    .flatMap(({ page, content }) =>
      [...content.matchAll(/```(tsx?)( serves)?\n(.*?)```(?:\n\n```text\n(.*?)```)?/gs)].map((match, index) => {
        const [, extension, serves, source, output] = match;
        const name = `${/([\w-]+)\.md/.exec(page)[1]}-${index + 1}.${extension}`;
        const picture = /\((images\/widgets\/.*)\)\n\n$/.exec(content.slice(0, match.index))?.[1];
        writeFileSync(`${root}/${folder}/${name}`, JSX + source);
        return { name, path: `${root}/${folder}/${name}`, output, picture, serves };
      }),
    );
}
