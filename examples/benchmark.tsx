// Times the frames of an app with 200 views: everything redone, then only what changed.
import { benchmark, createApp, headless, Time, type ViewContext } from 'runeframe';

function Cell(_ctx: ViewContext, props: { value: number }) {
  return (
    <text width={6} align="right">
      {props.value}
    </text>
  );
}

function FrameCounter(ctx: ViewContext) {
  return <text bold>Frame {ctx.inject(Time).frame}</text>;
}

function Sheet() {
  const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
  return (
    <vstack>
      <FrameCounter />
      {upTo(20).map((row) => (
        <hstack key={row}>
          {upTo(10).map((column) => (
            <Cell key={column} value={row * column} />
          ))}
        </hstack>
      ))}
    </vstack>
  );
}

for (const incremental of [false, true]) {
  const result = await benchmark(createApp(Sheet), { backend: headless({ width: 80, height: 24 }), incremental });
  console.log(`${incremental ? 'Only what changed' : 'Everything'}\n${result}\n`);
}
