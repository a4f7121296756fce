weft: 1
title: Steel-cord belt that twists under tension
units: mm
materials:
  rubber: { hyperelastic: { type: neoHooke, C10: 1.5 MPa, K: 60 MPa } }
  cord: { E: 110 GPa, G: 42 GPa }
geometry: { type: block, size: [120, 40, 3], divisions: [18, 6, 1], cell: hex20 }
regions: { all: rubber }
fibres:
  - {
      name: lower ply,
      type: ply,
      origin: [0, 0, 0.75],
      along: [120, 0, 0],
      across: [0, 40, 0],
      angle: 45,
      spacing: 3,
      material: cord,
      diameter: 0.3,
    }
  - {
      name: upper ply,
      type: ply,
      origin: [0, 0, 2.25],
      along: [120, 0, 0],
      across: [0, 40, 0],
      angle: -45,
      spacing: 3,
      material: cord,
      diameter: 0.3,
    }
supports:
  - { on: xmin, fixed: true }
loads:
  - { type: force, on: xmax, value: [100 N, 0, 0] }
analysis: { type: embeddedFibres, largeDeformation: true }
