// A stored model as files that `weft run` reads.
import { existsSync } from 'node:fs';
import { basename, dirname, extname, join, posix } from 'node:path';
import { InputError } from '../../solvers/errors.ts';
import { makeFolder, readInput, writeOutput } from '../files.ts';
import { folderIn, type FileSet } from '../formats/file-set.ts';
import { renameLinks } from '../links/places.ts';
import { ModelDocument } from '../model/document.ts';
import type { Chain } from '../store/chain.ts';
import type { Project } from '../store/project.ts';

const tidy = (name: string) => posix.normalize(name.replaceAll('\\', '/'));
/** A hidden name counts as outside, because shells and other programs run what such files hold. */
const staysInside = (name: string) => !/(^|\/)\.|^(\/|\w:)/.test(tidy(name));

/** A stored name may point anywhere. What lies outside the model's folder moves into a folder beside it. */
function placeFiles(path: string, document: ModelDocument, stored: FileSet): FileSet {
  const { geometry } = document.data() as { geometry?: { file?: unknown } };
  const named = typeof geometry?.file === 'string' ? geometry.file : '';
  if ([...stored.keys()].every(staysInside)) return stored;
  const from = posix.dirname(tidy(named));
  const folder = `${basename(path, extname(path))}-files`;
  const moved = (name: string) => {
    const relative = tidy(name).startsWith(`${from}/`) ? tidy(name).slice(from.length + 1) : '..';
    if (staysInside(relative)) return `${folder}/${relative}`;
    throw new InputError(
      `The model includes "${name}", which is hidden or lies outside its folder, and cannot be exported.`,
    );
  };
  if (stored.has(named) || folderIn(stored, named).size > 0)
    document.set(`geometry.file=${JSON.stringify(moved(named))}`);
  return new Map([...stored].map(([name, bytes]) => [moved(name), bytes]));
}

/** The models of a chain, each once, with a file name for all but the last. */
function namedModels(path: string, last: Chain): Map<string, { chain: Chain; path: string }> {
  const models = new Map([[last.name, { chain: last, path }]]);
  for (const { chain } of models.values()) {
    for (const { chain: source } of chain.links.filter((link) => !models.has(link.chain.name))) {
      const stem = source.name
        .replace(/[^\p{L}\p{N}]+/gu, '-')
        .replace(/^-|-$/g, '')
        .slice(0, 60)
        .toLowerCase();
      const name = `${basename(path, extname(path))}-${models.size}-${stem}.yaml`;
      models.set(source.name, { chain: source, path: join(dirname(path), name) });
    }
  }
  return models;
}

/** The files and models that it names go beside it. One that is there already must be the same. */
export async function exportModel(path: string, project: Project, id: number): Promise<string[]> {
  const models = namedModels(path, project.chain(id));
  const names = new Map([...models].map(([name, own]) => [name, basename(own.path)]));
  const files: { target: string; bytes: Uint8Array }[] = [];
  for (const { chain, path: target } of models.values()) {
    const document = new ModelDocument(renameLinks(chain.text, names));
    for (const [name, bytes] of placeFiles(target, document, await project.itemFiles(chain.id)))
      files.push({ target: join(dirname(path), tidy(name)), bytes });
    files.push({ target, bytes: Buffer.from(document.text) });
  }
  for (const { target, bytes } of files.filter((file) => file.target !== path)) {
    if (existsSync(target) && Buffer.compare(readInput(target), bytes) !== 0)
      throw new InputError(`"${target}" exists and differs from the model's. Export to another folder.`);
    if (files.some((other) => other.target === target && Buffer.compare(other.bytes, bytes) !== 0))
      throw new InputError(`Two models of the chain have different files called "${basename(target)}".`);
  }
  for (const { target, bytes } of files) {
    makeFolder(dirname(target));
    writeOutput(target, [bytes]);
  }
  return [];
}
