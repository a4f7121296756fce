# A carbide in steel under triaxial tension comes loose near its poles, and a void grows from it.
# The constants are those of Segurado and LLorca (2004), whose sphere is rigid. The flow curve is 400 MPa (1 + 500 ep)^0.1.
weft: 1
title: Debonding of a sphere in steel
units: mm
materials:
  steel:
    E: 200 GPa
    nu: 0.3
    flowCurve:
      [
        [0, 400],
        [0.001, 416.6],
        [0.003, 438.4],
        [0.007, 464.9],
        [0.015, 495.5],
        [0.03, 527.8],
        [0.06, 563.9],
        [0.12, 603.4],
        [0.25, 648.8],
        [0.5, 695.1],
        [1, 744.8],
        [2, 798.2],
      ]
  carbide: { E: 450 GPa, nu: 0.2 }
geometry: { type: sphereInCylinder, diameter: 2 um, cylinderDiameter: 8 um, cylinderHeight: 8 um }
regions: { matrix: steel, particle: carbide }
interfaces:
  - between: [matrix, particle]
    law: { type: needleman, strength: 1200 MPa, criticalOpening: 0.01 um, shearRatio: 10 }
analysis:
  type: cohesive
  cell: { axis: z, strain: 0.088, stressRatio: 0.5 }
