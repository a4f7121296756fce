// A model and the files it names, from disk.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, posix, resolve } from 'node:path';
import { InputError, atField } from '../../solvers/errors.ts';
import { DeckSource } from '../deck/deck-source.ts';
import { translateDeck } from '../deck/translate.ts';
import { readCards } from '../formats/inp/cards.ts';
import { LARGEST_INPUT, readInput } from '../files.ts';
import { type FileSet } from '../formats/file-set.ts';
import { isSliceName } from '../formats/image/slices.ts';
import { decodeText } from '../formats/text.ts';
import { ChainGuard, linksIn, nested } from '../links/places.ts';
import { LONGEST_MODEL, ModelDocument, type ModelSource } from './document.ts';
import {
  fieldNaming,
  inDocument,
  inLink,
  validateModel,
  validateWithFiles,
  type ValidModel,
} from './validate.ts';

/** All that a run needs. */
export interface LoadedModel {
  document: ModelSource;
  model: ValidModel;
  files: FileSet;
  warnings: string[];
}

export function nameOf({ model }: LoadedModel, path: string): string {
  return model.title ?? basename(path, extname(path));
}

export function isDeck(path: string): boolean {
  return /\.inp$/i.test(path);
}

/** Reads a deck's includes into `files` as they are asked for. */
function includesFromDisk(files: FileSet, name: string, path: string): Pick<FileSet, 'get'> {
  const folder = resolve(dirname(path));
  return {
    get(wanted) {
      const onDisk = isAbsolute(wanted)
        ? wanted
        : resolve(folder, posix.relative(posix.dirname(name.replaceAll('\\', '/')), wanted));
      if (!files.has(wanted) && existsSync(onDisk)) files.set(wanted, readInput(onDisk));
      return files.get(wanted);
    },
  };
}

/** Adds a file with what it includes, or the slices in a folder, under `name`. */
export function addFromDisk(files: FileSet, name: string, path: string): void {
  if (!existsSync(path) || !statSync(path).isDirectory()) {
    files.set(name, readInput(path));
    if (isDeck(name)) readCards(name, includesFromDisk(files, name, path));
    return;
  }
  const slices = readdirSync(path).filter(isSliceName);
  if (slices.length === 0) throw new InputError(`the folder "${path}" holds no PNG or TIFF slices.`);
  let room = LARGEST_INPUT;
  for (const slice of slices) {
    const bytes = readInput(join(path, slice), room);
    files.set(`${name}/${slice}`, bytes);
    room -= bytes.length;
  }
}

function loadDeck(path: string, assignments: string[]): LoadedModel {
  const name = basename(path);
  const files: FileSet = new Map([[name, readInput(path)]]);
  const translation = translateDeck(name, includesFromDisk(files, name, path));
  const document = new DeckSource(translation);
  for (const assignment of assignments) document.set(assignment);
  return { document, model: validateModel(document), files, warnings: translation.warnings };
}

/** Models written on Windows separate folders with backslashes. */
const beside = (path: string, name: string) => resolve(dirname(path), name.replaceAll('\\', '/'));

/** The same for every way of naming a file. */
const identityOf = (path: string) => (existsSync(path) ? realpathSync(path) : resolve(path));

/** A model file with the models that it is linked to, or a deck. */
export function loadModelFile(
  path: string,
  assignments: string[] = [],
  guard = new ChainGuard(identityOf(path), basename(path)),
): LoadedModel {
  if (isDeck(path)) return loadDeck(path, assignments);
  const { text, warning } = decodeText(readInput(path, 2 * LONGEST_MODEL));
  const document = new ModelDocument(text);
  for (const assignment of assignments) document.set(assignment);
  const files: FileSet = new Map(
    linksIn(document.data()).flatMap((link) => {
      const onDisk = beside(path, link.name);
      const load = () => guard.enter(identityOf(onDisk), link.name, () => loadModelFile(onDisk, [], guard));
      const source = inDocument(document, () => inLink(link, load));
      return nested<Uint8Array>(link.file, Buffer.from(source.document.text), source.files);
    }),
  );
  const model = validateModel(document, files);
  for (const name of model.files) {
    inDocument(document, () =>
      atField(fieldNaming(model.data, name), () => addFromDisk(files, name, beside(path, name))),
    );
  }
  return { document, model, files, warnings: warning ? [warning] : [] };
}

export function loadModelText(text: string, files: FileSet): LoadedModel {
  return validateWithFiles(new ModelDocument(text), files);
}
