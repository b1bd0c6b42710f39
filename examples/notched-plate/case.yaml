# The notched plate in tension of the PSD manual (5.2), in kN and mm. The force peaks at 0.68 and the
# crack then runs across. docs/damage.md has the peak for several meshes and lengths.
title: A notched plate in tension
problem: damage
mesh:
  file: plate.geo
  order: 1
  parameters: {size: 0.0039, band: 0.016}
materials:
  plate: {lambda: 121.15, mu: 80.77, damage: {Gc: 2.7e-3, length: 0.0078}}
damage:
  model: hybrid-phase-field
  energy_split: true
  crack: notch
  refine: {from: 0.7, to: 0.9, by: 16}
dirichlet:
  - {group: bottom, ux: 0, uy: 0}
  - {group: top, uy: 0.007}
time: {steps: 20}
output: {snapshots: 20}
