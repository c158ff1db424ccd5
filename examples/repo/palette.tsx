import { darkTheme, lightTheme, state, Theme, type ViewContext } from 'runeframe';
import { CommandPalette } from 'runeframe/widgets';
import { Entries, type Entry } from './git.ts';
import { ChosenEntry, OpenFolders, Overlay, PAGES, Page, Settings } from './model.ts';

export interface Action {
  readonly label: string;
  readonly key?: string;
  readonly run: () => void;
}

/** What the keys do. The palette lists the same. */
export function actionsOf(ctx: ViewContext, reload: () => void, hasBranches: boolean): Action[] {
  const settings = ctx.world.inject(Settings);
  const toggle = (name: 'wrap' | 'source' | 'light') =>
    settings.set({ ...settings.get(), [name]: !settings.get()[name] });
  const switchTheme = () => {
    toggle('light');
    ctx.inject(Theme).set(settings.get().light ? lightTheme : darkTheme);
  };
  return [
    ...PAGES.map((name, index) => ({
      label: `Show ${name}`,
      key: `${index + 1}`,
      run: () => ctx.inject(Page).set(index),
    })),
    ...(hasBranches ? [{ label: 'Choose a branch', key: 'b', run: () => ctx.inject(Overlay).set('branches') }] : []),
    { label: 'Toggle wrapping', key: 'w', run: () => toggle('wrap') },
    { label: 'Toggle Markdown source', key: 'm', run: () => toggle('source') },
    { label: 'Switch theme', key: 't', run: switchTheme },
    { label: 'Reload', key: 'r', run: reload },
    { label: 'Quit', key: 'q', run: () => ctx.exit() },
  ];
}

function reveal(ctx: ViewContext, entry: Entry): void {
  const folders = ctx.inject(OpenFolders);
  const names = entry.path.split('/');
  const above = names.slice(1).map((_, depth) => names.slice(0, depth + 1).join('/'));
  folders.set([...new Set([...folders.get(), ...above])]);
  ctx.inject(ChosenEntry).set(entry);
  ctx.inject(Page).set(0);
}

/** The palette indexes its items, so they are joined again only when the files arrive. */
const Listed = state('PaletteItems', () => ({ files: undefined as unknown, items: [] as (Action | Entry)[] }));

export function Palette(ctx: ViewContext, { actions, commit }: { actions: Action[]; commit: string | undefined }) {
  const files = commit === undefined ? undefined : ctx.load(Entries, { id: commit, path: '', deep: true }).value;
  const listed = ctx.local(Listed);
  if (listed.get().items.length === 0 || listed.get().files !== files)
    listed.set({ files, items: [...actions, ...(files ?? [])] });
  return (
    <CommandPalette
      items={listed.get().items}
      label={(item) => ('run' in item ? item.label : item.path)}
      hint={(item) => ('run' in item ? item.key : undefined)}
      placeholder="A command or a file"
      onSelect={(item) => ('run' in item ? item.run() : reveal(ctx, item))}
      onClose={() => ctx.inject(Overlay).set(undefined)}
    />
  );
}
