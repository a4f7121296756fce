import type { Problem } from '../api.ts';
import { loadItem } from '../links/in-project.ts';
import { readMaterial } from '../materials/material-text.ts';
import { ModelError } from '../model/document.ts';
import { readReportSettings } from '../reports/settings.ts';
import type { Project } from '../store/project.ts';

export async function problemsOf(action: () => unknown): Promise<Problem[]> {
  try {
    await action();
    return [];
  } catch (error) {
    if (error instanceof ModelError) return error.problems;
    throw error;
  }
}

/** The faults that show without opening the item's files. */
export function checkItem(project: Project, id: number): Promise<Problem[]> {
  const { kind, text } = project.item(id);
  return problemsOf(() => {
    if (kind === 'material') return readMaterial(text);
    if (kind === 'report') return readReportSettings(text);
    return loadItem(project, id, false);
  });
}
