import { accessSync, constants } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../solvers/errors.ts';
import { suggest } from '../../solvers/model/schema.ts';
import { causeOf, writeOutput } from '../files.ts';
import type { LinkedRun } from '../jobs/run-all.ts';
import { loadModelFile, nameOf } from '../model/load.ts';
import { readPicture } from '../reports/embedded.ts';
import { reportOnRuns } from '../reports/from-project.ts';
import { formatOf, renderReport } from '../reports/render.ts';
import { PAPERS } from '../reports/choices.ts';
import { readReportSettings, type ReportSettings } from '../reports/settings.ts';
import { picturedFrames, type ReportSource, type ReportedRun } from '../reports/source.ts';
import { hashInput } from '../store/input-hash.ts';
import { Project } from '../store/project.ts';
import { VERSION } from '../version.ts';
import { FAILED } from './exit.ts';
import { solveInTerminal } from './solve.ts';

export interface ReportFlags {
  to: string[];
  report?: string;
  run?: number[];
  title?: string;
  projectName?: string;
  author?: string;
  checker?: string;
  revision?: string;
  logo?: string;
  paper?: string;
  set?: string[];
  threads?: number;
}

const LOGO = 'logo from the command line';

function settingsOf({
  title,
  projectName,
  author,
  checker,
  revision,
  logo,
  paper,
}: ReportFlags): Partial<ReportSettings> {
  const size = PAPERS.find((known) => known.toLowerCase() === paper?.toLowerCase());
  if (paper && !size) throw new InputError(`--paper ${paper} is not supported. Give A4 or Letter.`);
  const given = { title, project: projectName, author, checker, revision, logo: logo && LOGO, paper: size };
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

async function fromProject(path: string, flags: ReportFlags): Promise<ReportSource> {
  if (flags.set) throw new InputError('--set applies to a model. The runs of a project cannot be changed.');
  using project = new Project(path, false);
  const items = project.items();
  const reports = items.filter(({ kind }) => kind === 'report');
  const stored = reports.find(({ name }) => name === flags.report);
  if (flags.report !== undefined && !stored)
    throw new InputError(
      `The project has no report "${flags.report}".${suggest(
        flags.report,
        reports.map(({ name }) => name),
      )}`,
    );
  const settings = readReportSettings(stored ? project.item(stored.id).text : '{}');
  const latest = items.flatMap(({ runs }) => runs.at(-1)?.id ?? []);
  settings.runs = flags.run ?? (stored ? settings.runs : latest);
  return await reportOnRuns(project, settings, stored?.id);
}

function reported({ name, input, outcome: { result }, started, seconds }: LinkedRun): ReportedRun {
  return {
    name,
    status: result?.converged ? 'done' : 'unconverged',
    stale: false,
    message: '',
    version: VERSION,
    started: started.toISOString(),
    seconds,
    units: input.model.units,
    input: input.document.text,
    inputHash: hashInput(input),
    files: input.files,
    result: result && picturedFrames(result),
  };
}

async function fromModel(path: string, flags: ReportFlags): Promise<ReportSource> {
  if (flags.run ?? flags.report)
    throw new InputError('--run and --report apply to a project, not to a model.');
  const given = loadModelFile(path, flags.set);
  const runs: ReportedRun[] = [];
  const keep = (run: LinkedRun) => runs.push(reported({ ...run, name: run.input.model.title ?? run.name }));
  const last = await solveInTerminal(
    { name: nameOf(given, path), input: given, fields: true },
    { threads: flags.threads, keep },
  );
  if (last.outcome.status !== 'done') throw new Error(last.outcome.message);
  if (!last.outcome.result.converged) process.exitCode = FAILED;
  runs.push(reported(last));
  if (runs.length > 1) runs.forEach((run, i) => (run.id = i + 1));
  return { settings: { ...readReportSettings('{}'), title: last.name }, runs, pictures: new Map() };
}

export async function reportCommand(file: string, flags: ReportFlags): Promise<void> {
  // All that can be refused is tried before the solve, so that a long run is not lost.
  const formats = flags.to.map(formatOf);
  const overrides = settingsOf(flags);
  const logo = flags.logo && readPicture(flags.logo);
  for (const path of flags.to) {
    try {
      accessSync(dirname(resolve(path)), constants.W_OK);
    } catch (error) {
      throw new InputError(`"${path}" cannot be written: ${causeOf(error)}.`);
    }
  }
  const source = await (/\.weft$/i.test(file) ? fromProject : fromModel)(file, flags);
  Object.assign(source.settings, overrides);
  if (logo) source.pictures.set(LOGO, logo);
  const contents = await renderReport(source, formats);
  flags.to.forEach((path, i) => writeOutput(path, [contents[i]]));
  if (source.runs.some(({ status }) => status !== 'done'))
    console.error('Warning: a run did not finish or converge. The report is marked so.');
}
