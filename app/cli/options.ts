import { InvalidArgumentError, type Command } from 'commander';

export function integerBetween(low: number, high: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= low && Number(text) <= high) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${low} to ${high}.`);
  };
}

export function repeated<T>(read: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, read(text)];
}

export function coordinates(text: string): number[] {
  const values = text.split(',').map((part) => (part.trim() ? Number(part) : NaN));
  if (values.length >= 2 && values.length <= 3 && values.every(Number.isFinite)) return values;
  throw new InvalidArgumentError("It must be x,y or x,y,z in the model's units, with decimal points.");
}

export function withOutputs(command: Command): Command {
  return command
    .option('--json', 'print the result as one JSON document')
    .option('--out <folder>', 'write result.json, tables, curves, fields and material cards there')
    .option('--project <file>', 'keep the model and the run in this project');
}

export function withRunOptions(command: Command): Command {
  return command
    .option('--set <path=value>', "change one of a model's inputs; may be repeated", repeated(String))
    .option('--threads <count>', 'threads to use (default: all cores)', integerBetween(1, 256));
}
