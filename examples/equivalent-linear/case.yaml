# Sand that stiffens with depth, over clay and rock, under a pulse of 0.2 g on bare rock. Each point
# softens by its own strain; results/profiles/column.csv has G / Gmax and the damping against depth.
# With `-set analysis=frequency-domain` the soil stays as at small strain, and the ground shakes harder.
title: Equivalent-linear soil column
analysis: equivalent-linear
column:
  - {thickness: 10, material: sand}
  - {thickness: 20, material: clay}
  - {material: rock}
materials:
  sand: {vs: 150 + 30 * sqrt(depth), nu: 0.3, rho: 1850, curves: {type: darendeli, PI: 0}}
  clay: {vs: 320, vp: 1500, rho: 1900, curves: {type: darendeli, PI: 30, OCR: 2}}
  rock: {vs: 900, nu: 0.25, rho: 2200, damping: {type: hysteretic, ratio: 1 %}}
water_table: {depth: 4}
wave:
  type: SV
  motion: outcrop
  signal: {type: ricker, frequency: 3, amplitude: 3.7 mm}
time: {duration: 6}
receivers: {surface: [0, 0]}
output: {profiles: {column: [0]}}
