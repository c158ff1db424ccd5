#!/usr/bin/env node
import { helpOf, read, type Subcommand, table } from './arguments.ts';
import { COMMANDS } from './commands.ts';
import { Failure, plain, say } from './failure.ts';
import { manifestIn, packageRoot } from './own-package.ts';

const HELP = `Usage: runeframe COMMAND [options]

${table(COMMANDS.map(({ name, operands, summary }) => [`${name} ${operands.join(' ')}`, summary]))}

"runeframe COMMAND --help" lists a command's options, and "runeframe --version" prints the version.`;

function commandNamed(name: string): Subcommand {
  const command = COMMANDS.find((each) => each.name === name);
  if (command) return command;
  throw new Failure(`There is no command "${name}". Use one of: ${COMMANDS.map((each) => each.name).join(', ')}.`, 2);
}

async function main([name, ...args]: readonly string[]): Promise<void> {
  if (name === undefined) throw new Failure(`Give a command.\n\n${HELP}`, 2);
  if (['--help', '-h', 'help'].includes(name)) return say(args[0] ? helpOf(commandNamed(args[0])) : HELP);
  if (['--version', '-v'].includes(name)) return say(`${manifestIn(packageRoot).version}`);
  const command = commandNamed(name);
  const given = read(command, args);
  return given ? command.run(given) : say(helpOf(command));
}

main(process.argv.slice(2)).catch((error: unknown) => {
  // An error of the system, such as a folder that cannot be written, is the user's to fix too.
  if (!(error instanceof Failure || (error instanceof Error && 'syscall' in error))) throw error;
  process.stderr.write(`runeframe: ${plain(error.message)}\n`);
  process.exitCode = error instanceof Failure ? error.status : 1;
});
