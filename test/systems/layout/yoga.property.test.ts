import fc from 'fast-check';
import { hstack, vstack } from 'runeframe';
import { expect, test } from 'vitest';
import Yoga, { Align, Edge, FlexDirection, Gutter, Justify, PositionType } from 'yoga-layout';
import { runs } from '../../support/arbitraries.ts';
import { boundsOf, mount } from '../../support/mount.ts';

const upTo = (max, min = 0) => fc.integer({ min, max });
const maybe = (arbitrary, oneIn = 3) => fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, arbitrary);
const size = fc.oneof(upTo(30), fc.constantFrom('auto', 'fill', '25%', '50%', '100%'));

const tree = (depth) =>
  fc.record({
    row: fc.boolean(),
    width: size,
    height: size,
    minWidth: maybe(upTo(12), 8),
    maxWidth: maybe(upTo(30, 12), 8),
    minHeight: maybe(upTo(12), 8),
    maxHeight: maybe(upTo(30, 12), 8),
    grow: maybe(upTo(3, 1)),
    x: maybe(upTo(9, -3), 10),
    padding: maybe(upTo(2)),
    border: maybe(fc.constant(true)),
    gap: maybe(upTo(2)),
    align: fc.constantFrom('FlexStart', 'Center', 'FlexEnd'),
    justify: fc.constantFrom('FlexStart', 'Center', 'FlexEnd', 'SpaceBetween'),
    children: depth === 0 ? fc.constant([]) : fc.array(tree(depth - 1), { maxLength: 4 }),
  });

const axesOf = ({ row }) => (row ? ['width', 'height'] : ['height', 'width']);
const edgesOf = (node) => 2 * (node.padding ?? 0) + (node.border ? 2 : 0);
const growsIn = (parent, node) =>
  node.x === undefined && (node.grow !== undefined || node[axesOf(parent)[0]] === 'fill');

/** Takes out of a tree the cases that docs/layout.md lists as different from flexbox. */
function comparable(node, sized) {
  const [main, cross] = axesOf(node);
  const children = node.children.map((original) => {
    const child = { ...original };
    const floats = child.x !== undefined;
    for (const axis of [main, cross]) {
      if (!sized[axis] && typeof child[axis] === 'string') child[axis] = 'auto';
      if (floats && child[axis] === 'fill') child[axis] = '100%';
    }
    // Flexbox does not align what it stretches, even if a limit gives it another size than its parent's.
    if (child[cross] === 'fill')
      for (const limit of cross === 'width' ? ['minWidth', 'maxWidth'] : ['minHeight', 'maxHeight'])
        child[limit] = undefined;
    if (!sized[main] || floats) child.grow = undefined;
    const grows = growsIn(node, child);
    // Yoga sizes a parent by what its child asks for, and not by what the child's limits leave of that.
    if (!['auto', 'fill'].includes(child.width)) child.minWidth = child.maxWidth = undefined;
    if (!['auto', 'fill'].includes(child.height)) child.minHeight = child.maxHeight = undefined;
    if (grows) child.padding = child.border = child[main === 'width' ? 'minWidth' : 'minHeight'] = undefined;
    return comparable(child, { [main]: grows || child[main] !== 'auto', [cross]: child[cross] !== 'auto' });
  });
  return { ...node, children };
}

function toNode({ row, align, justify, children, ...props }, name) {
  const across = { FlexStart: row ? 'top' : 'left', Center: 'center', FlexEnd: row ? 'bottom' : 'right' }[align];
  const along = { FlexStart: 'start', Center: 'center', FlexEnd: 'end', SpaceBetween: 'between' }[justify];
  const nodes = children.map((child, index) => toNode(child, `${name}.${index}`));
  return (row ? hstack : vstack)({ ...props, name, align: across, justify: along }, nodes);
}

const config = Yoga.Config.create();
config.setPointScaleFactor(0);

