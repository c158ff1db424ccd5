// Stacks built by hand, in all six alignments.
import { type Alignment, createApp, rune, Size, type ViewContext, view } from 'runeframe';

const COLUMN_ALIGNMENTS = ['left', 'center', 'right'] as const;
const ROW_ALIGNMENTS = ['top', 'center', 'bottom'] as const;

function Block(ctx: ViewContext) {
  ctx.fillAll(rune('▒').fg('cyan'));
}

function panel(start: 'verticalStack' | 'horizontalStack', alignment: Alignment) {
  const Panel = (ctx: ViewContext) => {
    const stack = ctx[start](ctx.size()).alignment(alignment);
    stack.insert('one').component([6, 3], Block).insert('two');
    ctx.component(ctx.size(), stack);
  };
  return view(Panel, { title: alignment, border: 'round' });
}

function Gallery(ctx: ViewContext) {
  const { width, height } = ctx.size();
  const cell = new Size(Math.floor(width / 3), Math.floor(height / 2));
  for (const [index, alignment] of COLUMN_ALIGNMENTS.entries())
    ctx.component([[index * cell.width, 0], cell], panel('verticalStack', alignment));
  for (const [index, alignment] of ROW_ALIGNMENTS.entries())
    ctx.component([[index * cell.width, cell.height], cell], panel('horizontalStack', alignment));
}

await createApp(Gallery, { minSize: [42, 14] }).run();
