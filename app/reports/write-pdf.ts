import { NodeCompiler } from '@myriaddreamin/typst-ts-node-compiler';
import { join } from 'node:path';
import type { Block, Report } from './document.ts';
import { fitTable } from './fit-table.ts';
import { readFonts } from './fonts.ts';
import { LAYOUT } from './layout.ts';

function forLayout(block: Block): object[] {
  if (block.type === 'table') return fitTable(block);
  return [block.type === 'figure' ? { ...block, data: undefined } : block];
}

function typeset(report: Report, outlined = false) {
  // Typst may read files under its workspace, and this folder does not exist.
  const workspace = join(import.meta.dirname, 'no-files');
  const compiler = NodeCompiler.create({ workspace, fontArgs: [{ fontBlobs: readFonts() }] });
  const data = JSON.stringify({ ...report, outlined, blocks: report.blocks.flatMap(forLayout) });
  compiler.mapShadow(join(workspace, 'report.json'), Buffer.from(data));
  const compiled = compiler.compile({ mainFileContent: LAYOUT });
  const { result } = compiled;
  if (result) return { compiler, pages: result };
  const causes = compiled.takeDiagnostics()?.shortDiagnostics.map(({ message }) => message);
  throw new Error(`The report could not be typeset: ${causes?.join('; ')}.`);
}

export function writePdf(report: Report): Uint8Array {
  const { compiler, pages } = typeset(report);
  return compiler.pdf(pages);
}

/** The same pages, one under the other. They have no fill, because Typst would draw every page's over the first. */
export function writePages(report: Report): Uint8Array {
  const { compiler, pages } = typeset(report, true);
  return Buffer.from(compiler.plainSvg(pages));
}
