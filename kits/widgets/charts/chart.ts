import {
  type AriaDetails,
  type Child,
  type ColorLike,
  type Content,
  canvas,
  type NodeKeyInput,
  type NodeMouseInput,
  runes,
  Surface,
  Theme,
  text,
  textWidth,
  type ViewContext,
  vstack,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import {
  checkList,
  clamp,
  control,
  highlight,
  isPressOrDrag,
  oneLine,
  part,
  rootProps,
  sized,
  type WidgetProps,
} from '../common.ts';
import { heldValue, holdIndex } from '../held-value.ts';
import { type Plot, plotBars, plotLines } from './chart-plot.ts';
import { scaleOf, shortNumber } from './chart-scale.ts';

/** One line of a `Chart`, or one colour of its bars. */
export interface ChartSeries {
  /** Evenly spaced, from left to right. One that is NaN or infinite leaves a gap. */
  readonly values: ArrayLike<number>;
  /** Its name in the legend. */
  readonly label?: string | undefined;
  /** The default is one of the theme's. */
  readonly color?: ColorLike | undefined;
}

/** The props of `Chart`. */
export interface ChartProps extends WidgetProps {
  readonly series: readonly ChartSeries[];
  /** The default is `'line'`. */
  readonly type?: 'line' | 'bar' | undefined;
  /** The name of each index, for the bottom axis. As many show as fit. The default is the index. */
  readonly labels?: readonly (string | number)[] | undefined;
  /** The ends of the left axis. By default they are round numbers around the values, and bars start at 0. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  /** The text of a value. By default, large ones are short, as in `1.5M`. */
  readonly format?: ((value: number) => string) | undefined;
  /** The index whose values are read out above the plot. */
  readonly value?: number | undefined;
  readonly onChange?: ((index: number) => void) | undefined;
  /** Shown while there is no value to draw. */
  readonly placeholder?: Content | undefined;
}

const Marked = heldValue<number>('ChartMark');

/** Writes as many labels as fit, evenly spaced, under their ticks. `left` is where the plot starts. */
function labelBottom(
  surface: Surface,
  plot: Plot,
  left: number,
  count: number,
  nameOf: (index: number) => string,
): void {
  /** The labels of every so many indices, unless two would touch. */
  function spaced(stride: number): { name: string; column: number; x: number }[] | undefined {
    const placed = [];
    for (let index = 0, free = 0; index < count; index += stride) {
      const name = nameOf(index);
      const width = textWidth(name);
      const column = left + plot.columnOf(index);
      const x = clamp(column - ((width - 1) >> 1), 0, surface.width - width);
      if (width === 0) continue;
      if (x < free) return undefined;
      placed.push({ name, column, x });
      free = x + width + 1;
    }
    return placed;
  }

  let stride = Math.ceil(count / surface.width);
  let placed = spaced(stride);
  while (placed === undefined) {
    stride = Math.ceil(stride * 1.1);
    placed = spaced(stride);
  }
  for (const { name, column, x } of placed) {
    surface.write([column, surface.height - 2], '┬');
    surface.write([x, surface.height - 1], name);
  }
}

/**
 * Lines or bars with labelled axes. Left, Right, Home, End and the mouse mark an index, and its values are read out. It
 * fills its parent's width, and is 10 rows high unless told otherwise.
 */
export function Chart(ctx: ViewContext, props: ChartProps): Child {
  const { series, type = 'line', labels, min, max, format = shortNumber, ...rest } = props;
  const { value, onChange, placeholder = 'No data', ...layout } = rest;
  checkList('series', series);
  for (const each of series) {
    if (!Array.isArray(each?.values) && !ArrayBuffer.isView(each?.values))
      throw new TypeError(`A Chart's series is ${show(each)}. Give { values: [1, 2, 3] }.`);
  }
  if (type !== 'line' && type !== 'bar') throw new TypeError(`The prop "type" is ${show(type)}. Use 'line' or 'bar'.`);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const colors = [theme.accent, theme.success, theme.warning, theme.danger, theme.text, theme.muted];
  const traces = series.map((each, index) => ({ ...each, color: each.color ?? colors[index % colors.length] }));
  const lists = traces.map(({ values }) => values);
  const count = lists.reduce((most, { length }) => Math.max(most, length), 0);
  const hasData = lists.some((values) => Array.prototype.some.call(values, Number.isFinite));
  const [held, change] = holdIndex(ctx, Marked, value, count, onChange);
  const marked = hasData ? (held ?? (focused ? count - 1 : undefined)) : undefined;
  const nameOf = (index: number): string => String(oneLine(labels ? (labels[index] ?? '') : index));

  function mark(index: number): true {
    if (index !== held) change(index);
    return true;
  }

  function onKey(key: NodeKeyInput): boolean {
    const page = Math.max(1, Math.round(count / 10));
    const steps = { left: -1, right: 1, pageup: -page, pagedown: page, home: -Infinity, end: Infinity };
    const step = Object.entries(steps).find(([chord]) => key.is(chord));
    return step !== undefined && marked !== undefined && mark(clamp(marked + step[1], 0, count - 1));
  }

  function legend(): Content {
    const parts = traces.flatMap(({ label, values, color }): Content[] => {
      const reading = marked === undefined ? undefined : Number.isFinite(values[marked]) ? format(values[marked]) : '–';
      const words = [label, reading].filter((word) => word !== undefined).join(' ');
      return words === '' ? [] : [runes('■ ').fg(color), oneLine(words), '  '];
    });
    const name = marked === undefined ? [] : [runes(nameOf(marked), focused ? highlight(theme) : { bold: true }), '  '];
    return runes().add(...name, ...parts.slice(0, -1));
  }

  const body = sized('Chart', ({ width, height }) => {
    if (width === 0 || height === 0) return undefined;
    // In a small box the bottom axis goes first, then the legend, and then the left axis.
    const top = height >= 3 ? 1 : 0;
    const bottom = height >= 5 ? 2 : 0;
    const rows = height - top - bottom;
    const scale = scaleOf(lists, { min, max, fromZero: type === 'bar', rows });
    const names = scale.ticks.map((tick) => String(oneLine(format(tick))));
    const axis = Math.max(...names.map(textWidth)) + 1;
    const left = width > 2 * axis ? axis : 0;
    const plot = (type === 'bar' ? plotBars : plotLines)({ traces, count, scale, width: width - left, height: rows });
    const surface = new Surface(width, height);
    const line = { fg: theme.border };
    const labelled = new Set<number>();
    for (let y = 0; left > 0 && y < rows; y++) surface.write([left - 1, top + y], '│', line);
    // The ends have the first claim on a row.
    for (const at of left > 0 ? [names.length - 1, ...names.keys()] : []) {
      const y = top + plot.rowOf(scale.ticks[at]);
      if (labelled.size < labelled.add(y).size)
        surface.write([left - 1 - textWidth(names[at]), y], runes(names[at]).add(runes('┤', line)));
    }
    if (bottom > 0)
      surface.write([Math.max(0, left - 1), top + rows], (left > 0 ? '└' : '') + '─'.repeat(width - left), line);
    if (bottom > 0 && count > 0) labelBottom(surface, plot, left, count, nameOf);
    if (marked !== undefined) {
      const x = left + plot.columnOf(marked);
      for (let y = 0; y < rows; y++) surface.write([x, top + y], '┊', { fg: theme.muted });
      if (bottom > 0) surface.write([x, top + rows], '▲', { fg: focused ? theme.accent : theme.text });
    }
    surface.blit([left, top], plot.surface);
    const onMouse = (event: NodeMouseInput): boolean =>
      hasData && (isPressOrDrag(event) ? mark(plot.indexAt(event.localX - left)) : event.button === 'left');
    const notice = focused ? highlight(theme) : { fg: theme.muted };
    return vstack({ width, height, ...part(onMouse, 'x') }, [
      canvas(surface, { fg: theme.muted }),
      top > 0 && text(legend(), { x: left, y: 0, maxWidth: width - left, wrap: 'ellipsis', fg: theme.text }),
      !hasData &&
        text(placeholder, { x: 'center', y: top + (rows >> 1), maxWidth: width, wrap: 'ellipsis', ...notice }),
    ]);
  });

  /** Its keys move a mark along it, as a slider's do, and the reading there is its value. */
  function describe(): AriaDetails {
    const name = `Chart of ${series.map(({ label }) => label ?? 'values').join(' and ')}`;
    if (!hasData) return { role: 'img', placeholder: name, value: placeholder };
    const now = marked ?? count - 1;
    const readings = series.map(
      ({ label = '', values }) => `${label} ${Number.isFinite(values[now]) ? format(values[now]) : 'no value'}`,
    );
    return { role: 'slider', name, now, min: 0, max: count - 1, value: [nameOf(now), ...readings].join(', ') };
  }

  const size = { width: 'fill', height: layout.grow ? 'fill' : 10 } as const;
  return vstack(rootProps(layout, { ...control(theme, focused), ...size, onKey, describe }), body);
}
