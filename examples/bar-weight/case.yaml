# A 5 m by 1 m steel cantilever sags under its own weight (PSD manual, 4.1.1).
# The support carries 78480 * 5 = 392.4 kN on each metre of thickness.
title: Cantilever under its own weight
problem: linear-elasticity
mesh: {file: ../geo/bar.geo, order: 2}
materials:
  body: {E: 200 GPa, nu: 0.3}
dirichlet:
  - {group: left, ux: 0, uy: 0}
bodyforce:
  - {group: body, fy: -78480}  # 8000 kg/m^3 times 9.81 m/s^2
receivers:
  middle: [2.5, 0.5]
  tip: [5, 1]
