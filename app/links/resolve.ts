// Writes what linked models give into a model's data, before that is parsed.
import { analysisOfType } from '../../solvers/catalog.ts';
import { InputError, atField } from '../../solvers/errors.ts';
import { pliesOf, type LaminateInput } from '../../solvers/laminates/schema.ts';
import { materialKeysOf, takeMaterial } from '../../solvers/links/material.ts';
import { ELASTIC_KEY, materialLink, type MaterialLink } from '../../solvers/links/schema.ts';
import type { Material } from '../../solvers/materials/material.ts';
import { childOf, isData, mapQuantities, type Data } from '../../solvers/model/form-schema.ts';
import { modelForm } from '../../solvers/model/model.ts';
import { convertUnits, writtenQuantity, type UnitSystem } from '../../solvers/model/units.ts';
import { valueAt } from '../../solvers/model/path.ts';
import type { LoadedModel } from '../model/load.ts';
import { fieldOf, type LinkPlace } from './places.ts';

/** Lets a model be checked and drawn before its links have run. No figure is ever computed from it. */
const STAND_IN = { E: 1e5, nu: 0.3, alpha: 1e-5, conductivity: 1, permeability: 1, density: 1e-9 };

/** What a run hands on to the models that are linked to it. */
export interface Found {
  material?: Material;
  warnings: string[];
}

export interface Link extends LinkPlace {
  source: LoadedModel;
  found?: Found;
}

/** A material that another model finds, also one that came in with a laminate. */
export interface LinkedMaterial {
  name: string;
  /** The link to the model that finds it. */
  link: Link;
  settings: MaterialLink;
  /** The keys that the link gives. */
  keys: string[];
  /** Missing while the keys hold stand-ins. */
  taken?: ReturnType<typeof takeMaterial>;
}

function linkMaterial(holder: Data, link: Link, units: UnitSystem): LinkedMaterial[] {
  // The model's own schema reports what is wrong with the settings.
  const settings = materialLink.safeParse(holder.from).data;
  if (!settings) return [];
  const { found, source, name } = link;
  const own = (key: string) =>
    Object.keys(holder).find((given) => given === key || (ELASTIC_KEY.test(given) && ELASTIC_KEY.test(key)));
  const taken = atField(
    fieldOf(link),
    () => {
      convertUnits(1, 'none', source.model.units, units);
      if (found && !found.material) throw new InputError('finds no effective material.');
      return found?.material && takeMaterial(found.material, settings, source.model.units, units);
    },
    `"${name}" `,
  );
  const given = Object.entries(taken ? materialKeysOf(taken.material, settings) : STAND_IN);
  const twice = taken && given.map(([key]) => own(key)).find(Boolean);
  if (twice) throw new InputError(`is also found by "${name}". Remove it here.`, [...link.path, twice]);
  const added = given.filter(([key]) => !own(key));
  Object.assign(holder, Object.fromEntries(added));
  return [{ name: String(link.path[1]), link, settings, keys: added.map(([key]) => key), taken }];
}

/** A curved beam lists single plies, from the top down. */
function beamLayers(laminate: LaminateInput, name: string): Data {
  if (laminate.layers.some(({ graded }) => graded))
    throw new InputError(`"${name}" has a graded layer, which a curved beam cannot take.`);
  const plies = pliesOf(laminate).toReversed();
  return {
    layers: plies.map(({ material, top, bottom, angle }) => ({ material, thickness: top - bottom, angle })),
  };
}

function linkLaminate(data: Data, holder: Data, link: Link, units: UnitSystem): LinkedMaterial[] {
  const { model } = link.source;
  if (model.type !== 'laminate')
    throw new InputError(`"${link.name}" is no laminate analysis.`, fieldOf(link));
  const form = modelForm(analysisOfType(model.type)!);
  const converted = (key: string) =>
    mapQuantities(childOf(form, model.data, key), model.data[key], (value, dimension) =>
      writtenQuantity(convertUnits(Number(value), dimension, model.units, units), dimension, units),
    );
  const laminate = atField(fieldOf(link), () => converted('laminate'), `"${link.name}" `) as LaminateInput;
  const materials = converted('materials') as Data;
  const known = (data.materials ??= {});
  const renamed = (name: string) => `${link.path.at(-1)}/${name}`;
  const adopt = (name: string) => {
    if (isData(known)) known[renamed(name)] = materials[name];
    return renamed(name);
  };
  const clash = Object.keys(materials).find((name) => Object.hasOwn(known, renamed(name)));
  if (clash)
    throw new InputError('is the name that a linked laminate gives its material.', [
      'materials',
      renamed(clash),
    ]);
  for (const layer of laminate.layers) {
    layer.material = adopt(layer.material);
    if (layer.graded) layer.graded.to = adopt(layer.graded.to);
  }
  const keys =
    link.path[0] === 'section' ? atField(fieldOf(link), () => beamLayers(laminate, link.name)) : laminate;
  // A form leaves an empty list of layers behind.
  if (!(holder.layers as unknown[] | null)?.length) delete holder.layers;
  const twice = Object.keys(holder).find((key) => key in keys || key === 'symmetric');
  if (twice) throw new InputError(`comes from "${link.name}". Remove it here.`, [...link.path, twice]);
  Object.assign(holder, keys);
  const inOwnUnits = ({ link: { found, source }, settings }: LinkedMaterial) =>
    found?.material && takeMaterial(found.material, settings, source.model.units, units);
  return model.linkedMaterials
    .map((own) => ({ ...own, name: renamed(own.name), taken: inOwnUnits(own) }))
    .filter(({ name }) => Object.hasOwn(known, name));
}

export function resolveLinks(written: Data, links: Link[], units: UnitSystem) {
  // Unlike a structured clone, this parts the entries that aliases have made one.
  const data = links.length > 0 ? (JSON.parse(JSON.stringify(written)) as Data) : written;
  const linkedMaterials = links.flatMap((link) => {
    const holder = valueAt(data, link.path) as Data;
    return link.kind === 'material'
      ? linkMaterial(holder, link, units)
      : linkLaminate(data, holder, link, units);
  });
  return { data, linkedMaterials };
}

/** The data for people to read: with where each linked material is from, and without stand-ins. */
export function shownData(data: Data, linkedMaterials: LinkedMaterial[]): Data {
  const materials = { ...(data.materials as Record<string, Data>) };
  for (const { name, keys, taken, settings } of linkedMaterials) {
    const real = Object.entries(materials[name]).filter(([key]) => taken || !keys.includes(key));
    materials[name] = { from: settings, ...Object.fromEntries(real) };
  }
  return linkedMaterials.length > 0 ? { ...data, materials } : data;
}
