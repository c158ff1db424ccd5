import { execFile } from 'node:child_process';
import { defineIo } from 'runeframe';

/** A file, a folder or a submodule in a commit. `id` names its content to git, so its name never has to. */
export interface Entry {
  readonly path: string;
  readonly name: string;
  readonly kind: string;
  readonly id: string;
}

export interface Commit {
  readonly id: string;
  readonly date: string;
  readonly author: string;
  readonly subject: string;
}

export interface Branch {
  readonly name: string;
  readonly id: string;
}

/** The repository with its branches, the current one first, or why there is nothing to show. */
export type Opened = { readonly folder: string; readonly branches: Branch[] } | { readonly problem: string };

export const MAX_COMMITS = 20_000;
const MAX_MEGABYTES = 16;
// A repository's own settings can name programs to run on its files, and none of them is wanted here.
const PLAIN_DIFF = ['--no-ext-diff', '--no-textconv', '--no-color'];
const PLAIN_LOG = ['--no-show-signature', '--encoding=UTF-8'];

/** Runs git without a shell. Of an output that is too long, it gives the start. */
function git(args: string[], signal: AbortSignal): Promise<string> {
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: '0', GIT_NO_LAZY_FETCH: '1' };
  const options = { env, signal, maxBuffer: MAX_MEGABYTES * 2 ** 20 };
  return new Promise((resolve, reject) => {
    execFile('git', ['-c', 'core.quotePath=false', ...args], options, (error, output, complaint) => {
      if (error === null) resolve(output);
      else if (error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER') resolve(`${output}\n… cut at ${MAX_MEGABYTES} MB`);
      else reject(Object.assign(new Error(complaint.trim() || error.message), { code: error.code }));
    });
  });
}

/** The records that end in a NUL, which no name or message can hold. */
const records = (output: string): string[] => output.split('\0').slice(0, -1);

export const Open = defineIo('Open', async (_: undefined, signal): Promise<Opened> => {
  let folder: string;
  try {
    folder = (await git(['rev-parse', '--absolute-git-dir'], signal)).replace(/(\/\.git)?\n$/, '');
  } catch (error) {
    const { code, message } = error as Error & { code?: string | number };
    if (code === 'ENOENT') return { problem: 'git is not installed, or is not on the PATH.' };
    return { problem: `This is not a git repository that can be read.\n\n${message}` };
  }
  const head = await git(['rev-parse', '--verify', '--quiet', 'HEAD'], signal).catch(() => '');
  const listed = await git(['for-each-ref', '--format=%(HEAD)%(objectname) %(refname:short)', 'refs/heads'], signal);
  const lines = listed.split('\n').filter((line) => line !== '');
  const toBranch = (line: string): Branch => ({
    id: line.slice(1, line.indexOf(' ', 1)),
    name: line.slice(line.indexOf(' ', 1) + 1),
  });
  const current = lines.filter((line) => line.startsWith('*')).map(toBranch);
  const detached = current.length === 0 && head !== '' ? [{ id: head.trim(), name: 'HEAD' }] : [];
  const branches = [...detached, ...current, ...lines.filter((line) => !line.startsWith('*')).map(toBranch)];
  return branches.length > 0 ? { folder, branches } : { problem: 'This repository has no commits yet.' };
});

/** The entries of a folder, folders first, or with `deep` every file under it. */
export const Entries = defineIo('Entries', async (input: { id: string; path: string; deep?: boolean }, signal) => {
  const output = await git(['ls-tree', '-z', '--full-tree', ...(input.deep ? ['-r'] : []), input.id], signal);
  const seen = new Set<string>();
  const entries = records(output).map((record): Entry => {
    const [, kind = '', id = '', given = ''] = /^\d+ (\w+) (\w+)\t(.*)$/s.exec(record) ?? [];
    // Two names that are not UTF-8 can read the same.
    let name = given;
    for (let copy = 2; seen.has(name); copy++) name = `${given} (${copy})`;
    seen.add(name);
    return { kind, id, name, path: input.path === '' ? name : `${input.path}/${name}` };
  });
  return entries.sort((a, b) => Number(b.kind === 'tree') - Number(a.kind === 'tree'));
});

/** A file's text, or `null` if it is not text. */
export const FileText = defineIo('FileText', async (id: string, signal) => {
  const text = await git(['cat-file', 'blob', id], signal);
  return text.includes('\0') ? null : text;
});

/** The latest commits that lead to one. */
export const Commits = defineIo('Commits', async (id: string, signal) => {
  const format = '--format=%H%n%as%n%aN%n%s';
  const output = await git(['log', '-z', ...PLAIN_LOG, format, `--max-count=${MAX_COMMITS}`, id, '--'], signal);
  return records(output).map((record): Commit => {
    const [id = '', date = '', author = '', subject = ''] = record.split('\n');
    return { id, date, author, subject };
  });
});

/** A commit's message and its changes. */
export const Changes = defineIo('Changes', (id: string, signal) => {
  const format = '--format=commit %H%n%aN, %ai%n%n%w(0,4,4)%B';
  return git(['show', ...PLAIN_LOG, ...PLAIN_DIFF, format, '-m', '--first-parent', id, '--'], signal);
});
