import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { decodeText, show } from 'runeframe/lowlevel';
import { Fields } from '../fields.ts';

type Shape = Record<string, unknown>;

const LAYER_TYPES = new Map([
  ['layer', 'tilelayer'],
  ['objectgroup', 'objectgroup'],
  ['imagelayer', 'imagelayer'],
  ['group', 'group'],
]);

const elements = (parent: XmlElement | undefined, name?: string): XmlElement[] =>
  (parent?.children ?? []).filter(
    (node): node is XmlElement => node instanceof XmlElement && (name === undefined || node.name === name),
  );
const first = (parent: XmlElement, name: string): XmlElement | undefined => elements(parent, name)[0];

function property(element: XmlElement): Shape {
  const { name, type, value } = element.attributes;
  if (type === 'class') return { name, type, members: propertiesOf(element) };
  return { name, type, value: type === 'list' ? elements(element, 'item').map(property) : (value ?? element.text) };
}

const propertiesOf = (owner: XmlElement): Shape[] => elements(first(owner, 'properties'), 'property').map(property);

/** What most elements share: attributes, properties and an image. */
function common(element: XmlElement): Shape {
  const shape = { ...element.attributes, properties: propertiesOf(element) };
  const image = first(element, 'image');
  if (image === undefined) return shape;
  const { source, width, height, trans } = image.attributes;
  return {
    ...shape,
    image: source,
    imagedata: first(image, 'data')?.text,
    imagewidth: width,
    imageheight: height,
    transparentcolor: trans,
  };
}

function object(element: XmlElement): Shape {
  const shape = common(element);
  for (const { name, attributes, text } of elements(element)) {
    if (name === 'ellipse' || name === 'capsule' || name === 'point') shape[name] = true;
    else if (name === 'text') shape.text = { text };
    else if (name === 'polygon' || name === 'polyline') {
      shape[name] = (attributes.points?.match(/\S+/g) ?? []).map((pair) => pair.split(',')).map(([x, y]) => ({ x, y }));
    }
  }
  return shape;
}

function layer(element: XmlElement): Shape {
  const shape = {
    ...common(element),
    type: LAYER_TYPES.get(element.name),
    layers: layersOf(element),
    objects: elements(element, 'object').map(object),
  };
  const data = first(element, 'data');
  if (data === undefined) return shape;
  const { encoding, compression } = data.attributes;
  const content = (holder: XmlElement): unknown =>
    encoding === undefined ? elements(holder, 'tile').map(({ attributes }) => attributes.gid ?? 0) : holder.text;
  const chunks = elements(data, 'chunk').map((chunk) => ({ ...chunk.attributes, data: content(chunk) }));
  return { ...shape, encoding, compression, chunks, data: chunks.length === 0 ? content(data) : undefined };
}

const layersOf = (parent: XmlElement): Shape[] =>
  elements(parent)
    .filter(({ name }) => LAYER_TYPES.has(name))
    .map(layer);

const tile = (element: XmlElement): Shape => ({
  ...common(element),
  objectgroup: elements(element, 'objectgroup').map(layer)[0],
  animation: elements(first(element, 'animation'), 'frame').map(({ attributes }) => attributes),
});

const tileSet = (element: XmlElement): Shape => ({
  ...common(element),
  tileoffset: first(element, 'tileoffset')?.attributes,
  tiles: elements(element, 'tile').map(tile),
});

function fromXml(text: string): Shape {
  let root: XmlElement;
  try {
    root = parseXml(text).root as XmlElement;
  } catch (error) {
    throw new Error(`It is cut or damaged: ${(error as Error).message.split('\n')[0]}.`);
  }
  const tilesets = elements(root, 'tileset').map(tileSet);
  if (root.name === 'template')
    return { type: root.name, tileset: tilesets[0], object: elements(root, 'object').map(object)[0] };
  return { ...tileSet(root), type: root.name, tilesets, layers: layersOf(root) };
}

/** A file of Tiled in the shape of its JSON, whichever of the two formats it has and whatever it is named. */
export function readDocument(bytes: Uint8Array, type: 'map' | 'tileset' | 'template'): Fields {
  const text = decodeText(bytes).trimStart();
  const what = `the ${type}`;
  const document = text.startsWith('<') ? new Fields(fromXml(text), what) : Fields.fromJson(bytes, what);
  if (document.has('__header__') || document.has('jsonVersion'))
    throw new Error('It is a project of LDtk. Use loadLdtk().');
  const found = document.text('type', type);
  if (found !== type) throw new Error(`It holds a ${show(found)}, not a ${type} of Tiled.`);
  return document;
}
