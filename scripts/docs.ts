// Writes the generated pages: npm run docs [-- checks.json ...]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../app/installation.ts';
import type { Check } from '../app/verify.ts';
import { jsonSchema } from './model-schema.ts';
import { referencePage } from './reference-page.ts';
import { verificationPage } from './verification-page.ts';

const write = (name: string, text: string) => writeFileSync(join(ROOT, 'docs', name), `${text}\n`);

write('model.schema.json', JSON.stringify(jsonSchema()));
write('reference.md', referencePage());
const checks = process.argv
  .slice(2)
  .flatMap((path) => JSON.parse(readFileSync(path, 'utf8')).checks as Check[]);
if (checks.length > 0) write('verification.md', verificationPage(checks));
