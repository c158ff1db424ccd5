import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { binOf } from '../../scripts/setup.mjs';
import { extractPrograms, pages } from '../support/manual.ts';
import { ROOT, WITH_TSX } from '../support/pty.ts';

const FOLDER = 'out/manual';
const programs = extractPrograms(FOLDER);
const node = (args, cwd) => promisify(execFile)(process.execPath, args, { cwd, env: {} }).catch((error) => error);

test('the programs in the manual type-check', async () => {
  const { stdout, code } = await node([binOf('typescript', 'tsc'), '-p', FOLDER], ROOT);
  expect([stdout, code]).toEqual(['', undefined]);
});

// A server would take a fixed port, and never end.
test.concurrent.each(programs.filter(({ serves }) => !serves))(
  '$name runs, and prints what the manual says',
  async ({ path, output }) => {
    const { stdout, stderr, code } = await node([...WITH_TSX, path], dirname(path));
    expect([stderr, code]).toEqual(['', undefined]);
    if (output !== undefined) expect(stdout).toBe(output);
  },
);

test('every link leads somewhere, and the README lists every page', () => {
  const anchorsOf = (content) =>
    [...content.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap(({ page, content }) =>
    [...content.replace(/```.*?```/gs, '').matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? posix.join(posix.dirname(page), file) : page;
        if (!existsSync(`${ROOT}/${target}`)) return true;
        return anchor !== '' && !anchorsOf(pages.find((each) => each.page === target).content).includes(anchor);
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
  expect(pages.slice(1).filter(({ page }) => !pages[0].content.includes(`(${page})`))).toEqual([]);
});
