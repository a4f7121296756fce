// Files from disk become items: a model file as it is, a deck translated, a table as materials, and a scan or a
// mesh as a model that waits for its materials.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join, sep } from 'node:path';
import { InputError, atField, messageOf } from '../../solvers/errors.ts';
import { otsuThresholds } from '../../solvers/histogram.ts';
import { describeProblem } from '../../solvers/model/problem.ts';
import type { GridFacts, MeshFacts } from '../../solvers/preview/facts.ts';
import { rangesBetween } from '../../solvers/voxel/segmentation.ts';
import { readInput } from '../files.ts';
import type { FileSet } from '../formats/file-set.ts';
import { isSliceName } from '../formats/image/slices.ts';
import { readCards } from '../formats/inp/cards.ts';
import { previewJob } from '../jobs/preview-job.ts';
import { runJob } from '../jobs/run-job.ts';
import { isLinkedText } from '../links/places.ts';
import { readMaterialTable } from '../materials/table.ts';
import { ModelDocument, ModelError, toYaml } from '../model/document.ts';
import { addFromDisk, isDeck, loadModelFile, nameOf, type LoadedModel } from '../model/load.ts';
import type { NewItem } from '../store/project.ts';

/** `loaded` is given for a model file, which may bring the models that it is linked to. */
export type ImportedItem = NewItem & { mesh?: MeshFacts; loaded?: LoadedModel; warnings?: string[] };

/** One region per grey value, or two ranges for a scan that is not segmented. */
function greyRegions({ greys, histogram }: GridFacts): (string | number)[] {
  return greys ?? rangesBetween(otsuThresholds(histogram, 1));
}

async function importGeometry(file: string, files: FileSet): Promise<ImportedItem> {
  const name = basename(file, extname(file));
  const isMesh = /\.(msh|inp|vtu)$/i.test(file);
  // Constants and a mesh's unit stay empty: a value made up here could end up in a result.
  const draft = (keys: (string | number)[], more?: object) =>
    toYaml({
      weft: 1,
      title: name,
      units: 'mm',
      materials: Object.fromEntries(keys.map((_, i) => [`phase${i + 1}`, { E: null, nu: null }])),
      geometry: { type: isMesh ? 'mesh' : 'image', file, ...more },
      regions: new Map(keys.map((key, i) => [key, `phase${i + 1}`])),
      analysis: { type: 'homogenize', properties: ['stiffness'] },
    });
  const item = { kind: 'model', name, files } as const;
  // Bare samples cannot be looked at until the user has said how they are laid out.
  if (/\.raw$/i.test(file)) return { ...item, text: draft([0], { raw: { size: null, type: 'uint8' } }) };

  const outcome = await runJob(previewJob(new ModelDocument(draft([])), files));
  if (outcome.status !== 'done')
    throw new InputError(outcome.status === 'refused' ? outcome.problem.message : outcome.message);
  const facts = outcome.result.geometry!;
  if (facts.type === 'grid') return { ...item, text: draft(greyRegions(facts)) };
  return { ...item, text: draft(facts.regions, { unit: null }), mesh: facts };
}

function filesAt(path: string): FileSet {
  const files: FileSet = new Map();
  addFromDisk(files, basename(path), path);
  return files;
}

function isModel(path: string): boolean {
  if (!isDeck(path)) return /\.(ya?ml|json)$/i.test(path);
  return readCards(basename(path), filesAt(path)).some(({ keyword }) => keyword === 'STEP');
}

function importModel(path: string): ImportedItem {
  try {
    const loaded = loadModelFile(path);
    return {
      kind: 'model',
      name: nameOf(loaded, path),
      text: loaded.document.text,
      files: loaded.files,
      loaded,
      warnings: loaded.warnings,
    };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new InputError(
      error.problems.map((problem) => describeProblem(problem, basename(path))).join('\n'),
    );
  }
}

/** Files that come with a model are the ones that it names, and several pictures are the slices of one scan. */
export async function importFiles(paths: string[]): Promise<ImportedItem[]> {
  const models = paths.filter(isModel);
  if (models.length > 0) {
    const items = models.map(importModel);
    const linked = items.flatMap(({ files }) => [...files!].filter(([name]) => isLinkedText(name)));
    return items.filter(({ text }) => !linked.some(([, bytes]) => Buffer.from(text).equals(bytes)));
  }
  if (paths.length > 1 && paths.every((path) => isSliceName(basename(path)))) {
    const folder = basename(dirname(paths[0])) || 'slices';
    const slices = new Map(paths.map((path) => [`${folder}/${basename(path)}`, readInput(path)]));
    return [await importGeometry(folder, slices)];
  }
  const items: ImportedItem[] = [];
  for (const path of paths) {
    const name = basename(path);
    if (/\.weft$/i.test(name)) throw new InputError(`"${name}" is a project. Open it from the Project menu.`);
    if (!/\.(csv|tsv|txt)$/i.test(name)) items.push(await importGeometry(name, filesAt(path)));
    else items.push(...atField([], () => readMaterialTable(readInput(path)), `"${name}" `));
  }
  return items;
}

/** A browser hands over the content of dropped files, and not their place. */
export async function importUploads(files: { name: string; bytes: Uint8Array }[]): Promise<ImportedItem[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'weft-'));
  const folder = join(scratch, 'slices');
  try {
    mkdirSync(folder);
    const paths = files.map(({ name }) => join(folder, basename(name)));
    paths.forEach((path, i) => writeFileSync(path, files[i].bytes));
    return await importFiles(paths);
  } catch (error) {
    const message = messageOf(error);
    const hint = message.includes('no such file')
      ? ' Drop a model together with the files that it names.'
      : '';
    throw new InputError(message.replaceAll(folder + sep, '') + hint);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
