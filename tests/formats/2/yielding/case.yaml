# Soil that yields, in elements that take sub-steps and in others. The step is automatic.
mesh: {file: column.geo, order: 2}
materials:
  soil: {vp: 400, vs: 200, rho: 1800, iwan: {reference_strain: 0.001, surfaces: 5}}
  rock: {vp: 600, vs: 300, rho: 2000}
absorbing: {groups: [bottom]}
dirichlet: [{group: sides, uy: 0}]
traction: [{group: top, tx: 5e4 * sin(10 * pi * t)^3}]
time: {duration: 0.4}
solver: {local_stepping: on}
receivers: {top: [2, 0], seam: [2, -15.2]}
output: {snapshots: 2, energy: true}
