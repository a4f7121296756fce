// The entry point for scripts. Under an older Node, loading SQLite would crash the process without a word.
if (Number.parseInt(process.versions.node) < 24)
  throw new Error(`Scripts that import Weft need Node 24 or newer. This is ${process.version}.`);

export const { WeftError, listRuns, loadModel, readResults, run } = await import('./script.ts');
