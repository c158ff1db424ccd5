import { type AriaDetails, type Child, type ColorLike, Theme, text, type ViewContext, vstack } from 'runeframe';
import { checkList, clamp, rootProps, sized, type WidgetProps } from '../common.ts';
import { shortNumber } from './chart-scale.ts';

/** The props of `Sparkline`. */
export interface SparklineProps extends WidgetProps {
  /** Oldest first. The newest that fit are shown, at the right. NaN leaves a gap. */
  readonly values: ArrayLike<number>;
  /** The value of the lowest bar. The default is 0, or the least that shows if that is lower. */
  readonly min?: number | undefined;
  /** The value of a full bar. The default is the greatest that shows. */
  readonly max?: number | undefined;
  /** The default is the theme's accent. */
  readonly color?: ColorLike | undefined;
}

const MAX_ROWS = 1024;
const BARS = ' ▁▂▃▄▅▆▇█';

/** A bar graph with one value a column. It is one row high unless it has a `height`, which may be `'fill'`. */
export function Sparkline(ctx: ViewContext, { values, min, max, color, ...layout }: SparklineProps): Child {
  checkList('values', values);
  const theme = ctx.inject(Theme).get();
  const tall = (layout.height ?? 'auto') !== 'auto';
  const graph = sized('Sparkline', (size) => {
    const count = Math.min(values.length, size.width);
    const shown = Array.from({ length: count }, (_, index) => values[values.length - count + index]);
    const finite = shown.filter(Number.isFinite);
    const low = min ?? Math.min(0, ...finite);
    const range = (max ?? Math.max(low, ...finite)) - low;
    const rows = tall ? Math.min(size.height, MAX_ROWS) : 1;
    const eighths = shown.map((value) =>
      Number.isNaN(value) ? 0 : 1 + Math.round(clamp((value - low) / range, 0, 1) * (rows * 8 - 1)),
    );
    const lines = Array.from({ length: rows }, (_, row) =>
      eighths.map((level) => BARS[clamp(level - (rows - 1 - row) * 8, 0, 8)]).join(''),
    );
    return text(lines.join('\n'), { fg: color ?? theme.accent });
  });

  function describe(): AriaDetails {
    const latest = values[values.length - 1];
    return {
      role: 'img',
      placeholder: 'Graph',
      value: Number.isFinite(latest) ? `latest ${shortNumber(latest)}` : 'no data',
    };
  }

  return vstack(
    rootProps(layout, { align: 'right' as const, justify: 'end' as const, borderColor: theme.border, describe }),
    graph,
  );
}
