// The models of a project that a model is linked to.
import { InputError } from '../../solvers/errors.ts';
import { suggest } from '../../solvers/model/schema.ts';
import { ChainGuard, linksIn, nested, type LinkPlace } from '../links/places.ts';
import { ModelDocument, ModelError } from '../model/document.ts';
import { inDocument, inLink } from '../model/validate.ts';
import { hashOf, inputHash, type FileHashes } from './input-hash.ts';

const MOST_REMEMBERED = 500;

export interface StoredModel {
  id: number;
  name: string;
  text: string;
  files: FileHashes;
}

export interface Chain extends StoredModel {
  links: { place: LinkPlace; chain: Chain }[];
}

/** Every edit lists the whole project anew, and parsing each text again would be felt. */
const remembered = new Map<string, LinkPlace[]>();

/** A text that cannot be read has none. */
export function linksOfText(text: string): LinkPlace[] {
  if (!text.includes('from') || !text.includes('model')) return [];
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  try {
    if (!remembered.has(text)) remembered.set(text, linksIn(new ModelDocument(text).data()));
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
  }
  return remembered.get(text) ?? [];
}

/** Throws a ModelError for a missing model or a cycle. */
export function chainOf(
  model: StoredModel,
  all: StoredModel[],
  guard = new ChainGuard(model.id, model.name),
): Chain {
  const follow = ({ name }: LinkPlace) => {
    const [source, twin] = all.filter((other) => other.name === name);
    const others = all.flatMap((other) => (other.id === model.id ? [] : other.name));
    if (!source) throw new InputError(`the project has no model "${name}".${suggest(name, others)}`);
    if (twin) throw new InputError(`two models of the project are called "${name}". Rename one.`);
    return guard.enter(source.id, name, () => chainOf(source, all, guard));
  };
  try {
    const links = linksOfText(model.text).map((place) => ({
      place,
      chain: inLink(place, () => follow(place)),
    }));
    return { ...model, links };
  } catch (error) {
    return inDocument(new ModelDocument(model.text), () => {
      throw error;
    });
  }
}

function chainHashes({ files, links }: Chain): FileHashes {
  return [
    ...files,
    ...links.flatMap(({ place, chain }) => nested(place.file, hashOf(chain.text), chainHashes(chain))),
  ];
}

/** The input hash that a run of it would have now. */
export function chainHash(chain: Chain): string {
  return inputHash(chain.text, chainHashes(chain));
}

/** Nothing while the chain is broken, which no run can match. */
export function currentHash(model: StoredModel, models: StoredModel[]): string | undefined {
  try {
    return chainHash(chainOf(model, models));
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}
