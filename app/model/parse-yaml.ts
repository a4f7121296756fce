// Users' YAML as a document, within limits that keep a short text from taking all time or memory.
import {
  Composer,
  Lexer,
  LineCounter,
  Parser,
  isAlias,
  isCollection,
  isPair,
  isScalar,
  type Document,
} from 'yaml';

const DEEPEST_NESTING = 64;
const MOST_ALIASES = 10_000;
const MOST_REPEATED = 1_000_000;

/** `offset` is the place in the text. */
type Refuse = (message: string, offset?: number) => never;

function* shallowTokens(text: string, lines: LineCounter, refuse: Refuse) {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > DEEPEST_NESTING)
      refuse(`is nested more than ${DEEPEST_NESTING} levels deep.`, parser.offset);
  }
  yield* parser.end();
}

/** The library's own limit counts neither the length of a text nor an empty list. */
function limitAliases({ contents }: Document, refuse: Refuse): void {
  const anchored = new Map<string, number>();
  let [aliases, repeated] = [0, 0];
  function lengthOf(node: unknown): number {
    if (isPair(node)) return lengthOf(node.key) + lengthOf(node.value);
    if (isAlias(node)) {
      const length = anchored.get(node.source) ?? 0;
      if (length === Infinity) refuse('has aliases that contain themselves.', node.range?.[0]);
      if (++aliases <= MOST_ALIASES && (repeated += length) <= MOST_REPEATED) return length;
      refuse(
        `exceeds the limits of ${MOST_ALIASES} aliases and ${MOST_REPEATED} characters that they repeat.`,
        node.range?.[0],
      );
    }
    if (!isScalar(node) && !isCollection(node)) return 0;
    if (node.anchor) anchored.set(node.anchor, Infinity);
    const parts = isScalar(node) ? [String(node.value).length] : node.items.map(lengthOf);
    const length = parts.reduce((sum, part) => sum + part, 2);
    if (node.anchor) anchored.set(node.anchor, length);
    return length;
  }
  lengthOf(contents);
}

export function parseYaml(text: string, refuse: Refuse, lines = new LineCounter()): Document {
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'silent' });
  const [document, ...others] = composer.compose(shallowTokens(text, lines, refuse), true, text.length);
  const [fault] = [document, ...others].flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (fault) refuse(`is not valid YAML or JSON: ${fault.message}.`, fault.pos[0]);
  const second = others.find(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (second)
    refuse('has a second document, which "---" or "..." starts. Remove that line.', second.range[0]);
  limitAliases(document, refuse);
  return document;
}
