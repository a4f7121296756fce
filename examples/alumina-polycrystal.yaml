# Alumina expands differently along its c axis and across it, so cooling from the kiln loads its grain boundaries.
weft: 1
title: Alumina from its crystal, by boundary elements
units: mm
materials:
  # Axis 3 is the c axis. The constants are those at room temperature.
  alumina:
    stiffness:
      - [496800, 163600, 110900, -23500, 0, 0]
      - [163600, 496800, 110900, 23500, 0, 0]
      - [110900, 110900, 498100, 0, 0, 0]
      - [-23500, 23500, 0, 147400, 0, 0]
      - [0, 0, 0, 0, 147400, -23500]
      - [0, 0, 0, 0, -23500, 166600]
    alpha: [5.569e-6, 5.569e-6, 4.888e-6]
    conductivity: [33 W/(m K), 33 W/(m K), 25 W/(m K)]
geometry:
  type: grains
  count: 40
  size: 35 um
  phases: [{ material: alumina }]
  orientations: { type: random }
  sizeSpread: 0.35
analysis:
  type: polycrystal
  samples: 4
  otherCounts: [10, 20]
  load: { temperatureChange: -1000 K, temperatureGradient: [10 K/mm, 0, 0] }
