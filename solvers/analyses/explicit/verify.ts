import { cases as anisotropic } from './verify-anisotropic.ts';
import { cases as plates } from './verify-plates.ts';
import { cases as solver } from './verify-solver.ts';
import { cases as viscoplastic } from './verify-viscoplastic.ts';

export const cases = [...solver, ...anisotropic, ...viscoplastic, ...plates];
