import {
  type Child,
  darkTheme,
  hstack,
  type NodeKeyInput,
  Time,
  text,
  type ViewContext,
  view,
  vstack,
} from 'runeframe';
import { KeyHelp, Tabs, TextInput } from 'runeframe/widgets';
import { framesPage } from './frames-page.ts';
import { type Inspector, PAGES } from './inspector.ts';
import { entitiesPage, eventsPage, logPage, statePage, viewsPage } from './world-pages.ts';

const SLOWEST = 1 / 16;

const CONTENT = {
  Frames: framesPage,
  Views: viewsPage,
  Entities: entitiesPage,
  State: statePage,
  Log: logPage,
  Events: eventsPage,
};
const PAGE_KEYS = {
  Frames: { enter: 'on/off' },
  Views: { enter: 'inspect' },
  Entities: { '/': 'filter', tab: 'values', enter: 'edit', '←→': 'fold' },
  State: { tab: 'value', enter: 'edit' },
  Log: {},
  Events: { '/': 'filter' },
};

function askForFilter(inspector: Inspector): void {
  if (inspector.page !== 'Events') inspector.page = 'Entities';
  inspector.ask('Filter', inspector.filter, (words) => {
    inspector.filter = words.trim();
  });
}

function promptLine(inspector: Inspector, prompt: NonNullable<Inspector['prompt']>): Child {
  const { label, answer } = prompt;
  const onChange = (value: string): void => {
    prompt.value = value;
  };
  const onSubmit = (entered: string): void => {
    inspector.prompt = undefined;
    try {
      answer(entered);
    } catch (error) {
      inspector.say((error as Error).message);
    }
  };
  const cancel = (key: NodeKeyInput): true => {
    if (key.is('escape')) inspector.prompt = undefined;
    return true;
  };
  return hstack({ key: 'prompt', width: 'fill', padding: [0, 1], modal: true, onKey: cancel }, [
    text(`${label}: `, { fg: darkTheme.accent }),
    view(TextInput, { value: prompt.value, onChange, onSubmit, autofocus: true, grow: 1 }),
  ]);
}

function onKey(inspector: Inspector, key: NodeKeyInput): boolean {
  const page = PAGES[Number(key.char) - 1];
  const { travel } = inspector;
  if (page) inspector.page = page;
  else if (key.is('/')) askForFilter(inspector);
  else if (key.is('b', 'g', 'w') && !travel)
    inspector.say('Only a replay can go to another frame. Make one with RUNEFRAME_RECORD.');
  else if (key.is('b')) travel?.back();
  else if (key.is('g')) travel?.askForFrame();
  else if (key.is('w')) travel?.toSlowest();
  else if (key.is('p')) inspector.paused = !inspector.paused;
  else if (key.is('n')) {
    inspector.steps += Number(inspector.paused);
    inspector.paused = true;
  } else if (key.is('s')) inspector.speed = inspector.speed > SLOWEST ? inspector.speed / 2 : 1;
  else if (key.is('e')) inspector.picking = !inspector.picking;
  else if (key.is('d')) inspector.atTop = !inspector.atTop;
  else if (key.is('a')) inspector.hasKeys = false;
  else if (!key.is('escape', 'q')) return false;
  else if (inspector.picking) inspector.picking = false;
  else if (inspector.filter && key.is('escape')) inspector.filter = '';
  else inspector.open = false;
  return true;
}

/** The frame's number, and how time runs if not as usual. */
export function statusOf({ app, paused, speed }: Inspector): string {
  return `${paused ? 'PAUSED  ' : ''}${speed < 1 ? `1/${1 / speed} speed  ` : ''}frame ${app.world.inject(Time).frame}`;
}

function help({ notice, picking, hasKeys, paused, page, travel }: Inspector): Child {
  const layout = { width: 'fill', padding: [0, 1] } as const;
  const remark = picking ? 'Click on the app to choose an entity. Escape cancels.' : notice;
  if (!hasKeys) return view(KeyHelp, { ...layout, keys: { F12: 'takes the keys back from the app' } });
  if (remark) return text(remark, { ...layout, fg: darkTheme.warning, wrap: 'ellipsis' });
  const time = { p: paused ? 'play' : 'pause', n: 'step', ...(travel && { b: 'back', g: 'go to', w: 'slowest' }) };
  const rest = { s: 'slow', e: 'pick', d: 'dock', ...(!travel && { a: 'keys to app' }) };
  return view(KeyHelp, { ...layout, keys: { ...time, ...PAGE_KEYS[page], ...rest } });
}

/** The root view of the panel, which is an app of its own. */
export function Panel(ctx: ViewContext, { inspector }: { readonly inspector: Inspector }): Child {
  // Nothing tells it when the other app changes, so it runs on each of its own frames.
  ctx.inject(Time);
  const { page, paused } = inspector;
  const tabs = view(Tabs, {
    items: PAGES.map((name, index) => `${index + 1} ${name}`),
    value: PAGES.indexOf(page),
    focusable: false,
    grow: 1,
    onChange(index) {
      inspector.page = PAGES[index];
    },
  });
  const look = { width: 'fill', height: 'fill', fg: darkTheme.text, bg: darkTheme.background } as const;
  return vstack({ ...look, onKey: (key) => onKey(inspector, key) }, [
    hstack({ width: 'fill', bg: darkTheme.surface }, [
      tabs,
      inspector.filter !== '' && text(`/${inspector.filter}`, { maxWidth: 12, wrap: 'ellipsis', fg: darkTheme.accent }),
      text(statusOf(inspector), { padding: [0, 1], fg: paused ? darkTheme.warning : darkTheme.muted }),
    ]),
    CONTENT[page](inspector),
    inspector.prompt ? promptLine(inspector, inspector.prompt) : help(inspector),
  ]);
}
