# A 5 m steel cantilever of 1 m by 1 m, sheared at its free end (PSD manual, 4.1.6).
# Beam theory gives a deflection of P L^3 / (3 E I) = 2.5 m, and shear adds 3 %.
title: Cantilever in 3D
problem: linear-elasticity
mesh: {file: bar.geo, order: 2}
materials:
  body: {E: 200 GPa, nu: 0.3}
dirichlet:
  - {group: left, ux: 0, uy: 0, uz: 0}
traction:
  - {group: right, ty: -1 GPa}
receivers:
  tip: [5, 0.5, 0.5]
