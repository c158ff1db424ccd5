import fc from 'fast-check';
import { createApp, grid, hstack, Placement, rect, vstack } from 'runeframe';
import { drive } from 'runeframe/testing';
import {
  AlignContent,
  AlignItems,
  Display,
  FlexDirection,
  FlexWrap,
  JustifyContent,
  loadTaffy,
  Overflow,
  Style,
  TaffyTree,
} from 'taffy-layout';
import { beforeAll, expect, test } from 'vitest';
import { runs, small, sometimes } from '../../support/arbitraries.ts';

beforeAll(() => loadTaffy());

const track = fc.oneof(
  small(12),
  fc.constantFrom('auto', '1fr', '2fr', '25%', '50%', [2, 9], [0, 'auto'], [4, '1fr'], ['auto', '1fr']),
);
const cell = {
  column: sometimes(small(2), 5),
  row: sometimes(small(2), 5),
  columnSpan: sometimes(small(2, 1), 4),
  rowSpan: sometimes(small(2, 1), 5),
};
const size = {
  // Taffy takes a track that holds only a child of size 0 for an empty one.
  width: small(24, 1),
  height: small(12, 1),
  shrink: sometimes(fc.constantFrom(1, 1.5, 3), 2),
  minWidth: sometimes(small(8), 6),
  ...cell,
};
const { node } = fc.letrec((tie) => {
  const shared = {
    ...size,
    width: small(50, 4),
    height: small(24, 4),
    padding: sometimes(small(1)),
    gap: sometimes(small(2)),
  };
  const children = fc.array(tie('node'), { maxLength: 6 });
  const stack = fc.record({
    ...shared,
    wrap: fc.boolean(),
    justify: fc.constantFrom('start', 'center', 'end', 'between'),
    align: fc.constantFrom('start', 'center', 'end'),
  });
  const tracks = fc.record({
    ...shared,
    columns: fc.array(track, { minLength: 1, maxLength: 4 }),
    rows: fc.array(track, { maxLength: 3 }),
  });
  return {
    node: fc.oneof(
      { maxDepth: 3 },
      fc.record({ kind: fc.constant('rect'), props: fc.record(size), children: fc.constant([]) }),
      fc.record({ kind: fc.constantFrom('hstack', 'vstack'), props: stack, children }),
      fc.record({ kind: fc.constant('grid'), props: tracks, children }),
    ),
  };
});

function toNode({ kind, props, children }) {
  if (kind === 'rect') return rect(props);
  if (kind === 'grid') return grid(props, children.map(toNode));
  const align = { start: undefined, center: 'center', end: kind === 'hstack' ? 'bottom' : 'right' }[props.align];
  return (kind === 'hstack' ? hstack : vstack)({ ...props, align }, children.map(toNode));
}

/** Here `'auto'` is the content's size whatever the room, and a weight counts from 0, as `grow` does. */
function toTrack(given) {
  const [min, max] = Array.isArray(given) ? given : [String(given).endsWith('fr') ? 0 : given, given];
  return { min: min === 'auto' ? 'max-content' : min, max: max === 'auto' ? 'max-content' : max };
}

function toTaffy(tree, { kind, props, children }) {
  const {
    width,
    height,
    shrink = 0,
    minWidth = 0,
    padding = 0,
    gap = 0,
    column,
    row,
    columnSpan = 1,
    rowSpan = 1,
  } = props;
  const style = Object.assign(new Style(), {
    display: kind === 'grid' ? Display.Grid : Display.Flex,
    overflow: { x: Overflow.Hidden, y: Overflow.Hidden },
    size: { width, height },
    // Taffy would share out the overflow as if a box could be smaller than its padding.
    minSize: { width: Math.max(minWidth, 2 * padding), height: 2 * padding },
    flexShrink: shrink,
    padding: { top: padding, right: padding, bottom: padding, left: padding },
    gap: { width: gap, height: gap },
    gridColumn: { start: column === undefined ? 'auto' : column + 1, end: { span: columnSpan } },
    gridRow: { start: row === undefined ? 'auto' : row + 1, end: { span: rowSpan } },
    flexDirection: kind === 'hstack' ? FlexDirection.Row : FlexDirection.Column,
    flexWrap: props.wrap ? FlexWrap.Wrap : FlexWrap.NoWrap,
    alignContent: AlignContent.Start,
    alignItems: { center: AlignItems.Center, end: AlignItems.End }[props.align] ?? AlignItems.Start,
    justifyContent:
      { center: JustifyContent.Center, end: JustifyContent.End, between: JustifyContent.SpaceBetween }[props.justify] ??
      JustifyContent.Start,
    gridTemplateColumns: (props.columns ?? []).map(toTrack),
    gridTemplateRows: (props.rows ?? []).map(toTrack),
    gridAutoColumns: [toTrack('auto')],
    gridAutoRows: [toTrack('auto')],
  });
  return tree.newWithChildren(
    style,
    children.map((child) => toTaffy(tree, child)),
  );
}

test('in random trees that shrink, wrap and hold grids, each child lies within one cell of where Taffy puts it', () => {
  fc.assert(
    fc.property(node, (top) => {
      const app = createApp(vstack({}, vstack({ name: 'holder', x: 0, y: 0 }, toNode(top))), { capacity: 2000 });
      const { world } = drive(app).app;
      const tree = new TaffyTree();
      tree.disableRounding();
      // Each container is compared in the size that it got here, so that roundings do not add up.
      const compare = (entity, described) => {
        const { width, height } = world.get(entity, Placement);
        const parent = toTaffy(tree, { ...described, props: { ...described.props, width, height } });
        tree.computeLayout(parent, { width, height });
        for (const [index, child] of world.children(entity).entries()) {
          const ours = world.get(child, Placement);
          const theirs = tree.getLayout(tree.getChildAtIndex(parent, index));
          for (const name in ours)
            expect(
              Math.abs(ours[name] - theirs[name]),
              `${name} of child ${index}: ${ours[name]}, not ${theirs[name]}`,
            ).toBeLessThanOrEqual(1.001);
          compare(child, described.children[index]);
        }
      };
      compare(world.children(world.find('holder'))[0], top);
      tree.free();
    }),
    runs(300),
  );
});
