# A lintel of 120 x 200 mm with two pretensioned 7 mm wires and no stirrups, in four-point bending.
weft: 1
title: Pretensioned beam to failure
units: mm
materials:
  concrete: { type: damagePlasticity, E: 29 GPa, density: 2400 kg/m3 }
  wire:
    type: hardeningSteel
    E: 200 GPa
    density: 7800 kg/m3
    yieldStress: 1470 MPa
    strength: 1670 MPa
    rupturePlasticStrain: 0.05
section:
  shapes:
    - { type: rectangle, width: 120, height: 200, material: concrete }
  tendons:
    - { type: row, from: [-25, -55], to: [25, -55], count: 2, diameter: 7, force: 35 kN, material: wire }
analysis:
  type: prestressedBeam
  length: 2400
  supports: [{ at: 150, width: 60 }, { at: 2250, width: 60 }]
  loads: [{ at: 950, width: 60 }, { at: 1450, width: 60 }]
  spacing: 12.5
  bond: { limit: 7 MPa }
  scatter: { deviation: 0.1 }
