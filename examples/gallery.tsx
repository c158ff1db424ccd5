// Every widget, on nine pages, in a dark and a light theme.
import { createApp, darkTheme, defineSystem, lightTheme, Random, state, Theme, type ViewContext } from 'runeframe';
import {
  Button,
  Checkbox,
  CommandPalette,
  Dialog,
  KeyHelp,
  List,
  LogView,
  ProgressBar,
  ScrollView,
  Select,
  Slider,
  Sparkline,
  Spinner,
  Table,
  type TableColumn,
  Tabs,
  TextArea,
  TextInput,
  Toasts,
} from 'runeframe/widgets';
import { Charts, Motion, Popups } from './gallery/moving.tsx';
import { Atlas, Notes } from './gallery/reading.tsx';

const Page = state('Page', () => 0);
const Searching = state('Searching', () => false);
const Light = state('Light', () => false);
const Events = state('Events', (): readonly string[] => ['What you do shows here.']);
const Hero = state('Hero', () => ({ name: '', password: '', role: 0, level: 3, story: '', confirming: false }));
const Download = state('Download', () => ({ running: false, speeds: [4, 9, 7, 12, 15, 11, 18, 14] }));

const ROLES = ['Knight', 'Ranger', 'Wizard', '忍者'];
const ROOMS = Array.from({ length: 100_000 }, (_, index) => index + 1);
const DOWNLOAD_STEPS = 40;

const MONSTERS = [
  { name: 'Goblin', home: 'Caves', health: 7 },
  { name: 'Dragon', home: 'Mountains', health: 256 },
  { name: 'Slime', home: 'Sewers', health: 22 },
  { name: '河童', home: 'Rivers', health: 31 },
  { name: 'Troll', home: 'Bridges', health: 84 },
];
const COLUMNS: TableColumn<(typeof MONSTERS)[number]>[] = [
  { title: 'Monster', cell: ({ name }) => name },
  { title: 'Home', cell: ({ home }) => home, width: 'fill' },
  { title: 'Health', cell: ({ health }) => health, align: 'right' },
];

function log(ctx: ViewContext, line: string): void {
  const events = ctx.inject(Events);
  events.set([...events.get().slice(-999), line]);
}

function Form(ctx: ViewContext) {
  const hero = ctx.inject(Hero);
  const { name, password, role, level, story } = hero.get();
  const edit = (change: Partial<ReturnType<typeof Hero.create>>) => hero.set({ ...hero.get(), ...change });
  const save = () => edit({ confirming: true });
  const fields = {
    Name: <TextInput value={name} onChange={(name) => edit({ name })} onSubmit={save} placeholder="Who are you?" />,
    Password: <TextInput value={password} onChange={(password) => edit({ password })} mask />,
    Role: <Select items={ROLES} value={role} onChange={(role) => edit({ role })} />,
    [`Level ${level}`]: (
      <Slider aria-label="Level" min={1} max={20} value={level} onChange={(level) => edit({ level })} />
    ),
    Story: <TextArea value={story} onChange={(story) => edit({ story })} height={3} placeholder="Once upon a time…" />,
    '': <Button label="Save" onPress={save} disabled={name === ''} />,
  };
  return (
    <ScrollView grow={1} width="fill" gap={1} focusable={false}>
      {Object.entries(fields).map(([label, field]) => (
        <hstack>
          <text width={10} aria-hidden={label.startsWith('Level')}>
            {label}
          </text>
          {field}
        </hstack>
      ))}
    </ScrollView>
  );
}

function Confirm(ctx: ViewContext) {
  const hero = ctx.inject(Hero);
  const { name, role, level, confirming } = hero.get();
  const summary = `${name || 'Nobody'}, level ${level} ${ROLES[role]}`;
  const close = () => hero.set({ ...hero.get(), confirming: false });
  const save = () => {
    log(ctx, `Saved ${summary}`);
    close();
  };
  if (!confirming) return;
  return (
    <Dialog title="Save" onClose={close} align="center">
      <text wrap="word">Save {summary}?</text>
      <hstack gap={2}>
        <Button label="Yes" onPress={save} />
        <Button label="No" onPress={close} />
      </hstack>
    </Dialog>
  );
}

