// Two apps inside an ordinary web page: npm run runeframe -- build examples/embedded.tsx --web --out out/embedded
import { createApp, state, type ViewContext } from 'runeframe';
import { browser } from 'runeframe/web';
import { ProgressBar, Slider } from 'runeframe/widgets';

const Level = state('Level', () => 5);

function Meter(ctx: ViewContext) {
  const level = ctx.inject(Level);
  return (
    <vstack border="round" padding={[0, 1]}>
      <Slider value={level.get()} onChange={(value) => level.set(value)} min={0} max={10} width="fill" autofocus />
      <ProgressBar value={level.get()} max={10} label={`Level ${level.get()}`} width="fill" />
    </vstack>
  );
}

/** Adds a heading and an element to the page, and runs an app in that. Each app has its own `Level`. */
function embed(id: string, fontSize: number): Promise<void> {
  const heading = Object.assign(document.createElement('h2'), {
    textContent: `The ${id} app: click it, then use the arrows`,
  });
  const element = Object.assign(document.createElement('div'), { id });
  element.style.height = `${6 * fontSize}px`;
  document.body.append(heading, element);
  return createApp(Meter).run(browser({ element, fontSize }));
}

if (globalThis.document) await Promise.all([embed('small', 14), embed('large', 24)]);
else await createApp(Meter).run();
