# The benchmark names the record.
analysis: equivalent-linear
column:
  - {thickness: 12, material: sand}
  - {thickness: 18, material: clay}
  - {material: rock}
materials:
  sand: {vs: 140 + 25 * sqrt(depth), nu: 0.35, rho: 1850, curves: {type: darendeli, PI: 0}}
  clay: {vs: 300, vp: 1500, rho: 1900, curves: {type: darendeli, PI: 30, OCR: 2, K0: 0.7}}
  rock: {vs: 900, nu: 0.25, rho: 2200, damping: {type: hysteretic, ratio: 1 %}}
water_table: {depth: 3}
wave:
  type: SV
  motion: outcrop
  signal: {type: record, peak: 0.15 g}
receivers: {site: [0, 0]}
output:
  snapshots: 0
  spectra: {periods: [0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 3]}
