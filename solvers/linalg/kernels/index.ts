// Everything the WebAssembly module exports. A task kernel takes (task, thread, ...arguments).
export { fourierLines } from './fft';
export { vectorChunkLength, vectorClear, vectorCombine, vectorDescend, vectorDot } from './vector';
export { greenBackward, greenForward, greenMultiply } from './voxel/green';
export { voxelApply, voxelForces, voxelOperatorScratchBytes } from './voxel/operator';
export { voxelReturn, voxelTangent } from './voxel/plastic';
export { denseAddBtDB } from './dense';
export { sparseFactorise, sparseSubstitute } from './sparse/factor';
export { sparseMultiply, sparseProduct } from './sparse/matrix';
export { blockFactorise, blockMultiply, blockSubstitute } from './blocks';
export { blockColumnAdd, blockColumnDots, blockSumCollect, blockSumMultiply } from './block-sums';
export { boundaryCondense } from './boundary/condense';
export { boundaryLookUp } from './boundary/fundamental';
export { explicitElements, explicitGather, explicitInspect } from './explicit/step';