function Lists(ctx: ViewContext) {
  const enter = (room: number) => log(ctx, `Entered room ${room}`);
  return (
    <hstack grow={1} width="fill" gap={1}>
      <List title="Rooms" width={18} height="fill" items={ROOMS} label={(room) => `Room ${room}`} onSelect={enter} />
      <Table
        title="Bestiary"
        grow={1}
        height="fill"
        items={MONSTERS}
        columns={COLUMNS}
        onSelect={({ name }) => log(ctx, `Met ${name}`)}
      />
    </hstack>
  );
}

function Gauges(ctx: ViewContext) {
  const download = ctx.inject(Download);
  const { running, speeds } = download.get();
  const done = speeds.length / DOWNLOAD_STEPS;
  const start = () => download.set({ running: !running, speeds: done < 1 ? [...speeds] : [] });
  return (
    <vstack gap={1}>
      <hstack gap={2}>
        <Button label={running ? 'Pause' : 'Download'} onPress={start} />
        {running && <Spinner label="Downloading" />}
      </hstack>
      <ProgressBar
        aria-label="Download"
        value={done}
        width={DOWNLOAD_STEPS + 5}
        label={`${Math.round(done * 100)}%`.padStart(4)}
      />
      <Sparkline aria-label="Speed" values={speeds} width={DOWNLOAD_STEPS} height={5} />
    </vstack>
  );
}

function Reading() {
  return (
    <ScrollView title="A long page" grow={1} width="fill" gap={1}>
      {Array.from({ length: 20 }, (_, index) => (
        <text wrap="word">
          Chapter {index + 1}. Arrows, Page Up and Down, Home, End and the wheel scroll this page, and its bar can be
          dragged.
        </text>
      ))}
    </ScrollView>
  );
}

const PAGES = { Form, Lists, Gauges, Reading, Atlas, Notes, Charts, Popups, Motion };

function Gallery(ctx: ViewContext) {
  const theme = ctx.inject(Theme);
  const page = ctx.inject(Page);
  const light = ctx.inject(Light);
  const searching = ctx.inject(Searching);
  const setLight = (on: boolean) => {
    light.set(on);
    theme.set(on ? lightTheme : darkTheme);
  };
  return (
    <vstack bg="background" fg="text" padding={[0, 1]} onKey={(key) => key.is('ctrl+p', ':') && searching.set(true)}>
      <hstack width="fill" gap={1}>
        <Tabs
          aria-label="Pages"
          items={Object.keys(PAGES)}
          value={page.get()}
          onChange={(index) => page.set(index)}
          grow={1}
          autofocus
        />
        <Checkbox label="Light" value={light.get()} onChange={setLight} />
      </hstack>
      <vstack grow={1} width="fill" padding={[1, 0, 0, 0]}>
        {Object.values(PAGES)[page.get()]}
      </vstack>
      <LogView title="Events" lines={ctx.inject(Events).get()} height={5} />
      <KeyHelp keys={{ tab: 'next', arrows: 'move', enter: 'choose', ':': 'go to', q: 'quit' }} />
      <Confirm />
      {searching.get() && (
        <CommandPalette
          items={Object.keys(PAGES)}
          label={(name) => `Go to ${name}`}
          onSelect={(_, index) => page.set(index)}
          onClose={() => searching.set(false)}
        />
      )}
      <Toasts />
    </vstack>
  );
}

const download = defineSystem({
  name: 'download',
  phase: 'fixed',
  inject: { download: Download, random: Random },
  runIf: ({ download }) => download.get().running,
  run({ download, random }) {
    const { speeds } = download.get();
    const speed = Math.abs((speeds.at(-1) ?? 10) + random.next() * 8 - 4);
    download.set({ running: speeds.length + 1 < DOWNLOAD_STEPS, speeds: [...speeds, speed] });
  },
});

await createApp(Gallery, { fixedHz: 10, minSize: [56, 16] })
  .addSystem(download)
  .run();
