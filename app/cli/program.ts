import { Command, Option } from 'commander';
import { VERSION } from '../version.ts';
import { BAD_INPUT, reportFailure } from './exit.ts';
import { coordinates, integerBetween, repeated, withOutputs, withRunOptions } from './options.ts';
import type { ReportFlags } from './report.ts';
import type { RunFlags } from './run.ts';
import { addSlurmCommands } from './slurm-program.ts';

/** The commands that need no window. Each loads its code when it is called, to keep start-up short. */
export function createProgram(): Command {
  const program = new Command('weft')
    .description('An offline workbench for composite materials and structures.')
    .version(VERSION)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : BAD_INPUT));

  withRunOptions(withOutputs(program.command('run')))
    .description('run a model file, with its linked models and its study, or an .inp deck')
    .argument('<file>')
    .action(async (file: string, flags: RunFlags) => {
      const { runCommand } = await import('./run.ts');
      await runCommand(file, flags).catch((error: unknown) => reportFailure(error, file));
    });

  withRunOptions(withOutputs(program.command('recover')))
    .description('run a structure, and give the stresses in the cell of its material at one place')
    .argument('<file>')
    .option('--at <x,y,z>', 'the place, of which the nearest node is taken', coordinates)
    .option('--ply <number>', 'counted from 1 at the bottom', integerBetween(1, 1e6))
    .addOption(
      new Option('--face <face>', 'of the ply (default: middle)').choices(['bottom', 'middle', 'top']),
    )
    .action(async (file: string, flags: RunFlags) => {
      const { recoverCommand } = await import('./run.ts');
      await recoverCommand(file, flags).catch((error: unknown) => reportFailure(error, file));
    });

  withRunOptions(program.command('report'))
    .description('write a report on a project, or on a model that is run first')
    .argument('<file>')
    .requiredOption('--to <file>', 'a .pdf, .docx, .html or .xlsx file; may be repeated', repeated(String))
    .option('--report <name>', 'a report that is stored in the project')
    .option(
      '--run <number>',
      "a run of the project; may be repeated (default: each model's last)",
      repeated(integerBetween(1, 2 ** 31)),
    )
    .option('--title <text>')
    .option('--project-name <text>', 'for the title block, as are the next four')
    .option('--author <text>')
    .option('--checker <text>')
    .option('--revision <text>')
    .option('--logo <file>', 'a PNG or JPEG picture')
    .option('--paper <size>', 'A4 (default) or Letter')
    .action(async (file: string, flags: ReportFlags) => {
      const { reportCommand } = await import('./report.ts');
      await reportCommand(file, flags).catch((error: unknown) => reportFailure(error, file));
    });

  program
    .command('verify')
    .description('recompute the verification cases')
    .argument('[methods...]')
    .option('--json', 'print the checks as one JSON document')
    .option('--quick', 'leave out the slow cases')
    .action(async (methods: string[], flags) => (await import('./verify.ts')).verifyCommand(methods, flags));

  const mesh = program
    .command('mesh')
    .description("inspect and convert .msh, .inp and .vtu files, or a model's mesh");
  mesh
    .command('info')
    .description('count nodes, cells and groups')
    .argument('<file>')
    .option('--json', 'print one JSON document')
    .action(async (file: string, flags) => {
      await import('./mesh.ts')
        .then(({ meshInfoCommand }) => meshInfoCommand(file, flags))
        .catch((error: unknown) => reportFailure(error, file));
    });
  mesh
    .command('convert')
    .description("write a mesh in the format of the output's extension")
    .argument('<input>')
    .argument('<output>')
    .action(async (from: string, to: string) => {
      await import('./mesh.ts')
        .then(({ meshConvertCommand }) => meshConvertCommand(from, to))
        .catch((error: unknown) => reportFailure(error, from));
    });
  addSlurmCommands(program);
  return program;
}
