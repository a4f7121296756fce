// The entry point of the weft command.
import { reportFailure } from '../app/cli/exit.ts';
import { integerBetween } from '../app/cli/options.ts';
import { createProgram } from '../app/cli/program.ts';

// Started by the launcher under an older Node: go when it goes, however it goes.
if (process.channel) {
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel.unref();
}
// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => {});

const program = createProgram();
program
  .command('serve')
  .description('serve the workbench to a browser on this machine')
  .argument('[project]')
  .option('--port <number>', 'the port (default: a free one)', integerBetween(0, 65535), 0)
  .action(async (project: string | undefined, { port }: { port: number }) =>
    (await import('./launch.ts')).serve(project, port),
  );
program
  .argument('[project]', 'open the desktop application, with this project')
  .action(async (project?: string) =>
    (await import('./launch.ts')).launch(
      project,
      program.commands.map((command) => command.name()),
    ),
  );

await program.parseAsync().catch(reportFailure);
