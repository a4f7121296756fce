import { cases as beams } from './verify-beams.ts';
import { cases as cantilever } from './verify-cantilever.ts';
import { cases as patches } from './verify-patches.ts';
import { cases as plate } from './verify-plate.ts';

export const cases = [...patches, ...beams, ...cantilever, ...plate];
