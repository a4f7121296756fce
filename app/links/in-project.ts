// Chains and studies of the models in a project.
import type { FileSet } from '../formats/file-set.ts';
import type { RunStore } from '../jobs/run-all.ts';
import { loadModelText, type LoadedModel } from '../model/load.ts';
import { chainHash, type Chain } from '../store/chain.ts';
import { hashInput } from '../store/input-hash.ts';
import type { Project } from '../store/project.ts';
import { foundFile, isLinked, nested, renameLinks } from './places.ts';
import type { Found } from './resolve.ts';
import { foundIn } from './run-chain.ts';

function foundBy(project: Project, model: number, hash: string): Found | undefined {
  const id = project.finishedRun(hash, model);
  return id === undefined ? undefined : foundIn(project.run(id).result!);
}

async function filesOf(project: Project, { files, links }: Chain, contents: boolean) {
  const all: FileSet = new Map();
  for (const [name, hash] of files) all.set(name, contents ? await project.blob(hash) : new Uint8Array());
  let current = true;
  for (const { place, chain } of links) {
    const inner = await filesOf(project, chain, contents);
    for (const [name, bytes] of nested<Uint8Array>(place.file, Buffer.from(chain.text), inner.all))
      all.set(name, bytes);
    const found = inner.current && foundBy(project, chain.id, chainHash(chain));
    if (found) all.set(foundFile(place.file), Buffer.from(JSON.stringify(found)));
    else current = false;
  }
  return { all, current };
}

/** A model's files, its chain, and what the runs that are up to date have found. Without `contents`, scans are empty. */
export async function chainFiles(project: Project, id: number, contents = true): Promise<FileSet> {
  return (await filesOf(project, project.chain(id), contents)).all;
}

export async function loadItem(project: Project, id: number, contents = true): Promise<LoadedModel> {
  const { text } = project.item(id);
  return loadModelText(text, await chainFiles(project, id, contents));
}

/** `names` gathers what each linked model is called in the project. */
export async function addChain(
  project: Project,
  { document, model, files }: LoadedModel,
  name: string,
  reuse: boolean,
  names = new Map<string, string>(),
): Promise<number> {
  const own = new Map<string, string>();
  for (const link of model.links) {
    const title = link.source.model.title ?? link.name.replace(/^.*[/\\]|\.\w+$/g, '');
    const id = await addChain(project, link.source, title, true, names);
    for (const map of [own, names]) map.set(link.name, project.item(id).name);
  }
  const text =
    model.links.length > 0 ? renameLinks(document.text, new Map([...names, ...own])) : document.text;
  return project.addItem(
    { kind: 'model', name, text, files: new Map([...files].filter(([file]) => !isLinked(file))) },
    reuse,
  );
}

function linkedIds({ links }: Chain): [string, number][] {
  return links.flatMap(({ chain }) => [[chain.name, chain.id] as [string, number], ...linkedIds(chain)]);
}

/**
 * Keeps the runs of a model's chain with their own models, and the cases of its study with itself. The `ids` of the
 * names are taken at once, because a model may be renamed while the run waits.
 */
export function projectStore(
  project: Project,
  id: number,
  ids = new Map(linkedIds(project.chain(id))),
): RunStore {
  return {
    recall: (input, name) => foundBy(project, ids.get(name)!, hashInput(input)),
    keep: ({ name, input, started, outcome, seconds }) =>
      project.addRun(ids.get(name)!, input, started, outcome, '', seconds),
    journal: project.journal(id),
  };
}
