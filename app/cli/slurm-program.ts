import type { Command } from 'commander';
import { reportFailure } from './exit.ts';
import { integerBetween, repeated, withOutputs } from './options.ts';

type Commands = typeof import('./slurm.ts');

const action = (name: keyof Commands) => async (path: string, flags: object) => {
  const commands = await import('./slurm.ts');
  try {
    await commands[name](path, flags);
  } catch (error) {
    reportFailure(error, path);
  }
};

function withResources(command: Command): Command {
  return command
    .option('--partition <name>')
    .option('--account <name>')
    .option('--time <limit>', 'for each task: minutes, hours:minutes:seconds or days-hours')
    .option('--memory <size>', 'for each task, such as 4G')
    .option('--cores <count>', 'for each task (default: 1)', integerBetween(1, 256))
    .option('--program <path>', 'the weft command on the nodes (default: this installation)');
}

export function addSlurmCommands(program: Command): void {
  const slurm = program.command('slurm').description('run a model or a study on a Slurm cluster');
  const onJob = (name: string, description: string) =>
    slurm.command(name).description(description).argument('<job>', 'the folder that submit printed');
  withResources(slurm.command('submit'))
    .description("submit a job array, and print its folder; the window's settings are the defaults")
    .argument('<file>')
    .option('--folder <folder>', 'one that the nodes see under the same path')
    .option(
      '--tasks <count>',
      'the most tasks to spread a study over (default: 100)',
      integerBetween(1, 1000),
    )
    .option('--project <file>', 'keep the model there, and list the job in its window')
    .option('--set <path=value>', 'change one input; may be repeated', repeated(String))
    .action(action('submitCommand'));
  onJob('status', 'say what has become of each task')
    .option('--json', 'print one JSON document')
    .option('--wait', 'until all tasks have ended')
    .action(action('statusCommand'));
  onJob('cancel', 'end all its tasks').action(action('cancelCommand'));
  withResources(onJob('resubmit', 'submit the tasks that did not finish again')).action(
    action('resubmitCommand'),
  );
  withOutputs(onJob('collect', 'give its result, as run would'))
    .option('--wait', 'until all tasks have ended')
    .action(action('collectCommand'));
  slurm
    .command('task', { hidden: true })
    .argument('<job>')
    .option('--threads <count>', '', integerBetween(1, 256))
    .action(action('taskCommand'));
}
