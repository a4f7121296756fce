# A fibre's constants across its axis cannot be measured directly. They are found here from tests on a ply.
weft: 1
title: Fibre constants from ply tests
units: mm
materials:
  epoxy: { E: 3.5 GPa, nu: 0.35 }
  carbon: { E1: 200 GPa, E2: 25 GPa, nu12: 0.3, G12: 10 GPa, nu23: 0.4 }
geometry:
  type: microstructure
  pattern: { type: fibres, arrangement: hexagonal, fraction: 0.6, diameter: 7 um }
  elementSize: 1.5 um
regions: { matrix: epoxy, fibre: carbon }
analysis: { type: homogenize }
study:
  type: calibration
  inputs:
    - { path: materials.carbon.E1 }
    - { path: materials.carbon.E2 }
    - { path: materials.carbon.G12 }
    - { path: materials.carbon.nu12 }
  # The fibres run along z.
  targets:
    - { output: youngsModuli.z, value: 138 GPa }
    - { output: youngsModuli.x, value: 8.9 GPa, uncertainty: 2 % }
    - { output: shearModuli.xz, value: 4.3 GPa, uncertainty: 2 % }
    - { output: poissonRatios.zx, value: 0.28, uncertainty: 0.01 }
