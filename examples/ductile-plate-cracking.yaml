# A quarter of a 6061 aluminium plate with a hole is pulled apart in one second. It flows, and then tears.
weft: 1
title: Tearing of an aluminium plate
units: mm
materials:
  aluminium:
    density: 2700 kg/m3
    bonds:
      E: 70 GPa
      peakStrain: 0.0205
      flow: { a: 25 MPa, b: 466 MPa, c: 0.003, d: 0.293, viscosity: 5000 MPa s }
geometry:
  {
    type: holedPlate,
    size: [100, 100],
    radius: 20,
    divisions: [24, 24],
    grading: 1.5,
    plane: stress,
    thickness: 1,
  }
regions: { all: aluminium }
supports:
  - { on: xmin, x: 0 }
  - { on: ymin, y: 0 }
  - { on: ymax, y: 5.3 mm }
analysis:
  type: explicit
  duration: 1 s
  transition: ramp
  massScaling: { increment: 0.2 ms }
  probe: [20.1, 0.1]
  line: { from: [20, 0], to: [100, 0] }
