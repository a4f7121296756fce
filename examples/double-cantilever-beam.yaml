# A delamination test of a unidirectional carbon laminate: two arms of 2 mm, pulled apart at the end of a 50 mm insert.
weft: 1
title: Double cantilever beam
units: mm
materials:
  carbon: { E1: 135 GPa, E2: 9 GPa, nu12: 0.3, G12: 5 GPa, G23: 3.2 GPa }
geometry: { type: block, size: [90, 20, 4], divisions: [72, 1, 2], cell: tet10 }
regions: { all: carbon }
groups:
  upper: { faces: [{ x: 0, z: [2, 4] }] }
  lower: { faces: [{ x: 0, z: [0, 2] }] }
interfaces:
  - name: delamination
    on: { z: 2 }
    precrack: { x: [0, 50] }
    law: { type: bilinear, strength: 20 MPa, energy: 280 J/m2, shearStrength: 40 MPa, shearEnergy: 800 J/m2 }
supports:
  - { on: upper, z: 1 }
  - { on: lower, z: 0 }
  - { on: xmax, x: 0 }
  - { on: { x: 90, y: 0, z: 2 }, y: 0 }
analysis:
  type: cohesive
  monitor: { on: upper, direction: z, until: 6 mm }
  largeDeformation: false
