import type * as z from 'zod';
import { analyses, analysisOfType } from '../../solvers/catalog.ts';
import type { Analysis } from '../../solvers/analysis.ts';
import { InputError, atField, type Path } from '../../solvers/errors.ts';
import { MODEL_VERSION, modelSchema } from '../../solvers/model/model.ts';
import type { Reading } from '../../solvers/model/schema.ts';
import { UNIT_SYSTEMS, type UnitSystem } from '../../solvers/model/units.ts';
import type { Study } from '../../solvers/studies/schema.ts';
import { validateStudy } from '../../solvers/studies/study.ts';
import { folderIn, type FileSet } from '../formats/file-set.ts';
import { decodeText } from '../formats/text.ts';
import { fieldOf, foundFile, linksIn, type LinkPlace } from '../links/places.ts';
import { resolveLinks, type Found, type Link, type LinkedMaterial } from '../links/resolve.ts';
import { bindInputs, type BoundInput } from '../studies/inputs.ts';
import { ModelDocument, ModelError, type ModelSource } from './document.ts';
import type { LoadedModel } from './load.ts';
import { explainIssues, notAChoice } from './issues.ts';
import { describeProblem, type Problem } from '../../solvers/model/problem.ts';
import { valueAt } from '../../solvers/model/path.ts';

const MOST_PROBLEMS = 20;

export interface ValidModel {
  /** The value of `analysis.type`. */
  type: string;
  title?: string;
  units: UnitSystem;
  /** With every quantity as a number in `units`, and defaults filled in. */
  data: Record<string, unknown>;
  /** The files and folders it names. */
  files: string[];
  links: Link[];
  linkedMaterials: LinkedMaterial[];
  study?: { settings: Study; inputs: BoundInput[] };
}

export function located(document: ModelSource, problems: Problem[]): ModelError {
  const shown = problems.slice(0, MOST_PROBLEMS);
  return new ModelError(shown.map(({ message, path }) => ({ message, ...document.locate(path) })));
}

/** Runs `action`, and gives an input error its line. */
export function inDocument<T>(document: ModelSource, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? located(document, [error]) : error;
  }
}

/** Runs `action` on a linked model, and gives its faults to the link. */
export function inLink<T>(link: LinkPlace, action: () => T): T {
  try {
    return atField(fieldOf(link), action);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new InputError(describeProblem(error.problems[0], `"${link.name}"`), fieldOf(link));
  }
}

function unitsOf(document: ModelSource, data: Record<string, unknown>): UnitSystem {
  const units = UNIT_SYSTEMS.find((system) => system === data.units);
  if (units) return units;
  throw located(document, [{ path: ['units'], message: notAChoice(data.units, [...UNIT_SYSTEMS]) }]);
}

/** Parses with a schema that depends on the model's units. */
export function parseWith<Schema extends z.ZodType>(
  document: ModelSource,
  build: (reading: Reading) => Schema,
) {
  const data = document.data();
  const reading: Reading = { units: unitsOf(document, data), files: new Set() };
  return { data: parseAs(document, build(reading), data), units: reading.units, files: [...reading.files] };
}

export function parseAs<Schema extends z.ZodType>(
  document: ModelSource,
  schema: Schema,
  data = document.data(),
) {
  const parsed = schema.safeParse(data);
  if (!parsed.success) throw located(document, explainIssues(parsed.error.issues, data));
  return parsed.data;
}

function analysisOf(data: Record<string, unknown>) {
  if (typeof data.weft === 'number' && data.weft > MODEL_VERSION) {
    throw new InputError(`format ${data.weft} is newer than this Weft, which reads ${MODEL_VERSION}.`, [
      'weft',
    ]);
  }
  const type = valueAt(data, ['analysis', 'type']);
  const analysis = analysisOfType(type);
  if (analysis) return analysis;
  const misspelt = Object.keys(data).find(
    (key) => key !== 'analysis' && valueAt(data, [key, 'type']) && /^ana/i.test(key),
  );
  if (misspelt)
    throw new InputError(`"${misspelt}" is not a known key here. Did you mean "analysis"?`, [misspelt]);
  const types = analyses.map((candidate) => candidate.type);
  throw new InputError(notAChoice(type, types), ['analysis', 'type']);
}

