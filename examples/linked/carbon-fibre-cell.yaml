weft: 1
title: Carbon fibre cell
units: mm
materials:
  epoxy: { E: 3.5 GPa, nu: 0.35, alpha: 60e-6, density: 1200 kg/m3 }
  carbon:
    E1: 230 GPa
    E2: 15 GPa
    nu12: 0.2
    G12: 15 GPa
    G23: 7 GPa
    alpha: [-0.5e-6, 15e-6, 15e-6]
    density: 1780 kg/m3
geometry:
  type: microstructure
  pattern: { type: fibres, arrangement: hexagonal, fraction: 0.6, diameter: 7 um }
  elementSize: 1 um
regions: { matrix: epoxy, fibre: carbon }
analysis: { type: homogenize, properties: [stiffness, expansion] }
