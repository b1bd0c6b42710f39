# A cantilever of 10-node tetrahedra under an end load: about 200,000 unknowns.
problem: linear-elasticity
mesh: {file: beam.geo, order: 2}
materials:
  3: {E: 200e9, nu: 0.3}
dirichlet:
  - {group: 1, ux: 0, uy: 0, uz: 0}
traction:
  - {group: 2, ty: -1e6}
receivers:
  tip: [5, 0.5, 0.5]
output: {snapshots: 0}
