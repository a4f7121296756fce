import { outputNames } from '../../solvers/studies/outputs.ts';
import type { Responses, StoredRun } from '../api.ts';
import { chainFiles } from '../links/in-project.ts';
import { ModelDocument } from '../model/document.ts';
import { loadModelText } from '../model/load.ts';
import type { Project } from '../store/project.ts';
import { inputPaths } from '../studies/inputs.ts';
import { problemsOf } from './check.ts';

const SEARCHED_RUNS = 20;

/** The numbers of a model and its chain, and the results of its last plain run. */
export async function suggestNames(project: Project, id: number): Promise<Responses['suggestNames']> {
  let inputs: string[] = [];
  await problemsOf(async () => {
    // A study that is being filled in has faults of its own.
    const written = { ...new ModelDocument(project.item(id).text).data(), study: undefined };
    const { model } = loadModelText(JSON.stringify(written), await chainFiles(project, id, false));
    inputs = inputPaths({ ...model, written });
  });
  const { runs } = project.items().find((item) => item.id === id)!;
  const isPlain = ({ result, input }: StoredRun) => result && !new ModelDocument(input).data().study;
  const plain = runs.slice(-SEARCHED_RUNS).findLast((run) => isPlain(project.run(run.id)));
  const result = plain && project.run(plain.id).result;
  return {
    inputs,
    outputs: result ? outputNames(result) : [],
    curves: result?.curves.map(({ key }) => key) ?? [],
  };
}
