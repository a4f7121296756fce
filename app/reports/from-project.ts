import { createHash } from 'node:crypto';
import { basename, extname } from 'node:path';
import { InputError } from '../../solvers/errors.ts';
import { loadModelText } from '../model/load.ts';
import { hashInput } from '../store/input-hash.ts';
import type { Project } from '../store/project.ts';
import { pictureType, readPicture, requirePicture } from './embedded.ts';
import { MOST_RUNS, readReportSettings, type ReportSettings } from './settings.ts';
import { picturedFrames, type ReportSource, type ReportedRun } from './source.ts';

/** `item` is the stored report, if the settings are from one. */
export async function reportOnRuns(
  project: Project,
  settings: ReportSettings,
  item?: number,
): Promise<ReportSource> {
  const wanted = [...new Set(settings.runs)];
  if (wanted.length === 0) throw new InputError('There is no run to report on.');
  if (wanted.length > MOST_RUNS)
    throw new InputError(`A report holds at most ${MOST_RUNS} runs, not ${wanted.length}.`);
  const summaries = project.items().flatMap(({ name, runs }) => runs.map((run) => ({ ...run, name })));
  const runs: ReportedRun[] = [];
  async function add(id: number): Promise<void> {
    if (runs.some((run) => run.id === id)) return;
    const summary = summaries.find((run) => run.id === id);
    if (!summary) throw new InputError(`Run ${id} is not in the project.`);
    const { result, ...run } = project.run(id);
    const loaded = result && (await project.loadResult(picturedFrames(result)));
    const files = await project.runFiles(id);
    // The runs that it took its materials from come first, if the project still has them.
    for (const { source } of loadModelText(run.input, files).model.links) {
      const earlier = project.finishedRun(hashInput(source), undefined, run.version);
      if (summaries.some((other) => other.id === earlier)) await add(earlier!);
    }
    runs.push({ ...run, ...summary, files, result: loaded });
  }
  for (const id of wanted) await add(id);
  const single = wanted.length === 1 ? runs.at(-1)!.name : undefined;
  const title = item === undefined ? single : project.item(item).name;
  return {
    settings: { title, project: basename(project.path, extname(project.path)), ...settings },
    runs,
    pictures: item === undefined ? new Map() : await project.itemFiles(item),
  };
}

export function storedReport(project: Project, id: number): Promise<ReportSource> {
  return reportOnRuns(project, readReportSettings(project.item(id).text), id);
}

/** Stores a picture with a report. It is named by its content, so an undone edit still finds its own. */
export async function attachPicture(
  project: Project,
  id: number,
  source: string | Uint8Array,
): Promise<string> {
  const bytes = typeof source === 'string' ? readPicture(source) : requirePicture(source, 'The file');
  if (project.item(id).kind !== 'report') throw new InputError('Only a report takes a PNG or JPEG picture.');
  const name = `${createHash('sha256').update(bytes).digest('hex').slice(0, 12)}.${pictureType(bytes)}`;
  await project.addFiles(id, new Map([[name, bytes]]));
  return name;
}
