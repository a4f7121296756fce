// Draws the gallery's picture of each example that has none: node scripts/gallery.ts
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../app/installation.ts';
import { performJob } from '../app/jobs/perform.ts';
import { previewJob } from '../app/jobs/preview-job.ts';
import { runAll } from '../app/jobs/run-all.ts';
import { loadModelFile } from '../app/model/load.ts';
import { paintField, pngOf } from '../app/reports/picture.ts';

const SIZE = [320, 200];

const folder = join(ROOT, 'examples');
mkdirSync(join(folder, 'pictures'), { recursive: true });
for (const name of readdirSync(folder).filter((file) => file.endsWith('.yaml'))) {
  const path = join(folder, 'pictures', name.replace(/yaml$/, 'png'));
  if (existsSync(path)) continue;
  const { input, outcome } = await runAll(loadModelFile(join(folder, name)), { fields: true });
  if (outcome.status !== 'done') throw new Error(`${name} did not run.`);
  const dataset =
    outcome.result.datasets.at(-1) ?? (await performJob(previewJob(input.document, input.files))).datasets[0];
  const { fields } = dataset.frames.at(dataset.modes ? 0 : -1)!;
  // A stress would hide the tubes inside a solid.
  const stress = 'radii' in dataset.domain ? undefined : fields.find(({ kind }) => kind === 'stress');
  const solved =
    outcome.result.datasets.length > 0 ? fields.find(({ categories }) => !categories) : undefined;
  const field = stress ?? solved ?? fields[0];
  const displacement = fields.find(({ key }) => key === 'displacement');
  writeFileSync(
    path,
    pngOf(paintField(dataset, field, input.model.units, { displacement, size: SIZE }).raster.image()),
  );
  console.log(path);
}
