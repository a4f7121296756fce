# From fibre and resin to the buckling load of a panel, for several fibre fractions.
# Without the study it is one run, in whose plies the fibre and matrix stresses can be looked at.
weft: 1
title: Panel buckling from fibre and resin
units: mm
laminates:
  skin:
    from: { model: linked/quasi-isotropic-skin.yaml }
geometry: { type: block, size: [400, 200], divisions: [16, 8], cell: quad9 }
regions: { all: skin }
supports:
  - { on: { x: 0 }, bending: simple, inPlane: x }
  - { on: { x: 400 }, bending: simple }
  - { on: { y: 0 }, bending: simple }
  - { on: { y: 200 }, bending: simple }
loads:
  - { type: lineLoad, on: { x: 400 }, value: [-1 N/mm, 0] }
analysis: { type: plate, task: buckling, modes: 2 }
study:
  type: grid
  inputs:
    - { model: carbon-fibre-cell.yaml, path: geometry.pattern.fraction, from: 0.45, to: 0.65, count: 5 }
  outputs: [bucklingFactors, linkedMaterials.0.E1]
