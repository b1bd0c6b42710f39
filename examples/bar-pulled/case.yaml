# One end is clamped and the other pulled by a traction, so it is free to narrow
# (PSD manual, 4.1.4).
title: Bar pulled by a traction
problem: linear-elasticity
mesh: {file: ../geo/bar.geo, order: 2}
materials:
  body: {E: 200 GPa, nu: 0.3}
dirichlet:
  - {group: left, ux: 0, uy: 0}
traction:
  - {group: right, tx: 1 GPa}
receivers:
  middle: [2.5, 0.5]
  tip: [5, 1]
