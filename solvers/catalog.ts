// Every analysis. Schemas load with this list; solvers and verification cases load when they are needed.
import { bloch } from './analyses/bloch/schema.ts';
import { continuumAnalyses } from './analyses/continuum/schema.ts';
import { cohesive } from './analyses/cohesive/schema.ts';
import { curvedBeam } from './analyses/curved-beam/schema.ts';
import { fabricTearing } from './analyses/fabric-tearing/schema.ts';
import { embeddedFibres } from './analyses/embedded-fibres/schema.ts';
import { homogenize } from './analyses/homogenize/schema.ts';
import { nonlinearHomogenize } from './analyses/nonlinear-homogenize/schema.ts';
import { materialPoint } from './analyses/material-point/schema.ts';
import { hyperelasticHomogenize } from './analyses/hyperelastic/schema.ts';
import { meanField } from './analyses/mean-field/schema.ts';
import { concentricCylinder } from './analyses/concentric-cylinder/schema.ts';
import { explicit } from './analyses/explicit/schema.ts';
import { mixtureWaves } from './analyses/mixture-waves/schema.ts';
import { multiscalePlate } from './analyses/multiscale-plate/schema.ts';
import { polycrystal } from './analyses/polycrystal/schema.ts';
import { residualStress } from './analyses/residual-stress/schema.ts';
import { spheroidComposite } from './analyses/spheroid-composite/schema.ts';
import { multiscaleShell } from './analyses/multiscale-shell/schema.ts';
import { stochasticHomogenize } from './analyses/stochastic/schema.ts';
import { virtualElements } from './analyses/virtual-elements/schema.ts';
import { section } from './analyses/section/schema.ts';
import { column } from './analyses/column/schema.ts';
import { magnetic } from './analyses/magnetic/schema.ts';
import { frame } from './analyses/frame/schema.ts';
import { laminate } from './analyses/laminate/schema.ts';
import { plate } from './analyses/plate/schema.ts';
import { thermalBuckling } from './analyses/thermal-buckling/schema.ts';
import { sectionHeating } from './analyses/section-heating/schema.ts';
import { fireBeam } from './analyses/fire-beam/schema.ts';
import { prestressedBeam } from './analyses/prestressed-beam/schema.ts';
import type { Analysis } from './analysis.ts';
import type { VerificationCase } from './verification.ts';

export const analyses: Analysis[] = [
  homogenize,
  nonlinearHomogenize,
  materialPoint,
  meanField,
  concentricCylinder,
  spheroidComposite,
  stochasticHomogenize,
  polycrystal,
  bloch,
  residualStress,
  hyperelasticHomogenize,
  ...continuumAnalyses,
  embeddedFibres,
  explicit,
  cohesive,
  mixtureWaves,
  virtualElements,
  multiscalePlate,
  multiscaleShell,
  section,
  column,
  magnetic,
  frame,
  curvedBeam,
  fabricTearing,
  laminate,
  plate,
  thermalBuckling,
  sectionHeating,
  fireBeam,
  prestressedBeam,
];

export async function loadVerificationCases(): Promise<VerificationCase[]> {
  const modules = await Promise.all([
    import('./analyses/homogenize/verify.ts'),
    import('./analyses/nonlinear-homogenize/verify.ts'),
    import('./analyses/material-point/verify.ts'),
    import('./analyses/mean-field/verify.ts'),
    import('./analyses/concentric-cylinder/verify.ts'),
    import('./analyses/spheroid-composite/verify.ts'),
    import('./analyses/stochastic/verify.ts'),
    import('./analyses/polycrystal/verify.ts'),
    import('./analyses/bloch/verify.ts'),
    import('./analyses/residual-stress/verify.ts'),
    import('./analyses/hyperelastic/verify.ts'),
    import('./analyses/continuum/verify.ts'),
    import('./analyses/embedded-fibres/verify.ts'),
    import('./analyses/explicit/verify.ts'),
    import('./analyses/cohesive/verify.ts'),
    import('./analyses/mixture-waves/verify.ts'),
    import('./analyses/virtual-elements/verify.ts'),
    import('./analyses/multiscale-plate/verify.ts'),
    import('./analyses/multiscale-shell/verify.ts'),
    import('./analyses/section/verify.ts'),
    import('./analyses/column/verify.ts'),
    import('./analyses/magnetic/verify.ts'),
    import('./analyses/frame/verify.ts'),
    import('./analyses/curved-beam/verify.ts'),
    import('./analyses/fabric-tearing/verify.ts'),
    import('./analyses/laminate/verify.ts'),
    import('./analyses/plate/verify.ts'),
    import('./analyses/thermal-buckling/verify.ts'),
    import('./analyses/section-heating/verify.ts'),
    import('./analyses/fire-beam/verify.ts'),
    import('./analyses/prestressed-beam/verify.ts'),
  ]);
  return modules.flatMap((module) => module.cases);
}
