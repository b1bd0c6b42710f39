# Soil with curves and Q yields in the tuned kernel, by changes, and the rock's damping is banded.
analysis: nonlinear
mesh: {file: column.geo, order: 2}
materials:
  soil: {vp: 400, vs: 100, rho: 1800, K0: 0.6, curves: darendeli}
  rock: {vp: 700, vs: 300, rho: 2000, damping: {stiffness: 0.0004}}
stages: [{name: weight, gravity: [0, -1 g], steps: 1}]
dirichlet:
  - {group: sides, uy: 0}
  - {group: bottom, ux: 0.004 * sin(30 * t)^3, uy: 0}
time: {duration: 0.24, step: 0.002}
solver: {precision: double, local_stepping: off}
receivers: {below: [2, -8]}
output: {snapshots: 2, energy: true}
