weft: 1
title: Concrete cantilever with bars and stirrups, before it cracks
units: mm
materials:
  concrete: { E: 33 GPa, nu: 0.2, density: 2400 kg/m3 }
  steel: { E: 200 GPa, nu: 0.3, density: 7850 kg/m3 }
geometry: { type: block, size: [1500, 300, 450], divisions: [15, 3, 5], cell: hex8 }
regions: { all: { material: concrete, element: incompatible } }
fibres:
  - name: top bars
    type: line
    from: [0, 55, 395]
    to: [1465, 55, 395]
    repeat: { count: 3, step: [0, 95, 0] }
    material: steel
    diameter: 20
    start: { fix: [x, y, z, rotation] }
  - name: bottom bars
    type: line
    from: [0, 55, 52]
    to: [1465, 55, 52]
    repeat: { count: 2, step: [0, 190, 0] }
    material: steel
    diameter: 14
    start: { fix: [x, y, z, rotation] }
  - name: stirrups
    type: polyline
    points: [[75, 40, 40], [75, 260, 40], [75, 260, 410], [75, 40, 410], [75, 40, 40]]
    bendRadius: 20
    repeat: { count: 10, step: [150, 0, 0] }
    material: steel
    diameter: 8
supports:
  - { on: xmin, fixed: true }
loads:
  - { type: gravity, value: [0, 0, -9.81 m/s2] }
  - { type: force, on: xmax, value: [0, 0, -15 kN] }
analysis: { type: embeddedFibres }
