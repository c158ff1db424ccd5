// Progress bars under the prompt. Finished jobs scroll away above them, and the last frame stays. It works in a pipe too.
import {
  Commands,
  createApp,
  defineSystem,
  runes,
  Stop,
  state,
  Terminal,
  Time,
  terminal,
  type ViewContext,
} from 'runeframe';

const AT_ONCE = 3;
const BAR = 24;
const NAMES = ['caves', 'forest', 'harbour', 'keep', 'marsh', 'mines', 'ruins', 'summit'];

// The work is pretend: a job takes a time that depends on its name.
const Jobs = state('Jobs', () => NAMES.map((name) => ({ name, seconds: name.length / 4, spent: 0 })));

const work = defineSystem({
  name: 'work',
  inject: { jobs: Jobs, time: Time, screen: Terminal, commands: Commands },
  run({ jobs, time, screen, commands }) {
    for (const job of jobs.getMut().slice(0, AT_ONCE)) {
      job.spent += time.delta;
      if (job.spent >= job.seconds) screen.print(runes('✓').fg('green').add(` ${job.name}`));
    }
    jobs.set(jobs.getMut().filter((job) => job.spent < job.seconds));
    if (jobs.get().length === 0) commands.send(Stop);
  },
});

function Progress(ctx: ViewContext) {
  const jobs = ctx.inject(Jobs).get();
  return (
    <vstack>
      {jobs.slice(0, AT_ONCE).map(({ name, spent, seconds }) => {
        const filled = Math.round((BAR * spent) / seconds);
        return (
          <hstack key={name}>
            <text width={10}>{name}</text>
            <text fg="cyan">{'█'.repeat(filled)}</text>
            <text dim>{'░'.repeat(BAR - filled)}</text>
          </hstack>
        );
      })}
      <text bold>{`${NAMES.length - jobs.length} of ${NAMES.length} levels built`}</text>
    </vstack>
  );
}

await createApp(Progress)
  .addSystem(work)
  .run(terminal({ mode: 'inline', runWithoutTerminal: true }));
