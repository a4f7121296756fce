// The form edits the model's text in place, so comments and layout survive.
import { Scalar, isCollection, isMap, isSeq, parseDocument, stringify, visit, type Document } from 'yaml';
import type { Path } from '../../solvers/errors.ts';
import { isData, type Data } from '../../solvers/model/form-schema.ts';

const STYLE = { lineWidth: 0, nullStr: '' };

function open(text: string): Document {
  return parseDocument(text, { merge: true, logLevel: 'silent' });
}

/** Undefined while the text is not a set of keys. */
export function readData(text: string): Data | undefined {
  try {
    const document = open(text);
    return document.errors.length === 0 && isMap(document.contents) ? (document.toJS() as Data) : undefined;
  } catch {
    return undefined;
  }
}

/** Changes when the picture of the input would. */
export function geometryKey({
  units,
  geometry,
  regions,
  groups,
  supports,
  loads,
  analysis,
}: Data = {}): string {
  return stringify([units, geometry, regions, groups, supports, loads, isData(analysis) && analysis.steps]);
}

/** The stem with the lowest number that is free, in any letter case. */
export function unusedName(stem: string, taken: string[]): string {
  let count = 1;
  while (taken.some((name) => name.toLowerCase() === `${stem}${count}`)) count++;
  return `${stem}${count}`;
}

export function valueToText(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'object')
    return stringify(value, { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 }).trim();
  return typeof value === 'number' && value !== 0 && Math.abs(value) < 1e-3
    ? value.toExponential()
    : String(value);
}

/** What was typed into a field: a list in brackets, a number, or else text such as "3,5 GPa". */
export function textToValue(typed: string): unknown {
  const text = typed.trim();
  if (text === '') return null;
  // A tight comma between digits may be a decimal comma; as text it is refused, and not misread.
  if (/^[[{]/.test(text) && !/\d,\d/.test(text)) return readData(`value: ${text}`)?.value ?? text;
  return /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Keys are compared as text, because a grey value is a number in the document and a string in its data. */
function pairOf(node: unknown, key: string | number) {
  return isMap(node) ? node.items.find((pair) => String(pair.key) === String(key)) : undefined;
}

function change(text: string, path: Path, action: (holder: unknown, document: Document) => void): string {
  const document = open(text);
  // An edit to one use of an anchor must not change the others, so aliases become copies first.
  let aliased = false;
  visit(document, { Alias: () => void (aliased = true) });
  if (aliased) document.contents = document.createNode(document.toJS(), { aliasDuplicateObjects: false });
  let holder: unknown = document.contents;
  for (const key of path.slice(0, -1)) {
    if (isMap(holder) && !isCollection(pairOf(holder, key)?.value)) {
      holder.set(pairOf(holder, key)?.key ?? key, document.createNode({}));
    }
    holder = isSeq(holder) ? holder.items[Number(key)] : pairOf(holder, key)?.value;
  }
  action(holder, document);
  return document.toString(STYLE);
}

function nodeOf(document: Document, value: unknown) {
  const node = document.createNode(value, { aliasDuplicateObjects: false });
  visit(node, { Seq: (_, list) => void (list.flow = !list.items.some(isMap)) });
  return node;
}

export function toYaml(data: unknown): string {
  const document = open('');
  document.contents = nodeOf(document, data);
  return document.toString(STYLE);
}

/** `undefined` removes the field. */
export function setValue(text: string, path: Path, value: unknown): string {
  return change(text, path, (holder, document) => {
    if (!isCollection(holder)) return;
    const key = pairOf(holder, path.at(-1)!)?.key ?? path.at(-1);
    if (value === undefined) holder.delete(key);
    else holder.set(key, nodeOf(document, value));
    // An empty list or set is written in brackets, which would put all that is added to it on one line.
    if (holder.items.length === 1 && isData(value)) holder.flow = false;
  });
}

/** `uses` are the fields that name the key, which then name it anew. */
export function renameKey(text: string, path: Path, name: string, uses: Path[]): string {
  text = uses.reduce((own, use) => setValue(own, use, name), text);
  return change(text, path, (holder) => {
    const pair = pairOf(holder, path.at(-1)!);
    if (pair && !pairOf(holder, name)) pair.key = new Scalar(name);
  });
}
