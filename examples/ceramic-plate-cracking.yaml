# An eighth of an alumina plate with a hole, whose bonds favour the direction of the pull. A crack runs from the hole.
weft: 1
title: Cracking of a directional ceramic plate
units: mm
materials:
  alumina:
    density: 3960 kg/m3
    bonds: { stiffness: 2220 GPa, peakStrain: 0.0025, a20: 1 }
geometry: { type: holedPlate, size: [50, 50, 2], radius: 10, divisions: [20, 20, 1], grading: 3 }
regions:
  all: { material: alumina, orientation: { axis1: [0, 1, 0] } }
supports:
  - { on: xmin, x: 0 }
  - { on: ymin, y: 0 }
  - { on: zmin, z: 0 }
  - { on: ymax, y: 0.1 mm }
analysis:
  type: explicit
  duration: 0.2 ms
  transition: ramp
  probe: [10.1, 0.1, 1]
  line: { from: [10, 0, 1], to: [50, 0, 1] }
