# Plasticity, Q and a PML all have state to keep. The step is given, since a checkpoint holds to it.
problem: soildynamics
mesh: {file: column.geo, order: 2}
materials:
  soil: {vp: 400, vs: 200, rho: 1800, iwan: {reference_strain: 0.001, surfaces: 5}}
  rock: {vp: 600, vs: 300, rho: 2000, Q: 20, frequency: 5}
absorbing: {groups: [bottom], type: pml, thickness: 15}
dirichlet: [{group: sides, uy: 0}]
traction: [{group: top, tx: 5e4 * sin(10 * pi * t)^3}]
time: {duration: 0.24, step: 0.002}
solver: {precision: double, local_stepping: off}
receivers: {below: [2, -8]}
output: {snapshots: 2, energy: true}
