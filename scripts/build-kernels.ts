// Compiles solvers/linalg/kernels to WebAssembly and embeds it in a module, so the solvers read no file.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = resolve(import.meta.dirname, '../solvers/linalg');

/** Everything else is inlined, so that constant arguments (axes, radices, flags) fold into straight code. */
const KEPT_AS_CALLS = [
  'block*',
  'integrateApart',
  'integrateSector',
  'mixedRadix',
  'bluestein',
  'butterflyOdd',
  'fillPack*',
  'applySlab*',
  'applyUpdate',
  'multiplyTile',
  'finishRowsBelow',
  'multiplyRow',
  'respondElastically',
];

async function compile(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(
    [
      'kernels/index.ts',
      ...['--baseDir', folder, '--outFile', 'kernels.wasm', '--runtime', 'stub', '--noAssert', '--debug'],
      ...['--enable', 'simd,relaxed-simd,threads'],
      ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
    ],
    {
      writeFile(_name, contents) {
        if (typeof contents !== 'string') binary = contents;
      },
    },
  );
  if (error || !binary) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  return binary;
}

/** Inlining from the leaves up keeps functions small; AssemblyScript's own @inline takes minutes here. */
function optimise(binary: Uint8Array): Uint8Array {
  const module = binaryen.readBinary(binary);
  const { Atomics, BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt } = binaryen.Features;
  const { RelaxedSIMD, SIMD128, SignExt } = binaryen.Features;
  module.setFeatures(
    Atomics |
      BulkMemory |
      BulkMemoryOpt |
      MutableGlobals |
      NontrappingFPToInt |
      RelaxedSIMD |
      SIMD128 |
      SignExt,
  );
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setLowMemoryUnused(true);
  // Lets it drop loads whose values folded away.
  binaryen.setTrapsNeverHappen(true);
  // Function names cost a few bytes and make profiles readable.
  binaryen.setDebugInfo(true);
  for (const name of KEPT_AS_CALLS) {
    binaryen.setPassArgument('no-inline', `*/${name}`);
    module.runPasses(['no-inline']);
  }
  for (const size of [40, 400, 4000, 40000]) {
    binaryen.setAlwaysInlineMaxSize(size);
    module.runPasses(['inlining-optimizing']);
  }
  module.optimize();
  return module.emitBinary();
}

const binary = new Uint8Array(optimise(await compile()));
const names = WebAssembly.Module.exports(new WebAssembly.Module(binary))
  .filter((item) => item.kind === 'function')
  .map((item) => item.name);
writeFileSync(
  resolve(folder, 'kernels.generated.ts'),
  [
    '// Written by scripts/build-kernels.ts.',
    `export const kernelNames = ${JSON.stringify(names)} as const;`,
    `export const kernelBase64: string = '${Buffer.from(binary).toString('base64')}';`,
    '',
  ].join('\n'),
);
