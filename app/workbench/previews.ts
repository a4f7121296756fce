// Pictures of the input, and the memory that a run will need.
import { analysisOfType } from '../../solvers/catalog.ts';
import { propertiesAt } from '../../solvers/materials/behaviour.ts';
import { resolveMaterial } from '../../solvers/materials/material.ts';
import type { GeometrySize } from '../../solvers/preview/facts.ts';
import { emptyResult, type NumberArray, type Result } from '../../solvers/results.ts';
import { modulusSurface } from '../../solvers/view/modulus-surface.ts';
import type { Preview, Responses } from '../api.ts';
import { detachArrays } from '../arrays.ts';
import { typeOf } from '../formats/binary.ts';
import { previewJob } from '../jobs/preview-job.ts';
import { runJob } from '../jobs/run-job.ts';
import { chainFiles, loadItem } from '../links/in-project.ts';
import { readMaterial } from '../materials/material-text.ts';
import { ModelDocument } from '../model/document.ts';
import { located, validateModel } from '../model/validate.ts';
import type { Project } from '../store/project.ts';
import { problemsOf } from './check.ts';

type Picture = Omit<Preview, 'problems'>;

/** Makes one preview at a time, and holds the arrays of the latest, which the project need not keep. */
export class Previews {
  arrays = new Map<string, NumberArray>();
  private current = new AbortController();
  private count = 0;

  async make(project: Project, id: number): Promise<Preview> {
    this.current.abort();
    const { signal } = (this.current = new AbortController());
    const { kind, text } = project.item(id);
    let picture: Picture = {};
    const problems = await problemsOf(async () => {
      picture = kind === 'material' ? this.ofMaterial(text) : await this.ofModel(project, id, signal);
    });
    return { ...picture, problems };
  }

  clear(): void {
    this.current.abort();
    this.arrays.clear();
  }

  private ofMaterial(text: string): Picture {
    const { stiffness } = resolveMaterial(propertiesAt(readMaterial(text), -Infinity));
    const surface = stiffness && modulusSurface(stiffness);
    return surface ? { units: 'SI', result: this.hold({ ...emptyResult(), datasets: [surface] }) } : {};
  }

  private async ofModel(project: Project, id: number, signal: AbortSignal): Promise<Picture> {
    const document = new ModelDocument(project.item(id).text);
    const files = await chainFiles(project, id);
    const job = previewJob(document, files);
    const { units } = job;
    if (job.kind === 'preview' && !('file' in job.geometry))
      return {
        units,
        recipe: { geometry: job.geometry, regions: job.regions, groups: job.groups, glyphs: job.glyphs },
      };
    const outcome = await runJob(job, { signal });
    if (signal.aborted) return {};
    if (outcome.status === 'refused') throw located(document, [outcome.problem]);
    if (outcome.status !== 'done') throw new Error(outcome.message);
    const waiting =
      job.kind === 'draw' && validateModel(document, files).linkedMaterials.some(({ taken }) => !taken);
    const { datasets, geometry } = outcome.result;
    // Figures drawn from stand-ins would look like real ones.
    return { units, result: this.hold(waiting ? { ...emptyResult(), datasets, geometry } : outcome.result) };
  }

  private hold(result: Result): Preview['result'] {
    this.arrays = new Map();
    return detachArrays(result, (values) => {
      const array = `preview-${this.count++}`;
      this.arrays.set(array, values);
      return { array, type: typeOf(values) };
    });
  }
}

export async function estimateMemory(
  project: Project,
  id: number,
  geometry: GeometrySize,
): Promise<Responses['estimateMemory']> {
  let needed: number | undefined;
  await problemsOf(async () => {
    const { type, data } = (await loadItem(project, id, false)).model;
    const solver = await analysisOfType(type)!.loadSolver();
    needed = solver.estimateMemory?.(data, geometry);
  });
  return needed ? { needed, free: process.availableMemory() } : undefined;
}
