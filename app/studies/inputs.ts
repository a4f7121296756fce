// From the paths of a study to the fields of its model and of the linked ones.
import { analysisOfType } from '../../solvers/catalog.ts';
import { InputError, atField, type Path } from '../../solvers/errors.ts';
import { branchesOf, childOf, formOf, isData, type Data } from '../../solvers/model/form-schema.ts';
import type { FormSchema } from '../../solvers/model/form-schema.ts';
import { modelForm } from '../../solvers/model/model.ts';
import { suggest } from '../../solvers/model/schema.ts';
import { convertUnits, parseQuantity, type UnitSystem } from '../../solvers/model/units.ts';
import type { StudyInput } from '../../solvers/studies/case.ts';
import type { Study } from '../../solvers/studies/schema.ts';
import { valueAt } from '../../solvers/model/path.ts';
import type { Link } from '../links/resolve.ts';
import { pathIn } from '../model/assignment.ts';

const MOST_LISTED = 2000;

/** A model of the chain. */
interface Holder {
  type: string;
  units: UnitSystem;
  /** As it is written. */
  written: Data;
  links: Link[];
}

export interface BoundInput extends StudyInput {
  path: string[];
  /** The linked texts that have it, among the model's files. The model itself is "". */
  files: string[];
  /** Of the model that has it. */
  units: UnitSystem;
}

function linkedModels(links: Link[], folder = ''): (Holder & { name: string; file: string; text: string })[] {
  return links.flatMap(({ name, file, source: { document, model } }) => [
    { ...model, written: document.data(), text: document.text, name, file: folder + file },
    ...linkedModels(model.links, `${folder}${file}/`),
  ]);
}

const formOfModel = ({ type }: Holder) => modelForm(analysisOfType(type)!);

/** Nothing unless the field takes one number. */
function kindOf(field: FormSchema): Pick<StudyInput, 'dimension' | 'whole'> | undefined {
  if (field.dimension) return { dimension: field.dimension, whole: false };
  if (field.type === 'integer') return { dimension: 'none', whole: true };
  return branchesOf(field).map(kindOf).find(Boolean);
}

/** The paths of the numbers that are written in a model. */
function numbersIn(schema: FormSchema, value: unknown, path: Path): string[] {
  if (typeof value !== 'object' || value === null) return kindOf(schema) ? [path.join('.')] : [];
  return Object.entries(value).flatMap(([key, entry]) =>
    path.length === 0 && key === 'study' ? [] : numbersIn(childOf(schema, value, key), entry, [...path, key]),
  );
}

export function inputPaths(top: Holder): string[] {
  const all = [top, ...linkedModels(top.links)].flatMap((own) =>
    numbersIn(formOfModel(own), own.written, []),
  );
  return [...new Set(all)].slice(0, MOST_LISTED);
}

function bindPath(holder: Holder, text: string, units: UnitSystem) {
  const { written } = holder;
  const path = pathIn(written, text);
  const form = formOfModel(holder);
  let [field, given]: [FormSchema, unknown] = [form, written];
  let exists = path[0] !== 'study';
  for (const key of path) {
    const inner = valueAt(given, [key]);
    // A key may be left to its default, but an entry of a list or a named thing must be there.
    exists &&=
      typeof given !== 'string' && (inner !== undefined || Boolean(formOf(field, given).properties?.[key]));
    [field, given] = [childOf(field, given, key), inner];
  }
  const kind = kindOf(field);
  if (Array.isArray(given)) throw new InputError(`"${text}" is a list. Name one entry, such as ${text}.0.`);
  if (!kind || !exists || isData(given))
    throw new InputError(
      `"${text}" is no number of the model.${suggest(text, numbersIn(form, written, []))}`,
    );
  const own = (given ?? field.default) as number | string | undefined;
  const value = own === undefined ? undefined : parseQuantity(own, kind.dimension, holder.units);
  convertUnits(1, kind.dimension, holder.units, units);
  return { ...kind, path, value: value && convertUnits(value, kind.dimension, holder.units, units) };
}

export function bindInputs(study: Study, top: Holder): BoundInput[] {
  const linked = linkedModels(top.links);
  const inputs = study.inputs.map(({ path: text, model }, i): BoundInput => {
    const at = ['study', 'inputs', i];
    const holders = linked.filter(({ name }) => name === model);
    if (model !== undefined && holders.length === 0) {
      const hint = suggest(
        model,
        linked.map(({ name }) => name),
      );
      throw new InputError(`this model is not linked to "${model}".${hint}`, [...at, 'model']);
    }
    if (holders.some((own) => own.text !== holders[0].text))
      throw new InputError(`"${model}" names two different models of the chain. Rename one.`, [
        ...at,
        'model',
      ]);
    const holder = holders[0] ?? top;
    return {
      ...atField([...at, 'path'], () => bindPath(holder, text, top.units)),
      key: study.inputs.filter(({ path }) => path === text).length > 1 && model ? `${model}: ${text}` : text,
      files: model === undefined ? [''] : holders.map(({ file }) => file),
      units: holder.units,
    };
  });
  const places = inputs.map(({ files, path }) => JSON.stringify([files, path]));
  const twice = places.findIndex((place, i) => places.indexOf(place) < i);
  if (twice >= 0)
    throw new InputError('is an input of the study already.', ['study', 'inputs', twice, 'path']);
  return inputs;
}
