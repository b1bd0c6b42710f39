# One end is clamped and the other moved, with no narrowing at either (PSD manual, 4.1.3).
# A 20 % stretch is far beyond steel, but the answer is linear and scales down.
title: Bar stretched by a displacement
problem: linear-elasticity
mesh: {file: ../geo/bar.geo, order: 2}
materials:
  body: {E: 200 GPa, nu: 0.3}
dirichlet:
  - {group: left, ux: 0, uy: 0}
  - {group: right, ux: 1, uy: 0}
receivers:
  middle: [2.5, 0.5]
  tip: [5, 1]
