# The left end slides on a wall, and one pinned corner stops the bar from drifting (PSD manual,
# 4.1.5). The stress is uniform, and the bar grows by 5 (1 - nu^2) tx / E = 22.75 mm.
title: Bar in uniform tension
problem: linear-elasticity
mesh: {file: ../geo/bar.geo, order: 2}
materials:
  body: {E: 200 GPa, nu: 0.3}
dirichlet:
  - {group: left, ux: 0}
  - {point: [0, 0], uy: 0}
traction:
  - {group: right, tx: 1 GPa}
receivers:
  middle: [2.5, 0.5]
  tip: [5, 1]