function toYoga(node, parent) {
  const yoga = Yoga.Node.create(config);
  const [main, cross] = axesOf(parent);
  const grows = growsIn(parent, node);
  const lengthOf = (axis) => (node[axis] === 'fill' || (grows && axis === main) ? 'auto' : node[axis]);
  yoga.setFlexDirection(node.row ? FlexDirection.Row : FlexDirection.Column);
  yoga.setWidth(lengthOf('width'));
  yoga.setHeight(lengthOf('height'));
  // Yoga too keeps a box as large as its edges, but without this it aligns the children in the smaller size.
  const edges = edgesOf(node);
  yoga.setMinWidth(Math.max(node.minWidth ?? 0, edges) || undefined);
  yoga.setMaxWidth(node.maxWidth);
  yoga.setMinHeight(Math.max(node.minHeight ?? 0, edges) || undefined);
  yoga.setMaxHeight(node.maxHeight);
  yoga.setFlexShrink(0);
  if (grows) {
    yoga.setFlexGrow(node.grow ?? 1);
    yoga.setFlexBasis(0);
  }
  if (node[cross] === 'fill') yoga.setAlignSelf(Align.Stretch);
  if (node.x !== undefined) {
    yoga.setPositionType(PositionType.Absolute);
    yoga.setPosition(Edge.Left, node.x);
    yoga.setPosition(Edge.Top, 0);
  }
  yoga.setPadding(Edge.All, node.padding ?? 0);
  yoga.setBorder(Edge.All, node.border ? 1 : 0);
  yoga.setGap(Gutter.All, node.gap ?? 0);
  yoga.setAlignItems(Align[node.align]);
  yoga.setJustifyContent(Justify[node.justify]);
  for (const [index, child] of node.children.entries()) yoga.insertChild(toYoga(child, node), index);
  return yoga;
}

/** Yoga's nodes and ours side by side, parents first. */
function pairsOf(root) {
  const screen = mount(toNode(root, 'root'), 10, 10);
  const pairs = [{ node: root, name: 'root', yoga: toYoga(root, {}), rect: boundsOf(screen, 'root') }];
  for (const parent of pairs) {
    const [left, top] = boundsOf(screen, parent.name);
    parent.children = parent.node.children.map((node, index) => {
      const name = `${parent.name}.${index}`;
      const [x, y, width, height] = boundsOf(screen, name);
      return { node, name, yoga: parent.yoga.getChild(index), rect: [x - left, y - top, width, height] };
    });
    pairs.push(...parent.children);
  }
  return pairs;
}

function distance({ yoga, rect }) {
  const { left, top, width, height } = yoga.getComputedLayout();
  return Math.max(...[left, top, width, height].map((value, index) => Math.abs(value - rect[index])));
}

/** Yoga does not measure what is offered no room, so such stacks are emptied. */
function withRoom(root) {
  const pairs = pairsOf(root);
  pairs[0].yoga.freeRecursive();
  const cramped = pairs.filter(
    ({ node, rect }) =>
      node.children.length > 0 && Math.min(rect[2], rect[3]) <= edgesOf(node) + Math.max(...node.children.map(edgesOf)),
  );
  for (const { node } of cramped) node.children = [];
  return cramped.length > 0 ? withRoom(root) : root;
}

const roots = fc
  .tuple(tree(3), upTo(120, 60), upTo(120, 60))
  .map(([node, width, height]) =>
    withRoom(comparable({ ...node, width, height, x: undefined, grow: undefined }, { width: true, height: true })),
  );

/** Checks a property of each random tree's pairs. `layOut` has Yoga compute them, in fractions of cells. */
function forEachTree(check) {
  const property = fc.property(roots, (root) => {
    const pairs = pairsOf(root);
    check(pairs, () => pairs[0].yoga.calculateLayout(undefined, undefined));
    pairs[0].yoga.freeRecursive();
  });
  fc.assert(property, runs(200));
}

test('each stack of a random tree lays out as Yoga does, within one cell', () => {
  forEachTree((pairs, layOut) => {
    // Once a rounded size has been checked, Yoga goes on from it, so that each rounding is judged alone.
    const adopt = ({ yoga, rect }, axis, cells = rect[axis === 'width' ? 2 : 3]) => {
      layOut();
      expect(Math.abs(yoga.getComputedLayout()[axis] - cells)).toBeLessThanOrEqual(1);
      if (axis === 'width') yoga.setWidth(cells);
      else yoga.setHeight(cells);
    };
    for (const { node, children } of pairs) {
      const [main] = axesOf(node);
      for (const child of children)
        for (const axis of ['width', 'height'])
          if (String(child.node[axis]).endsWith('%') && !(axis === main && growsIn(node, child.node)))
            adopt(child, axis);
      layOut();
      for (const child of children) expect(distance(child), child.name).toBeLessThanOrEqual(1);
      for (const { yoga, rect } of children.filter((child) => growsIn(node, child.node))) {
        yoga.setFlexGrow(0);
        yoga.setFlexBasis(rect[main === 'width' ? 2 : 3]);
      }
    }
  });
});

test('over a whole tree of four levels, roundings add up to less than three cells', () => {
  forEachTree((pairs, layOut) => {
    layOut();
    for (const pair of pairs) expect(distance(pair), pair.name).toBeLessThan(3);
  });
});
