import type { ViewContext } from 'runeframe';
import { Markdown } from 'runeframe/markdown';
import { Split, TextView, Tree, toast } from 'runeframe/widgets';
import { highlight } from './colours.ts';
import { Entries, type Entry, FileText } from './git.ts';
import { ChosenEntry, OpenFolders, Settings } from './model.ts';
import { Waiting } from './waiting.tsx';

function Preview(ctx: ViewContext, { id, path }: { id: string; path: string }) {
  const { wrap, source } = ctx.inject(Settings).get();
  const file = ctx.load(FileText, id);
  const pane = { title: path, onCopy: () => toast(ctx, 'Copied', { tone: 'success' }) };
  if (file.value === undefined) return <Waiting title={path} error={file.error} />;
  if (file.value === null) return <TextView {...pane} content="" placeholder="This file is not text." />;
  if (/\.(md|markdown)$/i.test(path) && !source) {
    return <Markdown {...pane} content={file.value} highlight={highlight} padding={[0, 0, 0, 1]} />;
  }
  const content = highlight(file.value, path.replace(/.*[./]/s, '')) ?? file.value;
  return <TextView {...pane} content={content} wrap={wrap ? 'word' : 'none'} lineNumbers placeholder="Empty" />;
}

export function Files(ctx: ViewContext, { commit, width }: { commit: string; width: number }) {
  const top = ctx.load(Entries, { id: commit, path: '' });
  const chosen = ctx.inject(ChosenEntry);
  const folders = ctx.inject(OpenFolders);
  const entry = chosen.get() ?? top.value?.find(({ name }) => /^readme/i.test(name)) ?? top.value?.[0];
  const childrenOf = ({ kind, id, path }: Entry) =>
    kind === 'tree' ? (signal: AbortSignal) => ctx.world.io(Entries, { id, path }, signal) : undefined;
  return (
    <Split value={width < 100 ? 0.35 : 0.22} min={12} focusable={false}>
      {top.value === undefined ? (
        <Waiting title="Files" error={top.error} />
      ) : (
        <Tree
          key={commit}
          title="Files"
          items={top.value}
          childrenOf={childrenOf}
          itemKey={({ path }) => path}
          label={({ name }) => name}
          value={entry?.path}
          onChange={(_, item) => chosen.set(item)}
          expanded={folders.get()}
          onExpand={(keys) => folders.set(keys)}
          placeholder="No files"
          autofocus
        />
      )}
      {entry?.kind === 'blob' ? (
        <Preview key={entry.path} id={entry.id} path={entry.path} />
      ) : (
        <text title={entry?.path} border borderColor="border" fg="muted" padding={[0, 1]} wrap="word">
          {entry?.kind === 'commit' ? `A submodule, at ${entry.id}` : entry && 'A folder'}
        </text>
      )}
    </Split>
  );
}
