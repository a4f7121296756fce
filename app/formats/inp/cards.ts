// An Abaqus or CalculiX input file as a sequence of keyword cards, with its includes in place.
import { posix } from 'node:path';
import { InputError } from '../../../solvers/errors.ts';
import type { FileSet } from '../file-set.ts';
import { decodeText } from '../text.ts';

const DEEPEST_INCLUDE = 32;
const MOST_INCLUDES = 10_000;
/** Of files that are included again. A hundred bytes count as one more line. */
const MOST_REPEATED_LINES = 500_000;

export interface Place {
  file: string;
  line: number;
}

export class DeckError extends InputError {
  readonly place: Place;
  readonly reason: string;

  constructor({ file, line }: Place, reason: string) {
    super(`${file}:${line}: ${reason}`);
    this.place = { file, line };
    this.reason = reason;
  }
}

/** Splits at commas outside quotes. */
function splitFields(text: string): string[] {
  const fields = text.includes('"')
    ? (`${text},`.match(/("[^"]*"|[^,])*,/g) ?? []).map((field) => field.slice(0, -1).replaceAll('"', ''))
    : text.split(',');
  return fields.map((field) => field.trim());
}

export class DataLine implements Place {
  readonly file: string;
  readonly line: number;
  readonly text: string;

  constructor(file: string, line: number, text: string) {
    this.file = file;
    this.line = line;
    this.text = text;
  }

  /** Without the empty ones that a closing comma leaves. */
  fields(): string[] {
    const fields = splitFields(this.text);
    while (fields.at(-1) === '') fields.pop();
    return fields;
  }

  /** A blank field is 0. Fortran's D exponent is understood. */
  number(field = ''): number {
    const plain = Number(field);
    const value = Number.isNaN(plain)
      ? Number(field.replace(/d/i, 'e').replace(/([\d.])([+-]\d+)$/, '$1e$2'))
      : plain;
    if (!Number.isFinite(value)) throw new DeckError(this, `"${field.slice(0, 40)}" is not a number.`);
    return value;
  }

  numbers(): number[] {
    return this.fields().map((field) => this.number(field));
  }
}

/** Keywords, parameters and choices are compared without blanks or letter case. */
export function canonical(text: string): string {
  return text.replace(/\s/g, '').toUpperCase();
}

export class Card implements Place {
  readonly file: string;
  readonly line: number;
  readonly keyword: string;
  /** As the file spells it, for messages. */
  readonly title: string;
  readonly data: DataLine[] = [];
  private readonly parameters = new Map<string, { name: string; value: string }>();

  constructor(file: string, line: number, text: string) {
    const [title, ...parameters] = splitFields(text);
    this.file = file;
    this.line = line;
    this.title = title;
    this.keyword = canonical(title.slice(1));
    for (const parameter of parameters.filter(Boolean)) {
      const [name, ...value] = parameter.split('=');
      this.parameters.set(canonical(name), { name: name.trim(), value: value.join('=').trim() });
    }
  }

  /** The parameter's value; empty if it has none, and undefined if it is absent. */
  get(parameter: string): string | undefined {
    return this.parameters.get(parameter)?.value;
  }

  has(parameter: string): boolean {
    return this.parameters.has(parameter);
  }

  require(parameter: string): string {
    return this.get(parameter) || this.refuse(`needs the parameter ${parameter}.`);
  }

  number(parameter: string): number | undefined {
    return this.has(parameter)
      ? new DataLine(this.file, this.line, '').number(this.get(parameter))
      : undefined;
  }

  /** The parameter's value among `choices`, of which the first is the default. */
  choice<const Choice extends string>(parameter: string, ...choices: Choice[]): Choice {
    const value = canonical(this.get(parameter) ?? choices[0]);
    return (
      choices.find((choice) => choice === value) ??
      this.refuse(`with ${parameter}=${this.get(parameter)} is not supported.`)
    );
  }

  /** Refuses every other parameter. */
  allow(...known: string[]): this {
    for (const [key, { name }] of this.parameters)
      if (!known.includes(key)) this.refuse(`with the parameter ${name} is not supported.`);
    return this;
  }

  refuse(reason = 'is not supported.'): never {
    throw new DeckError(this, `${this.title} ${reason}`);
  }
}

/** The names that an include may have in a file set: beside the file that includes it, or beside the main one. */
function includeNames(card: Card, main: string): string[] {
  const input = card.require('INPUT').replaceAll('\\', '/');
  return [card.file, main].map((beside) =>
    /^(\/|\w:)/.test(input) ? input : posix.join(posix.dirname(beside.replaceAll('\\', '/')), input),
  );
}

/** `open` gives a file's bytes, or undefined. */
export function readCards(main: string, open: Pick<FileSet, 'get'>): Card[] {
  const cards: Card[] = [];
  const lengths = new Map<string, number>();
  let [includes, repeated] = [0, 0];
  function read(file: string, chain: string[]): void {
    const lines = decodeText(open.get(file)!).text.split('\n');
    lengths.set(file, lines.length + open.get(file)!.length / 100);
    for (let i = 0; i < lines.length; i++) {
      let text = lines[i].trim();
      if (text === '' || text.startsWith('**')) continue;
      if (!text.startsWith('*')) {
        if (cards.length === 0)
          throw new DeckError({ file, line: i + 1 }, 'data comes before any keyword. Is this an input deck?');
        cards[cards.length - 1].data.push(new DataLine(file, i + 1, text));
        continue;
      }
      const line = i + 1;
      // A keyword line that ends in a comma goes on, if what follows is a parameter.
      while (text.endsWith(',') && /^\s*[a-z][\w ]*=/i.test(lines[i + 1] ?? '')) text += lines[++i].trim();
      const card = new Card(file, line, text);
      if (card.keyword !== 'INCLUDE') cards.push(card);
      if (card.keyword !== 'INCLUDE' && !(card.has('INPUT') && ['NODE', 'ELEMENT'].includes(card.keyword)))
        continue;
      const included =
        includeNames(card, main).find((name) => open.get(name)) ??
        card.refuse(`cannot find "${card.get('INPUT')}".`);
      if (chain.includes(included)) card.refuse(`makes "${included}" include itself.`);
      if (chain.length > DEEPEST_INCLUDE || ++includes > MOST_INCLUDES)
        card.refuse(`exceeds the limits of ${DEEPEST_INCLUDE} levels and ${MOST_INCLUDES} includes.`);
      if ((repeated += lengths.get(included) ?? 0) > MOST_REPEATED_LINES)
        card.refuse(`exceeds the limit of ${MOST_REPEATED_LINES} lines that includes may repeat.`);
      read(included, [...chain, included]);
    }
  }
  read(main, [main]);
  return cards;
}
