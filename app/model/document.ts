// A model's text as a YAML document (JSON is YAML too), which knows the line of every field.
import { Document, LineCounter, isCollection, isMap, isNode, isScalar, isSeq, visit } from 'yaml';
import type { Node } from 'yaml';
import { messageOf, type Path } from '../../solvers/errors.ts';
import type { Problem } from '../../solvers/model/problem.ts';
import { applyAssignment } from './assignment.ts';
import { parseYaml } from './parse-yaml.ts';

export const LONGEST_MODEL = 8_000_000;

export class ModelError extends Error {
  override name = 'ModelError';
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    super(problems[0].message);
    this.problems = problems;
  }
}

/** Lists of plain values stand on one line, and a value that is still to be given stays empty. */
export function toYaml(data: object): string {
  const document = new Document(data);
  visit(document, { Seq: (_, node) => void (node.flow = !node.items.some(isMap)) });
  return document.toString({ nullStr: '', lineWidth: 0, flowCollectionPadding: false });
}

function refuse(message: string, line?: number): never {
  throw new ModelError([{ message, path: [], line }]);
}

/** The parser's own test of this compares every key with every other. */
function firstRepeatedKey(document: Document): Node | undefined {
  let repeated: Node | undefined;
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<string>();
      repeated ??= items
        .map(({ key }) => key as Node)
        .find((key) => seen.size === seen.add(String(key)).size);
    },
  });
  return repeated;
}

/** Where a model's data comes from: its own file, or a deck. */
export interface ModelSource {
  /** As a model file, with what `set` changed. */
  readonly text: string;
  data(): Record<string, unknown>;
  locate(path: Path): Omit<Problem, 'message'>;
  /** Applies one --set. Without a value, a top-level key is removed. */
  set(assignment: string): void;
}

export class ModelDocument implements ModelSource {
  private readonly document: Document;
  private readonly lines = new LineCounter();
  /** Kept apart from what `set` changes, for the lines of the file. */
  private written: unknown;
  private current: string | undefined;

  /** `advice` is for text that is no set of keys. */
  constructor(text: string, advice = 'is not a model: it must start with "weft: 1".') {
    if (text.length > LONGEST_MODEL)
      refuse(`is longer than the limit of ${LONGEST_MODEL} characters for a model.`);
    if (text.includes('\0')) refuse('is a binary file, not a model.');
    this.current = text;
    // Hard spaces come in with text pasted from documents, and would become part of a key.
    const plain = text.replace(/[\u00a0\u202f]/g, ' ');
    this.document = parseYaml(plain, (message, offset) => refuse(message, this.lineAt(offset)), this.lines);
    const repeated = firstRepeatedKey(this.document);
    if (repeated) refuse(`the key "${String(repeated)}" is given twice.`, this.lineAt(repeated.range?.[0]));
    if (!isMap(this.document.contents)) refuse(advice);
    this.refuseSplitDecimals(text);
  }

  get text(): string {
    return (this.current ??= this.document.toString({ lineWidth: 0 }));
  }

  data(): Record<string, unknown> {
    try {
      const data = this.document.toJS({ maxAliasCount: -1 }) as Record<string, unknown>;
      // Finds aliases that contain themselves, in what `set` has added.
      JSON.stringify(data);
      return data;
    } catch (error) {
      return refuse(`has aliases that cannot be resolved: ${messageOf(error).split('\n')[0]}.`);
    }
  }

  /** The line of the field, or of the nearest one around it that exists. */
  locate(path: Path): Omit<Problem, 'message'> {
    let node: unknown = this.written ?? this.document.contents;
    let offset: number | undefined;
    for (const key of path) {
      const child = childOf(node, key);
      if (!child) break;
      offset = child.offset;
      node = child.node;
    }
    return { path, line: this.lineAt(offset) };
  }

  set(assignment: string): void {
    // A deep copy keeps a change to an alias from reaching its anchor.
    const data = JSON.parse(JSON.stringify(this.data())) as Record<string, unknown>;
    const top = applyAssignment(data, assignment);
    this.written ??= this.document.contents?.clone();
    if (data[top] === null) this.document.delete(top);
    else this.document.set(top, this.document.createNode(data[top]));
    for (const key of Object.keys(data)) {
      if (key !== top && hasAlias(this.document.get(key, true))) {
        this.document.set(key, this.document.createNode(data[key], { aliasDuplicateObjects: false }));
      }
    }
    this.current = undefined;
  }

  private lineAt(offset: number | undefined): number | undefined {
    return offset === undefined ? undefined : this.lines.linePos(offset).line;
  }

  /** Inside brackets a comma separates, so "[2,5 um, 3 um]" would silently be three values. */
  private refuseSplitDecimals(text: string): void {
    visit(this.document, (_, node) => {
      if (!isCollection(node) || !node.flow) return;
      const items: unknown[] = node.items;
      const parts = isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : items;
      const ranges = parts.flatMap((part) => (isNode(part) && part.range ? [part.range] : []));
      const gaps = ranges.slice(1).map(([start], i) => text.slice(ranges[i][1], start));
      const spaced = gaps.some((gap) => /,\s/.test(gap));
      gaps.forEach((gap, i) => {
        const [left, right] = [ranges[i], ranges[i + 1]].map(([start, end]) => text.slice(start, end));
        if (gap !== ',' || !/^[+-]?\d+$/.test(left) || !/^\d[^.]*$/.test(right)) return;
        const suspicious = isMap(node)
          ? text[ranges[i + 1][1]] !== ':'
          : spaced || /\d\s*[a-df-zµμ%]/i.test(right);
        if (!suspicious) return;
        const advice = `Write ${left}.${right} for one number, or put a space after the comma for two.`;
        refuse(`"${left},${right}" is ambiguous inside brackets. ${advice}`, this.lineAt(ranges[i][0]));
      });
    });
  }
}

function hasAlias(node: unknown): boolean {
  let found = false;
  if (isNode(node)) visit(node, { Alias: () => void (found = true) });
  return found;
}

function childOf(node: unknown, key: string | number): { node: unknown; offset?: number } | undefined {
  if (isSeq(node)) {
    const item = node.items[Number(key)];
    return isNode(item) ? { node: item, offset: item.range?.[0] } : undefined;
  }
  const pair = isMap(node) ? node.items.find((item) => String(item.key) === String(key)) : undefined;
  return pair && { node: pair.value, offset: isScalar(pair.key) ? pair.key.range?.[0] : undefined };
}
