weft: 1
title: Quasi-isotropic skin
units: mm
materials:
  ply:
    from: { model: carbon-fibre-cell.yaml, axis1: z }
laminate:
  layers:
    - { material: ply, thickness: 0.25 mm, layup: '[0/±45/90]s' }
analysis:
  type: laminate
  forces: { xx: 100 N/mm }
  temperatureChange: -100 K
