# Seven ceramic spheres in aluminium crack across their equators, one after the other, and each crack snaps the
# curve back. The constants are those of Segurado and LLorca (2004). The flow curve is 400 MPa ep^0.15, from 1e-5 on.
weft: 1
title: Cracking particles in aluminium
units: mm
materials:
  aluminium:
    E: 70 GPa
    nu: 0.33
    flowCurve:
      [
        [0, 71.13],
        [0.0001, 100.5],
        [0.0003, 118.5],
        [0.001, 141.9],
        [0.002, 157.5],
        [0.004, 174.7],
        [0.008, 193.9],
        [0.015, 213],
        [0.03, 236.4],
        [0.06, 262.3],
        [0.12, 291],
        [0.25, 324.9],
        [0.5, 360.5],
        [1, 400],
      ]
  ceramic: { E: 400 GPa, nu: 0.2 }
geometry:
  type: microstructure
  pattern: { type: spheres, count: 7, fraction: 0.15, diameter: 20 um, gap: 0.7 um }
  seed: 6
  elementSize: 12 um
  coarsening: 1.8
regions: { matrix: aluminium, particle: ceramic }
interfaces:
  - equators: z
    law: { type: needleman, strength: 500 MPa, criticalOpening: 0.1 um, shearRatio: 1 }
analysis:
  type: cohesive
  cell: { axis: z, strain: 0.03 }