/** Building a schema takes far longer than parsing with it. */
const schemas = new Map<string, { reading: Reading; schema: ReturnType<typeof modelSchema> }>();

function parseModel(
  document: ModelSource,
  analysis: Analysis,
  units: UnitSystem,
  data: Record<string, unknown>,
) {
  const key = `${analysis.type} ${units}`;
  if (!schemas.has(key)) {
    const reading: Reading = { units, files: new Set() };
    schemas.set(key, { reading, schema: modelSchema(analysis, reading) });
  }
  const { reading, schema } = schemas.get(key)!;
  reading.files.clear();
  return { data: parseAs(document, schema, data), files: [...reading.files] };
}

function openLink(place: LinkPlace, files: FileSet): Link {
  return inLink(place, () => {
    const [text, found] = [place.file, foundFile(place.file)].map((name) => files.get(name));
    if (!text) throw new InputError(`"${place.name}" is not stored with this model.`);
    const source = validateWithFiles(new ModelDocument(decodeText(text).text), folderIn(files, place.file));
    if (source.model.study)
      throw new InputError(
        `"${place.name}" has a study, and so no single result. Link to a copy without it.`,
      );
    return { ...place, source, found: found && (JSON.parse(decodeText(found).text) as Found) };
  });
}

/** What is wrong only with a stand-in is no fault of the model. */
function validateAnalysis(analysis: Analysis, data: Record<string, unknown>, linked: LinkedMaterial[]): void {
  try {
    analysis.validate(data);
  } catch (error) {
    const [top, material, key] = error instanceof InputError ? error.path : [];
    const standIn = linked.find(({ name, taken }) => top === 'materials' && name === material && !taken);
    if (!standIn || (key !== undefined && !standIn.keys.includes(String(key)))) throw error;
  }
}

/** Everything that can be checked without opening the model's files. Of `stored`, only linked models are read. */
export function validateModel(document: ModelSource, stored: FileSet = new Map()): ValidModel {
  return inDocument(document, () => {
    const written = document.data();
    const analysis = analysisOf(written);
    const [type, units] = [analysis.type, unitsOf(document, written)];
    const links = linksIn(written).map((place) => openLink(place, stored));
    const { linkedMaterials, ...resolved } = resolveLinks(written, links, units);
    const { data, files } = parseModel(document, analysis, units, resolved.data);
    validateAnalysis(analysis, data, linkedMaterials);
    const settings = data.study;
    const study = settings && { settings, inputs: bindInputs(settings, { type, units, written, links }) };
    if (study) validateStudy(study.settings, { units, inputs: study.inputs });
    return { type, title: data.title, units, data, files, links, linkedMaterials, study };
  });
}

/** Where in the model a file's name stands, for messages. */
export function fieldNaming(data: unknown, name: string): Path {
  for (const [key, value] of Object.entries(typeof data === 'object' && data ? data : {})) {
    const inner = key === 'file' && value === name ? [] : fieldNaming(value, name);
    if (inner.length > 0 || (key === 'file' && value === name)) return [key, ...inner];
  }
  return [];
}

/** A stored model sees only the files stored with it, and never the disk. */
export function requireFiles(
  document: ModelSource,
  model: Pick<ValidModel, 'data' | 'files'>,
  files: Map<string, unknown>,
) {
  const missing = model.files.find((name) => !files.has(name) && folderIn(files, name).size === 0);
  if (missing === undefined) return;
  const message = `"${missing}" is not stored with this model. Import that file to use it.`;
  throw located(document, [{ path: fieldNaming(model.data, missing), message }]);
}

export function validateWithFiles(document: ModelSource, files: FileSet): LoadedModel {
  const model = validateModel(document, files);
  requireFiles(document, model, files);
  return { document, model, files, warnings: [] };
}
