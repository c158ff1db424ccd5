import type { NodeKeyInput, ViewContext } from 'runeframe';
import { Button, KeyHelp, List, Popup, Tabs, Toasts, Tooltip, toast } from 'runeframe/widgets';
import { Activity } from './activity.tsx';
import { History } from './commits.tsx';
import { Files } from './files.tsx';
import { type Branch, Commits, Open } from './git.ts';
import { BranchName, ChosenEntry, Overlay, PAGES, Page } from './model.ts';
import { actionsOf, Palette } from './palette.tsx';
import { Waiting } from './waiting.tsx';

function Pages(ctx: ViewContext, { commit }: { commit: string }) {
  const page = ctx.inject(Page).get();
  const { width } = ctx.size();
  const { value: commits, error } = ctx.load(Commits, commit);
  if (page === 0) return <Files commit={commit} width={width} />;
  if (commits === undefined) return <Waiting title="Commits" error={error} />;
  return page === 1 ? <History commits={commits} width={width} /> : <Activity commits={commits} width={width} />;
}

function Branches(ctx: ViewContext, { branches, shown }: { branches: readonly Branch[]; shown: Branch }) {
  const overlay = ctx.inject(Overlay);
  const close = () => overlay.set(undefined);
  const choose = ({ name }: Branch) => {
    ctx.inject(BranchName).set(name);
    ctx.inject(ChosenEntry).reset();
    close();
  };
  return (
    <>
      <Button
        name="branch"
        label={shown.name}
        maxWidth={24}
        focusable={false}
        onPress={() => overlay.set('branches')}
      />
      {overlay.get() === 'branches' && (
        <Popup anchor="branch" title="Branches" onClose={close}>
          <List
            items={branches}
            label={({ name }) => name}
            value={branches.indexOf(shown)}
            onSelect={choose}
            width={30}
            maxHeight={10}
          />
        </Popup>
      )}
    </>
  );
}

export function Screen(ctx: ViewContext) {
  const opened = ctx.load(Open);
  const page = ctx.inject(Page);
  const overlay = ctx.inject(Overlay);
  const wanted = ctx.inject(BranchName).get();
  const repository = opened.value !== undefined && 'folder' in opened.value ? opened.value : undefined;
  const problem =
    opened.value !== undefined && 'problem' in opened.value ? opened.value.problem : opened.error?.message;
  const branch = repository?.branches.find(({ name }) => name === wanted) ?? repository?.branches[0];
  const reload = () => {
    opened.reload();
    ctx.inject(ChosenEntry).reset();
    toast(ctx, 'Reloading', { seconds: 2 });
  };
  const actions = actionsOf(ctx, reload, branch !== undefined);

  function onKey(key: NodeKeyInput): boolean {
    const action = actions.find((each) => each.key !== undefined && key.is(each.key));
    if (key.is('ctrl+p', ':')) overlay.set('palette');
    else if (action) action.run();
    else return false;
    return true;
  }

  return (
    <vstack bg="background" fg="text" onKey={onKey}>
      <hstack width="fill" gap={1}>
        <Tabs items={PAGES} value={page.get()} onChange={(index) => page.set(index)} focusable={false} />
        <hstack grow={1} justify="end" gap={1}>
          {repository && (
            <Tooltip label={repository.folder} side="bottom" shrink={1}>
              <text bold wrap="ellipsis">
                {repository.folder.replace(/.*\//s, '')}
              </text>
            </Tooltip>
          )}
          {repository && branch && <Branches branches={repository.branches} shown={branch} />}
        </hstack>
      </hstack>
      <vstack grow={1} width="fill">
        {branch ? (
          <Pages commit={branch.id} />
        ) : problem === undefined ? (
          <Waiting title="Repository" error={undefined} />
        ) : (
          <vstack width="fill" height="fill" justify="center" align="center" gap={1} padding={[0, 2]}>
            <text wrap="word" align="center" fg="warning">
              {problem}
            </text>
            <Button label="Try again" onPress={opened.reload} autofocus />
          </vstack>
        )}
      </vstack>
      <KeyHelp keys={{ '1-3': 'page', tab: 'pane', '/': 'search', ':': 'commands', q: 'quit' }} />
      {overlay.get() === 'palette' && <Palette actions={actions} commit={branch?.id} />}
      <Toasts />
    </vstack>
  );
}
