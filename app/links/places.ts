// Where a model names other models, and under which names these lie among its files.
//
// A model's files hold its whole chain: a linked model's text under the link's name, that model's own files in a
// folder of that name, and beside them what its run found. So one hash covers a chain, and a stored run stays whole.
import { isPair, isScalar, parseDocument, stringify, visit } from 'yaml';
import { InputError, type Path } from '../../solvers/errors.ts';
import { isData } from '../../solvers/model/form-schema.ts';
import { valueAt } from '../../solvers/model/path.ts';

const MOST_LINKED = 100;
const FOUND = '<found>';

export interface LinkPlace {
  kind: 'material' | 'laminate';
  /** Of the material or laminate that has the key `from`. */
  path: Path;
  /** The other model, as it is written. */
  name: string;
  /** Of its text among the files. */
  file: string;
}

export function linksIn(data: unknown): LinkPlace[] {
  const entries = (key: string): Path[] => {
    const named = valueAt(data, [key]);
    return isData(named) ? Object.keys(named).map((name) => [key, name]) : [];
  };
  return [...entries('materials'), ...entries('laminates'), ['section']].flatMap((path) => {
    const name = valueAt(data, [...path, 'from', 'model']);
    if (typeof name !== 'string' || !name) return [];
    const file = `<${encodeURIComponent(path.join('.').toWellFormed())}>`;
    return { kind: path[0] === 'materials' ? 'material' : 'laminate', path, name, file };
  });
}

export const fieldOf = ({ path }: LinkPlace): Path => [...path, 'from', 'model'];
export const foundFile = (file: string) => file + FOUND;
export const isFound = (name: string) => name.endsWith(FOUND);
export const isLinkedText = (name: string) => /(^|\/)<[^/<>]*>$/.test(name);
export const isLinked = (name: string) => name.startsWith('<');

/** The entries that a linked model adds to the files of the one that names it. */
export function nested<Content>(
  file: string,
  text: Content,
  own: Iterable<[string, Content]>,
): [string, Content][] {
  return [
    [file, text],
    ...[...own].map(([name, content]): [string, Content] => [`${file}/${name}`, content]),
  ];
}

/** Walks down a chain, and refuses a cycle or a chain without end. */
export class ChainGuard {
  private readonly trail: { identity: unknown; name: string }[];
  private count = 0;

  constructor(identity: unknown, name: string) {
    this.trail = [{ identity, name }];
  }

  enter<T>(identity: unknown, name: string, action: () => T): T {
    const start = this.trail.findIndex((earlier) => earlier.identity === identity);
    if (start >= 0) {
      const circle = [...this.trail.slice(start), { name }].map((step) => `"${step.name}"`);
      throw new InputError(`makes a cycle: ${circle.join(' needs ')}.`);
    }
    if (++this.count > MOST_LINKED) throw new InputError(`makes a chain of more than ${MOST_LINKED} models.`);
    this.trail.push({ identity, name });
    try {
      return action();
    } finally {
      this.trail.pop();
    }
  }
}

/** Changes the names of linked models in links and in a study's inputs, and leaves the rest of the text alone. */
export function renameLinks(text: string, names: Map<string, string>): string {
  const edits: { range: number[]; name: string }[] = [];
  visit(parseDocument(text, { logLevel: 'silent' }), {
    Pair(_, { key, value }, ancestors) {
      const linking = ancestors.some((node) => isPair(node) && ['from', 'study'].includes(String(node.key)));
      if (!linking || String(key) !== 'model' || !isScalar(value) || !value.range) return;
      const name = names.get(String(value.value));
      if (name !== undefined && name !== value.value) edits.push({ range: value.range, name });
    },
  });
  // As an entry of a list in brackets, a name is quoted wherever it may need to be.
  const style = { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 } as const;
  const written = (name: string) =>
    name.includes('\n') ? JSON.stringify(name) : stringify([name], style).trim().slice(1, -1);
  return edits.reduceRight(
    (own, { range, name }) => own.slice(0, range[0]) + written(name) + own.slice(range[1]),
    text,
  );
}
