# A knife cut across the warp of a PVC-coated polyester tent fabric. The yarn counts and the breaking load are
# those of a tested fabric; the stiffnesses and the slip force are illustrative.
weft: 1
title: Slit in a coated tent fabric
units: mm
fabric:
  yarnSpacing: 0.556 mm # 18 per cm
  crossSpacing: 0.769 mm # 13 per cm
  breakingLoad: 22.4 N
  yarnStiffness: 250 N
  shearStiffness: 12 kN/m
  slipForce: 1.5 N
slit:
  length: 20 mm
analysis:
  type: fabricTearing
  tension: 6 kN/m
  crossTension: 3 kN/m
