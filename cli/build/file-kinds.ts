import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decodeText } from 'runeframe/lowlevel';
import { isFile } from './file-search.ts';

const XML_REFERENCE = /\b(?:source|template)\s*=\s*(["'])(.*?)\1/g;
const JSON_REFERENCE = /"(?:source|template|image|relPath|externalRelPath)"\s*:\s*("(?:[^"\\]|\\.)*")/g;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** The folders of a path on its maker's machine, which `loadAseprite` drops. */
const MAKERS_FOLDERS = /^(?:[a-z]:)?[\\/](?:.*[\\/])?/i;

const textOf = (path: string): string => decodeText(readFileSync(path)).trimStart();

function holds(path: string, ...signs: readonly RegExp[]): boolean {
  const text = textOf(path);
  return /^[<{]/.test(text) && signs.every((sign) => sign.test(text));
}

/** Each loader, and how to tell a file that it reads. JSON and XML go by their content, since keys are kept in those too. */
export const LOADERS = {
  loadTileMap: (path) => /\.txt$/i.test(path),
  loadImage: (path) => readFileSync(path).toString('latin1', 0, 4) === '\x89PNG',
  loadSound: (path) => /\.(wav|og[ag]|mp3)$/i.test(path),
  loadRexPaint: (path) => /\.xp$/i.test(path),
  loadAseprite: (path) => /\.ase(prite)?$/i.test(path) || holds(path, /"frames"\s*:/, /"meta"\s*:/),
  loadTiled: (path) =>
    holds(path, /<(map|tileset)\s|<template>\s*<(tileset|object)|"tilewidth"\s*:|"type"\s*:\s*"template"/),
  loadLdtk: (path) => holds(path, /"(jsonVersion|layerInstances)"\s*:/),
} satisfies Record<string, (path: string) => boolean>;

/** The name of a loader. */
export type Loader = keyof typeof LOADERS;

function fromXml(value: string): string {
  return value.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(\w+));/gi, (all, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? all),
  );
}

function fromJson(value: string): string {
  try {
    return JSON.parse(value);
  } catch {
    return '';
  }
}

const isLevelPart = (path: string): boolean => LOADERS.loadTiled(path) || LOADERS.loadLdtk(path);

/** The tile sets, templates, levels and pictures that a map or a sprite sheet names. */
export function filesNamedIn(file: string): string[] {
  const isSheet = LOADERS.loadAseprite(file);
  if (!isSheet && !isLevelPart(file)) return [];
  const text = textOf(file);
  const names = text.startsWith('<')
    ? [...text.matchAll(XML_REFERENCE)].map((match) => fromXml(match[2]))
    : [...text.matchAll(JSON_REFERENCE)].map((match) => fromJson(match[1]));
  return names
    .map((name) => resolve(dirname(file), (isSheet ? name.replace(MAKERS_FOLDERS, '') : name).replaceAll('\\', '/')))
    .filter((path) => isFile(path) && (LOADERS.loadImage(path) || LOADERS.loadAseprite(path) || isLevelPart(path)));
}
