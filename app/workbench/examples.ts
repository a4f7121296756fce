import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { analyses } from '../../solvers/catalog.ts';
import { valueAt } from '../../solvers/model/path.ts';
import type { Example } from '../api.ts';
import { ROOT } from '../installation.ts';
import { ModelDocument } from '../model/document.ts';

/** In the order of the catalog's analyses. */
export function listExamples(): Example[] {
  const folder = join(ROOT, 'examples');
  const examples = readdirSync(folder)
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => {
      const path = join(folder, name);
      const data = new ModelDocument(readFileSync(path, 'utf8')).data();
      const picture = join(folder, 'pictures', name.replace(/yaml$/, 'png'));
      const type = valueAt(data, ['analysis', 'type']);
      return {
        path,
        type,
        title: String(data.title),
        picture: existsSync(picture) ? readFileSync(picture) : undefined,
      };
    });
  return analyses.flatMap((analysis) =>
    examples.flatMap(({ type, ...example }) =>
      type === analysis.type ? { ...example, analysis: analysis.title, family: analysis.family } : [],
    ),
  );
}
