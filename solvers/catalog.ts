// Every analysis. Schemas load with this list; solvers and verification cases load when they are needed.
import * as listed from './analyses/index.ts';
import { FAMILIES, type Analysis } from './analysis.ts';
import type { VerificationCase } from './verification.ts';

/** By family, and within one by title. */
export const analyses = Object.values<Analysis | Analysis[]>(listed)
  .flat()
  .sort((a, b) => FAMILIES.indexOf(a.family) - FAMILIES.indexOf(b.family) || (a.title < b.title ? -1 : 1));

export function analysisOfType(type: unknown): Analysis | undefined {
  return analyses.find((analysis) => analysis.type === type);
}

export async function loadVerificationCases(): Promise<VerificationCase[]> {
  // Analyses of one folder share their cases.
  const modules = new Set(await Promise.all(analyses.map((analysis) => analysis.loadCases())));
  return [...modules].flatMap((module) => module.cases);
}
