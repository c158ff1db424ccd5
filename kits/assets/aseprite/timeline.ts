// A sheet does not say which options it was exported with. Only the names of its frames show them.
import { show } from 'runeframe/lowlevel';
import { Fields } from '../fields.ts';
import { wholeTag } from './animation.ts';

/** Aseprite's Item Filename, unless that was changed: `{title} ({layer}) #{tag} {frame}.{extension}`. */
const USUAL_NAME = /^(.*?)(?: \((.*)\))?(?: #(.*?))?(?: (\d+))?\.(?:ase|aseprite|png|gif)$/i;
const MAX_NAME = 512;
const OR_LOAD = 'or load the .aseprite file itself';

interface Item {
  /** Its place in the sheet's list. */
  readonly index: number;
  readonly title: string;
  readonly layer: string | undefined;
  readonly tag: string | undefined;
  /** It counts from its tag, if it has one, and goes on over frames that Ignore Empty has dropped. */
  readonly number: number;
}

interface Frame {
  readonly number: number;
  /** Its layers, from the bottom up, as places in the sheet's list. */
  readonly parts: number[];
}

interface Timeline {
  readonly frames: readonly Frame[];
  readonly tags: readonly Fields[];
}

const spanOf = (tag: Fields): [from: number, to: number] => [tag.whole('from', 0), tag.whole('to', -1)];
const moved = (tag: Fields, from: number, count: number): Fields =>
  new Fields({ ...tag.raw, from, to: from + count - 1 }, 'a tag');
const lacking = (what: string): Error =>
  new Error(`${what}. Export all frames without Ignore Empty, which drops their times too, ${OR_LOAD}.`);

function itemOf(name: string, index: number): Item | undefined {
  const [, title, layer, tag, number = 0] = (name.length <= MAX_NAME && USUAL_NAME.exec(name)) || [];
  return title === undefined ? undefined : { index, title, layer, tag, number: Number(number) };
}

/** Split Layers gives each layer of a frame an item of its own. */
function framesOf(items: readonly Item[]): Frame[] {
  const frames = new Map<number, Frame>();
  const seen = new Set<string>();
  for (const { index, layer, number } of items) {
    const key = `${number} ${layer}`;
    if (seen.has(key) && layer === undefined)
      throw new Error(`It has frame ${number} more than once. Export it without Split Grid, ${OR_LOAD}.`);
    seen.add(key);
    if (!frames.has(number)) frames.set(number, { number, parts: [] });
    frames.get(number)?.parts.push(index);
  }
  return [...frames.values()].sort((a, b) => a.number - b.number);
}

const isUnbroken = (frames: readonly Frame[], from: number, to: number): boolean =>
  to >= from && frames[to]?.number - frames[from]?.number === to - from;

/** Tags that count in the list, as they must where the names say nothing. */
function inOrder(names: readonly string[], tags: readonly Fields[], meta: Fields): Timeline {
  const layers = meta.list('layers', 'a layer', []).map((layer) => layer.text('name', ''));
  const tagNames = new Set(tags.map((tag) => tag.text('name')));
  const named = new Set(names.map((name) => layers.findLast((layer) => !tagNames.has(layer) && name.includes(layer))));
  if (named.size > 1 && !named.has(undefined))
    throw new Error(`It has Split Layers and an Item Filename of its own. Export it without one of them, ${OR_LOAD}.`);
  for (const tag of tags) {
    const [, to] = spanOf(tag);
    if (to >= names.length)
      throw lacking(`The tag ${show(tag.raw.name)} ends at frame ${to}, and the last is ${names.length - 1}`);
  }
  return { frames: names.map((_, number) => ({ number, parts: [number] })), tags };
}

/** With Split Tags, or with the frames of one tag only, each tag has items of its own. */
function byTag(items: readonly Item[], listed: readonly Fields[]): Timeline {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const name = item.tag as string;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push(item);
  }
  const known = new Map(listed.map((tag) => [tag.text('name'), tag]));
  const frames: Frame[] = [];
  const tags = [...groups].map(([name, group]) => {
    const own = framesOf(group);
    const tag = known.get(name) ?? wholeTag(name, own.length);
    const [from, to] = spanOf(tag);
    if (own.length !== to - from + 1 || !isUnbroken(own, 0, to - from))
      throw lacking(`The tag ${show(name)} lacks a frame`);
    for (const [step, { parts }] of own.entries()) frames.push({ number: from + step, parts });
    return moved(tag, frames.length - own.length, own.length);
  });
  return { frames, tags };
}

/** Where Ignore Empty has dropped frames, 1.3 leaves the tags as they were, and some versions of 1.2 move them up. */
function aroundGaps(frames: readonly Frame[], tags: readonly Fields[], version: string): Timeline {
  const places = new Map(frames.map(({ number }, index) => [number, index]));
  const asTheyWere = tags.flatMap((tag) => {
    const [from, to] = spanOf(tag);
    const start = places.get(from) ?? -1;
    return isUnbroken(frames, start, start + to - from) ? [moved(tag, start, to - from + 1)] : [];
  });
  const spans = tags.map(spanOf);
  const fits = spans.every(([from, to]) => isUnbroken(frames, from, to));
  // An Item Filename with {frame1} drops nothing.
  const fromOne =
    frames[0].number === 1 &&
    isUnbroken(frames, 0, frames.length - 1) &&
    spans.some(([, to]) => to === frames.length - 1);
  const movedUp = fits && (fromOne || !/^1\.[3-9]/.test(version));
  const stayed = asTheyWere.length === tags.length;
  if (stayed && (!movedUp || asTheyWere.every((tag, at) => spanOf(tag)[0] === spans[at][0])))
    return { frames, tags: asTheyWere };
  if (movedUp && !stayed) return { frames, tags };
  throw lacking('It lacks frames that its tags count');
}

/** The frames and tags that the sprite had in the editor, from the names of a sheet's items. */
export function timelineOf(names: readonly string[], meta: Fields): Timeline {
  const tags = meta.list('frameTags', 'a tag', []);
  const items = names.flatMap((name, index) => itemOf(name, index) ?? []);
  const isOneSprite = items.every(({ title }) => title === items[0].title);
  if (items.length < names.length || !isOneSprite) {
    const starts = items.filter(({ number }, at) => number === 0 && items[at + 1]?.number === 1);
    if (tags.length > 0 && starts.length > 1)
      throw new Error('It holds several sprites, and does not say whose each tag is. Export a sheet for each.');
    return inOrder(names, tags, meta);
  }
  const tagNames = new Set(tags.map((tag) => tag.text('name')));
  if (items.every(({ tag }) => tag !== undefined && (tags.length === 0 || tagNames.has(tag))))
    return byTag(items, tags);
  const frames = framesOf(items);
  if (tags.length > 0) return aroundGaps(frames, tags, meta.text('version', ''));
  if (!isUnbroken(frames, 0, frames.length - 1)) throw lacking('It lacks a frame');
  return { frames, tags };
}
